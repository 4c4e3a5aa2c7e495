// One example often serves a request and a response. Each takes it without the fields that it leaves out.
// An example may also lack a discriminator's tag. The member that names the most of its keys then adds that.
import { hasOwn, isObject } from '../../values.js';
import type { Branches } from './branches.js';
import { holds } from './holds.js';
import { fieldNode, isRecord, itemNode, type Branch, type Node } from './keywords.js';

/** What a schema gives as its usual values: its examples, and its default. */
export function examplesOf(branch: Branch): unknown[] {
  return [...(branch.examples ?? []), branch.default];
}

/** In a box, the example as one of these branches takes it. Nothing, if none does. `members` is their whole union. */
export function fitExample(
  choices: readonly Branch[],
  example: unknown,
  branches: Branches,
  members = choices,
): [unknown] | undefined {
  const { definitions } = branches;
  if (!definitions.lineage || !isObject(example))
    return choices.some((branch) => holds(branch, example, definitions)) ? [example] : undefined;
  for (const branch of choices) {
    if (isForAnother(branch, members, example, branches)) continue;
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
  return Object.fromEntries([...fields, ...missingTags(branch, example, branches)]) as object;
}

function missingTags(branch: Branch, example: object, branches: Branches): [key: string, tag: unknown][] {
  return (branch.required ?? []).flatMap((key): [string, unknown][] => {
    const [field] = hasOwn(example, key) ? [] : branches.of(fieldNode(branch, key));
    return field?.['~isTag'] ? [[key, field.enum?.[0]]] : [];
  });
}

/** Whether an example lacks the tag, and another member that takes it names more of its keys than this one. */
function isForAnother(
  branch: Branch,
  members: readonly Branch[],
  example: object,
  branches: Branches,
): boolean {
  const lacksTag = (member: Branch): boolean => missingTags(member, example, branches).length > 0;
  if (members.length < 2 || !lacksTag(branch)) return false;
  const named = countNamedKeys(branch, example, branches);
  const isNearer = (other: Branch): boolean =>
    lacksTag(other) && countNamedKeys(other, example, branches) > named;
  return members.some((other) => isNearer(other) && fitExample([other], example, branches));
}

/** At every depth. A record names any key. */
function countNamedKeys(branch: Branch, example: unknown, branches: Branches): number {
  if (!isObject(example)) return 0;
  const beneath = (node: Node, part: unknown): number =>
    isObject(part)
      ? Math.max(0, ...branches.of(node).map((inner) => countNamedKeys(inner, part, branches)))
      : 0;
  const counts = Array.isArray(example)
    ? example.map((item, at) => beneath(itemNode(branch, at), item))
    : Object.entries(example)
        .filter(([key]) => hasOwn(branch.properties ?? {}, key) || isRecord(branch))
        .map(([key, part]) => 1 + beneath(fieldNode(branch, key), part));
  return counts.reduce((sum, count) => sum + count, 0);
}
