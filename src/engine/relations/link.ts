// The link of a `hasMany`: a patch that each item gets ahead of the writes that were made through its parent.
//
// A parent may need its items before it is saved, and so before the link can be had. The link is then tried
// twice, with `undefined` and with `null` for all that the parent lacks so far. For
// `(o) => ({ orderId: o.id, currency: o.currency })` both tries agree on `currency`, which is known. `orderId` is late.
import { AS_A_PATCH, capture } from '../../copy/capture.js';
import { kindOf, PLAIN } from '../../copy/kinds.js';
import { copyShallow, withoutKeys } from '../../copy/shallow.js';
import { refuseArgument, refusePromise, type Fail } from '../../errors.js';
import { MARK, type Captured, type HasMany, type Write } from '../../model.js';
import { each, type Fields, type Key } from '../../paths.js';
import { isObject, valueAt } from '../../values.js';
import { redraft } from '../core/draft.js';
import { failAt } from '../core/places.js';
import { LATER, Slot, type Origin, type Scope } from '../core/state.js';
import { stop } from '../core/stops.js';
import { fromRoot } from '../core/writes/replay.js';
import { applyWrite } from '../core/writes/write.js';
import { summarise } from '../core/writes/written.js';
import { alike, ALL, isLoop, Late, takeLate, wantedIn } from '../looks/late.js';
import { isRow, refuseMissingKey, saves } from '../saving/row.js';

const NO_CHANGE = capture({});

/** The origins of the lists that `hasMany` itself was given. */
export const ownLists = new WeakSet<Origin>();

export class Link {
  /** Some of its fields cannot be had yet. */
  hasLate = false;
  /** It failed on the unfinished parent, so not even its keys are known. */
  isUnknown = false;
  private fields: Fields = {};
  private captured: Captured = NO_CHANGE;
  private isFinal = false;
  private readonly known = new Map<readonly Key[], unknown>();
  private readonly linked = new Set<unknown>();
  private readonly owner: Scope;
  private readonly origin: Origin;
  private readonly fail: Fail;

  constructor(
    { origin, scope, place }: Slot,
    private readonly step: HasMany,
  ) {
    this.owner = origin.scope;
    this.origin = { ...origin, strict: false, clone: undefined };
    this.fail = failAt(scope, place);
  }

  /** Tries it on a parent that is not finished. */
  guess(): void {
    const views = [undefined, null].map((blank) => this.viewOf(blank));
    let tries: unknown[];
    try {
      tries = views.map((view) => this.step.link(view));
    } catch (error) {
      const { build } = this.owner;
      if (!takeLate(build) && build.stop) throw error;
      this.hasLate = this.isUnknown = true;
      return;
    }
    const sort = (one: unknown, other: unknown, path: Key[]): unknown => {
      const isView = views.includes(one);
      if (!isView && one !== other && isLiteral(one) && isLiteral(other))
        return copyShallow(one, (key, part) => sort(part, other[key], [...path, key]));
      if (isView || !alike(one, other)) return this.late(path, isView ? undefined : one);
      this.known.set(path, one);
      return one;
    };
    const [one, other] = tries.map((fields) => this.expectFields(fields));
    this.take(sort({ ...one }, { ...other }, []) as Fields);
  }

  /** Runs it on the finished parent. Says whether the guess was wrong. */
  finish(parent: unknown): boolean {
    const fields = this.expectFields(this.step.link(parent));
    const missing = Reflect.ownKeys(fields).find((key) => fields[key] === undefined);
    const problem = `The link of hasMany() gave no ${String(missing)}`;
    if (missing !== undefined && isRow(this.owner))
      refuseMissingKey(problem, parent, 'correct the link', this.fail);
    this.take(fields);
    this.isFinal = true;
    return this.isUnknown || [...this.known].some(([path, value]) => !alike(value, valueAt(fields, path)));
  }

  /** Links the items of a list: those that it has, and those that later writes bring, ahead of any updater. */
  over(list: unknown, isAfterLook = false): unknown {
    const value = (item: unknown): unknown => this.attach(item, isAfterLook);
    const write: Write = { kind: 'link', path: [this.step.key, each], value };
    if (isAfterLook || !(list instanceof Slot)) return applyWrite(list, write, 1, this.origin);
    const held = { write, at: 1, origin: this.origin };
    const writes = list.writes.flatMap((one) => (one.write.kind === 'update' ? [held, one] : one));
    const { task } = list;
    const slot = 'inner' in task ? new Slot({ ...task, inner: this.over(task.inner) }, list.origin) : list;
    return Object.assign(slot, { writes: [held, ...writes, held], grow: list.grow });
  }

