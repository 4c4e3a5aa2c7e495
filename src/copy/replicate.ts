import type { Fields } from '../paths.js';
import { setMembers } from './builtins.js';
import { compile } from './compile.js';
import { noteSaved } from './saved-rows.js';
import { copyLiteral } from './shallow.js';
import type { Template } from './template.js';

/** Code is generated when the copies made without it have cost about as much as generating it does. */
const HOT_AFTER = 150;
const CONSTRUCT_AFTER = HOT_AFTER * 20 + 1;

/** A fresh copy of the value that a template was made from. */
export function copyOf(template: Template): unknown {
  return replicate(template)[0]![0];
}

/**
 * Gives a fresh copy of every object of a template, joined up. Holes are left `null`. A template that is
 * used once gives its own samples, unless the caller only looks.
 */
export function replicate(template: Template, isOnlyLooking = false): Fields[] {
  const { samples, edges, oddities } = template;
  if (!template.sources) {
    const { uses } = template;
    template.uses++;
    if (uses === HOT_AFTER || uses === CONSTRUCT_AFTER)
      template.compiled = compile(template, uses === CONSTRUCT_AFTER);
  }
  let objects = samples;
  if (template.compiled) {
    objects = template.compiled();
  } else {
    if (isOnlyLooking || !template.sources)
      objects = samples.map((sample, at) => (oddities?.copiers[at] ?? copyLiteral)(sample));
    for (let at = 0; at < edges.length; at++) {
      const { from, key, to } = edges[at]!;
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
