// `validate` and `parse` after a `hasMany` are given the items as `build()` would give them, with stand-ins for the
// link's fields. A schema that asks for `orderId` then passes, though the order has no id yet.
import { withoutKeys } from '../../copy/shallow.js';
import type { Hook } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import { entryOf, isEnumerable } from '../../values.js';
import type { Build, Scope, Stage } from '../core/state.js';
import { alike, defineLate, fieldAt, lateFields, type LateGetter } from '../looks/late.js';
import { linkFieldOf } from '../looks/stand-ins.js';

/** The late fields that give stand-ins for now. */
const checked = new WeakSet<LateGetter>();
/** For each build, what ends that for each of them. */
const endings = new WeakMap<Build, (() => void)[]>();

export function isChecked(field: LateGetter): boolean {
  return checked.has(field);
}

/** Has the late fields in a value give stand-ins, until the check that is running ends. */
export function showToCheck(value: unknown, build: Build): void {
  for (const [holder, key, field] of lateFields(value, build)) {
    if (checked.has(field)) continue;
    checked.add(field);
    // What is derived from the link is worked out only if the check asks for it by name.
    const isToReveal = !!linkFieldOf(field.slot) && !isEnumerable(holder, key);
    if (isToReveal) defineLate(holder, key, field, true);
    entryOf(endings, build, () => []).push(() => {
      checked.delete(field);
      if (isToReveal) hide(holder, key, field);
    });
  }
}

function hide(holder: Fields, key: Key, field: LateGetter): void {
  if (fieldAt(holder, key) === field) defineLate(holder, key, field, false);
}

/** A look, as far as a check needs to know. */
interface Watcher {
  checkReads: (() => void)[] | undefined;
}

/** Runs the stage of a check with stand-ins. They stay while it is stopped, since an async check goes on reading. */
export function checkStage(
  scope: Scope,
  hook: Hook,
  stage: Stage,
  looks: readonly Watcher[],
  keys: readonly Key[],
): Stage {
  const { build } = scope;
  const reads: (() => void)[] = [];
  let hasStarted = false;
  return (input) => {
    if (!hasStarted) showToCheck(input, build);
    hasStarted = true;
    for (const look of looks) look.checkReads = reads;
    const output = stage(input);
    for (const look of looks) look.checkReads = undefined;
    for (const end of endings.get(build)?.splice(0) ?? []) end();
    // A transform may have worked out a total from what it read.
    if (hook.kind === 'parse' && !isPartOf(withoutKeys(output, keys), input))
      for (const note of reads) note();
    return output;
  };
}

/** Whether a `parse` has only kept or dropped the parent's own fields. */
function isPartOf(output: unknown, input: unknown): boolean {
  const [parsed, given] = [Object(output) as Fields, Object(input) as Fields];
  return Object.keys(parsed).every((name) => alike(fieldAt(given, name), fieldAt(parsed, name)));
}
