// Makes a factory's draft: its base or its merged parts, with the writes applied.
import { isTemplate } from '../../copy/capture.js';
import type { Guide } from '../../copy/template.js';
import type { Captured, Definition, Write } from '../../model.js';
import type { Callback } from '../../values.js';
import { captureBaseResult } from './base-function.js';
import { nextBuildNumber } from './counters.js';
import { draftOf } from './draft.js';
import { drawOnce } from './journal.js';
import { Origin, Slot, type HeldWrite, type Scope } from './state.js';
import { applyMerge } from './writes/merge.js';
import { applyAll, applyHeld, fromRoot } from './writes/replay.js';

/** How to find the slots of a draft: by searching, by the base's guide, or not at all, as it has none. */
export type Route = 'search' | Guide | undefined;

/** Gives the scope its draft. `writes` are a builder's, and the `outer` ones come from the factories around it. */
export function draftFactory(scope: Scope, writes: readonly Write[], outer: readonly HeldWrite[]): Route {
  const { definition, build, slot } = scope;
  const origin = originOf(definition, scope);
  scope.origin = origin;
  const held = build.features.writesFor(scope, outer);
  const later: Later = () => [...fromRoot(writes, origin), ...held];
  const base = captureBase(definition, origin, later);
  let value = draftBase(definition, base, origin, later);
  const changes = build.changes;

  const turns = slot ? slot.origin.turns : build.turns;
  value = applyAll(value, definition.writes, origin);
  value = applyAll(value, writes, origin, turns ? { ...origin, turns } : origin);
  if (held.length) value = applyHeld(value, held, scope);
  scope.value = value;

  if (build.changes !== changes || value instanceof Slot || !isTemplate(base)) return 'search';
  return base.holes && (base.guide ?? 'search');
}

/** The factories of one source agree on its number, whether they are merged or one is merged under another. */
function originOf({ counters, parts, strict, clone }: Definition, scope: Scope): Origin {
  let number = scope.partOrigins?.find((origin) => origin.counters === counters)?.number;
  number ??= mergedOver(scope.slot).find(({ definition }) => definition.counters === counters)?.origin
    ?.number;
  number ??= drawOnce(scope.slot?.journal, counters, () => nextBuildNumber(counters));
  const origin = new Origin(scope, counters, number, strict, clone, undefined);
  if (parts) scope.partOrigins ??= [];
  scope.partOrigins?.push(origin);
  return origin;
}

const NO_SCOPES: readonly Scope[] = [];

/** The factories that `mergeBuilders` has put over the one in this slot. Together they make one object. */
export function mergedOver(slot: Slot | undefined): readonly Scope[] {
  if (!slot?.isMerged || !slot.place.isRoot || !slot.scope.origin) return NO_SCOPES;
  return [slot.scope, ...mergedOver(slot.scope.slot)];
}

/** Gives the writes that come after a definition's own. */
type Later = () => readonly HeldWrite[];

function draftBase({ parts, writes }: Definition, base: Captured, origin: Origin, later: Later): unknown {
  if (base instanceof Slot) return base;
  if (!parts) return draftOf(base, origin);
  const afterPart: Later = () => [...fromRoot(writes, origin), ...later()];
  return parts
    .map((part) => {
      const partOrigin = originOf(part, origin.scope);
      const draft = draftBase(part, captureBase(part, partOrigin, afterPart), partOrigin, afterPart);
      return applyAll(draft, part.writes, partOrigin);
    })
    .reduce((earlier, value) => applyMerge(earlier, { kind: 'mergeOver', path: [], value }, origin));
}

/** The captured base, or a slot that waits for it. */
function captureBase({ base, writes }: Definition, origin: Origin, later: Later): Captured {
  if (typeof base !== 'function') return base;
  return captureBaseResult(base as Callback, origin, () => [...fromRoot(writes, origin), ...later()]);
}
