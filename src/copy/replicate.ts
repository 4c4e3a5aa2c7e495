import type { Fields } from '../paths.js';
import { setMembers } from './builtins.js';
import { compile } from './compile.js';
import type { Template } from './template.js';

/** Generating code costs as much as dozens of copies, so a template has to earn it. */
const HOT_AFTER = 64;

/** Makes a fresh copy of every object of a template and joins them up. Holes are left `null`. */
export function replicate(template: Template): Fields[] {
  if (template.uses++ === HOT_AFTER) template.compiled = compile(template);
  let objects: Fields[];
  if (template.compiled) {
    objects = template.compiled();
  } else {
    objects = template.shapes.map(({ sample, copy }) => copy(sample));
    for (const { from, key, to } of template.links) objects[from]![key] = objects[to];
  }
  for (const { from, to, name } of template.memberships) {
    setMembers(objects[from]!, name, objects[to] as unknown as unknown[]);
  }
  return objects;
}
