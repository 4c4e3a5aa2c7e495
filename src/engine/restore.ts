// After a preview, finds what was kept of it and puts back the slots that it came from. Later writes then
// reach the kept items, and only those are saved.
import { stateOf } from '../copy/builtins.js';
import { fingerprint } from '../copy/fingerprint.js';
import { INSTANCE, isAllFields, kindOf, PLAIN } from '../copy/kinds.js';
import { copyShallow } from '../copy/shallow.js';
import { MARK, TRAIL, type Context, type Write } from '../model.js';
import { toKey, type Fields, type Key } from '../paths.js';
import { defineField, entryOf, hasOwn, isObject, ownKeys, storedAt, type Callback } from '../values.js';
import { captureResult, copyOwn, expectValue } from './draft.js';
import { refuseEdit } from './output-writes.js';
import { copySlot, nameOf, show } from './preview.js';
import { failAt, Slot, type Preview, type Scope } from './state.js';

/** Runs the updater of a slot on its resolved preview, and gives the draft to go on with. */
export function runUpdater(slot: Slot, updater: Callback): unknown {
  const preview = slot.child!.preview!;
  const given = show(preview);
  const hasLaterWrites = slot.writes.length > 0;
  const goesOn = hasLaterWrites || preview.provisional.size > 0 || !!slot.scope.preview;
  const trails = goesOn ? [...preview.shown.keys()].filter(isRecord) : [];
  trails.forEach((shown, at) => (shown[TRAIL] = at));
  try {
    const result = expectValue(updater(given), 'The updater', failAt(slot.child!));
    const kept = new Kept(preview, result, trails, hasLaterWrites || !!slot.scope.preview);
    return goesOn ? kept.restored() : kept.draft;
  } finally {
    for (const shown of trails) Reflect.deleteProperty(shown, TRAIL);
  }
}

/** What stood at one place of the preview. */
interface Part {
  /** The first slot that stood there, as it was before it ran. */
  readonly recipe: Slot;
  readonly value: unknown;
  /** The nested factory that it led to. */
  child: Scope | undefined;
  grow: (() => unknown) | undefined;
  isProvisional: boolean;
  isKept: boolean;
}

/** A value that was made from a preview, and where its parts came from. */
export class Kept {
  readonly draft: unknown;
  private readonly originals = new Map<unknown, object>();
  private readonly byHolder = new Map<unknown, Map<Key, Part>>();
  private readonly byValue = new Map<unknown, Part>();
  private readonly plain = new Set<unknown>();
  private dropped: Part[] = [];
  private readonly slot: Slot;

  constructor(
    private readonly preview: Preview,
    result: unknown,
    trails: readonly object[],
    private readonly hasLaterWrites: boolean,
  ) {
    const { scope, shown } = preview;
    const slot = (this.slot = scope.slot!);
    const { value, sources } = copyOwn(result, slot.origin, slot.scope, failAt(scope), 'whole');
    this.draft = value;
    for (const [copy, source] of sources) {
      const original = shown.get(source) ?? shown.get(trails[storedAt(source, TRAIL) as number]!);
      if (original) this.originals.set(copy, original);
    }
    this.freeStreams([...sources.keys()]);
  }

  /** The draft, with a slot again for each kept part that has more to come. */
  restored(): unknown {
    const { found, provisional, scope } = this.preview;
    for (const { slot, recipe } of found) {
      const { holder, key } = slot.place;
      const parts = entryOf(this.byHolder, holder, () => new Map<Key, Part>());
      const fresh = { recipe, child: undefined, grow: undefined, isProvisional: false, isKept: false };
      const part = entryOf(parts, toKey(key), () => ({ ...fresh, value: holder[key] }));
      recipe.memory = slot.memory;
      part.grow ??= slot.grow;
      part.isProvisional ||= provisional.has(slot) || !!slot.provisional;
      if (slot.task.kind === 'nested') part.child = slot.child;
      if (isObject(part.value) && !scope.build.ownership.isForeign(part.value))
        this.byValue.set(part.value, part);
    }
    const kept = new Set(this.originals.values());
    this.dropped = [...this.byValue.values()].filter(
      ({ child, value }) => child && !kept.has(value as object),
    );
    scope.build.changes++;
    return this.restore(this.draft, this.byHolder.get(scope)?.get('value'));
  }

