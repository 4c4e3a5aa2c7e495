// A schema of `zod/mini` cannot describe itself, and importing Zod's converter would make every user
// install Zod. So this reads the definition that each Zod 4 schema carries.
import type { Fields } from '../../paths.js';
import { noteZodBounds, type ZodCheck } from './bounds.js';

export interface ZodSchema {
  _zod: { def: ZodDefinition; values?: Set<unknown>; optin?: string; pattern?: RegExp };
}

/** The fields of all kinds of definition. Each kind has only its own. */
type ZodDefinition = Record<
  'element' | 'innerType' | 'in' | 'out' | 'left' | 'right' | 'keyType' | 'valueType',
  ZodSchema
> &
  Partial<ZodCheck> & {
    type: string;
    checks?: { _zod: { def: ZodCheck } }[];
    shape: Record<string, ZodSchema>;
    catchall?: ZodSchema;
    rest?: ZodSchema | null;
    options: ZodSchema[];
    items: ZodSchema[];
    defaultValue: unknown;
    entries?: Fields;
    values?: unknown[];
    partial?: boolean;
    getter(): ZodSchema;
    reverseTransform?(value: unknown, context: object): unknown;
  };

const FORMATS: Record<string, string> = { url: 'uri', datetime: 'date-time', guid: 'uuid' };
/** These only wrap a pattern. */
const NO_FORMAT = /^(regex|starts_with|ends_with|includes|lowercase|uppercase)$/;

/** A JSON Schema for what the schema takes in. A recursive one comes out as a circular object. */
export function describeZodMini(root: ZodSchema): Fields {
  const made = new Map<ZodSchema, Fields>();
  const nodeOf = (schema: ZodSchema): Fields => made.get(schema) ?? made.set(schema, {}).get(schema)!;
  nodeOf(root);
  for (const [schema, node] of made) {
    const { def } = schema._zod;
    const checks = [
      ...(def.check ? [def as ZodCheck] : []),
      ...(def.checks ?? []).map(({ _zod }) => _zod.def),
    ];
    const registry = (globalThis as { __zod_globalRegistry?: { get(schema: object): Fields | undefined } })
      .__zod_globalRegistry;
    const { example, examples } = registry?.get(schema) ?? {};
    Object.assign(node, structureOf(schema, nodeOf), { examples }, example !== undefined && { example });
    for (const check of checks) Object.assign(node, ruleOf(check, node));
    noteZodBounds(node, checks);
  }
  return made.get(root)!;
}

function structureOf(
  { _zod: { def, values, pattern } }: ZodSchema,
  nodeOf: (schema: ZodSchema) => Fields,
): Fields {
  switch (def.type) {
    case 'object': {
      const fields = Object.entries(def.shape);
      return {
        type: 'object',
        properties: Object.fromEntries(fields.map(([key, field]) => [key, nodeOf(field)])),
        required: fields.flatMap(([key, field]) => (isOptional(field) ? [] : key)),
        additionalProperties: def.catchall && nodeOf(def.catchall),
      };
    }
    case 'record':
      return {
        type: 'object',
        propertyNames: nodeOf(def.keyType),
        additionalProperties: nodeOf(def.valueType),
        required: keysOf(def),
      };
    case 'array':
      return { type: 'array', items: nodeOf(def.element) };
    case 'tuple': {
      const minItems = def.items.filter((item) => !isOptional(item)).length;
      return {
        type: 'array',
        prefixItems: def.items.map(nodeOf),
        items: def.rest ? nodeOf(def.rest) : false,
        minItems,
      };
    }
    case 'union':
      return { anyOf: def.options.map(nodeOf) };
    case 'intersection':
      return { allOf: [nodeOf(def.left), nodeOf(def.right)] };
    case 'nullable':
      return { anyOf: [nodeOf(def.innerType), { type: 'null' }] };
    case 'default':
    case 'prefault':
      return { allOf: [nodeOf(def.innerType)], default: def.defaultValue };
    case 'pipe':
      return { allOf: [nodeOf(inputOf(def))], ...nextStepOf({ _zod: { def } }) };
    case 'lazy':
      return { allOf: [nodeOf(def.getter())] };
    case 'enum':
    case 'literal':
      // The key of a partial record has lost its `values`.
      return { enum: [...(values ?? def.values ?? Object.values(def.entries!))] };
    case 'template_literal':
      return { type: 'string', pattern: pattern!.source };
    case 'never':
      return { anyOf: [] };
    default:
      if (def.innerType) return { allOf: [nodeOf(def.innerType)] };
      return /^(string|number|boolean|null|date|bigint|map|set|undefined|file)$/.test(def.type)
        ? { type: def.type }
        : {};
  }
}

export function requiredKeysOf({ _zod: { def } }: ZodSchema): string[] {
  return def.partial || isOptional(def.valueType) ? [] : keysOf(def);
}

function keysOf(record: ZodDefinition): string[] {
  return [...(record.keyType._zod.values ?? [])].map(String);
}

/** What the second half of a pipe wants, where the first takes a text and may hand it on much as it is. */
export function nextStepOf({ _zod: { def } }: ZodSchema): Fields {
  let first = def.in._zod.def;
  while (first.type === 'pipe') first = first.in._zod.def;
  const { type } = def.out._zod.def;
  if (first.type !== 'string') return {};
  if (/^(string|enum|literal|template_literal|pipe)$/.test(type))
    return { '~next': describeZodMini(def.out) };
  // Only the codec of `stringbool()` knows its words.
  const words =
    type === 'boolean' ? [true, false].map((value) => def.reverseTransform?.(value, { issues: [] })) : [];
  return typeof words[0] === 'string' ? { '~next': { enum: words } } : {};
}

/** The side of a pipe that says what it takes in. A transform at its start takes anything. */
function inputOf(pipe: ZodDefinition): ZodSchema {
  return pipe.in._zod.def.type === 'transform' ? pipe.out : pipe.in;
}

function isOptional({ _zod: { def, optin } }: ZodSchema): boolean {
  return def.type === 'pipe' ? isOptional(inputOf(def)) : !!optin;
}

function ruleOf(
  { check, format = '', pattern, value, inclusive, minimum, maximum, length, size, mime }: ZodCheck,
  node: Fields,
): Fields {
  const unit = node.type === 'array' ? 'Items' : 'Length';
  const isNumber = typeof value === 'number';
  switch (check) {
    case 'min_length':
    case 'min_size':
      return { [`min${unit}`]: minimum };
    case 'max_length':
    case 'max_size':
      return { [`max${unit}`]: maximum };
    case 'length_equals':
    case 'size_equals':
      return { [`min${unit}`]: length ?? size, [`max${unit}`]: length ?? size };
    case 'greater_than':
      return isNumber ? { [inclusive ? 'minimum' : 'exclusiveMinimum']: value } : {};
    case 'less_than':
      return isNumber ? { [inclusive ? 'maximum' : 'exclusiveMaximum']: value } : {};
    case 'multiple_of':
      return isNumber ? { multipleOf: value } : {};
    case 'number_format':
      return format.includes('int') ? { type: 'integer', ...(format.startsWith('u') && { minimum: 0 }) } : {};
    case 'mime_type':
      return { contentMediaType: mime?.[0] };
    case 'string_format':
      return {
        ...(!NO_FORMAT.test(format) && { format: FORMATS[format] ?? format }),
        ...(pattern && {
          allOf: [...((node.allOf as unknown[] | undefined) ?? []), { pattern: pattern.source }],
        }),
      };
    default:
      return {};
  }
}
