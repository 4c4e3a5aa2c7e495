// What can be settled only once there is a value: conditions, and the other members of a `oneOf`.
import { isObject } from '../../values.js';
import type { Branches } from '../read/branches.js';
import { holds } from '../read/holds.js';
import { intersect } from '../read/intersect.js';
import { fieldNode, type Branch, type Node, type Rule } from '../read/keywords.js';

interface Made {
  readonly value: unknown;
  readonly branch: Branch;
}

/** Each pass follows all the rules that are new. Only rules within rules need another. */
const MAX_PASSES = 20;
const OF_OTHER_TYPES: Node[] = [{ type: 'null' }, { type: 'boolean' }, { type: 'integer' }];

/** Adds what each condition asks of the value, and has `remake` make it anew from one of those branches. */
export function followRules<Sample extends Made>(
  sample: Sample,
  branches: Branches,
  remake: (options: Branch[]) => Sample,
): Sample {
  const followed = new Set<Node | Rule>();
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    let options = [sample.branch];
    for (const rule of sample.branch.rules ?? []) {
      const outcome = holds(rule.condition, sample.value, branches.definitions) ? rule.then : rule.otherwise;
      if (outcome === true || followed.has(rule)) continue;
      followed.add(rule);
      const narrower = branches.of(outcome).flatMap((other) => intersect(options[0]!, other));
      // A rule that cannot be met is left for the checker, and a new draw may not meet its condition.
      const possible = narrower.filter((branch) => branches.height(branch) < Infinity);
      if (possible.length) options = possible;
    }
    if (options[0] === sample.branch) break;
    sample = remake(options);
  }
  return sample;
}

/** Changes an object until it fits no other member of a `oneOf`, by a key that tells the two apart. */
export function outdoRivals<Sample extends Made>(
  sample: Sample,
  branches: Branches,
  remake: (branch: Branch) => Sample,
): Sample {
  const fits = (node: Node, { value }: Made): boolean => holds(node, value, branches.definitions);
  const rivals = sample.branch.rivals!.flatMap(({ members, taken }) =>
    members.filter((member) => member !== taken),
  );
  for (const rival of isObject(sample.value) ? rivals : []) {
    if (!fits(rival, sample)) continue;
    const { branch } = sample;
    const theirs = branches.of(rival);
    const own = Object.keys(branch.properties ?? {});
    const others = theirs
      .flatMap(({ properties = {} }) => Object.keys(properties))
      .filter((key) => !own.includes(key));
    const changes: [string, Node][] = [
      ...own.map((key): [string, Node] => [key, true]),
      ...[...own, ...others].flatMap((key) => OF_OTHER_TYPES.map((type): [string, Node] => [key, type])),
    ];
    for (const [key, node] of changes) {
      if (theirs.every((their) => fieldNode(their, key) === true) || fieldNode(branch, key) === false)
        continue;
      // A field that this direction leaves out of the other member is not to be made up for this one.
      if (
        branches.definitions.api?.leftOut &&
        !own.includes(key) &&
        theirs.some((their) => their.properties?.[key] === false)
      )
        continue;
      const [changed] = intersect(branch, { required: [key], properties: { [key]: node } });
      if (!changed || branches.height(changed) === Infinity) continue;
      const made = remake(changed);
      if (fits(rival, made)) continue;
      sample = made;
      break;
    }
  }
  return sample;
}
