// Shows the members of a schema's union to the engine's rule for fit.
import { bestFits, type Outline } from '../../engine/unions/fit.js';
import type { Written } from '../../model.js';
import { hasOwn } from '../../values.js';
import type { Branches } from '../read/branches.js';
import { fieldNode, hasParts, isRecord, itemNode, typeOf, type Branch } from '../read/keywords.js';

const ANYTHING: Outline = { field: () => [ANYTHING] };
const TYPES: Record<string, string> = { integer: 'number', map: 'object', set: 'object', file: 'object' };

/** The members that best suit what is written beneath the union. */
export function fitting(choices: readonly Branch[], branches: Branches, written: Written): readonly Branch[] {
  const outlineOf = (branch: Branch): Outline => ({
    type: branch.type && (TYPES[branch.type] ?? branch.type),
    tags: branch.enum,
    field(key) {
      const type = typeOf(branch);
      if (type === 'array')
        return typeof key === 'number' ? branches.of(itemNode(branch, key)).map(outlineOf) : [];
      if (type !== 'object') return branch.type || branch.enum ? [] : [ANYTHING];
      // An object that names its fields is not meant for others, though it may let them pass.
      const isMeant = !branch.properties || hasOwn(branch.properties, key) || isRecord(branch);
      return isMeant ? branches.of(fieldNode(branch, String(key))).map(outlineOf) : [];
    },
  });
  return choices.length < 2 || !written.parts.size ? choices : bestWithParts(choices, outlineOf, written);
}

/** The members that suit the top-level keys alone. Seeded values depend on a first draw among these. */
export function roughlyFitting(
  choices: readonly Branch[],
  branches: Branches,
  written: Written,
): readonly Branch[] {
  const outlineOf = (branch: Branch): Outline => ({
    field(key) {
      if (typeOf(branch) === 'array' && key === 0) return [ANYTHING];
      const isNamed = hasOwn(branch.properties ?? {}, key);
      return isNamed
        ? branches.of(fieldNode(branch, String(key))).map((field) => ({ ...ANYTHING, tags: field.enum }))
        : [];
    },
  });
  const parts = new Map([...written.parts].map(([key, part]) => [key, { ...part, parts: new Map() }]));
  return bestWithParts(choices, outlineOf, { ...written, parts });
}

function bestWithParts(
  choices: readonly Branch[],
  outlineOf: (branch: Branch) => Outline,
  written: Written,
): readonly Branch[] {
  const members = choices.filter(hasParts);
  return members.length ? bestFits(members, (branch) => [outlineOf(branch)], written) : choices;
}
