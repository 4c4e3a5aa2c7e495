import { build } from '../engine/strategies.js';
import { rehearse } from '../engine/counters.js';
import { checkStep } from '../builder/steps.js';
import { copyValue } from '../copy/capture.js';
import { raise, refuseArgument } from '../errors.js';
import { ABSENT, markOf, type Definition } from '../model.js';
import { formatPath, type Key } from '../paths.js';
import type { Generated } from '../types/input.js';
import { hasOwn, isObject, valueAt } from '../values.js';
import { hasType, typeOf } from './branches.js';
import { fieldNode, itemNode, requiredKeys, type Branch, type Node } from './json-schema.js';
import { issuePaths, readSchema, type Model } from './read-schema.js';
import { sampleValid } from './sample.js';
import { startsWith, withValueAt } from './trees.js';
import { violationsOf, type Rule, type Violation } from './violations.js';

/** One fixture that breaks one rule. */
export interface InvalidVariant {
  /** The broken field, as it would be typed: `accounts[0].iban`. */
  path: string;
  rule: Rule;
  /** The whole object: valid, but for that field. */
  value: unknown;
}

/** A field of a valid object. */
interface Spot {
  readonly whole: unknown;
  readonly path: readonly Key[];
  /** The outermost union around it. Validators report a union's faults anywhere inside it. */
  readonly union: readonly Key[] | undefined;
  readonly refs: readonly string[];
}

/**
 * For each rule of the schema, one build of the factory that breaks just that rule, as confirmed by the schema.
 * Optional fields and the other members of unions are covered too. No counter advances.
 *
 * @example test.each(invalidVariants(signUp, SignUp))('refuses $rule at $path', ({ value }) => { … })
 */
export function invalidVariants(factory: Generated<unknown>, schema: object): InvalidVariant[] {
  const mark = markOf(factory);
  if (mark?.kind !== 'nested')
    return refuseArgument('invalidVariants()', 'a factory or a builder first', factory);
  const definition = { ...mark.definition, writes: [...mark.definition.writes, ...(mark.writes ?? [])] };
  const model = readSchema('invalidVariants()', schema);
  const breaker = new Breaker(model);
  breaker.node(model.branches.root, {
    whole: validValue(definition, model),
    path: [],
    union: undefined,
    refs: ['#'],
  });
  return breaker.variants;
}

function validValue(definition: Definition, model: Model): unknown {
  // The schema describes what goes into `parse`; failing that, what comes out of `map`.
  const input = rehearse(() => build({ ...definition, steps: [] }, [], 0));
  if (!refusals(model, input).length) return input;
  const check = checkStep('validate', model.checker, 'invalidVariants() has to start from a valid fixture.');
  return rehearse(() => build({ ...definition, steps: [...definition.steps, check] }, [], 0));
}

function refusals(model: Model, value: unknown): Key[][] {
  const problem =
    'invalidVariants() cannot wait for an async schema. Pass the schema without its async checks.';
  return issuePaths(model, value) ?? raise('ASYNC_CALLBACK', problem);
}

class Breaker {
  readonly variants: InvalidVariant[] = [];

  constructor(private readonly model: Model) {}

  /** Breaks each member of the node at a spot, using the value that is there if it is of that member. */
  node(node: Node, spot: Spot): void {
    const choices = this.model.branches.of(node);
    const union = spot.union ?? (choices.length > 1 ? spot.path : undefined);
    const present = this.branchOf(valueAt(spot.whole, spot.path), choices);
    const types = new Set<string>();
    for (const branch of new Set([...(present ? [present] : []), ...choices])) {
      if (branch.type === 'null' && choices.length > 1) continue;
      const whole = branch === present ? spot.whole : this.graft(branch, spot);
      if (whole === undefined) continue;
      const here = { ...spot, whole, union };
      for (const violation of violationsOf(
        valueAt(whole, spot.path),
        branch,
        choices,
        this.lengthener(branch, here),
      )) {
        // The members of a union have their wrong types and their wrong constants in common.
        const [rule, candidates] = violation;
        const key = rule === 'type' || rule === 'enum' ? `${rule} ${typeof candidates[0]}` : undefined;
        if (key && types.has(key)) continue;
        if (key) types.add(key);
        if (spot.path.length || rule !== 'type') this.confirm(violation, here);
      }
      // A recursive definition has no rule that was not met on the way in.
      if (!branch.refs?.some((ref) => spot.refs.includes(ref))) {
        this.parts(branch, { ...here, refs: [...spot.refs, ...(branch.refs ?? [])] });
      }
    }
  }

  private parts(branch: Branch, spot: Spot): void {
    const beneath = (key: Key): Spot => ({ ...spot, path: [...spot.path, key] });
    const value = valueAt(spot.whole, spot.path);
    if (branch.enum || !isObject(value)) return;
    if (typeOf(branch) === 'array') {
      const distinct = (branch.prefixItems?.length ?? 0) + 1;
      for (let index = 0; index < distinct; index++) this.node(itemNode(branch, index), beneath(index));
    } else if (typeOf(branch) === 'object') {
      const required = requiredKeys(branch);
      const named = new Set([...Object.keys(branch.properties ?? {}), ...required]);
      const entry = Object.keys(value).find((key) => !named.has(key));
      for (const key of entry === undefined ? named : [...named, entry]) {
        if (required.has(key) && hasOwn(value, key)) this.confirm(['required', [ABSENT]], beneath(key));
        this.node(fieldNode(branch, key), beneath(key));
      }
    }
  }

  /** Keeps the candidate with the fewest issues, if all of them are about the broken field. */
  private confirm([rule, candidates]: Violation, { whole, path, union }: Spot): void {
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
      this.variants.push({ path: formatPath(path), rule, value: copyValue(best.value) });
    }
  }

  private branchOf(value: unknown, choices: readonly Branch[]): Branch | undefined {
    if (value === undefined) return undefined;
    if (choices.length === 1) return choices[0];
    const fits = (part: unknown, branch: Branch): boolean =>
      branch.enum?.includes(part) ?? hasType(part, typeOf(branch));
    const hasFields = (branch: Branch): boolean =>
      [...requiredKeys(branch)].every((key) =>
        this.model.branches.of(fieldNode(branch, key)).some((field) => fits(valueAt(value, [key]), field)),
      );
    return choices.find(
      (branch) => fits(value, branch) && (typeOf(branch) !== 'object' || hasFields(branch)),
    );
  }

  /** The whole object with a generated value of this branch at the spot, if that leaves it valid. */
  private graft(branch: Branch, { whole, path }: Spot): unknown {
    if (this.model.branches.height(branch) === Infinity) return undefined;
    const { value } = sampleValid(this.model, { choices: [branch], seed: 'variant', whole, path });
    const grafted = withValueAt(whole, path, value);
    return refusals(this.model, grafted).length ? undefined : grafted;
  }

  private lengthener(branch: Branch, { whole, path }: Spot): (length: number) => unknown[] {
    return (length) => {
      const list = valueAt(whole, path) as unknown[];
      if (list.length && !branch.uniqueItems)
        return Array.from({ length }, (_, at) => list[Math.min(at, list.length - 1)]);
      const choices = [{ ...branch, minItems: length, maxItems: length }];
      if (this.model.branches.height(choices[0]!) === Infinity)
        return Array.from({ length }, (_, at) => list[at] ?? null);
      const isOverridden = (at: readonly Key[]): boolean => at.length === path.length;
      return sampleValid(this.model, { choices, seed: 'variant', whole, path, isOverridden })
        .value as unknown[];
    };
  }
}
