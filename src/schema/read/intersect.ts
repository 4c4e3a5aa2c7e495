import { entryOf, isObject } from '../../values.js';
import { hasType } from './holds.js';
import { patternsOf, type Branch, type Keywords, type Node } from './keywords.js';

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'] as const;
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'] as const;

const joined = new WeakMap<Keywords, WeakMap<Keywords, Node>>();

/** The same pair gives the same node, so that what is known of it is not worked out again at each level. */
export function bothOf(a: Node, b: Node): Node {
  if (typeof a === 'boolean') return a && b;
  if (typeof b === 'boolean') return b && a;
  const withA = entryOf(joined, a, () => new WeakMap<Keywords, Node>());
  return entryOf(withA, b, (): Node => ({ allOf: [a, b] }));
}

/** The branch that satisfies both, or none if they contradict each other. */
export function intersect(a: Branch, b: Branch): Branch[] {
  const both: Branch = { ...a, ...b };
  if (a.type && b.type && a.type !== b.type) {
    if ([a.type, b.type].sort().join() !== 'integer,number') return [];
    both.type = 'integer';
  }
  // These formats allow only whole numbers, whatever the type says.
  if (both.type === 'number' && /^int(32|64)$/.test(both.format ?? '')) both.multipleOf ??= 1;
  if (both.enum) {
    const allows = (branch: Branch, value: unknown): boolean => branch.enum?.includes(value) ?? true;
    const { type } = both;
    both.enum = both.enum.filter(
      (value) => (isObject(value) || allows(a, value)) && (!type || hasType(value, type)),
    );
    if (!both.enum.length) return [];
  }
  for (const key of LOWER_BOUNDS) if (key in a && key in b) both[key] = Math.max(a[key]!, b[key]!);
  for (const key of UPPER_BOUNDS) if (key in a && key in b) both[key] = Math.min(a[key]!, b[key]!);
  for (const key of ['required', 'refs'] as const) if (a[key] && b[key]) both[key] = [...a[key], ...b[key]];
  for (const key of ['unions', 'rules', 'listedRules', 'rivals', 'examples'] as const)
    if (a[key] && b[key]) both[key] = [...a[key], ...b[key]] as never;
  if (a.dependentRequired && b.dependentRequired)
    both.dependentRequired = { ...a.dependentRequired, ...b.dependentRequired };
  if (a.pattern && b.pattern) both.morePatterns = [...patternsOf(a), ...(b.morePatterns ?? [])];
  if (a.items !== undefined && b.items !== undefined) both.items = bothOf(a.items, b.items);
  if (a.properties && b.properties) {
    const [first, second] = [a.properties, b.properties];
    const inBoth = Object.keys(first).filter((key) => Object.hasOwn(second, key));
    const shared = inBoth.map((key): [string, Node] => [key, bothOf(first[key]!, second[key]!)]);
    both.properties = { ...first, ...second, ...Object.fromEntries(shared) };
  }
  return [both];
}
