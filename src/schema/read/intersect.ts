import { entryOf, isObject } from '../../values.js';
import { hasType } from './holds.js';
import { patternsOf, type Branch, type Keywords, type Node } from './keywords.js';

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'] as const;
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'] as const;
const LISTS = ['required', 'refs', 'unions', 'rules', 'listedRules', 'rivals', 'examples'] as const;

type Bound = (typeof LOWER_BOUNDS | typeof UPPER_BOUNDS)[number];

const joined = new WeakMap<Keywords, WeakMap<Keywords, Node>>();

/** The same pair gives the same node, so that what is known of it is not worked out again at each level. */
export function bothOf(a: Node, b: Node): Node {
  if (typeof a === 'boolean') return a && b;
  if (typeof b === 'boolean') return b && a;
  const withA = entryOf(joined, a, () => new WeakMap<Keywords, Node>());
  return entryOf(withA, b, (): Node => ({ allOf: [a, b] }));
}

/**
 * The branch that satisfies both, or none if they contradict each other. For a keyword that both have:
 *
 * | Keyword                      | The result has                    |
 * | ---------------------------- | --------------------------------- |
 * | `type`                       | The narrower one                  |
 * | `enum`                       | The values that both allow        |
 * | A bound                      | The tighter one                   |
 * | A list, such as `required`   | Both lists                        |
 * | `items`, or one property     | A node that asks for both         |
 * | Any other                    | That of `b`                       |
 */
export function intersect(a: Branch, b: Branch): Branch[] {
  const both: Branch = { ...a, ...b };
  if (!narrowType(both, a, b) || !narrowEnum(both, a)) return [];
  tightenBounds(both, a, b);
  joinLists(both, a, b);
  joinParts(both, a, b);
  return [both];
}

/** Says whether any value has both types. */
function narrowType(both: Branch, a: Branch, b: Branch): boolean {
  if (a.type && b.type && a.type !== b.type) {
    if (!isNumeric(a.type) || !isNumeric(b.type)) return false;
    both.type = 'integer';
  }
  // These formats allow only whole numbers, whatever the type says.
  if (both.type === 'number' && /^int(32|64)$/.test(both.format ?? '')) both.multipleOf ??= 1;
  return true;
}

function isNumeric(type: string): boolean {
  return type === 'integer' || type === 'number';
}

/** Says whether any value is left. Objects cannot be compared by identity, so those are left to the checker. */
function narrowEnum(both: Branch, a: Branch): boolean {
  if (!both.enum) return true;
  const { type } = both;
  const isInA = (value: unknown): boolean => isObject(value) || !a.enum || a.enum.includes(value);
  both.enum = both.enum.filter((value) => isInA(value) && (!type || hasType(value, type)));
  return both.enum.length > 0;
}

function tightenBounds(both: Branch, a: Branch, b: Branch): void {
  const tighten = (key: Bound, tighter: (one: number, other: number) => number): void => {
    const [one, other] = [a[key], b[key]];
    if (one !== undefined && other !== undefined) both[key] = tighter(one, other);
  };
  for (const key of LOWER_BOUNDS) tighten(key, Math.max);
  for (const key of UPPER_BOUNDS) tighten(key, Math.min);
}

function joinLists(both: Branch, a: Branch, b: Branch): void {
  for (const key of LISTS) {
    const [one, other] = [a[key], b[key]];
    if (one && other) Object.assign(both, { [key]: [...one, ...other] });
  }
  if (a.dependentRequired && b.dependentRequired)
    both.dependentRequired = { ...a.dependentRequired, ...b.dependentRequired };
  if (a.pattern && b.pattern) both.morePatterns = [...patternsOf(a), ...(b.morePatterns ?? [])];
}

function joinParts(both: Branch, a: Branch, b: Branch): void {
  if (a.items !== undefined && b.items !== undefined) both.items = bothOf(a.items, b.items);
  const [first, second] = [a.properties, b.properties];
  if (!first || !second) return;
  const inBoth = Object.entries(first).flatMap(([key, node]): [string, Node][] => {
    const other = Object.hasOwn(second, key) ? second[key] : undefined;
    return other === undefined ? [] : [[key, bothOf(node, other)]];
  });
  both.properties = { ...first, ...second, ...Object.fromEntries(inBoth) };
}
