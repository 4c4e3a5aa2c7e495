import type { Fields } from '../paths.js';
import { setMembers } from './builtins.js';
import { compile } from './compile.js';
import { noteSaved } from './saved-rows.js';
import { copyLiteral } from './shallow.js';
import type { Template } from './template.js';

/** Generating code costs as much as dozens of copies, so a template has to earn it. */
const HOT_AFTER = 64;

/**
 * Gives a fresh copy of every object of a template, joined up. Holes are left `null`. A template that is
 * used once gives its own samples, unless the caller only looks.
 */
export function replicate(template: Template, isOnlyLooking = false): Fields[] {
  const { samples, links, oddities } = template;
  if (!template.sources && template.uses++ === HOT_AFTER) template.compiled = compile(template);
  let objects = samples;
  if (template.compiled) {
    objects = template.compiled();
  } else {
    if (isOnlyLooking || !template.sources) {
      objects = oddities
        ? samples.map((sample, at) => (oddities.copiers[at] ?? copyLiteral)(sample))
        : samples.map(copyLiteral);
    }
    for (let at = 0; at < links.length; at++) {
      const { from, key, to } = links[at]!;
      objects[from]![key] = objects[to];
    }
  }
  if (oddities) {
    for (const { from, to, name } of oddities.memberships)
      setMembers(objects[from]!, name, objects[to] as unknown as unknown[]);
    for (const index of oddities.saved) noteSaved(objects[index]!);
  }
  return objects;
}
