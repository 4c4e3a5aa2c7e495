// One example often serves a request and a response. Each takes it without the fields that it leaves out.
import { isObject } from '../../values.js';
import type { Branches } from './branches.js';
import { holds } from './holds.js';
import { fieldNode, itemNode, type Branch, type Node } from './keywords.js';

/** In a box, the example as one of these branches takes it. Nothing, if none does. */
export function fitExample(
  choices: readonly Branch[],
  example: unknown,
  branches: Branches,
): [unknown] | undefined {
  const { definitions } = branches;
  if (!definitions.api?.leftOut || !isObject(example))
    return choices.some((branch) => holds(branch, example, definitions)) ? [example] : undefined;
  for (const branch of choices) {
    const trimmed: object = holds(branch, example, definitions)
      ? example
      : withoutLeftOut(branch, example, branches);
    if (trimmed === example || holds(branch, trimmed, definitions)) return [trimmed];
  }
  return undefined;
}

function withoutLeftOut(branch: Branch, example: object, branches: Branches): object {
  const fit = (node: Node, part: unknown): unknown => {
    const fitted = isObject(part) ? fitExample(branches.of(node), part, branches) : undefined;
    return fitted ? fitted[0] : part;
  };
  if (Array.isArray(example)) return example.map((item, at) => fit(itemNode(branch, at), item));
  const kept = Object.entries(example).filter(([key]) => branch.properties?.[key] !== false);
  return Object.fromEntries(kept.map(([key, part]) => [key, fit(fieldNode(branch, key), part)]));
}
