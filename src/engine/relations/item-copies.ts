// A hook may put copies of its items in the list: `order.lines = order.lines.map((line) => ({ ...line, position }))`.
// Each copy is to be saved by the factory of the item that it was made from.
//
// An updater's items carry a key for that. A hook's cannot: it would show in whatever else the hook makes of them.
// So a copy is matched by the fields that the hook has left alone, among the items that it read in full.
import { isSaved } from '../../copy/saved-rows.js';
import { ABSENT, markOf } from '../../model.js';
import type { Fields } from '../../paths.js';
import { entryOf, hasOwn, isObject, storedAt } from '../../values.js';
import { isRecord } from '../looks/returned.js';

/** Of the items that share a value with a copy, this many are compared with it. That keeps the time linear. */
const MAX_COMPARED = 32;

/** An item that the hooks read in full. */
export interface Candidate {
  readonly item: Fields;
  /** Its fields as they were shown, with its `belongsTo` keys. */
  readonly fields: Fields;
}

/** For each copy in `list`, and each object in it, the shown object that it was made from. */
export function findCopies(
  list: readonly unknown[],
  candidates: readonly Candidate[],
  isShown: (value: object) => boolean,
): Map<object, object> {
  const copies = new Map<object, object>();
  const strangers = list.filter(
    (value): value is Fields => isRecord(value) && !isShown(value) && !markOf(value) && !isSaved(value),
  );
  if (!strangers.length) return copies;
  const matcher = new Matcher(candidates, new Set(list), strangers);
  for (const copy of strangers) {
    const item = matcher.take(copy);
    if (item) pairUp(copy, item, copies, isShown);
  }
  return copies;
}

function fieldOf(fields: Fields, name: string): unknown {
  return hasOwn(fields, name) ? storedAt(fields, name) : ABSENT;
}

/**
 * Whether the list has only values there that the items had, and none more often. After `qty * 2`, the quantities
 * 1 and 2 are 2 and 4, and that 2 must not lead to the second item.
 */
function isLeftAlone(name: string, items: readonly Fields[], list: readonly Fields[]): boolean {
  const unused = new Map<unknown, number>();
  for (const value of items.map((item) => fieldOf(item, name)))
    unused.set(value, (unused.get(value) ?? 0) + 1);
  return list.every((copy) => {
    const value = fieldOf(copy, name);
    const count = unused.get(value) ?? 0;
    if (list.length <= items.length) unused.set(value, count - 1);
    return count > 0;
  });
}

class Matcher {
  /** The items that are neither in the list nor matched yet, in their first order. */
  private readonly free: Set<Candidate>;
  /** The fields that tell the items apart. */
  private readonly names: string[];
  /** The items by one of those values, and by all of them together. One that has been matched goes last. */
  private readonly groups = new Map<string, Set<Candidate>>();
  private readonly valueIds = new Map<unknown, number>();
  private readonly positions = new Map<Candidate, number>();

  constructor(candidates: readonly Candidate[], inList: ReadonlySet<unknown>, copies: readonly Fields[]) {
    const items = candidates.map(({ fields }) => fields);
    const kept = candidates.filter(({ item }) => inList.has(item)).map(({ fields }) => fields);
    this.free = new Set(candidates.filter(({ item }) => !inList.has(item)));
    this.names = [...new Set(items.flatMap(Object.keys))].filter((name) =>
      isLeftAlone(name, items, [...kept, ...copies]),
    );
    for (const candidate of candidates) {
      this.positions.set(candidate, this.positions.size);
      for (const group of this.groupsOf(candidate.fields)) group.add(candidate);
    }
  }

  take(copy: Fields): Fields | undefined {
    let best: Candidate | undefined;
    let bestScore = -1;
    for (const candidate of new Set([this.free, ...this.groupsOf(copy)].flatMap(firstFew))) {
      const score = this.scoreOf(copy, candidate);
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    if (best) this.noteMatched(best);
    return best?.item;
  }

  /** Equal values count most. Among equals, a free item comes first, and then the earliest. It is -1 for no match. */
  private scoreOf(copy: Fields, candidate: Candidate): number {
    const isEqual = (name: string): boolean =>
      Object.is(fieldOf(copy, name), fieldOf(candidate.fields, name));
    const own = Object.keys(candidate.fields);
    // Where the item is still in the list, it takes more to tell a copy from new data.
    const isFree = this.free.has(candidate);
    const shared = own.filter(isFree ? (name) => hasOwn(copy, name) : isEqual);
    if (shared.length * 2 < own.length) return -1;
    const earliness = 1 - (this.positions.get(candidate)! + 1) / (this.positions.size + 1);
    return this.names.filter(isEqual).length * 2 + (isFree ? 1 : 0) + earliness;
  }

  private noteMatched(candidate: Candidate): void {
    this.free.delete(candidate);
    for (const group of this.groupsOf(candidate.fields)) {
      group.delete(candidate);
      group.add(candidate);
    }
  }

  private groupsOf(fields: Fields): Set<Candidate>[] {
    const { valueIds } = this;
    const ids = this.names.map(
      (name, at) => `${at}:${entryOf(valueIds, fieldOf(fields, name), () => valueIds.size)}`,
    );
    return [ids.join(), ...ids].map((id) => entryOf(this.groups, id, () => new Set<Candidate>()));
  }
}

function firstFew(group: ReadonlySet<Candidate>): Candidate[] {
  const few: Candidate[] = [];
  for (const candidate of group) if (few.push(candidate) === MAX_COMPARED) break;
  return few;
}

/** A deep copy has new objects within it too. Each stands for the one at the same place in the item. */
function pairUp(
  copy: Fields,
  item: object,
  copies: Map<object, object>,
  isShown: (value: object) => boolean,
): void {
  copies.set(copy, item);
  for (const name of Object.keys(copy)) {
    const [part, original] = [storedAt(copy, name), storedAt(item, name)];
    if (!isObject(part) || !isObject(original) || isShown(part) || copies.has(part)) continue;
    if (isShown(original) && Array.isArray(part) === Array.isArray(original))
      pairUp(part, original, copies, isShown);
  }
}
