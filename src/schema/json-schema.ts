/** A JSON Schema, or any part of one. */
export type Node = boolean | Keywords;

/** The keywords that deepwith reads. The rest are left to the validator. */
export interface Keywords {
  $ref?: string;
  $id?: string;
  $anchor?: string;
  allOf?: Node[];
  anyOf?: Node[];
  oneOf?: Node[];
  if?: Node;
  then?: Node;
  else?: Node;
  /** Besides JSON's types: `date`, `bigint`, `map`, `set` and `undefined`, from the libraries that have them. */
  type?: string | string[];
  nullable?: boolean;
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
  minProperties?: number;
  items?: Node | Node[];
  prefixItems?: Node[];
  additionalItems?: Node;
  contains?: Node;
  minContains?: number;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
}

/** One way to satisfy a node: a single type, with references, intersections and unions worked out. */
export interface Branch extends Keywords {
  type?: string;
  items?: Node;
  /** Further patterns, from an intersection. */
  morePatterns?: string[];
  /** The references that led here, by which recursion is noticed. */
  refs?: string[];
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

/** The fields that an object has to have. */
export function requiredKeys({ required, dependentRequired }: Branch): Set<string> {
  const keys = new Set(required);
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

export function matches(pattern: string, text: string): boolean {
  try {
    return new RegExp(pattern, 'u').test(text);
  } catch {
    // Libraries pass on patterns that were written without the `u` flag.
    return new RegExp(pattern).test(text);
  }
}
