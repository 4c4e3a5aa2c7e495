// Turns every dialect into one form: JSON Schema 2020-12 with no ids, where each `$ref` is the key of a
// definition. Drafts 4 to 2019-09 and Swagger 2 and OpenAPI 3 end here; nothing else knows of them.
import type { Fields } from '../../paths.js';
import { entryOf, isObject } from '../../values.js';
import { Direction, leavingOut, type Flag } from './direction.js';
import { Discriminators } from './discriminator.js';
import type { Keywords, Node } from './keywords.js';
import { Lineage } from './lineage.js';
import { baseOf, References, type Located } from './references.js';
import { orNull, upgrade, widenedByFormat } from './spellings.js';

const words = (text: string): Set<string> => new Set(text.split(' '));
const ONE_NODE = words(
  'additionalProperties contains else if items not propertyNames then unevaluatedItems unevaluatedProperties ~prefers ~next',
);
const LIST_OF_NODES = words('allOf anyOf oneOf prefixItems');
const LIST_OF_VALUES = words('examples required');
const NODES_BY_NAME = words('dependentSchemas patternProperties properties');
const AS_THEY_ARE = words(
  'const default dependentRequired enum exclusiveMaximum exclusiveMinimum format formatExclusiveMaximum ' +
    'formatExclusiveMinimum formatMaximum formatMinimum least maxContains maxItems maxLength maxProperties maximum ' +
    'minContains minItems minLength minProperties minimum most multipleOf pattern type uniqueItems contentMediaType ' +
    'contentEncoding ~isTag ~onRequest',
);
const SINCE_2019 = words('dependentSchemas unevaluatedItems unevaluatedProperties');
/** A node that is nested deeper becomes a definition, so that no walk over one can overflow the stack. */
const MAX_NESTING = 40;

/** The parts of a schema that are about the same value as it is. */
const IN_PLACE = words('allOf anyOf oneOf then else');

/** How an OpenAPI document is read. */
export interface ApiReading {
  /** Fields with this flag are left out. */
  readonly leftOut: Flag | undefined;
}

/** What a part takes over from the schema around it. One node is a definition for each role that it has. */
interface Role {
  /** It is inherited by the child of a discriminator. */
  readonly isBase: boolean;
  readonly leftOut: readonly string[];
}

const ALONE: Role = { isBase: false, leftOut: [] };

export class Definitions {
  private readonly references: References;
  readonly lineage: Lineage | undefined;
  private readonly discriminators: Discriminators | undefined;
  private readonly direction: Direction | undefined;
  private readonly isOld: boolean;
  private readonly nodes = new Map<string, Node>();
  private readonly keys = new Map<string, Map<unknown, string>>();
  private readonly waiting: [key: string, located: Located, role: Role][] = [];
  private readonly met = new Set<unknown>();
  private readonly open = new Set<unknown>();
  private readonly circular = new Set<unknown>();
  private isDeep = false;
  private count = 0;

  constructor(
    document: Fields,
    readonly api?: ApiReading,
  ) {
    this.references = new References(document, !!api);
    const lineage = api || isObject(document.components) ? new Lineage(this.references) : undefined;
    this.lineage = lineage;
    this.discriminators = lineage && new Discriminators(lineage);
    this.direction = lineage && api?.leftOut && new Direction(lineage, api.leftOut);
    this.isOld = /draft-0\d/.test(String(document.$schema));
  }

