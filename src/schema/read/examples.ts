// One example often serves a request and a response. Each takes it without the fields that it leaves out.
// An example may also lack a discriminator's tag, which the member that it fits then adds.
import { hasOwn, isObject } from '../../values.js';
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
  if (!definitions.lineage || !isObject(example))
    return choices.some((branch) => holds(branch, example, definitions)) ? [example] : undefined;
  for (const branch of choices) {
    const adapted: object = holds(branch, example, definitions)
      ? example
      : adaptTo(branch, example, branches);
    if (adapted === example || holds(branch, adapted, definitions)) return [adapted];
  }
  return undefined;
}

function adaptTo(branch: Branch, example: object, branches: Branches): object {
  const fit = (node: Node, part: unknown): unknown => {
    const fitted = isObject(part) ? fitExample(branches.of(node), part, branches) : undefined;
    return fitted ? fitted[0] : part;
  };
  if (Array.isArray(example)) return example.map((item, at) => fit(itemNode(branch, at), item));
  const isLeftOut = (key: string): boolean =>
    !!branches.definitions.api?.leftOut && branch.properties?.[key] === false;
  const kept = Object.entries(example).filter(([key]) => !isLeftOut(key));
  const fields = kept.map(([key, part]) => [key, fit(fieldNode(branch, key), part)]);
  const tags = (branch.required ?? []).flatMap((key) => {
    const [field] = hasOwn(example, key) ? [] : branches.of(fieldNode(branch, key));
    return field?.['~isTag'] ? [[key, field.enum?.[0]]] : [];
  });
  return Object.fromEntries([...fields, ...tags]) as object;
}