  /** `there` is the part that stood at the same key of the same object. */
  private restore(value: unknown, there: Part | undefined): unknown {
    const original = this.originals.get(value) ?? value;
    const part = this.byValue.get(original) ?? there;
    if (part && (this.hasLaterWrites || part.isProvisional)) {
      if (part.child && isObject(value) && part.value === original) return this.again(part, value);
      if (this.isSame(part.value, value)) return copySlot(part.recipe);
    }
    if (!this.isOwn(value) || this.plain.has(value)) return value;
    const twin =
      original === value
        ? this.dropped.slice(0, 100).find((item) => resembles(value, item.value))
        : undefined;
    if (twin) return this.guard(value, twin);

    const { ownership } = this.slot.scope.build;
    const parts = this.byHolder.get(original);
    let holder = value;
    // On a cycle this stops the walk. Elsewhere it is taken back if anything beneath has to be restored.
    this.plain.add(value);
    for (const key of new Set([...ownKeys(value).map(toKey), ...(parts?.keys() ?? [])])) {
      const before = storedAt(value, key);
      const inner = parts?.get(key);
      const isGone = !hasOwn(value, key) && hasOwn(original as object, key);
      const after = isGone ? before : this.restore(before, inner);
      if (after === before) continue;
      // An object that stands in two places gets slots of its own in each.
      if (holder === value && !ownership.isOnCycle(value))
        holder = (this.plain.delete(value), copyShallow(value));
      defineField(holder, key, after, Object.getOwnPropertyDescriptor(value, key)?.enumerable);
    }
    const grow = there?.grow;
    return grow && Array.isArray(holder) && this.hasLaterWrites ? this.layout(() => holder, grow) : holder;
  }

  /** The item's slot, with what the updater did to the item as further writes. */
  private again(part: Part, value: Fields): Slot {
    const { origin, scope } = this.slot;
    const again = copySlot(part.recipe);
    const updater = nameOf(this.slot);
    const edit = (kind: Write['kind'], path: Key[], changed?: unknown): void => {
      const items = this.itemsIn(changed, part.child!);
      if (items && part.isProvisional) refuseEdit(part.child!, updater);
      const captured = captureResult(this.withMarks(changed), origin, failAt(scope), false);
      again.hold({ kind, path, value: captured, edit: { updater, holdsItems: items } }, 0, origin);
    };
    const compare = (before: unknown, after: unknown, path: Key[]): void => {
      if (this.isSame(before, after)) return;
      const isList = Array.isArray(before) && Array.isArray(after);
      const goesIn = isList
        ? before.length === after.length &&
          after.every((item, at) => (this.originals.get(item) ?? before[at]) === before[at])
        : isRecord(after) && this.originals.get(after) === before;
      if (!goesIn || path.length > 100) return edit('set', path, after);
      const [was, is] = [before as Fields, after as Fields];
      for (const key of ownKeys(was)) if (!hasOwn(is, key)) edit('remove', [...path, toKey(key)]);
      for (const key of ownKeys(is)) {
        if (hasOwn(was, key)) compare(storedAt(was, key), storedAt(is, key), [...path, toKey(key)]);
        else edit('set', [...path, toKey(key)], is[key]);
      }
    };
    compare(part.value, value, []);
    return again;
  }

  /** Whether a value holds what a factory nested in `scope` gave. */
  private itemsIn(value: unknown, scope: Scope): boolean {
    const reached = new Set([value]);
    for (const part of reached)
      if (this.isOwn(part)) for (const key of ownKeys(part)) reached.add(storedAt(part, key));
    const originals = new Set([...reached].map((part) => this.originals.get(part)));
    const scopes = [scope];
    for (const { slots = [] } of scopes) scopes.push(...slots.flatMap(({ child }) => child ?? []));
    // A provisional child was copied on its way up, and is known by its fields.
    const texts = new Set([...originals].flatMap((part) => (part ? fingerprint(part) : [])));
    return scopes.slice(1).some(({ output }) => isObject(output) && texts.has(fingerprint(output)));
  }

