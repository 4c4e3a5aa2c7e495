import { raise } from '../../errors.js';
import type { Key } from '../../paths.js';
import { entryOf } from '../../values.js';
import type { Definitions } from './dialects.js';
import { intersect } from './intersect.js';
import { fewestItems, fieldNode, itemNode, requiredKeys, typeOf } from './keywords.js';
import type { Branch, Keywords, Node, Rule } from './keywords.js';

const MAX_HEIGHT = 50;
const MAX_NESTING = 200;
/** Past this many combinations, unions and conditions are settled one by one as a value is made. */
const MAX_COMBINATIONS = 4096;

/** Reads the nodes of one document as plain alternatives. */
export class Branches {
  private readonly known = new Map<Node, Branch[]>();
  private readonly fitting = new Map<Branch, boolean[]>();

  private readonly unsettled = new Map<Node, Branch[]>();
  private nesting = 0;

  /** With `listsConditions`, a condition is two alternatives. Without, it is a rule of its branch. */
  constructor(
    readonly definitions: Definitions,
    private readonly listsConditions: boolean,
  ) {}

  /** The ways to satisfy a node. None means that nothing does. */
  of(node: Node): Branch[] {
    return this.once(this.known, node, (keywords) => this.expand(keywords, false) ?? this.settleLater(node));
  }

  /** Like `of`, with each union and condition left open, so that its size is that of the node. */
  private settleLater(node: Node): Branch[] {
    return this.once(this.unsettled, node, (keywords) => this.expand(keywords, true)!);
  }

  private once(known: Map<Node, Branch[]>, node: Node, make: (node: Keywords) => Branch[]): Branch[] {
    let branches = known.get(node);
    if (branches) return branches;
    if (this.nesting >= MAX_NESTING)
      raise(
        'UNSUPPORTED_SCHEMA',
        `The schema has over ${MAX_NESTING} references or unions within each other. Flatten it.`,
      );
    // A node that is only a reference to itself has no branches.
    known.set(node, []);
    this.nesting++;
    try {
      branches = typeof node === 'boolean' ? (node ? [{}] : []) : make(node);
      return branches;
    } finally {
      this.nesting--;
      if (branches) known.set(node, branches);
      else known.delete(node);
    }
  }

  isPossible(node: Node): boolean {
    return unasked(this.of(node)).some((branch) => this.height(branch) < Infinity);
  }

  /** How many levels the smallest value of a branch has. Infinite if its recursion cannot end. */
  height(branch: Branch): number {
    for (let levels = 0; levels <= MAX_HEIGHT; levels++) if (this.fits(branch, levels)) return levels;
    return Infinity;
  }

  private fits(branch: Branch, levels: number): boolean {
    const known = entryOf(this.fitting, branch, (): boolean[] => []);
    const hasRoom = ([, node]: [Key, Node]): boolean =>
      levels > 0 && unasked(this.of(node)).some((inner) => this.fits(inner, levels - 1));
    const fits = known[levels] ?? neededParts(branch).every(hasRoom);
    known[levels] = fits;
    return fits;
  }

  /** The path to the field that keeps all these branches from having a value, or to where their recursion turns. */
  blame(choices: readonly Branch[], around: readonly Node[] = []): Key[] {
    const parts = choices
      .slice(0, 1)
      .flatMap(neededParts)
      .filter(([, node]) => !this.isPossible(node));
    const [key, node] = parts.find(([, node]) => !around.includes(node)) ?? [];
    return node === undefined ? [] : [key!, ...this.blame(this.of(node), [...around, node])];
  }

  /** Gives nothing if there are too many combinations. */
  private expand(node: Keywords, leavesOpen: boolean): Branch[] | undefined {
    const {
      $ref,
      refName,
      allOf = [],
      anyOf,
      oneOf,
      if: condition,
      then = true,
      else: otherwise = true,
      dependentSchemas = {},
      orNull,
      isWidened,
      '~prefers': prefers = true,
      ...own
    } = node;
    const of = (part: Node): Branch[] => (leavesOpen ? this.settleLater(part) : this.of(part));
    if (isWidened) return of(otherwise);
    if (orNull) return [...of(otherwise), { ...own, type: 'null' }];

    const demands = (prefers === true ? allOf : [...allOf, prefers]).map(of);
    if ($ref !== undefined) {
      const named = (branch: Branch): Branch => ({ ...branch, refs: [...(branch.refs ?? []), refName!] });
      const target = of(this.definitions.get($ref));
      demands.unshift(refName === undefined ? target : target.map(named));
    }
    for (const members of [anyOf, oneOf]) {
      if (!members) continue;
      const taking = (taken: Node): Branch[] =>
        members === anyOf
          ? of(taken)
          : of(taken).map((branch) => ({
              ...branch,
              rivals: [...(branch.rivals ?? []), { members, taken }],
            }));
      demands.push(leavesOpen ? [{ unions: [members] }] : members.flatMap(taking));
    }
    const rules = Object.entries(dependentSchemas).map(([key, part]): Rule => ({
      condition: { type: 'object', required: [key] },
      then: part,
      otherwise: true,
    }));
    if (condition !== undefined) {
      const rule = { condition, then, otherwise };
      if (this.listsConditions && !leavesOpen)
        demands.push([...of({ allOf: [condition, then] }), ...of(otherwise)], [{ listedRules: [rule] }]);
      else rules.push(rule);
    }
    if (rules.length) demands.push([{ rules }]);

    let branches = splitByType(own);
    for (const others of demands) {
      const isProduct = branches.length > 1 && others.length > 1;
      if (!leavesOpen && isProduct && branches.length * others.length > MAX_COMBINATIONS) return undefined;
      branches = branches.flatMap((branch) => others.flatMap((other) => intersect(branch, other)));
    }
    return branches;
  }
}

/** The branches to generate from when no write asks for another. */
export function unasked(choices: readonly Branch[]): readonly Branch[] {
  const usual = choices.filter((branch) => !branch['~onRequest']);
  return usual.length ? usual : choices;
}

function neededParts(branch: Branch): [Key, Node][] {
  if (branch.enum) return [];
  if (typeOf(branch) === 'object')
    return [...requiredKeys(branch)].map((key) => [key, fieldNode(branch, key)]);
  const distinct = Math.min(fewestItems(branch), (branch.prefixItems?.length ?? 0) + 1);
  return typeOf(branch) === 'array'
    ? Array.from({ length: distinct }, (_, index) => [index, itemNode(branch, index)])
    : [];
}

function splitByType({ type, ...rest }: Keywords): Branch[] {
  const shared: Branch = rest;
  if ('const' in rest) shared.enum = [rest.const];
  return type === undefined
    ? [shared]
    : [type].flat().flatMap((single) => intersect(shared, { type: single }));
}
