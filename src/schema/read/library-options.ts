// Each library refuses by default to describe what JSON lacks. These options make it describe dates,
// bigints, Maps, Sets, files and undefined under types of our own, and pass over the rest, which the schema itself checks.
import type { Keywords } from './keywords.js';

type Bound = Date | bigint | number;

interface ZodContext {
  zodSchema: { _zod: { def: { type: string; checks?: { _zod: { def: ZodCheck } }[] } } };
  jsonSchema: Keywords;
}

/** The fields of all kinds of check. Each kind has only its own. */
export interface ZodCheck {
  check: string;
  value: Bound;
  inclusive: boolean;
  format?: string;
  pattern?: RegExp;
  minimum?: number;
  maximum?: number;
  length?: number;
  size?: number;
  mime?: string[];
}

interface ValibotContext {
  valibotSchema: { type: string };
}

interface ValibotActionContext {
  valibotAction: { type: string; requirement: Bound };
  jsonSchema: Keywords;
}

interface ArkTypeContext {
  code: string;
  base: Keywords;
  domain?: string;
  proto?: { name: string };
  after?: Date;
  before?: Date;
}

const BEYOND_JSON = ['date', 'bigint', 'map', 'set', 'undefined', 'file'];

function digits(bound: Bound, shift = 0): string {
  return String(BigInt(bound.valueOf()) + BigInt(shift));
}

function isOrdered({ type }: Keywords): boolean {
  return type === 'date' || type === 'bigint';
}

export function noteZodBounds(node: Keywords, checks: readonly ZodCheck[]): void {
  for (const { check, value, inclusive } of isOrdered(node) ? checks : []) {
    if (check === 'greater_than') node.least = digits(value, inclusive ? 0 : 1);
    if (check === 'less_than') node.most = digits(value, inclusive ? 0 : -1);
  }
}

export const LIBRARY_OPTIONS: Record<string, Record<string, unknown> | undefined> = {
  zod: {
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }: ZodContext): void {
      const { type, checks = [] } = zodSchema._zod.def;
      if (BEYOND_JSON.includes(type)) jsonSchema.type = type;
      if (type === jsonSchema.type)
        noteZodBounds(
          jsonSchema,
          checks.map(({ _zod }) => _zod.def),
        );
    },
  },
  valibot: {
    errorMode: 'ignore',
    overrideSchema({ valibotSchema: { type } }: ValibotContext): Keywords | undefined {
      return BEYOND_JSON.includes(type) ? { type } : undefined;
    },
    overrideAction({
      valibotAction: { type, requirement },
      jsonSchema,
    }: ValibotActionContext): Keywords | undefined {
      if (!isOrdered(jsonSchema)) return undefined;
      if (type === 'min_value' || type === 'gt_value')
        jsonSchema.least = digits(requirement, type === 'gt_value' ? 1 : 0);
      if (type === 'max_value' || type === 'lt_value')
        jsonSchema.most = digits(requirement, type === 'lt_value' ? -1 : 0);
      return jsonSchema;
    },
  },
  arktype: {
    fallback({ code, base, domain, proto, after, before }: ArkTypeContext): Keywords {
      const type = code === 'date' ? code : (domain ?? proto?.name.toLowerCase() ?? '');
      if (!BEYOND_JSON.includes(type)) return base;
      return { type, ...(after && { least: digits(after) }), ...(before && { most: digits(before) }) };
    },
  },
};
