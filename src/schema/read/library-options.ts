// Each library refuses by default to describe what JSON lacks. These options make it describe dates,
// bigints, Maps, Sets, files and undefined under types of our own, and pass over the rest, which the schema itself checks.
import { digits, isOrdered, noteZodBounds, type Bound } from './bounds.js';
import type { Keywords } from './keywords.js';
import { nextStepOf, requiredKeysOf, type ZodSchema } from './zod-mini.js';

interface ZodContext {
  zodSchema: ZodSchema;
  jsonSchema: Keywords;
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

const [DAY, MINUTE] = ['202[0-9]-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])', '([01][0-9]|2[0-3]):[0-5][0-9]'];
/** Valibot describes these with formats that ask for seconds and a zone, which it then refuses. */
const VALIBOT_TIMES: Record<string, string | undefined> = {
  iso_date_time: `^${DAY}T${MINUTE}$`,
  iso_time: `^${MINUTE}$`,
};

export const LIBRARY_OPTIONS: Record<string, Record<string, unknown> | undefined> = {
  zod: {
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }: ZodContext): void {
      const { type, checks = [] } = zodSchema._zod.def;
      if (BEYOND_JSON.includes(type)) jsonSchema.type = type;
      // Zod 4.2 does not say that a record of an enum needs every key.
      const keys = type === 'record' ? requiredKeysOf(zodSchema) : [];
      if (keys.length) jsonSchema.required ??= keys;
      if (type === 'pipe') Object.assign(jsonSchema, nextStepOf(zodSchema));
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
      const pattern = VALIBOT_TIMES[type];
      if (pattern) return Object.assign(jsonSchema, { format: undefined, pattern });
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
