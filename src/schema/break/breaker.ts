// Goes through a valid object and its schema together, and breaks each rule in turn.
import { copyValue } from '../../copy/capture.js';
import { randomStream } from '../../engine/core/random-stream.js';
import { raise } from '../../errors.js';
import { ABSENT } from '../../model.js';
import { formatPath, startsWith, type Key } from '../../paths.js';
import { entryOf, hasOwn, isObject, isPromise, valueAt } from '../../values.js';
import type { Branches } from '../read/branches.js';
import { hasType, holds } from '../read/holds.js';
import { fieldNode, hasParts, isRecord, itemNode, requiredKeys, typeOf } from '../read/keywords.js';
import type { Branch, Node } from '../read/keywords.js';
import { issuePaths, type Model } from '../read/read-schema.js';
import { sampleLeaf } from '../sample/leaves.js';
import { sampleValid, type Request } from '../sample/redraw.js';
import { withValueAt } from '../trees.js';
import { violationsOf, type Rule, type Violation } from './violations.js';

/** One fixture that breaks one rule. */
export interface InvalidVariant {
  /** The broken field, as it would be typed: `accounts[0].iban`. */
  path: string;
  /** What it breaks: `required`, `type`, `bound`, `format`, `pattern` or `enum`. */
  rule: Rule;
  /** The whole object: valid, but for that field. */
  value: unknown;
}

/** A field of a valid object. */
interface Target {
  readonly whole: unknown;
  readonly path: readonly Key[];
  /** The outermost union around it. Validators report a union's faults anywhere inside it. */
  readonly union: readonly Key[] | undefined;
  readonly refs: readonly string[];
  /** Its place in the schema's own order. */
  readonly rank: readonly number[];
}

/** No more fields than this are looked at. One that stands in several members of a union counts for each. */
const MAX_FIELDS = 1000;
const MAX_MEMBERS = 100;

export function refusals(model: Model, value: unknown): Key[][] {
  const paths = issuePaths(model, value);
  if (!isPromise(paths)) return paths;
  paths.catch(() => {});
  return raise(
    'ASYNC_CALLBACK',
    'invalidVariants() cannot wait for an async schema. Pass the schema without its async checks.',
  );
}

export class Breaker {
  private readonly branches: Branches;
  private readonly found = new Map<string, { variant: InvalidVariant; rank: readonly number[] }>();
  /** The fields to go to, shallowest first: those of a definition met for the first time, then the rest. */
  private readonly queues: [first: [Node, Target][], again: [Node, Target][]] = [[], []];
  private readonly entered = new Set<unknown>();
  private readonly visited = new Map<string, Set<Node>>();

  constructor(private readonly model: Model) {
    this.branches = model.listed;
  }

  variantsOf(whole: unknown): InvalidVariant[] {
    const [first, again] = this.queues;
    first.push([this.model.root, { whole, path: [], union: undefined, refs: ['#'], rank: [] }]);
    for (let count = 0; count <= MAX_FIELDS && first.length + again.length; count++)
      this.node(...(first.shift() ?? again.shift()!));
    const inOrder = (a: readonly number[], b: readonly number[]): number => {
      const at = a.findIndex((step, index) => step !== b[index]);
      return at < 0 ? a.length - b.length : a[at]! - (b[at] ?? -1);
    };
    return [...this.found.values()].sort((a, b) => inOrder(a.rank, b.rank)).map(({ variant }) => variant);
  }

  /** Breaks each member of the node at a target, using the value that is there if it is of that member. */
  private node(node: Node, target: Target): void {
    const choices = this.branches.of(node);
    const union = target.union ?? (choices.length > 1 ? target.path : undefined);
    const present = this.branchOf(valueAt(target.whole, target.path), choices);
    [...new Set([...(present ? [present] : []), ...choices])]
      .slice(0, MAX_MEMBERS)
      .forEach((branch, member) => {
        if (branch.type === 'null' && choices.length > 1) return;
        const whole = branch === present ? target.whole : this.graft(branch, target);
        if (whole === undefined) return;
        const here = { ...target, whole, union, rank: [...target.rank, member] };
        const value = valueAt(whole, target.path);
        for (const violation of violationsOf(value, branch, choices, this.lengthener(branch, here))) {
          if (target.path.length || violation[0] !== 'type') this.confirm(violation, here);
        }
        // A recursive definition has no rule that was not met on the way in.
        if (!branch.refs?.some((ref) => target.refs.includes(ref)))
          this.parts(branch, { ...here, refs: [...target.refs, ...(branch.refs ?? [])] });
      });
  }

