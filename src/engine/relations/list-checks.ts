// `validate` and `parse` after a `hasMany` are given the items as `build()` would give them, with stand-ins for the
// link's fields. A schema that asks for `orderId` then passes, though the order has no id yet.
import type { Fail } from '../../errors.js';
import type { Hook } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import { entryOf, isEnumerable, isObject, storedAt, valueAt } from '../../values.js';
import type { Build, Scope, Stage } from '../core/state.js';
import {
  alike,
  defineLate,
  fieldAt,
  isLate,
  isOwnFields,
  lateFields,
  type LateGetter,
} from '../looks/late.js';
import { linkFieldOf, standInFor } from '../looks/stand-ins.js';
import type { ShownItems } from './shown-items.js';

/** A late field that gives a stand-in while a check runs. */
interface CheckedField {
  readonly holder: Fields;
  readonly key: Key;
  readonly field: LateGetter;
  /** It is a field of the link, and is enumerable for the check alone. */
  readonly isRevealed: boolean;
}

const STAND_IN_REMEDY =
  "That value is a stand-in, since the parent is not saved yet. It is a number, unless the item's own default for " +
  'the key has another type. Give the item a default of the right type, or check the saved value in afterCreate().';

const checked = new WeakSet<LateGetter>();
const checkedIn = new WeakMap<Build, CheckedField[]>();

export function isChecked(field: LateGetter): boolean {
  return checked.has(field);
}

/** Has the late fields in a value give stand-ins, until the check that is running ends. */
export function showToCheck(value: unknown, build: Build): void {
  for (const [holder, key, field] of lateFields(value, build)) {
    if (checked.has(field)) continue;
    checked.add(field);
    // What is derived from the link is worked out only if the check asks for it by name.
    const isRevealed = !!linkFieldOf(field.slot) && !isEnumerable(holder, key);
    if (isRevealed) defineLate(holder, key, field, true);
    entryOf(checkedIn, build, () => []).push({ holder, key, field, isRevealed });
  }
}

/** Ends that. Gives one revealed field of each name. */
function endCheck(build: Build): Map<Key, LateGetter> {
  const revealed = new Map<Key, LateGetter>();
  for (const { holder, key, field, isRevealed } of checkedIn.get(build)?.splice(0) ?? []) {
    checked.delete(field);
    if (!isRevealed) continue;
    revealed.set(key, field);
    if (fieldAt(holder, key) === field) defineLate(holder, key, field, false);
  }
  return revealed;
}

/** The stage of a check, with stand-ins. They stay while it is stopped, since an async check goes on reading. */
export function checkStage(
  { build }: Scope,
  hook: Hook,
  stage: Stage,
  lists: ReadonlyMap<Key, ShownItems | undefined>,
): Stage {
  const reads: (() => void)[] = [];
  const sendReadsTo = (held: (() => void)[] | undefined): void => {
    for (const items of lists.values()) if (items) items.checkReads = held;
  };
  let hasStarted = false;
  return (input) => {
    if (!hasStarted) showToCheck(input, build);
    hasStarted = true;
    sendReadsTo(reads);
    const output = stage(input);
    sendReadsTo(undefined);
    const revealed = endCheck(build);
    if (hook.kind !== 'parse' || !isObject(output) || !isObject(input)) return output;

    const changed = Object.keys(output).filter(
      (name) => !alike(fieldAt(input, name), fieldAt(output, name), () => undefined),
    );
    // A transform may have worked out a total from what it read.
    if (changed.some((name) => !lists.has(name))) for (const count of reads) count();
    for (const name of changed) hideStandIns(storedAt(output, name), storedAt(input, name), revealed, build);
    return output;
  };
}

/**
 * A `parse` has made copies of the items, with the stand-ins in them. No later step and no row is to get those.
 * A field that `given` had in the same place is the fixture's own, whatever its name and value.
 */
function hideStandIns(
  parsed: unknown,
  given: unknown,
  revealed: ReadonlyMap<Key, LateGetter>,
  build: Build,
): void {
  const sources = new Map(revealed.size ? [[parsed, given]] : []);
  for (const [copy, source] of sources) {
    if (!isOwnFields(copy, build)) continue;
    for (const key of Object.keys(copy)) {
      const [value, own] = [storedAt(copy, key), isObject(source) ? storedAt(source, key) : undefined];
      const field = revealed.get(key);
      if (field && own === undefined && value !== undefined && alike(standInFor(field), value))
        defineLate(copy, key, field, false);
      else if (isObject(value) && !sources.has(value)) sources.set(value, own);
    }
  }
}

/** A check that, where it refuses a stand-in, does not ask the user to correct that. */
export function explainingStandIns(hook: Hook): Hook {
  const run: Hook['run'] = (input, fail, context) => {
    const explain: Fail = (code, message, path = []) => {
      const holder = valueAt(input, path.slice(0, -1));
      const field = isObject(holder) && fieldAt(holder, path.at(-1)!);
      const isStandIn = isLate(field) && !field.waitsForRow && linkFieldOf(field.slot)?.shown === undefined;
      return fail(code, isStandIn ? message.replace(/.*$/, STAND_IN_REMEDY) : message, path);
    };
    return hook.run(input, explain, context);
  };
  return { ...hook, run };
}
