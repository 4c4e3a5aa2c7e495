// The generators that need nothing from the rest of the object.
import { needsCapture } from '../../../copy/capture.js';
import { ABSENT, type Captured, type Mark } from '../../../model.js';
import { each } from '../../../paths.js';
import { isPromise } from '../../../values.js';
import { SlotContext } from '../context.js';
import { captureResult, draftOf, draftOfResult, expectValue } from '../draft.js';
import { drawOnce } from '../journal.js';
import { failAt, pathOf, scopesTo } from '../places.js';
import { LATER, type Kinds, type Slot } from '../state.js';
import { unlessStopped } from '../stops.js';
import { noteOptional } from '../writes/displaced.js';
import { isWrittenBeneath } from '../writes/written.js';
import { promised } from './promise.js';

const wrapper = { open: ({ origin }: Slot, { value }: { value: Captured }) => draftOf(value, origin) };

export const PLAIN_KINDS: Kinds = {
  compute: {
    // One that a derive returned may be stopped, since it can read that derive's object.
    open(slot, mark) {
      const { build } = slot.scope;
      try {
        return build.stop ? LATER : compute(slot, mark);
      } catch (error) {
        if (build.stop) return LATER;
        throw error;
      }
    },
    resolve: compute,
  },
  choose: { open: (slot, mark) => draftOf(mark.values[mark.pick(new SlotContext(slot))], slot.origin) },
  layout: {
    open(slot, mark) {
      const context = new SlotContext(slot);
      slot.context = context;
      // V8 makes a function that is assigned to a field in its old generation, with the build that it holds.
      slot.grow = mark.grow?.bind(undefined, context);
      if (mark.isOptional && slot.writes.length && !context.isWrittenBeneath) noteOptional(slot);
      return slot.journal ? slot.journal.replay(() => mark.expand(context)) : mark.expand(context);
    },
  },
  required: {
    open(slot) {
      // Beneath nothing, `[each]` writes nothing.
      const writes = slot.writes.filter(({ write, at }) => !write.path.includes(each, at));
      if (isWrittenBeneath(writes)) return ABSENT;
      // An updater would fail on the missing value, and hide the better error.
      slot.writes = [];
      const { build } = slot.scope;
      build.unset ??= [];
      build.unset.push(pathOf(slot.place));
      return undefined;
    },
  },
  ref: {
    open({ scope }, { value }) {
      scope.build.ownership.keep(value);
      return value;
    },
  },
  invalid: {
    open({ scope, origin }, { value }) {
      // The objects around an invalid one are invalid too.
      for (const outer of scopesTo(scope)) outer.skipsChecks = true;
      return draftOf(value, origin);
    },
  },
  replace: wrapper,
  patch: wrapper,
  append: wrapper,
};

function compute(slot: Slot, mark: Mark & { kind: 'compute' }): unknown {
  const { origin, scope, place, journal } = slot;
  const captured = drawOnce(journal, mark, () => {
    const result = unlessStopped(scope.build, mark.compute(new SlotContext(slot)));
    if (!needsCapture(result) || (mark.mayAwait && isPromise(result))) return result;
    const fail = failAt(scope, place);
    return captureResult(expectValue(result, `The callback of ${mark.name}()`, fail), origin, fail, !journal);
  });
  return isPromise(captured)
    ? promised(captured, `The callback of ${mark.name}()`, origin)
    : draftOfResult(captured, origin);
}
