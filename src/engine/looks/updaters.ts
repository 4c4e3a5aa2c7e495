// An updater is given finished values. Where its part of the draft still has slots, it is given a look at that.
import { isCallable, isSchema } from '../../copy/live.js';
import { ABSENT, type Write } from '../../model.js';
import { entryOf, type Callback } from '../../values.js';
import { copyOwn, expectValue, redraft } from '../core/draft.js';
import { copySlot, searchSlots } from '../core/find-slots.js';
import { expose, readSlot, resolve } from '../core/finish.js';
import { openPart } from '../core/open.js';
import { failAt, failFrom, isWithin, pathOf } from '../core/places.js';
import { LATER, Place, Slot, type Origin, type OwnTask } from '../core/state.js';
import { hasList } from '../saving/row.js';
import { callUpdater } from './call-updater.js';
import { nameOf } from './edits.js';
import { readingAs } from './late.js';
import { Look, lookOf } from './look.js';
import { restore } from './restore.js';
import { Returned } from './returned.js';

export function update(current: unknown, write: Write, origin: Origin): unknown {
  if (current instanceof Slot) return current.hold(write, write.path.length, origin);
  // A function given for a function is its replacement.
  if (isCallable(current)) return write.value;
  const updater = write.value as Callback;
  const { scope } = origin;
  const { ownership } = scope.build;

  let hasSlots = false;
  searchSlots(current, scope.place, ownership, (slot) => {
    if (slot.state === 'waiting') hasSlots = true;
  });
  if (hasSlots) return slotForUpdater(updater, current, origin);

  const fail = failFrom(origin, write.path);
  let given = current === ABSENT ? undefined : current;
  // A schema never changes, so it needs no copy, and one would lose its description.
  if (ownership.isLent(given) && !isSchema(given)) given = ownership.unshare(given, fail);
  else if (ownership.mayShare) given = redraft(given, origin, fail);
  const result = callUpdater(updater, given, ownership, fail);
  if (result !== given) expectValue(result, 'The updater', fail);
  return copyOwn(result, origin, scope, fail, 'whole').value;
}

/** The updater waits for the slots in its value, and with it the later writes to this place. */
function slotForUpdater(updater: Callback, draft: unknown, origin: Origin): Slot {
  // The slot may be copied, as it is for each item of a list, and each copy has a look of its own.
  const looks = new Map<Slot, UpdaterLook>();
  const open = (slot: Slot, { inner }: OwnTask): unknown => {
    const look = new UpdaterLook(slot, inner);
    looks.set(slot, look);
    openPart(look.scope);
    return LATER;
  };
  const resolve = (slot: Slot): unknown => looks.get(slot)?.run(updater);
  return new Slot({ kind: 'own', name: 'updater', inner: draft, runsOnce: true, open, resolve }, origin);
}

class UpdaterLook extends Look {
  readonly hookReader = 'look';
  /** For each derive outside that both needs the items and is needed by them, a second one for the look. */
  private readonly copies = new Map<Slot, Slot>();

  constructor(slot: Slot, draft: unknown) {
    super(slot, draft);
    this.updater = this;
  }

  /** Within another look, more writes may come when that one ends. */
  private get mayBeWritten(): boolean {
    return this.slot.writes.length > 0 || !!lookOf(this.slot.scope);
  }

  /** Runs the updater, and gives the draft to go on with. */
  run(updater: Callback): unknown {
    const { scope, slot, mayBeWritten } = this;
    const { build } = scope;
    resolve(scope);
    const goesOn = mayBeWritten || this.unfinished.size > 0;
    // The result is boxed, since it may be a promise that is meant as a value.
    const runUpdater = (): [unknown] => {
      const given = this.show();
      const fail = failAt(scope);
      const returned = new Returned(this, goesOn, () =>
        expectValue(callUpdater(updater, given, build.ownership, fail), 'The updater', fail),
      );
      return [goesOn ? restore(returned, mayBeWritten) : returned.draft];
    };
    this.late.demandItems();
    const [draft] = readingAs(build, 'user', () => this.call(build, slot, runUpdater) as [unknown]);
    this.end();
    return draft;
  }

  /** A spread is the way to change an item, so it saves nothing. */
  hides(): boolean {
    return true;
  }

  /** An updater of a whole parent comes before the links of its lists, which may take the place of any key. */
  allows({ place }: Slot): boolean {
    const [key] = pathOf(place, this.scope.place);
    return !this.slot.place.isRoot || !hasList(this.slot.scope.definition, key);
  }

  /** The updater is about to change what is read here. An object's own derives keep the value that it saw. */
  protected readOwn(): unknown {
    const { scope } = this;
    expose(scope);
    const reader = scope.build.active.at(-1)!;
    if (this.mayBeWritten || Array.isArray(scope.value) || !isWithin(reader.scope, scope))
      this.provisional.mark();
    return scope.value;
  }

  protected onLoop(slot: Slot): unknown {
    const { scope, place, task } = slot;
    if (task.kind !== 'derive') {
      const remedy = 'Change the list with append(), without or a path, in place of the updater.';
      const problem = `This and the items of ${nameOf(this.slot)} need each other. ${remedy}`;
      failAt(scope, place)('UPDATER_CONFLICT', problem);
    }
    const second = entryOf(this.copies, slot, () => {
      const copy = copySlot(slot);
      const apart = new Place(place.parent, { [place.key]: copy }, place.key, place.isRoot);
      this.scope.slots!.push(Object.assign(copy, { scope: this.scope, place: apart, journal: undefined }));
      return copy;
    });
    this.provisional.mark(second);
    return readSlot(second);
  }
}
