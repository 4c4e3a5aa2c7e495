// After a preview, puts back the slots of all that was kept of it. Later writes then reach the kept items,
// and only those are saved.
import { copyShallow } from '../../copy/shallow.js';
import { MARK, type Context } from '../../model.js';
import { toKey, type Fields, type Key } from '../../paths.js';
import { defineField, entryOf, hasOwn, isObject, storedAt, type Callback } from '../../values.js';
import { expectValue } from '../draft.js';
import { failAt } from '../places.js';
import { Slot, type Scope } from '../state.js';
import { refuseEdit } from '../writes/output-writes.js';
import { editsOf } from './edits.js';
import { copySlot, nameOf, show } from './preview.js';
import { Trail } from './trail.js';

/** How many dropped items a new object is compared with. */
const MAX_COMPARED = 100;

/** Runs the updater of a slot on its resolved preview, and gives the draft to go on with. */
export function runUpdater(slot: Slot, updater: Callback): unknown {
  const preview = slot.child!.preview!;
  const given = show(preview);
  // Within another preview, more writes may come when that one ends.
  const mayBeWritten = slot.writes.length > 0 || !!slot.scope.preview;
  const goesOn = mayBeWritten || preview.provisional.size > 0;
  const trail = new Trail(preview, goesOn, () =>
    expectValue(updater(given), 'The updater', failAt(preview.scope)),
  );
  return goesOn ? restore(trail, mayBeWritten) : trail.draft;
}

/** The trail's draft, with a slot again for each kept part that has more to come. */
export function restore(trail: Trail, mayBeWritten: boolean): unknown {
  trail.preview.scope.build.changes++;
  return new Restorer(trail, mayBeWritten).root();
}

/** What stood at one place of the preview. */
interface Part {
  /** The first slot that stood there, as it was before it ran. */
  readonly recipe: Slot;
  readonly value: unknown;
  /** The nested factory that it led to. */
  child?: Scope | undefined;
  grow?: (() => unknown) | undefined;
  isProvisional?: boolean;
}

class Restorer {
  private readonly byHolder = new Map<unknown, Map<Key, Part>>();
  private readonly byValue = new Map<unknown, Part>();
  private readonly dropped: Part[];
  /** Objects with nothing to restore in them, and those being walked, which a cycle leads back to. */
  private readonly passed = new Set<unknown>();
  private readonly slot: Slot;

  constructor(
    private readonly trail: Trail,
    private readonly mayBeWritten: boolean,
  ) {
    const { found, provisional, scope } = trail.preview;
    this.slot = scope.slot!;
    for (const { slot, recipe } of found) {
      const { holder, key } = slot.place;
      const parts = entryOf(this.byHolder, holder, () => new Map<Key, Part>());
      const part = entryOf(parts, toKey(key), (): Part => ({ recipe, value: holder[key] }));
      recipe.memory = slot.memory;
      part.grow ??= slot.grow;
      part.isProvisional ||= provisional.has(slot) || !!slot.provisional;
      if (slot.task.kind === 'nested') part.child = slot.child;
      if (isObject(part.value) && !scope.build.ownership.isForeign(part.value))
        this.byValue.set(part.value, part);
    }
    const kept = trail.keptOriginals();
    this.dropped = [...this.byValue.values()]
      .filter(({ child, value }) => child && !kept.has(value))
      .slice(0, MAX_COMPARED);
  }

  root(): unknown {
    return this.any(this.trail.draft, this.byHolder.get(this.trail.preview.scope)?.get('value'));
  }

  /** `there` is the part that stood at the same key of the same object. */
  private any(value: unknown, there: Part | undefined): unknown {
    const { trail } = this;
    const original = trail.originalOf(value) ?? value;
    const part = this.byValue.get(original) ?? there;
    if (part && (this.mayBeWritten || part.isProvisional)) {
      if (part.child && isObject(value) && part.value === original) return this.item(part, part.child, value);
      if (trail.isUnchanged(part.value, value)) return copySlot(part.recipe);
    }
    if (!trail.isOwn(value) || this.passed.has(value)) return value;
    const twin = original === value && this.dropped.find((item) => resembles(value, item.value));
    if (twin) return this.guard(value, twin);
    const restored = this.fields(value, original as object);
    return there?.grow && Array.isArray(restored) ? this.layout(() => restored, there.grow) : restored;
  }

  private fields(value: Fields, original: object): Fields {
    const parts = this.byHolder.get(original);
    let holder = value;
    this.passed.add(value);
    for (const key of new Set([...Reflect.ownKeys(value).map(toKey), ...(parts?.keys() ?? [])])) {
      if (!hasOwn(value, key) && hasOwn(original, key)) continue;
      const before = storedAt(value, key);
      const after = this.any(before, parts?.get(key));
      if (after === before) continue;
      // An object that stands in two places gets slots of its own in each.
      if (holder === value && !this.slot.scope.build.ownership.isOnCycle(value)) {
        this.passed.delete(value);
        holder = copyShallow(value);
      }
      defineField(holder, key, after, Object.getOwnPropertyDescriptor(value, key)?.enumerable);
    }
    return holder;
  }

  /** The item's slot, with what was done to the item as further writes. */
  private item(part: Part, child: Scope, value: Fields): Slot {
    const again = copySlot(part.recipe);
    for (const write of editsOf(this.trail, child, part.value, value)) {
      if (write.edit!.holdsItems && part.isProvisional) refuseEdit(child, write.edit!.updater);
      again.hold(write, 0, this.slot.origin);
    }
    return again;
  }

  /** A copy that left no trail, as `structuredClone` makes, is plain data. That is an error where it would show. */
  private guard(value: Fields, { child, isProvisional }: Part): Slot {
    const { definition, slots, saves } = child!;
    const problem =
      `The updater ${nameOf(this.slot)} copied an item in a way that cannot be followed, so its derives, hooks and ` +
      'saving are lost. Keep the item or spread it. To put plain data in its place, pass that without an updater.';
    const guard: Slot = this.layout((context) => {
      const isStale = context.isWrittenBeneath && (!!slots || definition.afterBuild.length > 0);
      return isStale || (isProvisional && saves)
        ? failAt(guard.scope, guard.place)('UPDATER_CONFLICT', problem)
        : value;
    });
    return guard;
  }

  private layout(draft: (context: Context) => unknown, grow?: () => unknown): Slot {
    const { scope, origin } = this.slot;
    const expand = (context: Context): unknown => {
      scope.build.changes++;
      return draft(context);
    };
    return new Slot({ brand: MARK, name: 'updater', kind: 'layout', expand, ...(grow && { grow }) }, origin);
  }
}

/** Whether an object has all the keys of an item, and at least half of its plain values. */
function resembles(copy: Fields, item: unknown): boolean {
  const fields = Object.entries(item as Fields).filter(([, value]) => value !== undefined);
  const plain = fields.filter(([, value]) => !isObject(value));
  const same = plain.filter(([key, value]) => storedAt(copy, key) === value);
  return fields.length > 0 && fields.every(([key]) => hasOwn(copy, key)) && same.length * 2 >= plain.length;
}
