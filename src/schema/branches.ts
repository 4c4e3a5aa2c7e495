import { raise } from '../errors.js';
import { isObject, valueAt } from '../values.js';
import {
  fewestItems,
  fieldNode,
  itemNode,
  patternsOf,
  requiredKeys,
  type Branch,
  type Keywords,
  type Node,
} from './json-schema.js';

const MAX_HEIGHT = 50;
const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'] as const;
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'] as const;
const TYPE_HINTS: [type: string, keywords: (keyof Keywords)[]][] = [
  ['object', ['properties', 'required', 'patternProperties', 'additionalProperties']],
  ['array', ['items', 'prefixItems', 'minItems', 'contains']],
  ['number', ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf']],
];

/** Reads one JSON Schema document as plain alternatives. */
export class Branches {
  private readonly known = new Map<Node, Branch[]>();
  private readonly fitting = new Map<Branch, boolean[]>();

  constructor(readonly root: Node) {}

  /** The ways to satisfy a node. None means that nothing does. */
  of(node: Node): Branch[] {
    let branches = this.known.get(node);
    if (!branches) {
      // A node that is only a reference to itself has no branches.
      this.known.set(node, []);
      this.known.set(node, (branches = this.expand(node)));
    }
    return branches;
  }

  /** How many levels the smallest value of a branch has. Infinite if its recursion cannot end. */
  height(branch: Branch): number {
    for (let levels = 0; levels <= MAX_HEIGHT; levels++) if (this.fits(branch, levels)) return levels;
    return Infinity;
  }

  private fits(branch: Branch, levels: number): boolean {
    const known = this.fitting.get(branch) ?? [];
    this.fitting.set(branch, known);
    return (known[levels] ??= neededNodes(branch).every(
      (node) => levels > 0 && this.of(node).some((inner) => this.fits(inner, levels - 1)),
    ));
  }

  private expand(node: Node): Branch[] {
    if (typeof node === 'boolean') return node ? [{}] : [];
    const {
      $ref,
      allOf = [],
      anyOf,
      oneOf,
      if: condition,
      then = true,
      else: otherwise = true,
      ...own
    } = node;
    const conditional = condition === undefined ? undefined : [{ allOf: [condition, then] }, otherwise];
    const demands = [
      ...allOf.map((part) => this.of(part)),
      ...[anyOf, oneOf, conditional].flatMap((union) =>
        union ? [union.flatMap((part) => this.of(part))] : [],
      ),
    ];
    if ($ref !== undefined) {
      demands.unshift(
        this.of(this.target($ref)).map((branch) => ({ ...branch, refs: [...(branch.refs ?? []), $ref] })),
      );
    }
    return demands.reduce(
      (branches, others) => branches.flatMap((branch) => others.flatMap((other) => intersect(branch, other))),
      splitByType(own),
    );
  }

  private target(ref: string): Node {
    const [id = '', fragment = ''] = ref.split('#');
    const document = id
      ? findNode(this.root, ({ $id }) => $id === id || !!$id?.endsWith(`/${id}`))
      : this.root;
    const found = /^(\/|$)/.test(fragment)
      ? valueAt(document, parsePointer(decodeURIComponent(fragment)))
      : findNode(document, ({ $anchor, $id }) => $anchor === fragment || $id === `#${fragment}`);
    if (found === undefined) refuseReference(ref);
    return found as Node;
  }
}

export function refuseReference(ref: string): never {
  const remedy = 'Nothing is ever fetched: put that schema under $defs, and refer to it there.';
  return raise('UNSUPPORTED_SCHEMA', `The schema refers to ${ref}, which is not part of it. ${remedy}`);
}

export function parsePointer(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** A branch's type: the stated one, or the one that its keywords are about. */
export function typeOf(branch: Branch): string {
  const hinted = TYPE_HINTS.find(([, keywords]) => keywords.some((keyword) => keyword in branch));
  return branch.type ?? hinted?.[0] ?? 'string';
}

function typeOfValue(value: unknown): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return Object.prototype.toString.call(value) === '[object Date]' ? 'date' : typeof value;
}

export function hasType(value: unknown, type: string): boolean {
  return type === 'integer' ? Number.isInteger(value) : typeOfValue(value) === type;
}

function neededNodes(branch: Branch): Node[] {
  if (branch.enum) return [];
  if (typeOf(branch) === 'object') return [...requiredKeys(branch)].map((key) => fieldNode(branch, key));
  const distinct = Math.min(fewestItems(branch), (branch.prefixItems?.length ?? 0) + 1);
  return typeOf(branch) === 'array'
    ? Array.from({ length: distinct }, (_, index) => itemNode(branch, index))
    : [];
}

function findNode(root: unknown, test: (node: Keywords) => boolean): unknown {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (!isObject(node)) continue;
    if (typeof (node.$id ?? '') === 'string' && test(node)) return node;
    for (const inner of Object.values(node)) nodes.add(inner);
  }
  return undefined;
}

function splitByType({ type, nullable, items, ...rest }: Keywords): Branch[] {
  const shared: Branch = rest;
  if ('const' in rest) shared.enum = [rest.const];
  // Before 2020, a tuple was written as a list under `items`.
  if (Array.isArray(items))
    Object.assign(shared, { prefixItems: items, items: rest.additionalItems ?? true });
  else if (items !== undefined) shared.items = items;
  if (type === undefined) return [shared];
  return [type, nullable ? 'null' : []].flat().flatMap((single) => intersect(shared, { type: single }));
}

/** The branch that satisfies both, or none if they contradict each other. */
function intersect(a: Branch, b: Branch): Branch[] {
  const both: Branch = { ...a, ...b };
  if (a.type && b.type && a.type !== b.type) {
    if ([a.type, b.type].sort().join() !== 'integer,number') return [];
    both.type = 'integer';
  }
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
  if (a.pattern && b.pattern) both.morePatterns = [...patternsOf(a), ...(b.morePatterns ?? [])];
  if (a.items !== undefined && b.items !== undefined) both.items = { allOf: [a.items, b.items] };
  if (a.properties && b.properties) {
    const [first, second] = [a.properties, b.properties];
    const inBoth = Object.keys(first).filter((key) => Object.hasOwn(second, key));
    const joined = inBoth.map((key): [string, Node] => [key, { allOf: [first[key]!, second[key]!] }]);
    both.properties = { ...first, ...second, ...Object.fromEntries(joined) };
  }
  return [both];
}
