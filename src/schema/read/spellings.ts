// The keywords of older drafts and of OpenAPI, each in the form that JSON Schema 2020-12 has for it.
import type { Fields } from '../../paths.js';
import { isObject } from '../../values.js';
import type { Keywords } from './keywords.js';

/** By the letter, `nullable` adds to `type` alone, and an `enum` or an `allOf` beside it still refuses `null`. */
export function orNull(form: Keywords): Keywords {
  const either = { if: { type: 'null' }, orNull: true };
  if (form.type === undefined) return { ...either, else: form };
  const typed = { ...form, type: [...new Set([form.type, 'null'].flat())] };
  const isNarrowed = ['$ref', 'allOf', 'anyOf', 'oneOf', 'not', 'const'].some((keyword) => keyword in form);
  return isNarrowed || (form.enum && !form.enum.includes(null))
    ? { ...either, else: typed, '~onRequest': true }
    : typed;
}

/** OpenAPI calls some things texts that a program holds in another way. Those pass the check, and are never generated. */
export function widenedByFormat(
  node: Keywords,
  { format, type, contentMediaType, contentEncoding }: Keywords,
): Keywords {
  const isBinary = format === 'binary' || (contentMediaType !== undefined && contentEncoding === undefined);
  if (isBinary) return { if: { isBytes: true }, else: node, isWidened: true };
  if (format !== 'int-or-string') return node;
  return { if: { type: type === 'integer' ? 'string' : 'integer' }, else: node, isWidened: true };
}

/** One node, with the keywords of older drafts and of OpenAPI in their present form. */
export function upgrade(given: Fields, isApi: boolean): Fields {
  const node = { ...given };
  if (isApi && node.type === 'file') Object.assign(node, { type: 'string', format: 'binary' });
  for (const [exclusive, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    if (typeof node[exclusive] !== 'boolean') continue;
    if (node[exclusive]) [node[exclusive], node[bound]] = [node[bound], undefined];
    else node[exclusive] = undefined;
  }
  if (Array.isArray(node.items))
    Object.assign(node, { prefixItems: node.items, items: node.additionalItems ?? true });
  if (isObject(node.dependencies)) {
    const all = Object.entries(node.dependencies);
    const pick = (isList: boolean): Fields =>
      Object.fromEntries(all.filter(([, needs]) => Array.isArray(needs) === isList));
    node.dependentRequired = { ...pick(true), ...(node.dependentRequired as Fields) };
    node.dependentSchemas = { ...pick(false), ...(node.dependentSchemas as Fields) };
  }
  // Ajv refuses to compile an empty enum, which allows nothing.
  if (Array.isArray(node.enum) && !node.enum.length)
    Object.assign(node, { enum: undefined, not: true, '~prefers': false });
  if ('example' in node)
    node.examples = [node.example, ...(Array.isArray(node.examples) ? (node.examples as unknown[]) : [])];
  return node;
}
