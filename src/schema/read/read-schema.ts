import { pathOfIssue } from '../../builder/issues.js';
import { copyValue } from '../../copy/capture.js';
import { kindOf, PLAIN } from '../../copy/kinds.js';
import { raise } from '../../errors.js';
import { toKey, type Fields, type Key } from '../../paths.js';
import type { StandardResult, StandardSchema } from '../../types/standard-schema.js';
import { andThen, isObject, show } from '../../values.js';
import { Checkers } from './ajv.js';
import { Branches } from './branches.js';
import { Definitions, type ApiReading } from './dialects.js';
import type { Node } from './keywords.js';
import { LIBRARY_OPTIONS } from './library-options.js';
import { describeZodMini, type ZodSchema } from './zod-mini.js';

/** A user's schema, as something to generate from and something to check with. */
export interface Model {
  readonly root: Node;
  /** Its alternatives with each condition as two of them, and with conditions as rules. */
  readonly listed: Branches;
  readonly ruled: Branches;
  readonly checker: StandardSchema;
  /** Its schema in an OpenAPI document. */
  readonly component?: unknown;
  /** What the document gives as an example of the whole body, in a box. It comes before the schema's own. */
  readonly example?: [unknown] | undefined;
  /** The same, valid or not. One that lacks a newer field still tells which ids belong together. */
  readonly givenExample?: [unknown] | undefined;
  readonly success?: Success | undefined;
}

/** The model is of a 2xx response, which is to look like a success. */
export interface Success {
  /** It is a union that nothing tells apart. Its first member is the usual one, and the others are deleted or partial. */
  readonly takesFirstMember: boolean;
}

/** One document, prepared once for all the models in it. */
export class Document {
  private readonly definitions: Definitions;
  private readonly listed: Branches;
  private readonly ruled: Branches;
  private checkers: Checkers | undefined = undefined;

  constructor(json: Fields, api?: ApiReading) {
    this.definitions = new Definitions(json, api);
    this.listed = new Branches(this.definitions, true);
    this.ruled = new Branches(this.definitions, false);
  }

  hasOpenUnion(schema: unknown): boolean {
    return isObject(schema) && !!this.definitions.lineage?.hasOpenUnion(schema);
  }

  model(part: string | { node: unknown }, ownChecker?: StandardSchema): Model {
    const { definitions, listed, ruled } = this;
    const key = definitions.read(part);
    const checker = ownChecker ?? this.checkerOf(key);
    const isNamed = typeof part === 'string' && part !== '#';
    return { root: isNamed ? { $ref: key, refName: part } : definitions.get(key), listed, ruled, checker };
  }

  private checkerOf(key: string): StandardSchema {
    this.checkers ??= new Checkers(this.definitions);
    return this.checkers.of(key);
  }
}

interface StandardProps {
  vendor?: string;
  validate?: unknown;
  jsonSchema?: { input(options: object): Fields };
}

const STRUCTURAL_KEYWORDS =
  '$dynamicRef $ref $schema additionalProperties allOf anyOf const enum items oneOf patternProperties prefixItems properties type'.split(
    ' ',
  );
export const PASS_ITS_DEFAULT = 'It looks like an imported module: pass its .default.';
const ACCEPTED =
  'Pass a Zod (4.2 or later) or ArkType schema, a Valibot one through toStandardJsonSchema(), or a plain JSON Schema.';

export function readSchema(caller: string, schema: unknown): Model {
  const standard = (schema as { '~standard'?: StandardProps } | undefined)?.['~standard'];
  if (standard) {
    const document = new Document(describe(caller, schema as object, standard));
    return document.model('#', standard.validate ? (schema as StandardSchema) : undefined);
  }
  if (isObject(schema) && (typeof schema.openapi === 'string' || (schema.swagger && !schema.$ref)))
    raise('UNSUPPORTED_SCHEMA', `${caller} got a whole OpenAPI document. Use fromOpenApi(document, name).`);
  if (!isJsonSchema(schema)) {
    const remedy = isObject(schema) && isJsonSchema(schema.default) ? PASS_ITS_DEFAULT : ACCEPTED;
    raise(
      'UNSUPPORTED_SCHEMA',
      `${caller} got ${show(schema)}, which is no schema that it can read. ${remedy}`,
    );
  }
  return new Document(copyValue(schema)).model('#');
}

function isJsonSchema(value: unknown): value is Fields {
  return (
    isObject(value) && kindOf(value) === PLAIN && STRUCTURAL_KEYWORDS.some((keyword) => keyword in value)
  );
}

function describe(
  caller: string,
  schema: object,
  { vendor = 'some library', jsonSchema }: StandardProps,
): Fields {
  const problem = `${caller} got a schema of ${vendor} with no JSON Schema form`;
  if (!jsonSchema && '_zod' in schema) return describeZodMini(schema as ZodSchema);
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

/** The path of each thing that the schema has against a value. An async schema gives a promise of them. */
export function issuePaths({ checker }: Model, value: unknown): Key[][] | Promise<Key[][]> {
  return andThen(checker['~standard'].validate(value), (result) => {
    const { issues } = result as StandardResult<unknown>;
    if (!issues) return [];
    return issues.length ? Array.from(issues, (issue) => pathOfIssue(issue, value).path.map(toKey)) : [[]];
  }) as Key[][];
}
