import { pathOfIssue } from '../builder/steps.js';
import { copyValue } from '../copy/capture.js';
import { kindOf, PLAIN } from '../copy/kinds.js';
import { raise } from '../errors.js';
import { toKey, type Key } from '../paths.js';
import type { StandardResult, StandardSchema } from '../types/standard-schema.js';
import { isObject, isPromise, show } from '../values.js';
import { ajvSchema } from './ajv.js';
import { Branches } from './branches.js';
import { LIBRARY_OPTIONS } from './library-options.js';

/** A user's schema, as something to generate from and something to check with. */
export interface Model {
  readonly branches: Branches;
  readonly checker: StandardSchema;
}

interface StandardProps {
  vendor?: string;
  validate?: unknown;
  jsonSchema?: { input(options: object): Record<string, unknown> };
}

const STRUCTURAL_KEYWORDS = [
  'type',
  'properties',
  'items',
  'prefixItems',
  '$ref',
  'allOf',
  'anyOf',
  'oneOf',
  'enum',
  'const',
];
const ACCEPTED =
  'Pass a Zod (4.2 or later) or ArkType schema, a Valibot one through toStandardJsonSchema(), or a plain JSON Schema.';

export function readSchema(caller: string, schema: unknown): Model {
  const standard = (schema as { '~standard'?: StandardProps } | undefined)?.['~standard'];
  if (standard) {
    const json = describe(caller, standard);
    return {
      branches: new Branches(json),
      checker: standard.validate ? (schema as StandardSchema) : ajvSchema(json),
    };
  }
  if (
    !isObject(schema) ||
    kindOf(schema) !== PLAIN ||
    !STRUCTURAL_KEYWORDS.some((keyword) => keyword in schema)
  ) {
    raise(
      'UNSUPPORTED_SCHEMA',
      `${caller} got ${show(schema)}, which is no schema that it can read. ${ACCEPTED}`,
    );
  }
  const json = copyValue(schema);
  return { branches: new Branches(json), checker: ajvSchema(json) };
}

function describe(
  caller: string,
  { vendor = 'unknown', jsonSchema }: StandardProps,
): Record<string, unknown> {
  const problem = `${caller} got a ${vendor} schema with no JSON Schema form`;
  if (!jsonSchema) {
    const remedy =
      vendor === 'valibot' ? 'Wrap it in toStandardJsonSchema(), from @valibot/to-json-schema.' : ACCEPTED;
    raise('UNSUPPORTED_SCHEMA', `${problem}. ${remedy}`);
  }
  try {
    return jsonSchema.input({ target: 'draft-2020-12', libraryOptions: LIBRARY_OPTIONS[vendor] });
  } catch (error) {
    return raise(
      'UNSUPPORTED_SCHEMA',
      `${problem} (${String(error)}). Use createBuilder(base).validate(schema) instead.`,
    );
  }
}

/** The path of each thing that the schema has against a value, or nothing if it answers only later. */
export function issuePaths({ checker }: Model, value: unknown): Key[][] | undefined {
  const result: unknown = checker['~standard'].validate(value);
  if (isPromise(result)) return void result.catch(() => {});
  const { issues } = result as StandardResult<unknown>;
  if (!issues) return [];
  return issues.length ? Array.from(issues, (issue) => pathOfIssue(issue).map(toKey)) : [[]];
}
