// The link of a `hasMany`: a patch that each item gets ahead of the writes that were made through its parent.
import { AS_A_PATCH, capture } from '../../copy/capture.js';
import { fingerprint } from '../../copy/fingerprint.js';
import { kindOf, PLAIN } from '../../copy/kinds.js';
import { withoutKeys } from '../../copy/shallow.js';
import { refuseArgument, refusePromise, type Fail } from '../../errors.js';
import { MARK, markOf, type Captured, type HasMany, type Write } from '../../model.js';
import { each, type Fields, type Key } from '../../paths.js';
import { isObject, valueAt } from '../../values.js';
import { redraft } from '../core/draft.js';
import { factoryScopeOf, failAt, type FactoryScope } from '../core/places.js';
import { LATER, Slot, type Origin } from '../core/state.js';
import { stop } from '../core/stops.js';
import { fromRoot } from '../core/writes/replay.js';
import { applyWrite } from '../core/writes/write.js';
import { summarise } from '../core/writes/written.js';
import { alike, Late, readerIn } from '../looks/late.js';
import { lookOf } from '../looks/look.js';
import { chooseStandIn, type LinkField } from '../looks/stand-ins.js';
import { isRow, refuseMissingKey } from '../saving/row.js';
import { LinkTrial, type FieldPath, type Guess } from './link-trial.js';

const NO_CHANGE = capture({});

/** The origins of the lists that `hasMany` itself was given. */
export const ownLists = new WeakSet<Origin>();

export class Link {
  /** Some of its fields cannot be had yet. */
  hasLate = false;
  /** It failed on the unfinished parent, so not even its keys are known. */
  isUnknown = false;
  /** The parent has an id of its own, from which its late fields can be told. */
  hasOwnId = false;
  private fields: Fields = {};
  private captured: Captured = NO_CHANGE;
  private isFinal = false;
  /** What the items have been given of it before it was final. */
  private readonly known = new Map<FieldPath, unknown>();
  private readonly linked = new Set<unknown>();
  private readonly owner: FactoryScope;
  private readonly origin: Origin & { keepsSequence: boolean };
  private readonly fail: Fail;

  constructor(
    { origin, scope, place }: Slot,
    private readonly step: HasMany,
  ) {
    this.owner = factoryScopeOf(origin.scope);
    this.origin = { ...origin, strict: false, clone: undefined, keepsSequence: true };
    this.fail = failAt(scope, place);
  }

  /** Tries it on a parent that is not finished. */
  guess(): void {
    const known = (path: FieldPath, value: unknown): unknown => {
      this.known.set(path, value);
      return value;
    };
    const late = (path: FieldPath, guess: Guess): unknown => this.lateField(path, guess);
    const fields = new LinkTrial(this.owner, this.step).run({ known, late }, (result) =>
      this.expectFields(result),
    );
    if (fields) return this.take(fields);
    this.hasLate = true;
    this.isUnknown = true;
  }

  /** Runs it on the finished parent. Says whether the guess was wrong. `wasRead` tells the fields that the parent read. */
  finish(parent: unknown, wasRead: (key: Key) => boolean): boolean {
    const fields = this.expectFields(this.step.link(parent));
    const missing = Reflect.ownKeys(fields).find((key) => fields[key] === undefined);
    const problem = `The link of hasMany() gave no ${String(missing)}`;
    if (missing !== undefined && isRow(this.owner))
      refuseMissingKey(problem, parent, 'correct the link', this.fail);
    this.take(this.withTriedKeys(fields));
    this.isFinal = true;
    const known = [...this.known];
    // A `sequence()` in the link that the parent has not read takes new numbers. Users have those in their snapshots.
    this.origin.keepsSequence = known.some(([[name], tried]) => hasCallback(tried) && wasRead(name));
    return this.isUnknown || known.some(([path, tried]) => !staysTrue(tried, valueAt(fields, path)));
  }

  /** A row that was saved for a tried `belongsTo` is known by that very generator, so it takes the new one's place. */
  private withTriedKeys(fields: Fields): Fields {
    const result = { ...fields };
    for (const [[name, ...deeper], tried] of this.known) {
      if (!deeper.length && markOf(tried)?.kind === 'belongsTo' && staysTrue(tried, fields[name]))
        result[name] = tried;
    }
    return result;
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
      this.linked.add(patched);
      return patched;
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

  /** A generator for a field that has to wait. */
  private lateField(path: FieldPath, { isKey, shown, isInCopies, standIn }: Guess): unknown {
    const { build, value: parent } = this.owner;
    const isFromOwnId = shown !== undefined && shown !== parent;
    this.hasLate = true;
    this.hasOwnId ||= isFromOwnId;

    const pending: LinkField = {
      isKey,
      shown,
      isInCopies,
      standIn: (slot) =>
        shown === undefined ? chooseStandIn(slot, standIn, this.owner.origin.number) : standIn,
      waitUnlessNeeded(base) {
        if (readerIn(build) !== 'user') stop(build, new Late(base));
        lookOf(base.scope)?.guessed.add(base.scope);
      },
    };
    const open = ({ origin }: Slot): unknown =>
      this.isFinal ? redraft(valueAt(this.fields, path), origin, this.fail) : LATER;
    // A derive that the parent asks for may use the parent's own id.
    const resolve = (slot: Slot): unknown => {
      if (!isFromOwnId || readerIn(build) !== 'user') return stop(build, new Late(slot));
      this.known.set(path, shown);
      return redraft(shown, slot.origin, this.fail);
    };
    return { [MARK]: { brand: MARK, kind: 'own', name: 'link', pending, open, resolve } };
  }
}

/** Whether what was worked out from a field of the tried link holds for the final one. */
function staysTrue(tried: unknown, final: unknown): boolean {
  if (!markOf(tried)) return alike(tried, final);
  // A callback may use the parent that the link was given.
  return !hasCallback(tried) && fingerprint(tried) === fingerprint(final);
}

/** Whether a value is a generator that runs a function, as `sequence()` and `perBuild()` do. */
function hasCallback(value: unknown): boolean {
  return !!markOf(value)?.given?.some((given) => typeof given === 'function');
}
