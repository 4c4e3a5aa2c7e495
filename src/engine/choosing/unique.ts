import { fingerprint } from '../../copy/fingerprint.js';
import type { Captured } from '../../model.js';
import { patternOf } from '../../paths.js';
import { take, takenBy } from '../counters.js';
import { captureResult, draftOf, draftOfResult } from '../draft.js';
import { failAt, pathOf } from '../places.js';
import { partScope, type Scope, type Slot } from '../state.js';

/** With one value of a pool left, this many draws for each value taken miss it once in 500 million times. */
const DRAWS_PER_VALUE = 20;
const FEWEST_DRAWS = 500;

/**
 * Draws until the value is new for its field. `open` runs a draw's generators. Without `resolve`, it gives
 * nothing if a draw has to wait for the rest of the object.
 */
export function drawUnique(
  slot: Slot,
  generator: Captured,
  open: (scope: Scope) => void,
  resolve?: (scope: Scope) => unknown,
): [unknown] | undefined {
  const { origin, memory, task } = slot;
  const earlier = memory?.result?.task === task ? [draftOfResult(memory.result.value, origin)] : undefined;
  const fail = failAt(slot.scope, slot.place);
  const taken = takenFor(slot);
  const limit = FEWEST_DRAWS + DRAWS_PER_VALUE * taken.size;
  if (earlier && memory!.isDrawn) return earlier as [unknown];
  for (let attempt = slot.child?.attempt ?? 0; attempt < limit; attempt++) {
    if (slot.child?.attempt !== attempt) {
      slot.child = Object.assign(partScope(slot, draftOf(generator, origin)), { attempt, saves: false });
      open(slot.child);
    }
    if (slot.child.slots && !resolve) return undefined;
    const value = resolve ? resolve(slot.child) : slot.child.value;
    const text = fingerprint(value);
    // An item that is built again may keep the value that it had, and any number of fields may be empty.
    if (value != null && taken.has(text) && !(earlier && fingerprint(earlier[0]) === text)) continue;
    take(taken, text);
    if (memory)
      Object.assign(memory, {
        result: { task, value: captureResult(value, origin, fail, false) },
        isDrawn: !resolve,
      });
    return [value];
  }
  return fail(
    'POOL_EXHAUSTED',
    `unique() found no new value in ${limit} draws, with ${taken.size} taken. ` +
      'Give it a generator with more values, or call resetBuilders() between tests.',
  );
}

/** The field belongs to the nearest factory, whoever wrote the generator there. */
function takenFor({ scope, origin, place }: Slot): Set<string> {
  while (!scope.origin) scope = scope.parent!;
  const { counters } = origin.scope === scope ? origin : scope.origin;
  return takenBy(counters, patternOf(pathOf(place, scope.place)));
}
