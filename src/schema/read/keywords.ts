import { entryOf, tagOf } from '../../values.js';

/** A schema in the one form that all dialects are turned into, or any part of one. */
export type Node = boolean | Keywords;

/** The keywords that deepwith reads. The rest are left to the validator. */
export interface Keywords {
  /** The key of a definition. */
  $ref?: string;
  /** How the reference was written. Meeting one name within itself is recursion. */
  refName?: string;
  not?: Node;
  allOf?: Node[];
  anyOf?: Node[];
  oneOf?: Node[];
  if?: Node;
  then?: Node;
  else?: Node;
  /** Besides JSON's types: `date`, `bigint`, `map`, `set`, `file` and `undefined`, from the libraries that have them. */
  type?: string | string[];
  /** The node is `null`, or what its `else` says. */
  orNull?: boolean;
  /** The node is what its `else` says. What its `if` says passes the check too, and is never generated. */
  isWidened?: boolean;
  /** The value is a `Blob`, a `File`, a buffer or a view of one. */
  isBytes?: boolean;
  /** This alternative is valid, but is generated only if a write asks for it. With `orNull`, that means the `null`. */
  '~onRequest'?: boolean;
  /** The field is a discriminator's. */
  '~isTag'?: boolean;
  /** The checks of TypeBox's `Refine`. */
  refinements?: Refinement[];
  /** Generated values satisfy this too. The check does not ask for it. */
  '~prefers'?: Node;
  /** What a later step of the schema wants of a text. It is followed where chance does not satisfy it. */
  '~next'?: Node;
  examples?: unknown[];
  default?: unknown;
  contentMediaType?: string;
  contentEncoding?: string;
  const?: unknown;
  enum?: unknown[];
  format?: string;
  pattern?: string;
  minLength?: number;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  /** The inclusive bounds of a bigint, or of a date in milliseconds, as digits. */
  least?: string;
  most?: string;
  properties?: Record<string, Node>;
  patternProperties?: Record<string, Node>;
  additionalProperties?: Node;
  propertyNames?: Node;
  required?: string[];
  dependentRequired?: Record<string, string[]>;
  dependentSchemas?: Record<string, Node>;
  minProperties?: number;
  maxProperties?: number;
  items?: Node;
  prefixItems?: Node[];
  contains?: Node;
  minContains?: number;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
}

export interface Refinement {
  check(value: unknown): boolean;
  error(value: unknown): string;
}

/** One way to satisfy a node: a single type, with references, intersections and unions worked out. */
export interface Branch extends Keywords {
  type?: string;
  /** Further patterns, from an intersection. */
  morePatterns?: string[];
  /** The references that led here, by which recursion is noticed. */
  refs?: string[];
  /** Unions that have too many combinations to list. A member of each is picked as a value is made. */
  unions?: Node[][];
  /** Conditions, which are followed once there is a value to hold them against. */
  rules?: Rule[];
  /** Conditions of which this branch is one outcome. A value may still fall under the other. */
  listedRules?: Rule[];
  /** For each `oneOf` on the way here: its members, and the one that was taken. */
  rivals?: { readonly members: Node[]; readonly taken: Node }[];
}

export interface Rule {
  readonly condition: Node;
  readonly then: Node;
  readonly otherwise: Node;
}

const TYPE_HINTS: [type: string, keywords: (keyof Keywords)[]][] = [
  ['object', ['properties', 'required', 'patternProperties', 'additionalProperties']],
  ['array', ['items', 'prefixItems', 'minItems', 'contains']],
  ['number', ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf']],
];

/** A branch's type: the stated one, or the one that its keywords are about. */
export function typeOf(branch: Branch): string {
  if (branch.type) return branch.type;
  return TYPE_HINTS.find(([, keywords]) => keywords.some((keyword) => keyword in branch))?.[0] ?? 'string';
}

/** Goes by the tag, so that a `File` of jsdom's counts too. */
export function isBytes(value: unknown): boolean {
  return ArrayBuffer.isView(value) || ['Blob', 'File', 'ArrayBuffer'].includes(tagOf(value));
}

export function hasParts(branch: Branch): boolean {
  return typeOf(branch) === 'object' || typeOf(branch) === 'array';
}

export function isRecord({ additionalProperties, patternProperties }: Branch): boolean {
  return typeof additionalProperties === 'object' || !!patternProperties;
}

export function fieldNode(
  { properties, patternProperties, additionalProperties }: Branch,
  key: string,
): Node {
  if (properties && Object.hasOwn(properties, key)) return properties[key]!;
  const match = Object.entries(patternProperties ?? {}).find(([pattern]) => matches(pattern, key));
  return match?.[1] ?? additionalProperties ?? true;
}

export function itemNode({ prefixItems, items }: Branch, index: number): Node {
  return prefixItems?.[index] ?? items ?? true;
}

/** The fields that an object has to have, if it has those that are `present`. */
export function requiredKeys(
  { required, dependentRequired }: Branch,
  present: Iterable<string> = [],
): Set<string> {
  const keys = new Set([...(required ?? []), ...present]);
  for (const key of keys) {
    if (dependentRequired && Object.hasOwn(dependentRequired, key))
      dependentRequired[key]!.forEach((other) => keys.add(other));
  }
  return keys;
}

export function fewestItems({ minItems = 0, contains, minContains = 1 }: Branch): number {
  return Math.max(minItems, contains === undefined ? 0 : minContains);
}

export function patternsOf({ pattern, morePatterns = [] }: Branch): string[] {
  return pattern === undefined ? morePatterns : [...morePatterns, pattern];
}

const regExps = new Map<string, RegExp>();

export function toRegExp(pattern: string): RegExp {
  return entryOf(regExps, pattern, () => {
    try {
      return new RegExp(pattern, 'u');
    } catch {
      // Many patterns were written without the `u` flag.
      return new RegExp(pattern);
    }
  });
}

export function matches(pattern: string, text: string): boolean {
  return toRegExp(pattern).test(text);
}