  /** A draft as a user would have written it, with a generator for each slot, so that it can be captured. */
  private withMarks(draft: unknown): unknown {
    if (draft instanceof Slot) return { [MARK]: { ...draft.task, owner: undefined } };
    if (!this.isOwn(draft) || this.slot.scope.build.ownership.isOnCycle(draft)) return draft;
    return copyShallow(draft, (_, part) => this.withMarks(part));
  }

  private isSame(before: unknown, after: unknown, seen = new Set<unknown>()): boolean {
    if (Object.is(before, after)) return true;
    if (!isObject(before) || !isObject(after) || after instanceof Slot) return false;
    if (Object.getPrototypeOf(before) !== Object.getPrototypeOf(after)) return false;
    if ((this.originals.get(after) ?? (Array.isArray(after) && before)) !== before) return false;
    if (seen.has(after)) return true;
    seen.add(after);
    const kind = kindOf(after);
    if (!isAllFields(kind))
      return (
        stateOf(before, kind.name) === stateOf(after, kind.name) && fingerprint(before) === fingerprint(after)
      );
    const keys = ownKeys(after);
    if (keys.length !== ownKeys(before).length) return false;
    return keys.every(
      (key) => hasOwn(before, key) && this.isSame(storedAt(before, key), storedAt(after, key), seen),
    );
  }

  /** A copy that left no trail, as `structuredClone` makes, is plain data. That is an error where it would show. */
  private guard(value: Fields, twin: Part): Slot {
    const { definition, slots } = twin.child!;
    const isLive = !!slots || definition.afterBuild.length > 0;
    const problem =
      `The updater ${nameOf(this.slot)} copied an item in a way that cannot be followed, so its derives, hooks and ` +
      'saving are lost. Keep the item or spread it. To put plain data in its place, pass that without an updater.';
    const guard: Slot = this.layout((context) => {
      const matters = twin.isProvisional ? twin.child!.saves : isLive && context.isWrittenBeneath;
      return matters ? failAt(guard.scope, guard.place)('UPDATER_CONFLICT', problem) : value;
    });
    return guard;
  }

  private layout(draft: (context: Context) => unknown, grow?: () => unknown): Slot {
    const { build } = this.slot.scope;
    const expand = (context: Context): unknown => (build.changes++, draft(context));
    return new Slot(
      { brand: MARK, name: 'updater', kind: 'layout', expand, ...(grow && { grow }) },
      this.slot.origin,
    );
  }

  private isOwn(value: unknown): value is Fields {
    const { ownership } = this.slot.scope.build;
    return (
      ownership.isWritable(value) &&
      !(value instanceof Slot) &&
      !ownership.isForeign(value) &&
      isAllFields(kindOf(value))
    );
  }

  /** A stream whose value was dropped is free for the place that it is named after. */
  private freeStreams(objects: readonly object[]): void {
    const { streams } = this.slot.scope.build;
    if (!streams) return;
    const values = new Set([
      this.draft,
      ...this.originals.values(),
      ...objects.flatMap((part) => ownKeys(part).map((key) => storedAt(part, key))),
    ]);
    for (const { slot } of this.preview.found) {
      const { holder, key } = slot.place;
      const stream = slot.memory?.stream;
      if (stream && !values.has(storedAt(holder, key))) streams.delete(stream);
    }
  }
}

function isRecord(value: unknown): value is Fields {
  return isObject(value) && (kindOf(value) === PLAIN || kindOf(value) === INSTANCE);
}

/** Whether an object has all the keys of an item, and at least half of its plain values. */
function resembles(copy: Fields, item: unknown): boolean {
  const fields = Object.entries(item as Fields).filter(([, value]) => value !== undefined);
  const plain = fields.filter(([, value]) => !isObject(value));
  const same = plain.filter(([key, value]) => storedAt(copy, key) === value);
  return (
    !Array.isArray(copy) &&
    fields.length > 0 &&
    fields.every(([key]) => hasOwn(copy, key)) &&
    same.length * 2 >= plain.length
  );
}
