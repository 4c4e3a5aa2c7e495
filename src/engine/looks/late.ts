// A late field is one that a look cannot have without saving a row: a key, or what is derived from a key or
// from a link. It is a getter. Whether reading it saves the row depends on who wants it.
import { fingerprint } from '../../copy/fingerprint.js';
import { isAllFields, kindOf } from '../../copy/kinds.js';
import { BuilderError } from '../../errors.js';
import { brandOf, LAZY } from '../../model.js';
import { formatPath, type Fields, type Key } from '../../paths.js';
import { defineField, hasOwn, isObject, storedAt } from '../../values.js';
import { failAt, pathOf } from '../core/places.js';
import type { Build, Slot, Stop } from '../core/state.js';

/**
 * Who is reading, which decides what a late field does:
 *
 * - `look`: the look itself, as it works out its items. Nothing is saved for it, and the reader becomes late too.
 * - `item hook`: a hook of an item that its parent looks at. The item's own parents are saved for it.
 * - `user`: whoever the look is shown to. It gets all that can be had.
 */
export type Reader = 'look' | 'item hook' | 'user';

const readers = new WeakMap<Build, Reader>();

export const readerIn = (build: Build): Reader => readers.get(build) ?? 'user';

export function readingAs<Result>(build: Build, reader: Reader, action: () => Result): Result {
  const outer = readerIn(build);
  readers.set(build, reader);
  try {
    return action();
  } finally {
    readers.set(build, outer);
  }
}

/** The stop of a callback that read a late field and cannot have it. In a look, that callback is late too. */
export class Late implements Stop {
  private readonly reader: Slot | undefined;

  constructor(
    private readonly slot: Slot,
    /** It waits for a parent row of the item, and not for the link. */
    readonly waitsForRow = false,
  ) {
    this.reader = slot.scope.build.active.at(-1);
  }

  /** Outside of any look, it is a loop. */
  get error(): unknown {
    const { slot, reader } = this;
    const who = reader && reader.task.kind !== 'nested' ? formatPath(pathOf(reader.place)) : '';
    const problem = `This needs its parent to be saved or finished, and ${who || 'a hook or an updater'} reads it before that.`;
    const remedy = 'Give it a value that does not need the link of hasMany(), or read it in afterCreate().';
    try {
      return failAt(slot.scope, slot.place)('DERIVE_LOOP', `${problem} ${remedy}`);
    } catch (error) {
      return error;
    }
  }
}

/** If the work has stopped at a late field, gives that stop and lets the work go on. */
export function takeLate(build: Build): Late | undefined {
  const { stop } = build;
  if (!(stop instanceof Late)) return undefined;
  build.stop = undefined;
  return stop;
}

export function isLoop(error: unknown, build: Build): boolean {
  return !build.stop && error instanceof BuilderError && error.code === 'DERIVE_LOOP';
}

export interface LateGetter {
  (): unknown;
  /** It waits for a parent row of the item, and not for the link. */
  readonly waitsForRow: boolean;
  readonly slot: Slot;
}

export function lateGetter(
  get: () => unknown,
  slot: Slot,
  waitsForRow: boolean,
  brand: 'late' | 'hidden' = 'late',
): LateGetter {
  return Object.assign(get, { [LAZY]: brand, waitsForRow, slot });
}

export function isLate(value: unknown): value is LateGetter {
  return typeof value === 'function' && (brandOf(value) === 'late' || brandOf(value) === 'hidden');
}

export function defineLate(holder: object, key: Key, get: LateGetter, enumerable: boolean): void {
  function set(this: object, value: unknown): void {
    defineField(this, key, value);
  }
  Reflect.defineProperty(holder, key, { get, set, enumerable, configurable: true });
}

/** An own field's value, or the getter of a late one. It runs no getter. */
export function fieldAt(holder: object, key: Key): unknown {
  const field = Object.getOwnPropertyDescriptor(holder, key);
  if (!field?.get) return field?.value;
  return isLate(field.get) ? field.get : storedAt(holder, key);
}

/** Whether a value is an object that is the build's own, and holds nothing but fields. */
export function isOwnFields(value: unknown, { ownership }: Build): value is Fields {
  return isObject(value) && !ownership.isForeign(value) && isAllFields(kindOf(value));
}

/** All such objects in a value. */
export function objectsIn(root: unknown, build: Build): Fields[] {
  const reached = new Set<Fields>();
  const reach = (value: unknown): void => {
    if (isOwnFields(value, build)) reached.add(value);
  };
  reach(root);
  for (const holder of reached) for (const key of Reflect.ownKeys(holder)) reach(fieldAt(holder, key));
  return [...reached];
}

export function lateFields(root: unknown, build: Build): [Fields, Key, LateGetter][] {
  const found: [Fields, Key, LateGetter][] = [];
  // A late field is an accessor, so a build with none of those has none.
  for (const holder of build.ownership.mayBeIrregular ? objectsIn(root, build) : []) {
    for (const key of Reflect.ownKeys(holder)) {
      const field = fieldAt(holder, key);
      if (isLate(field)) found.push([holder, key, field]);
    }
  }
  return found;
}

/**
 * Whether two values are equal. `judge` may decide for any pair of their parts. By default, a field that was
 * late equals anything.
 */
export function alike(
  was: unknown,
  is: unknown,
  judge: (was: unknown, is: unknown) => boolean | undefined = (part) => isLate(part) || undefined,
  seen = new Set<unknown>(),
): boolean {
  const verdict = judge(was, is);
  if (verdict !== undefined || Object.is(was, is)) return verdict ?? true;
  if (isLate(was) && isLate(is)) return was.slot === is.slot;
  if (!isObject(was) || !isObject(is) || kindOf(was) !== kindOf(is)) return false;
  if (!isAllFields(kindOf(is))) return fingerprint(was) === fingerprint(is);
  if (seen.has(is)) return true;
  seen.add(is);
  const keys = Reflect.ownKeys(is);
  const isSame = (key: Key): boolean =>
    hasOwn(was, key) && alike(fieldAt(was, key), fieldAt(is, key), judge, seen);
  return keys.length === Reflect.ownKeys(was).length && keys.every(isSame);
}
