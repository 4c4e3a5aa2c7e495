// `unique`: draws until the value is new for its field.
import { fingerprint } from '../copy/fingerprint.js';
import type { Mark } from '../model.js';
import { patternOf } from '../paths.js';
import { countsOf } from './core/counters.js';
import { captureResult, draftOf, draftOfResult } from './core/draft.js';
import { resolve } from './core/finish.js';
import { shared } from './core/journal.js';
import { openSlots } from './core/open.js';
import { factoryScopeOf, failAt, pathOf } from './core/places.js';
import { LATER, partScope, type Kind, type Slot } from './core/state.js';

type Unique = Mark & { kind: 'unique' };

/** With one value of a pool left, this many draws for each value taken miss it once in 500 million times. */
const DRAWS_PER_VALUE = 20;
const FEWEST_DRAWS = 500;

export const unique: Kind<Unique> = {
  open: (slot, mark) => draw(slot, mark, false),
  resolve: (slot, mark) => draw(slot, mark, true),
};

/** Unless `canRead`, it gives `LATER` if a draw needs the rest of the object. */
function draw(slot: Slot, mark: Unique, canRead: boolean): unknown {
  const { origin, journal, scope, place } = slot;
  const earlier = journal?.drawn.get(mark) ?? journal?.derived.get(mark);
  if (earlier !== undefined) return draftOfResult(earlier, origin);
  const fail = failAt(scope, place);
  const [counts, field] = countsFor(slot);
  const taken = counts.get(field) ?? 0;
  const limit = FEWEST_DRAWS + DRAWS_PER_VALUE * taken;
  for (let variant = slot.child?.variant ?? 0; variant < limit; variant++) {
    if (slot.child?.variant !== variant) {
      const part = partScope(slot, draftOf(mark.value, origin));
      part.variant = variant;
      slot.child = part;
      openSlots(part.value, part.place, part, undefined);
    }
    if (slot.child.slots && !canRead) return LATER;
    const value = resolve(slot.child);
    const name = `${field} ${fingerprint(value)}`;
    if (!counts.has(name)) {
      counts.set(name, 1).set(field, taken + 1);
      shared.journal?.undo?.push(() => counts.set(field, taken).delete(name));
    }
    // An item that is built again may keep the value that it had, and any number of fields may be empty.
    else if (value != null && !journal?.drawn.has(name)) continue;
    if (!journal) return value;
    journal.drawn.set(name, true);
    if (!canRead || scope.strategy.isFirstRun)
      journal[canRead ? 'derived' : 'drawn'].set(mark, captureResult(value, origin, fail, false));
    return value;
  }
  return fail(
    'POOL_EXHAUSTED',
    `unique() found no new value in ${limit} draws, with ${taken} taken. ` +
      'Give it a generator with more values, or call resetBuilders() between tests.',
  );
}

/** Taken values are among the counts of the nearest factory, whoever wrote the generator there. */
function countsFor(slot: Slot): [Map<string, number>, field: string] {
  const { origin, place } = slot;
  const scope = factoryScopeOf(slot.scope);
  const { counters } = origin.scope === scope ? origin : scope.origin;
  return [countsOf(counters), `unique ${JSON.stringify(patternOf(pathOf(place, scope.place)))}`];
}