  private parts(branch: Branch, target: Target): void {
    const value = valueAt(target.whole, target.path);
    if (branch.enum || !isObject(value) || !hasParts(branch)) return;
    const isList = typeOf(branch) === 'array';
    const required = requiredKeys(branch);
    const keys = isList
      ? [...new Array((branch.prefixItems?.length ?? 0) + 1).keys()]
      : this.keysOf(branch, value);
    keys.forEach((key, at) => {
      const beneath = { ...target, path: [...target.path, key], rank: [...target.rank, at] };
      if (!isList && required.has(String(key)) && hasOwn(value, key))
        this.confirm(['required', [ABSENT]], beneath);
      const node = isList ? itemNode(branch, at) : fieldNode(branch, String(key));
      // The members of a union often have a field in common.
      const nodes = entryOf(this.visited, formatPath(beneath.path), () => new Set());
      if (nodes.has(node)) return;
      nodes.add(node);
      this.queues[+this.entered.has(node)]!.push([node, beneath]);
      this.entered.add(node);
    });
  }

  /** The named keys, and one entry if the object is a record. */
  private keysOf(branch: Branch, value: object): Key[] {
    const named = new Set([...Object.keys(branch.properties ?? {}), ...requiredKeys(branch)]);
    const entry = Object.keys(value).find((key) => !named.has(key));
    if (entry !== undefined || !isRecord(branch)) return entry === undefined ? [...named] : [...named, entry];
    const [names] = this.branches.of(branch.propertyNames ?? true);
    const patterns: (string | undefined)[] = Object.keys(branch.patternProperties ?? {});
    if (typeof branch.additionalProperties === 'object') patterns.push(undefined);
    const keyFor = (pattern: string | undefined): string => {
      const rule = { ...names, ...(pattern && { pattern }) };
      return holds(rule, 'key', this.branches.definitions)
        ? 'key'
        : String(sampleLeaf(rule, randomStream('key'), true));
    };
    return [...new Set([...named, ...patterns.map(keyFor)])];
  }

  /** Keeps the candidate with the fewest issues, if all of them are about the broken field. */
  private confirm([rule, candidates, which]: Violation, { whole, path, union, rank }: Target): void {
    const name = `${formatPath(path)} ${rule} ${which}`;
    if (this.found.has(name)) return;
    let best: { value: unknown; issues: number } | undefined;
    for (const candidate of candidates) {
      const value = withValueAt(whole, path, candidate);
      const refused = refusals(this.model, value);
      if (!refused.length || !refused.every((at) => startsWith(at, union ?? path))) continue;
      if (!best || refused.length < best.issues) best = { value, issues: refused.length };
      if (best.issues === 1) break;
    }
    // Two issues for a bound mean that a format broke too. Other faults are often reported twice.
    if (best && (best.issues === 1 || union || rule !== 'bound')) {
      this.found.set(name, { variant: { path: formatPath(path), rule, value: copyValue(best.value) }, rank });
    }
  }

  private branchOf(value: unknown, choices: readonly Branch[]): Branch | undefined {
    if (value === undefined) return undefined;
    if (choices.length === 1) return choices[0];
    const fits = (part: unknown, branch: Branch): boolean =>
      branch.enum?.includes(part) ?? hasType(part, typeOf(branch));
    const hasFields = (branch: Branch): boolean =>
      [...requiredKeys(branch)].every((key) =>
        this.branches.of(fieldNode(branch, key)).some((field) => fits(valueAt(value, [key]), field)),
      );
    return choices.find(
      (branch) => fits(value, branch) && (typeOf(branch) !== 'object' || hasFields(branch)),
    );
  }

  /** The whole object with a generated value of this branch at the target, if that leaves it valid. */
  private graft(branch: Branch, { whole, path }: Target): unknown {
    if (this.branches.height(branch) === Infinity) return undefined;
    const { value } = this.sample({ choices: [branch], whole, path });
    const grafted = withValueAt(whole, path, value);
    return refusals(this.model, grafted).length ? undefined : grafted;
  }

  private sample(request: Omit<Request, 'seed'>): { value: unknown } {
    return sampleValid(this.model, { realistic: false, optionals: false }, { ...request, seed: 'variant' });
  }

  private lengthener(branch: Branch, { whole, path }: Target): (length: number) => unknown[] {
    return (length) => {
      const list = valueAt(whole, path) as unknown[];
      if (list.length && !branch.uniqueItems)
        return Array.from({ length }, (_, at) => list[Math.min(at, list.length - 1)]);
      const choices = [{ ...branch, minItems: length, maxItems: length }];
      if (this.branches.height(choices[0]!) === Infinity)
        return Array.from({ length }, (_, at) => list[at] ?? null);
      const isOverridden = (at: readonly Key[]): boolean => at.length === path.length;
      return this.sample({ choices, whole, path, isOverridden }).value as unknown[];
    };
  }
}
