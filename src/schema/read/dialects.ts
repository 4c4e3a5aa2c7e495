// Turns every dialect into one form: JSON Schema 2020-12 with no ids, where each `$ref` is the key of a
// definition. Drafts 4 to 2019-09 and OpenAPI 3.0 and 3.1 end here; nothing else knows of them.
import type { Fields } from '../../paths.js';
import { isObject } from '../../values.js';
import { withDiscriminator } from './discriminator.js';
import type { Keywords, Node } from './keywords.js';
import { baseOf, References, type Located } from './references.js';

const words = (text: string): Set<string> => new Set(text.split(' '));
const ONE_NODE = words(
  'additionalProperties contains else if items not propertyNames then unevaluatedItems unevaluatedProperties',
);
const LIST_OF_NODES = words('allOf anyOf oneOf prefixItems');
const NODES_BY_NAME = words('dependentSchemas patternProperties properties');
const AS_THEY_ARE = words(
  'const default dependentRequired enum exclusiveMaximum exclusiveMinimum format formatExclusiveMaximum ' +
    'formatExclusiveMinimum formatMaximum formatMinimum least maxContains maxItems maxLength maxProperties maximum ' +
    'minContains minItems minLength minProperties minimum most multipleOf pattern type uniqueItems contentMediaType',
);
const SINCE_2019 = words('dependentSchemas unevaluatedItems unevaluatedProperties');
/** A node that is nested deeper becomes a definition, so that no walk over one can overflow the stack. */
const MAX_NESTING = 40;

export class Definitions {
  private readonly references: References;
  private readonly isOld: boolean;
  private readonly nodes = new Map<string, Node>();
  private readonly keys = { whole: new Map<unknown, string>(), parent: new Map<unknown, string>() };
  private readonly waiting: [key: string, located: Located, isParent: boolean][] = [];
  private readonly met = new Set<unknown>();
  private readonly open = new Set<unknown>();
  private readonly circular = new Set<unknown>();
  private isDeep = false;
  private count = 0;

  constructor(
    document: Fields,
    private readonly isOpenApi = false,
  ) {
    this.references = new References(document);
    this.isOld = /draft-0\d/.test(String(document.$schema));
  }

  /** Reads the part of the document at a reference, and all that it needs. Gives its key. */
  read(ref: string): string {
    const { references, waiting } = this;
    const key = this.keyOf(references.resolve(ref, references.root.base), false);
    const known = this.nodes.size;
    try {
      for (const [next, located, isParent] of waiting) this.nodes.set(next, this.convert(located, isParent));
    } catch (error) {
      // The other factories of the document must not meet a definition that is half read.
      const lost = new Set(waiting.map(([next]) => next));
      for (const next of [...this.nodes.keys()].slice(known)) this.nodes.delete(next);
      for (const keys of Object.values(this.keys))
        for (const [node, next] of keys) if (lost.has(next)) keys.delete(node);
      this.open.clear();
      throw error;
    } finally {
      waiting.length = 0;
    }
    return key;
  }

  get(key: string): Node {
    return this.nodes.get(key)!;
  }

  /** All that have been read, in that order. */
  entries(): [string, Node][] {
    return [...this.nodes];
  }

  private keyOf(located: Located, asParent: boolean): string {
    const { node } = located;
    const isParent = asParent && this.isOpenApi && isObject(node) && isObject(node.discriminator);
    const keys = isParent ? this.keys.parent : this.keys.whole;
    let key = keys.get(node);
    if (!key) {
      keys.set(node, (key = `deepwith://schema/${this.count++}`));
      this.waiting.push([key, located, isParent]);
    }
    return key;
  }

  /** An object that stands in several places of the schema, or within itself, is referred to. */
  private part(node: unknown, base: string, inAllOf: boolean): Node {
    if (!isObject(node)) return node !== false;
    this.isDeep ||= this.open.size >= MAX_NESTING;
    if (!this.met.has(node) && this.open.size < MAX_NESTING)
      return this.convert({ node, base }, false, inAllOf);
    if (typeof node.$ref === 'string' && Object.keys(node).length === 1)
      return this.convert({ node, base }, false, inAllOf);
    const $ref = this.keyOf({ node, base }, false);
    if (this.open.has(node)) this.circular.add(node);
    return this.circular.has(node) || this.isDeep ? { $ref, refName: $ref } : { $ref };
  }

  private convert(located: Located, isParent: boolean, inAllOf = false): Node {
    const { node: given } = located;
    if (!isObject(given)) return given !== false;
    const base = baseOf(located);
    const upgraded = upgrade(given);
    const node = this.isOpenApi ? withDiscriminator(upgraded, given, isParent, this.references) : upgraded;
    const form: Fields = {};
    this.met.add(given);
    this.open.add(given);
    for (const [keyword, value] of Object.entries(node)) {
      if (value === undefined || (this.isOld && SINCE_2019.has(keyword) && value === given[keyword]))
        continue;
      const part = (inner: unknown): Node => this.part(inner, base, keyword === 'allOf');
      if (AS_THEY_ARE.has(keyword)) form[keyword] = value;
      else if (ONE_NODE.has(keyword)) form[keyword] = part(value);
      else if (LIST_OF_NODES.has(keyword) && Array.isArray(value)) form[keyword] = value.map(part);
      else if (NODES_BY_NAME.has(keyword) && isObject(value))
        form[keyword] = Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, part(inner)]));
      else if ((keyword === 'required' || keyword === 'examples') && Array.isArray(value))
        form[keyword] = value;
    }
    this.open.delete(given);

    const { $ref, $dynamicRef = node.$recursiveRef } = node;
    if (typeof $ref === 'string')
      Object.assign(form, { $ref: this.keyOf(this.references.resolve($ref, base), inAllOf), refName: $ref });
    if (typeof $dynamicRef === 'string') {
      const target = {
        $ref: this.keyOf(this.references.resolveDynamic($dynamicRef, base), false),
        refName: $dynamicRef,
      };
      form.allOf = [...((form as Keywords).allOf ?? []), target];
    }
    if (node.nullable !== true && node['x-nullable'] !== true) return form;
    return form.type === undefined
      ? { if: { type: 'null' }, else: form, orNull: true }
      : { ...form, type: [...new Set([form.type, 'null'].flat())] as string[] };
  }
}

/** One node, with the keywords of older drafts and of OpenAPI in their present form. */
function upgrade(given: Fields): Fields {
  const node = { ...given };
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
  if ('example' in node)
    node.examples = [node.example, ...(Array.isArray(node.examples) ? (node.examples as unknown[]) : [])];
  return node;
}