  /** Links one item, unless that is done. */
  private attach(item: unknown, isAfterLook: boolean): unknown {
    if (!(item instanceof Slot)) {
      if (this.linked.has(item)) return item;
      // A copy that a hook made in the look lacks only the fields that were late.
      const own = isAfterLook ? Object.keys(Object(item)) : [];
      const patched = applyWrite(item, this.patchWithout(own), 2, this.origin);
      return (this.linked.add(patched), patched);
    }
    const { task, writes, origin } = item;
    if (!this.linked.has(writes[0]?.write)) {
      const own = task.kind === 'nested' && !ownLists.has(origin) ? task.writes : undefined;
      const write = this.patchWithout(own?.length ? [...summarise(fromRoot(own, origin)).parts.keys()] : []);
      this.linked.add(write);
      writes.unshift({ write, at: 2, origin: this.origin });
    }
    // To an updater the link is a later write, so the item's derives follow what the updater changed.
    const hasHooks = task.kind === 'nested' && task.definition.afterBuild.length > 0;
    if (!isAfterLook && !hasHooks && writes.at(-1)!.write.edit)
      item.hold({ kind: 'patch', path: [this.step.key, each], value: NO_CHANGE }, 2, this.origin);
    return item;
  }

  /** Its value is the link as it stands when the patch is applied. */
  private patchWithout(keys: readonly Key[]): Write {
    const get = (): Captured =>
      keys.length ? capture(withoutKeys(this.fields, keys), this.fail, AS_A_PATCH) : this.captured;
    return {
      kind: 'patch',
      path: [this.step.key, each],
      isLink: true,
      get value() {
        return get();
      },
    };
  }

  private take(fields: Fields): void {
    const missing = Reflect.ownKeys(fields).filter((key) => fields[key] === undefined);
    this.fields = withoutKeys(fields, missing) as Fields;
    this.captured = capture(this.fields, this.fail, AS_A_PATCH);
  }

  private expectFields(fields: unknown): Fields {
    refusePromise(fields, 'The link of hasMany()', 'Make it synchronous.', this.fail);
    if (isObject(fields) && kindOf(fields) === PLAIN) return fields;
    return refuseArgument('The link of hasMany()', 'to return an object of fields', fields, this.fail);
  }

  /** A generator for a field that has to wait. A parent that brings its own id may read what that would give. */
  private late(path: readonly Key[], guess: unknown): unknown {
    this.hasLate = true;
    const { build, value: parent } = this.owner;
    const hasId = guess !== undefined && isObject(parent) && 'id' in parent;
    const open = ({ origin }: Slot): unknown =>
      this.isFinal ? redraft(valueAt(this.fields, path), origin, this.fail) : LATER;
    const resolve = (slot: Slot): unknown => {
      if (!hasId || wantedIn(build) < ALL || slot.place.isRoot) return stop(build, new Late(slot));
      return redraft(guess, slot.origin, this.fail);
    };
    return { [MARK]: { brand: MARK, kind: 'own', name: 'link', isPending: true, open, resolve } };
  }

  /** The parent so far, with `blank` for what it cannot tell yet, and without this list and the later ones. */
  private viewOf(blank: undefined | null): unknown {
    const { owner } = this;
    const { steps } = owner.definition;
    const hidden = steps
      .slice(steps.indexOf(this.step))
      .flatMap((step) => ('key' in step ? String(step.key) : []));
    const isShown = (key: Key): boolean => !hidden.includes(String(key));
    const isUnsaved = isRow(owner);
    const draft = Object(owner.value) as Fields;
    const get = (_: object, key: Key): unknown => {
      try {
        const value = isShown(key) ? draft[key] : undefined;
        if (key === 'id' && !saves(owner)) return value ?? owner.origin!.number;
        // Saving may add any field, and put another id in the place of the parent's own.
        return isUnsaved && blank === null && typeof key === 'string' && (key === 'id' || value === undefined)
          ? blank
          : value;
      } catch (error) {
        if (takeLate(owner.build) || isLoop(error, owner.build)) return blank;
        throw error;
      }
    };
    return new Proxy(draft, { get, ownKeys: () => Reflect.ownKeys(draft).filter(isShown) });
  }
}

function isLiteral(value: unknown): value is Fields {
  return Array.isArray(value) || (isObject(value) && kindOf(value) === PLAIN);
}
