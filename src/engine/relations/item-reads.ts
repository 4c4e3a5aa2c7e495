// What a parent has read of its items has to be what is saved. So each shown item notes which of its fields are read,
// and the finished item is held to those.
//
// The item stays an ordinary object, since `structuredClone` refuses a Proxy. Its fields become getters for the while.
import { coverPrototype, kindOf, PLAIN, SHARED, truePrototypeOf } from '../../copy/kinds.js';
import { copyShallow } from '../../copy/shallow.js';
import { LAZY } from '../../model.js';
import { formatPath, type Fields, type Key } from '../../paths.js';
import { defineField, entryOf, hasOwn, INSPECT, isObject, isWatched, WATCHED } from '../../values.js';
import type { Journal } from '../core/journal.js';
import { failAt, pathOf } from '../core/places.js';
import type { Scope, Stage } from '../core/state.js';
import { FINAL_SCOPE } from '../looks/final-values.js';
import { alike, fieldAt, isLate } from '../looks/late.js';
import { lookOf } from '../looks/look.js';
import { linkFieldOf } from '../looks/stand-ins.js';
import { hasList } from '../saving/row.js';

/** What an item was in the look, and what its parent read of it. */
export interface Seen {
  item: unknown;
  readonly reads: Map<string, unknown>;
}

const seenByJournal = new WeakMap<Journal, Seen>();

export function seenOf(journal: Journal): Seen {
  return entryOf(seenByJournal, journal, () => ({ item: undefined, reads: new Map() }));
}

/** Has `onRead` told of each read of one of the item's fields. Gives the names of those. */
export function watchFields(item: Fields, onRead: (name: string, value: unknown) => void): string[] {
  const names = Object.keys(item).filter((name) => Object.getOwnPropertyDescriptor(item, name)!.writable);
  for (const name of names) {
    const value = item[name];
    const get = (): unknown => {
      onRead(name, value);
      return value;
    };
    const set = function (this: object, written: unknown): void {
      defineField(this, name, written);
    };
    Reflect.defineProperty(item, name, { get: Object.assign(get, { [WATCHED]: value }), set });
  }
  if (kindOf(item) !== SHARED && !(INSPECT in item)) printAsData(item);
  return names;
}

/** Without this, `console.log` would show `[Getter/Setter]` for each field. */
function printAsData(item: Fields): void {
  const print = (): Fields => {
    const copy = copyShallow(item);
    for (const name of Object.keys(copy)) {
      const field = fieldAt(copy, name);
      const linkField = isLate(field) && linkFieldOf(field.slot);
      if (linkField) defineField(copy, name, linkField.shown);
    }
    return copy;
  };
  const get = (): unknown => print;
  Reflect.defineProperty(item, INSPECT, {
    get: Object.assign(get, { [LAZY]: 'private' }),
    configurable: true,
  });
}

/**
 * Has `onRead` told of reads that find no field, for an item that may gain some when it is built again. Such a read
 * goes on to the prototype, so a Proxy there sees it.
 */
export function watchMissingFields(item: Fields, onRead: (name: string, value: unknown) => void): void {
  const prototype = truePrototypeOf(item);
  const kind = kindOf(item);
  const cover = Object.create(prototype) as object;
  // Libraries know a plain object by the constructor of its prototype.
  if (kind === PLAIN && prototype) defineField(cover, 'constructor', prototype.constructor, false);
  const get = (target: object, key: Key, receiver: unknown): unknown => {
    const value: unknown = Reflect.get(target, key, receiver);
    // The getters of a class with private fields read nothing else that could be watched.
    const isField = !(key in target) || (kind === SHARED && typeof value !== 'function');
    // Lodash's copy has this prototype too, and is asked for each field before it gets that.
    if (isField && typeof key === 'string' && !hasOwn(item, key)) onRead(key, value);
    return value;
  };
  coverPrototype(item, new Proxy(cover, { get }));
}

/** Makes a watched item what it was. A frozen one keeps its getters, which go on working. */
export function unwatch(item: Fields): void {
  for (const name of Object.keys(item)) {
    const { get } = Object.getOwnPropertyDescriptor(item, name)!;
    if (isWatched(get)) Reflect.defineProperty(item, name, { value: get[WATCHED], writable: true });
  }
  if (Object.getOwnPropertyDescriptor(item, INSPECT)?.get) Reflect.deleteProperty(item, INSPECT);
  Reflect.setPrototypeOf(item, truePrototypeOf(item));
}

/** In a look, notes what an item is. Afterwards, holds it to what its parent read of it there. */
export function seenStage(scope: Scope, journal: Journal): Stage {
  if (lookOf(scope)) {
    return (output) => {
      seenOf(journal).item = output;
      return output;
    };
  }
  FINAL_SCOPE.set(journal, scope);
  return (output) => {
    const reads = seenByJournal.get(journal)?.reads;
    if (reads && isObject(output)) for (const [name, was] of reads) expectUnchanged(scope, name, was, output);
    return output;
  };
}

function expectUnchanged(scope: Scope, name: string, was: unknown, item: Fields): void {
  const value = isLate(was) && was.slot.state === 'done' ? was() : was;
  const final = hasOwn(item, name) ? fieldAt(item, name) : item[name];
  if (hasList(scope.definition, name) || alike(value, final)) return;
  const path = formatPath([...pathOf(scope.place), name]);
  const remedy = 'Give this field a value that does not need the link, or read it in afterCreate().';
  failAt(scope)('DERIVE_LOOP', `The parent read ${path}, which changed once it was linked. ${remedy}`, [
    name,
  ]);
}
