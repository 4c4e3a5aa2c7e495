// After a look, puts back the slots of all that was kept of it. Later writes then reach the kept items, and only
// those are saved. For `listOf(line, 3)` and the updater `(l) => [{ ...l[2], qty: 5 }, l[0], { qty: 1 }]`:
//
//   [the slot of line 2, with the write qty = 5;  the slot of line 0;  { qty: 1 } as it is]
//
// The list itself becomes a slot again too, so that it still grows whole.
import { copyShallow } from '../../copy/shallow.js';
import { toKey, type Fields, type Key } from '../../paths.js';
import { defineField, entryOf, hasOwn, isObject, storedAt } from '../../values.js';
import { copySlot } from '../core/find-slots.js';
import { failAt } from '../core/places.js';
import { slotOf, type Scope, type Slot } from '../core/state.js';
import { isWrittenBeneath } from '../core/writes/written.js';
import { refuseEdit } from '../outputs/output-writes.js';
import { saves } from '../saving/row.js';
import { editorOf, editsOf } from './edits.js';
import { fieldAt, isLate } from './late.js';
import type { Returned } from './returned.js';

/** How many dropped items a new object is compared with. */
const MAX_COMPARED = 100;

/** What was returned, with a slot again for each kept part that has more to come. */
export function restore(returned: Returned, mayBeWritten: boolean): unknown {
  returned.look.scope.build.changes++;
  return new Restorer(returned, mayBeWritten).root();
}

/** What stood at one place of the look. */
interface Former {
  /** A copy of the first slot that stood there, as it was before it ran. */
  readonly fresh: Slot;
  readonly value: unknown;
  /** The nested factory that it led to. */
  child?: Scope | undefined;
  grow?: (() => unknown) | undefined;
  isUnfinished?: boolean;
  /**
   * Its slot is not put back, even if its value is unchanged. For `listOf(line, 2)` that would make the list anew, and
   * lose the slots of the lines. For an earlier `with.lines(shuffle)` it would shuffle them a second time.
   */
  staysData?: boolean;
}

/** One that a nested factory gave. */
type Item = Former & { readonly child: Scope };

class Restorer {
  private readonly byHolder = new Map<unknown, Map<Key, Former>>();
  private readonly byValue = new Map<unknown, Former>();
  private readonly dropped: Item[];
  /** Objects with nothing to restore in them, and those being walked, which a cycle leads back to. */
  private readonly passed = new Set<unknown>();
  private readonly slot: Slot;

  constructor(
    private readonly returned: Returned,
    private readonly mayBeWritten: boolean,
  ) {
    const { found, unfinished, scope } = returned.look;
    this.slot = returned.look.slot;
    const plain: Former[] = [];
    for (const { slot, fresh } of found) {
      const { holder, key } = slot.place;
      const formers = entryOf(this.byHolder, holder, () => new Map<Key, Former>());
      const former = entryOf(formers, toKey(key), (): Former => ({ fresh, value: fieldAt(holder, key) }));
      fresh.journal = fresh.task === slot.task ? slot.journal : fresh.journal;
      const isList = former.fresh === fresh && (!!slot.grow || !!slot.task.isList);
      former.staysData ||= isList || !!slot.kind.runsOnce;
      former.grow ??= slot.grow;
      former.isUnfinished ||= unfinished.has(slot);
      if (slot.task.kind === 'nested') former.child = slot.child;
      if (isObject(former.value) && !scope.build.ownership.isForeign(former.value))
        this.byValue.set(former.value, former);
      // A copy of a plain item would miss its late fields.
      if (isLate(former.value)) plain.push({ ...former, value: holder, child: scope });
    }
    const kept = new Set<unknown>(returned.originals.values());
    // A hook's copy of an item loses nothing unless that is to be saved.
    const isUpdater = returned.look.updater === returned.look;
    this.dropped = [...this.byValue.values(), ...plain]
      .filter((former): former is Item => !!former.child)
      .filter(({ child, value }) => !kept.has(value) && (isUpdater || saves(child)))
      .slice(0, MAX_COMPARED);
  }

  root(): unknown {
    return this.any(this.returned.draft, this.byHolder.get(this.returned.look.scope)?.get('value'));
  }

