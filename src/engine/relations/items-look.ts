// A parent's look at its `hasMany` items, before it is saved. What it reads there has to be what is saved.
import { formatPath, type Fields, type Key } from '../../paths.js';
import { entryOf, isObject, storedAt } from '../../values.js';
import { expose } from '../core/finish.js';
import type { Journal } from '../core/journal.js';
import { failAt, pathOf } from '../core/places.js';
import type { Scope, Slot, Stage } from '../core/state.js';
import { stop } from '../core/stops.js';
import { alike, ALL, fieldAt, isLate, KEYS, Late, wantedIn, type LateGetter } from '../looks/late.js';
import { Look, lookOf } from '../looks/look.js';
import { hasList, innerPathOf, isRow } from '../saving/row.js';
import type { Link } from './link.js';

/** What an item was in the look, and which of its fields the parent read. */
interface Seen {
  item?: unknown;
  readonly keys: Set<string>;
}

const seen = new WeakMap<Journal, Seen>();
const seenOf = (journal: Journal): Seen => entryOf(seen, journal, () => ({ keys: new Set() }));

export class ItemsLook extends Look {
  readonly hooksWant = KEYS;
  /** The plain fields of the parent that derives in the items have read. */
  private readonly parentReads = new Map<Key, unknown>();
  isOver = false;

  constructor(
    slot: Slot,
    draft: unknown,
    private readonly link: Link,
  ) {
    super(slot, draft);
  }

  /** A spread of an item saves its parents, and leaves out only what needs the link. */
  hides(field: LateGetter): boolean {
    return !field.isKey;
  }

  /** The rows within an item are saved when they are first read, unless an updater may yet change them. */
  protected override isKey(slot: Slot): boolean {
    return super.isKey(slot) || (!this.updater && !!innerPathOf(slot));
  }

  /** A link that is not known may take the place of any key. */
  protected allows(slot: Slot): boolean {
    return !this.link.isUnknown || !super.isKey(slot);
  }

  protected readOwn(): unknown {
    this.taint();
    expose(this.scope);
    return this.scope.value;
  }

  protected onLoop(slot: Slot): never {
    return stop(this.scope.build, new Late(slot));
  }

  /** The parent, as a derive in an item sees it. One that reads what saving may change is run again. */
  viewOf(parent: Scope, reader: Slot): unknown {
    const draft = parent.value;
    if (!isObject(draft)) return draft;
    const get = (_: object, key: Key): unknown => {
      const value = draft[key];
      if (key === 'id' && isRow(parent) && (value === undefined || wantedIn(parent.build) < ALL))
        this.wait(reader);
      if (value === undefined || isObject(value)) this.taint(reader);
      else this.parentReads.set(key, value);
      return value;
    };
    return new Proxy(draft, { get });
  }

  /** Whether saving has changed a field of the parent that a derive in an item read. */
  isOutdatedBy(parent: Fields): boolean {
    return [...this.parentReads].some(([key, value]) => !Object.is(parent[key], value));
  }

  /** Each item notes which of its fields are read. */
  override show(): unknown {
    const { ownership } = this.scope.build;
    const list = super.show();
    for (const { slot } of Array.isArray(list) ? this.found : []) {
      const { key, holder } = slot.place;
      const item =
        holder === this.scope.value && slot.task.kind === 'nested' && storedAt(list as object, key);
      if (!isObject(item) || !this.shown.has(item)) continue;
      const row = rowIn(slot.child!);
      const { keys } = seenOf((row?.slot ?? slot).journal!);
      const get = (_: object, name: Key): unknown => {
        if (this.isOver || typeof name !== 'string') return item[name];
        if (name === 'id' && row && item.id === undefined) this.wait(slot, 'id');
        keys.add(name);
        return item[name];
      };
      const watched = new Proxy(item, { get });
      this.shown.set(watched, this.shown.get(item)!);
      if (ownership.isFrozen(item)) ownership.noteFrozen(watched);
      (list as Fields)[key] = watched;
    }
    return list;
  }

  private wait(slot: Slot, ...beneath: Key[]): void {
    this.guard(this, () => stop(this.scope.build, new Late(slot, false, beneath)));
  }
}

/** What a derive in an item sees of a parent that is looking at that item. */
export function parentInLook(scope: Scope, reader: Slot): unknown {
  for (let inner = reader.scope; inner !== scope && inner.parent; inner = inner.parent) {
    const look = lookOf(inner);
    if (look instanceof ItemsLook && look.slot.origin.scope === scope) return look.viewOf(scope, reader);
  }
  return undefined;
}

/** The row that a factory is, or wraps. */
export function rowIn(scope: Scope): Scope | undefined {
  if (isRow(scope)) return scope;
  const inner = scope.slots?.find(({ place, task }) => place.isRoot && task.kind === 'nested');
  return inner && rowIn(inner.child!);
}

/** In a look, notes what an item is. Afterwards, holds it to what its parent read of it there. */
export function seenStage(scope: Scope, journal: Journal): Stage {
  return (output) => {
    if (lookOf(scope)) {
      if (!seenOf(journal).keys.size) seenOf(journal).item = output;
      return output;
    }
    const { item, keys = [] } = seen.get(journal) ?? {};
    for (const key of isObject(item) && isObject(output) ? keys : []) {
      const field = fieldAt(item as object, key);
      const was = isLate(field) && field.slot.state === 'done' ? field() : field;
      if (hasList(scope.definition, key) || alike(was, storedAt(output as object, key))) continue;
      const path = formatPath([...pathOf(scope.place), key]);
      const remedy = 'Give this field a value that does not need the link, or read it in afterCreate().';
      failAt(scope)('DERIVE_LOOP', `The parent read ${path}, which changed once it was linked. ${remedy}`, [
        key,
      ]);
    }
    return output;
  };
}
