// What a user's function made of a look. It may have moved, changed, spread or dropped the parts that it was shown,
// so each object of its result is traced back to the one that it came from.
import { INSTANCE, kindOf, PLAIN } from '../../copy/kinds.js';
import { COPIED_FROM } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import { hasOwn, isObject, storedAt, valuesOf } from '../../values.js';
import { STREAM } from '../core/context.js';
import { copyOwn } from '../core/draft.js';
import { failAt } from '../core/places.js';
import { Slot } from '../core/state.js';
import { unlessStopped } from '../core/stops.js';
import { alike, defineLate, fieldAt, isLate, isOwnFields, type LateGetter } from './late.js';
import type { Look } from './look.js';
import { linkFieldOf } from './stand-ins.js';

export class Returned {
  /** A private draft of the function's result. */
  readonly draft: unknown;
  /** For each part of the draft, the object of the look that it came from. */
  readonly originals = new Map<unknown, object>();

  /**
   * `followsSpreads` puts a key on the objects of the look while `run` has them. `copies` has the objects that are
   * known in another way to be copies, each with the shown object that it was made from.
   */
  constructor(
    readonly look: Look,
    followsSpreads: boolean,
    run: () => unknown,
    copies?: ReadonlyMap<object, object>,
  ) {
    const { scope, slot, shown } = look;
    const marked = followsSpreads ? [...shown.keys()].filter(isRecord) : [];
    for (const [at, object] of marked.entries()) object[COPIED_FROM] = at;
    try {
      const result = unlessStopped(scope.build, run());
      const { value, sources } = copyOwn(result, slot.origin, slot.scope, failAt(scope), 'whole');
      this.draft = value;
      for (const [copy, source] of sources) {
        const given = shown.has(source)
          ? source
          : (copies?.get(source) ?? marked[storedAt(source, COPIED_FROM) as number]);
        const original = given && shown.get(given);
        if (!original) continue;
        this.originals.set(copy, original);
        if (!look.unfinished.size) continue;
        for (const [key, field] of untouchedLateFields(source, given, original))
          defineLate(copy, key, field, true);
      }
      this.freeStreams([...sources.keys()]);
    } finally {
      for (const object of marked) Reflect.deleteProperty(object, COPIED_FROM);
    }
  }

  /** Whether a value is an object of the draft that can be looked into. */
  isOwn(value: unknown): value is Fields {
    return !(value instanceof Slot) && isOwnFields(value, this.look.scope.build);
  }

  /** Whether `after` is `before`, with nothing changed in it. A list may be a new one with the same items. */
  isUnchanged(before: unknown, after: unknown): boolean {
    const isOther = (was: unknown, is: unknown): boolean =>
      was !== is && isObject(is) && !Array.isArray(is) && this.originals.get(is) !== was;
    return alike(before, after, (was, is) => (isOther(was, is) ? false : undefined));
  }

  /** A random stream whose value was dropped is free again for the place that it is named after. */
  private freeStreams(objects: readonly object[]): void {
    const { scope, found } = this.look;
    const { streams } = scope.build;
    if (!streams) return;
    const copies = new Map<unknown, object>(
      [...this.originals].map(([copy, original]) => [original, copy as object]),
    );
    // An object that cannot be traced may hold any value of the look.
    const loose = new Set(objects.filter((object) => !this.originals.has(object)).flatMap(valuesOf));
    for (const { slot } of found) {
      const { holder, key } = slot.place;
      const value = storedAt(holder, key);
      const isKept =
        copies.has(value) || loose.has(value) || valuesOf(copies.get(holder) ?? {}).includes(value);
      const stream = STREAM.get(slot.journal);
      if (stream && !isKept) streams.delete(stream);
    }
  }
}

/**
 * The late fields that a function did not mean to change. `result` is an object that it gave, `given` the shown
 * object that this is or was made from, and `original` the object of the look that that is a copy of.
 */
export function untouchedLateFields(result: object, given: object, original: object): [Key, LateGetter][] {
  const isUntouched = (key: Key, field: LateGetter): boolean => {
    // A spread passes over it.
    if (!hasOwn(result, key)) return isLate(fieldAt(given, key));
    const value = fieldAt(result, key);
    if (isLate(value)) return value.slot === field.slot;
    // As in `line.orderId = order.id`, it was given the value that it showed.
    const linkField = linkFieldOf(field.slot);
    return !!linkField && alike(linkField.shown, value);
  };
  return Reflect.ownKeys(original).flatMap((key): [Key, LateGetter][] => {
    const field = fieldAt(original, key);
    return isLate(field) && isUntouched(key, field) ? [[key, field]] : [];
  });
}

export function isRecord(value: unknown): value is Fields {
  return isObject(value) && (kindOf(value) === PLAIN || kindOf(value) === INSTANCE);
}
