// Follows the parts of a preview through a user's function, which may move, change, spread or drop them.
import { fingerprint } from '../../copy/fingerprint.js';
import { INSTANCE, isAllFields, kindOf, PLAIN } from '../../copy/kinds.js';
import { TRAIL } from '../../model.js';
import type { Fields } from '../../paths.js';
import { hasOwn, isObject, storedAt } from '../../values.js';
import { copyOwn } from '../draft.js';
import { failAt } from '../places.js';
import { Slot, type Preview } from '../state.js';

export class Trail {
  /** A private draft of the function's result. */
  draft: unknown = undefined;
  private readonly originals = new Map<unknown, object>();

  /** `followsSpreads` puts a mark on the objects of the preview while `run` has them. */
  constructor(
    readonly preview: Preview,
    followsSpreads: boolean,
    run: () => unknown,
  ) {
    const { scope, shown } = preview;
    const marked = followsSpreads ? [...shown.keys()].filter(isRecord) : [];
    marked.forEach((object, at) => (object[TRAIL] = at));
    try {
      const { value, sources } = copyOwn(run(), scope.slot!.origin, scope.parent!, failAt(scope), 'whole');
      this.draft = value;
      for (const [copy, source] of sources) {
        const original = shown.get(source) ?? shown.get(marked[storedAt(source, TRAIL) as number]!);
        if (original) this.originals.set(copy, original);
      }
      this.freeStreams([...sources.keys()]);
    } finally {
      for (const object of marked) Reflect.deleteProperty(object, TRAIL);
    }
  }

  /** The object of the preview that a part of the draft came from. */
  originalOf(value: unknown): object | undefined {
    return this.originals.get(value);
  }

  keptOriginals(): Set<unknown> {
    return new Set(this.originals.values());
  }

  /** Whether a value is an object of the draft that can be looked into. */
  isOwn(value: unknown): value is Fields {
    const { ownership } = this.preview.scope.build;
    return (
      ownership.isWritable(value) &&
      !(value instanceof Slot) &&
      !ownership.isForeign(value) &&
      isAllFields(kindOf(value))
    );
  }

  /** Whether `after` is `before`, with nothing changed in it. A list may be a new one with the same items. */
  isUnchanged(before: unknown, after: unknown, seen = new Set<unknown>()): boolean {
    if (Object.is(before, after)) return true;
    if (!isObject(before) || !isObject(after)) return false;
    if (Array.isArray(after) ? !Array.isArray(before) : this.originals.get(after) !== before) return false;
    if (seen.has(after)) return true;
    seen.add(after);
    if (!isAllFields(kindOf(after))) return fingerprint(before) === fingerprint(after);
    const keys = Reflect.ownKeys(after);
    const isSame = (key: keyof Fields): boolean =>
      hasOwn(before, key) && this.isUnchanged(storedAt(before, key), storedAt(after, key), seen);
    return keys.length === Reflect.ownKeys(before).length && keys.every(isSame);
  }

  /** A random stream whose value was dropped is free again for the place that it is named after. */
  private freeStreams(objects: readonly object[]): void {
    const { scope, found } = this.preview;
    const { streams } = scope.build;
    if (!streams) return;
    const kept = this.keptOriginals();
    // An object with no trail may hold any value of the preview.
    const untraced = objects.filter((object) => !this.originals.has(object));
    const loose = new Set(untraced.flatMap(valuesOf));
    const copies = new Map([...this.originals].map(([copy, original]) => [original, copy as object]));
    for (const { slot } of found) {
      const { holder, key } = slot.place;
      const value = storedAt(holder, key);
      const copy = copies.get(holder) ?? {};
      const isKept = kept.has(value) || loose.has(value) || valuesOf(copy).includes(value);
      if (slot.memory?.stream && !isKept) streams.delete(slot.memory.stream);
    }
  }
}

function valuesOf(holder: object): unknown[] {
  return Object.keys(holder).map((key) => storedAt(holder, key));
}

export function isRecord(value: unknown): value is Fields {
  return isObject(value) && (kindOf(value) === PLAIN || kindOf(value) === INSTANCE);
}
