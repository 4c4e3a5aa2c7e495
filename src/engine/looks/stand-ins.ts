// What is shown of a link's field before the parent is saved. For `(order) => ({ orderId: order.id })`:
//
//   Who reads `line.orderId`                   The order has its own id   The database gives the id
//   The order's derives, hooks and `map`       That id                    `undefined`
//   The line's hooks and `map`                 That id                    `undefined`
//   A schema, or the line's base function      That id                    A stand-in: the order's build number, or the line's default
//   The line's derives                         They wait                  They wait
import { markOf, type Context, type Hook } from '../../model.js';
import { isPromise, isScalar } from '../../values.js';
import { rehearse } from '../core/journal.js';
import { randomStream } from '../core/random-stream.js';
import { Slot, type Build, type Pending } from '../core/state.js';
import { isLate, takeLate, type LateGetter } from './late.js';

/** A field of a link that cannot be had yet. */
export interface LinkField extends Pending {
  /** It holds the parent's id, or the parent. */
  readonly isKey: boolean;
  /** What it is, going by what the parent has of its own. It is `undefined` where that does not tell. */
  readonly shown: unknown;
  /** A copy of the item has it too. */
  readonly isInCopies: boolean;
}

/** What a slot stands for, if that is a late field of a link and nothing was written over it. */
export function linkFieldOf({ kind, writes }: Slot): LinkField | undefined {
  return writes.length ? undefined : (kind.pending as LinkField | undefined);
}

/** For a build in which a derive is being tried with stand-ins: how many slots were under way then. */
const trialDepths = new WeakMap<Build, number>();

/** Whether the reader is such a derive. A slot that it sets off is worked out for good, and gets no stand-in. */
export function readsStandIns(build: Build): boolean {
  return trialDepths.get(build) === build.active.length;
}

/** A late field as `build()` would give it. Nothing keeps the value. */
export function standInFor(field: LateGetter, read: () => unknown = field): unknown {
  const { slot } = field;
  const { build } = slot.scope;
  const linkField = linkFieldOf(slot);
  if (linkField) return linkField.standIn(slot);
  try {
    return read();
  } catch (error) {
    const late = takeLate(build);
    if (!late) throw error;
    const result = tryDerive(slot);
    if (result) return result[0];
    build.stop = late;
    throw error;
  }
}

/** Runs the derive in a slot with stand-ins. Gives its result in a box, if it is a derive that gives plain data. */
function tryDerive(slot: Slot): [unknown] | undefined {
  const { task, origin, writes } = slot;
  const { build } = slot.scope;
  if (task.kind !== 'derive' || writes.length || slot.state !== 'waiting') return undefined;
  const outerDepth = trialDepths.get(build) ?? -1;
  trialDepths.set(build, build.active.length);
  // A derive that comes back to itself is then found out as a loop.
  slot.state = 'running';
  try {
    const result = rehearse(() => task.compute(build.features.view(origin.scope, slot)));
    if (isPromise(result)) result.catch(() => {});
    return isPromise(result) || markOf(result) ? undefined : [result];
  } finally {
    slot.state = 'waiting';
    trialDepths.set(build, outerDepth);
  }
}

/** What an item's own hook or step reads of a late field. A `map` may rely on the type of a plain default. */
export function guessFor({ kind }: Hook, field: LateGetter): unknown {
  if (kind === 'parse') return standInFor(field);
  const { replaced } = field.slot;
  return linkFieldOf(field.slot)?.shown ?? (kind === 'map' && isScalar(replaced) ? replaced : undefined);
}

/** The stand-in for a field of the link. `tried` is what the link gave for a parent with the made-up id `number`. */
export function chooseStandIn(slot: Slot, tried: unknown, number: number): unknown {
  const own = defaultOf(slot, number);
  // The item's default tells that the database's ids are no numbers.
  if (tried !== number || own == null || typeof own === 'number') return tried ?? own;
  return own === '' ? String(number) : own;
}

/** What an item had for a field by itself, as far as that can be told without saving or counting anything. */
function defaultOf({ replaced }: Slot, number: number): unknown {
  if (isLate(replaced)) return defaultOf(replaced.slot, number);
  if (!(replaced instanceof Slot)) return replaced;
  const { task } = replaced;
  if (task.kind === 'belongsTo') return number;
  // The callback of `perBuild` may have effects.
  if (task.kind !== 'compute' || task.mayAwait) return undefined;
  return task.compute({ sequence: number, random: randomStream('stand-in') } as Context);
}