  /** Reads a part of the document, or the one at a reference, and all that it needs. Gives its key. */
  read(part: string | { node: unknown }): string {
    const { references, waiting } = this;
    const { base } = references.root;
    const key = this.keyOf(typeof part === 'string' ? references.resolve(part, base) : { ...part, base });
    const known = this.nodes.size;
    try {
      for (const [next, located, role] of waiting) this.nodes.set(next, this.convert(located, role));
    } catch (error) {
      // The other factories of the document must not meet a definition that is half read.
      const lost = new Set(waiting.map(([next]) => next));
      for (const next of [...this.nodes.keys()].slice(known)) this.nodes.delete(next);
      for (const keys of this.keys.values())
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

  private keyOf(located: Located, role = ALONE): string {
    const keys = entryOf(this.keys, JSON.stringify(role), () => new Map<unknown, string>());
    return entryOf(keys, located.node, () => {
      const key = `deepwith://schema/${this.count}`;
      this.count++;
      this.waiting.push([key, located, role]);
      return key;
    });
  }

  /** What makes a difference to a node, of the role that it is given. */
  private roleOf(node: unknown, { isBase, leftOut }: Role): Role {
    if (!isObject(node) || (!isBase && !leftOut.length)) return ALONE;
    const role = {
      isBase: isBase && this.lineage!.familyOf(node).some((one) => one.discriminator),
      leftOut: this.direction?.newsFor(node, leftOut) ?? [],
    };
    return role.isBase || role.leftOut.length ? role : ALONE;
  }

  /** An object that stands in several places of the schema, or within itself, is referred to. */
  private part(node: unknown, base: string, given: Role): Node {
    if (!isObject(node)) return node !== false;
    const role = this.roleOf(node, given);
    this.isDeep ||= this.open.size >= MAX_NESTING;
    const isNew = !this.met.has(node) && this.open.size < MAX_NESTING;
    if (isNew || (typeof node.$ref === 'string' && Object.keys(node).length === 1))
      return this.convert({ node, base }, role);
    const $ref = this.keyOf({ node, base }, role);
    if (this.open.has(node) && !role.isBase) this.circular.add(node);
    return this.circular.has(node) || this.isDeep ? { $ref, refName: $ref } : { $ref };
  }

  /** One node in the one form. Its own keywords are put right first, then its parts and references are read. */
  private convert(located: Located, role: Role): Node {
    const { node: given } = located;
    if (!isObject(given)) return given !== false;
    const base = baseOf(located);
    const leftOut = [...role.leftOut, ...(this.direction?.leftOutOf(given) ?? [])];
    const ownRole: Role = { isBase: role.isBase, leftOut };
    const node = this.respell(given, ownRole);

    this.met.add(given);
    this.open.add(given);
    const form = this.readKeywords(node, given, base, ownRole);
    this.open.delete(given);
    this.addReferences(form, node, base, ownRole);

    const whole = node.nullable === true || node['x-nullable'] === true ? orNull(form) : form;
    return this.api ? widenedByFormat(whole, form) : whole;
  }

  /** The node in today's keywords, with its discriminator spelled out and the other direction's fields forbidden. */
  private respell(given: Fields, { isBase, leftOut }: Role): Fields {
    const upgraded = upgrade(given, !!this.api);
    return leavingOut(this.discriminators?.spell(upgraded, given, isBase) ?? upgraded, leftOut);
  }

  /** The keywords that deepwith or Ajv reads. `node` is `given`, respelled. */
  private readKeywords(node: Fields, given: Fields, base: string, { isBase, leftOut }: Role): Keywords {
    const isChild = isBase || !!this.discriminators?.parentsOf(given).length;
    const form: Fields = {};
    for (const [keyword, value] of Object.entries(node)) {
      // A draft that did not have a keyword yet means nothing by it.
      const isUnknownToDraft = this.isOld && SINCE_2019.has(keyword) && value === given[keyword];
      if (value === undefined || isUnknownToDraft) continue;
      const role = IN_PLACE.has(keyword) ? { isBase: isChild && keyword === 'allOf', leftOut } : ALONE;
      const read = readValue(keyword, value, (inner) => this.part(inner, base, role));
      if (read !== undefined) form[keyword] = read;
    }
    // TypeBox keeps this key from being enumerated.
    if (Array.isArray(given['~refine'])) form.refinements = given['~refine'];
    return form;
  }

  /** Each reference becomes the key of a definition. */
  private addReferences(form: Keywords, node: Fields, base: string, role: Role): void {
    const { references } = this;
    const { $ref, $dynamicRef = node.$recursiveRef } = node;
    if (typeof $ref === 'string') {
      const target = references.resolve($ref, base);
      form.$ref = this.keyOf(target, this.roleOf(target.node, role));
      form.refName = $ref;
    }
    if (typeof $dynamicRef === 'string') {
      const target = { $ref: this.keyOf(references.resolveDynamic($dynamicRef, base)), refName: $dynamicRef };
      form.allOf = [...(form.allOf ?? []), target];
    }
  }
}

/** A keyword's value, with each schema in it read by `part`. Nothing, if the keyword is unknown or its value malformed. */
function readValue(keyword: string, value: unknown, part: (inner: unknown) => Node): unknown {
  if (AS_THEY_ARE.has(keyword)) return value;
  if (ONE_NODE.has(keyword)) return part(value);
  if (LIST_OF_VALUES.has(keyword) && Array.isArray(value)) return value;
  if (LIST_OF_NODES.has(keyword) && Array.isArray(value)) return value.map(part);
  if (NODES_BY_NAME.has(keyword) && isObject(value))
    return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, part(inner)]));
  return undefined;
}
