import { Ajv, type ErrorObject, type Options } from 'ajv';
import formats from 'ajv-formats';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { raise } from '../errors.js';
import type { StandardIssue, StandardSchema } from '../types/standard-schema.js';
import { parsePointer, refuseReference } from './branches.js';

const OPTIONS: Options = {
  allErrors: true,
  // Real schemas carry keywords and formats of their own.
  strict: false,
  logger: false,
  validateSchema: false,
  ownProperties: true,
  multipleOfPrecision: 8,
  // A fixture's schema is compiled once and used little, so compiling has to be the quick part.
  inlineRefs: false,
  code: { optimize: false },
};

/** A plain JSON Schema as a Standard Schema, checked by Ajv. */
export function ajvSchema(schema: Record<string, unknown>): StandardSchema {
  const ajv = new (dialectOf(schema))(OPTIONS);
  formats(ajv);
  try {
    const check = ajv.compile({ ...schema, $async: false });
    const validate = (value: unknown): { value: unknown } | { issues: StandardIssue[] } =>
      check(value) ? { value } : { issues: check.errors!.map(toIssue) };
    return { '~standard': { vendor: 'ajv', validate } };
  } catch (error) {
    const { missingRef, message, name } = error as Error & { missingRef?: string };
    if (missingRef) refuseReference(missingRef);
    const remedy =
      name === 'EvalError'
        ? 'Ajv has to generate code, which is forbidden here. Pass a Zod or Valibot schema instead.'
        : 'Pass a valid schema of draft 6 or later.';
    return raise('UNSUPPORTED_SCHEMA', `Ajv cannot compile this JSON Schema: ${message}. ${remedy}`);
  }
}

function dialectOf(schema: Record<string, unknown>): typeof Ajv {
  const { $schema } = schema;
  if (typeof $schema !== 'string') return hasListOfItems(schema) ? Ajv2019 : Ajv2020;
  if ($schema.includes('2020-12')) return Ajv2020;
  return $schema.includes('2019-09') ? Ajv2019 : Ajv;
}

/** The one thing in older drafts that the newest refuses. */
function hasListOfItems(schema: object): boolean {
  const nodes = new Set<object>([schema]);
  for (const node of nodes) {
    if (Array.isArray((node as { items?: unknown }).items)) return true;
    for (const inner of Object.values(node))
      if (typeof inner === 'object' && inner) nodes.add(inner as object);
  }
  return false;
}

function toIssue({ instancePath, params, message }: ErrorObject): StandardIssue {
  const key = (params.missingProperty ?? params.additionalProperty) as string | undefined;
  return {
    message: message ?? 'is invalid',
    path: [...parsePointer(instancePath), ...(key === undefined ? [] : [key])],
  };
}
