// A hook may put copies of its items in the list: `order.lines = order.lines.map((line) => ({ ...line, position }))`.
// Each copy is to be saved by the factory of the item that it was made from.
//
// An updater's items carry a key for that. A hook's cannot: it would show in whatever else the hook makes of them.
// So a copy is matched with the item that it has most values in common with, among those that the hook read in full.
import { isSaved } from '../../copy/saved-rows.js';
import { markOf } from '../../model.js';
import type { Fields } from '../../paths.js';
import { entryOf, hasOwn, isObject, storedAt } from '../../values.js';
import { isRecord } from '../looks/returned.js';

/** Of the items that share one value with a copy, this many are compared with it. That keeps the time linear. */
const MAX_COMPARED = 32;

/** An item that the hooks read in full. */
export interface Candidate {
  readonly item: Fields;
  /** Its fields as they were shown. */
  readonly fields: ReadonlyMap<string, unknown>;
}

/** For each copy in `list`, and each object in it, the shown object that it was made from. */
export function findCopies(
  list: readonly unknown[],
  candidates: readonly Candidate[],
  isShown: (value: object) => boolean,
): Map<object, object> {
  const copies = new Map<object, object>();
  const strangers = list.filter(
    (value): value is Fields => isRecord(value) && !isShown(value) && !markOf(value),
  );
  if (!strangers.length) return copies;
  const matcher = new Matcher(candidates, new Set(list));
  for (const copy of strangers) {
    const item = isSaved(copy) ? undefined : matcher.take(copy);
    if (item) pairUp(copy, item, copies, isShown);
  }
  return copies;
}

class Matcher {
  /** The items that are neither in the list nor matched yet, in their first order. */
  private readonly free: Set<Candidate>;
  /** By field and value. An item that has been matched goes last. */
  private readonly groups = new Map<string, Map<unknown, Set<Candidate>>>();
  private readonly positions = new Map<Candidate, number>();

  constructor(candidates: readonly Candidate[], inList: ReadonlySet<unknown>) {
    this.free = new Set(candidates.filter(({ item }) => !inList.has(item)));
    for (const candidate of candidates) {
      this.positions.set(candidate, this.positions.size);
      for (const [name, value] of candidate.fields) this.groupOf(name, value).add(candidate);
    }
  }

  take(copy: Fields): Fields | undefined {
    const groups = Object.keys(copy).map((name) => this.groupOf(name, storedAt(copy, name)));
    let best: Candidate | undefined;
    let bestScore = -1;
    for (const candidate of new Set([this.free, ...groups].flatMap(firstFew))) {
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
    let [keys, values] = [0, 0];
    for (const [name, value] of candidate.fields) {
      if (!hasOwn(copy, name)) continue;
      keys++;
      if (Object.is(storedAt(copy, name), value)) values++;
    }
    // Where the item is still in the list, it takes more to tell a copy from new data.
    const isFree = this.free.has(candidate);
    if ((isFree ? keys : values) * 2 < candidate.fields.size) return -1;
    const earliness = 1 - (this.positions.get(candidate)! + 1) / (this.positions.size + 1);
    return values * 4 + (isFree ? 2 : 0) + earliness;
  }

  private noteMatched(candidate: Candidate): void {
    this.free.delete(candidate);
    for (const [name, value] of candidate.fields) {
      const group = this.groupOf(name, value);
      group.delete(candidate);
      group.add(candidate);
    }
  }

  private groupOf(name: string, value: unknown): Set<Candidate> {
    const byValue = entryOf(this.groups, name, () => new Map<unknown, Set<Candidate>>());
    return entryOf(byValue, value, () => new Set<Candidate>());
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