  /** What is to stand in the place of a returned value. `there` is what stood at the same key of the same object. */
  private any(value: unknown, there: Former | undefined): unknown {
    const original = this.returned.originals.get(value) ?? value;
    // An object is followed to wherever it was moved. Anything else goes by its place.
    const former = this.byValue.get(original) ?? there;
    const slot = former && this.slotAgain(former, value, original);
    return slot ?? this.asData(value, original, there);
  }

  /** The slot that gave a value, if more is to come for it and the value is still that slot's. */
  private slotAgain(former: Former, value: unknown, original: unknown): Slot | undefined {
    const hasMoreToCome = this.mayBeWritten || former.isUnfinished;
    if (!hasMoreToCome) return undefined;
    // An item is its factory's even if it was changed, since the changes become writes.
    if (former.child && isObject(value) && former.value === original)
      return this.item(former, former.child, value);
    const isAsItWas = isLate(value) || (!former.staysData && this.returned.isUnchanged(former.value, value));
    return isAsItWas ? copySlot(former.fresh) : undefined;
  }

  /** A value that gets no slot back, though its parts may. */
  private asData(value: unknown, original: unknown, there: Former | undefined): unknown {
    // It has lost its slot, so it is worked out now.
    if (isLate(value)) return value();
    if (!this.returned.isOwn(value) || this.passed.has(value)) return value;

    const isNew = original === value;
    const lookalike = isNew && this.dropped.find((item) => resembles(value, item.value));
    if (lookalike) return this.guard(value, lookalike);

    const restored = this.fields(value, original as object);
    if (!there || !Array.isArray(restored)) return restored;
    const list = slotOf(restored, 'list', this.slot.origin, { isList: true });
    list.grow = there.grow;
    return list;
  }

  private fields(value: Fields, original: object): Fields {
    const formers = this.byHolder.get(original);
    let holder = value;
    this.passed.add(value);
    for (const key of new Set([...Reflect.ownKeys(value).map(toKey), ...(formers?.keys() ?? [])])) {
      if (!hasOwn(value, key) && hasOwn(original, key)) continue;
      const before = fieldAt(value, key);
      const after = this.any(before, formers?.get(key));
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
  private item(former: Former, child: Scope, value: Fields): Slot {
    const again = copySlot(former.fresh);
    for (const write of editsOf(this.returned, child, former.value, value)) {
      if (write.edit.holdsItems && former.isUnfinished) refuseEdit(child, write.edit.editor);
      again.hold(write, 0, this.slot.origin);
    }
    return again;
  }

  /** A copy that cannot be traced, as `structuredClone` makes, is plain data. That is an error where it would show. */
  private guard(value: Fields, { child, isUnfinished }: Item): Slot {
    const { definition, slots } = child;
    const { look } = this.returned;
    const problem =
      look.updater === look
        ? `${editorOf(look)} copied an item in a way that cannot be followed, so its derives, hooks and saving are ` +
          'lost. Keep the item or spread it. To put plain data in its place, pass that without an updater.'
        : `${editorOf(look)} put plain data in place of an item, and only an item can be saved. Change the item ` +
          'itself, or copy all of it, as in { ...item, position: 1 }.';
    const check = ({ writes, scope, place }: Slot): void => {
      const isStale = isWrittenBeneath(writes) && (!!slots || definition.afterBuild.length > 0);
      if (isStale || (isUnfinished && saves(child))) failAt(scope, place)('UPDATER_CONFLICT', problem);
    };
    return slotOf(value, 'copy', this.slot.origin, { check });
  }
}

/** Whether an object has all the keys of an item, and at least half of its plain values. */
function resembles(copy: Fields, item: unknown): boolean {
  const fields = Object.keys(item as Fields)
    .map((key) => [key, storedAt(item as Fields, key)] as const)
    .filter(([, value]) => value !== undefined);
  const plain = fields.filter(([, value]) => !isObject(value));
  const same = plain.filter(([key, value]) => storedAt(copy, key) === value);
  return fields.length > 0 && fields.every(([key]) => hasOwn(copy, key)) && same.length * 2 >= plain.length;
}
