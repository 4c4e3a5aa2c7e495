import { define, OPTIONS } from '../builder/create-builder.js';
import { withStep } from '../builder/factory.js';
import { checkStep } from '../builder/steps.js';
import { patchWrite } from '../builder/writes.js';
import { FLAG } from '../errors.js';
import type { Definition, Hook } from '../model.js';
import type { Factory } from '../types/builder.js';
import type { Patch } from '../types/input.js';
import type { Named } from '../types/leaves.js';
import type { BuilderOptions } from '../types/options.js';
import { readOpenApi } from './read/open-api.js';
import { readSchema, type Model } from './read/read-schema.js';
import { fixtureOf } from './sample/fixture.js';
import type { Taste } from './sample/redraw.js';

/** The options of `createBuilder`, and those that say what to generate. */
export interface SchemaOptions extends BuilderOptions {
  /** Uses the schema's examples and defaults, and readable values elsewhere. Default: on for `fromOpenApi` alone. */
  realistic?: boolean | undefined;
  /** Fills the optional keys too, in the top three levels of objects. Default: on for an operation's response alone. */
  optionals?: boolean | undefined;
}

const remedyFor = (caller: string): string =>
  `If the value was generated, give that path a default: ${caller === 'fromSchema()' ? 'fromSchema(schema, defaults)' : 'fromOpenApi(document, name, defaults)'}. ` +
  'If you set it, correct it or wrap it in invalid().';

/**
 * A typed, validated factory with no base to write, from a Zod or ArkType schema, or a Valibot one through
 * `toStandardJsonSchema`. Values are seeded. Optional keys stay absent until written beneath.
 * `defaults` is a patch for every build, for what cannot be generated.
 *
 * @example fromSchema(User, { email: sequence((n) => `user${n}@example.com`) })
 */
export function fromSchema<T>(
  schema: {
    readonly '~standard': { readonly types?: { readonly input: T } | undefined };
  } & ({ readonly '~standard': { readonly jsonSchema: object } } | { readonly _zod: object }),
  defaults?: Patch<Named<T>>,
  options?: SchemaOptions,
): Factory<T>;
/**
 * A validated factory with no base to write, from a plain JSON Schema. Name the type that it describes.
 *
 * @example fromSchema<User>(userJsonSchema)
 */
export function fromSchema<T = Record<string, unknown>>(
  schema: Record<string, unknown> | (object & { readonly '~standard'?: never }),
  defaults?: Patch<Named<T>>,
  options?: SchemaOptions,
): Factory<T>;
export function fromSchema(schema: unknown, defaults?: unknown, options?: SchemaOptions): unknown {
  return factoryOf('fromSchema()', readSchema('fromSchema()', schema), schema, defaults, options, {
    realistic: false,
    optionals: false,
  });
}

/**
 * A validated factory from an OpenAPI 3 or Swagger 2 document. `name` is a component's, or an operation's by method
 * and path or by `operationId`. That means its success response, unless a status or `request` follows. The
 * document is prepared once for all its factories, so it must not change afterwards.
 *
 * @example fromOpenApi<Pet>(document, 'GET /pets/{id}')
 * @example fromOpenApi<NewPet>(document, 'addPet request')
 */
export function fromOpenApi<T = Record<string, unknown>>(
  document: object,
  name: string,
  defaults?: Patch<Named<T>>,
  options?: SchemaOptions,
): Factory<T>;
export function fromOpenApi(
  document: unknown,
  name: unknown,
  defaults?: unknown,
  options?: SchemaOptions,
): unknown {
  const { model, isResponse } = readOpenApi(document, name);
  return factoryOf('fromOpenApi()', model, document, defaults, options, {
    realistic: true,
    optionals: isResponse,
  });
}

/** The check of a generated factory. It knows the model, and the schema or document that this was read from. */
export interface SchemaCheck extends Hook {
  readonly model: Model;
  readonly source: unknown;
}

export function schemaCheckOf({ steps }: Definition): SchemaCheck | undefined {
  return steps.find((step): step is SchemaCheck => 'model' in step);
}

function factoryOf(
  caller: string,
  model: Model,
  source: unknown,
  defaults: unknown,
  options: SchemaOptions | undefined,
  usual: Taste,
): unknown {
  const taste = {
    realistic: options?.realistic ?? usual.realistic,
    optionals: options?.optionals ?? usual.optionals,
    success: model.success,
  };
  const definition = define(caller, fixtureOf(model, taste), options, {
    ...OPTIONS,
    realistic: FLAG,
    optionals: FLAG,
  });
  const writes = defaults === undefined ? [] : [patchWrite(defaults, definition)];
  const check: SchemaCheck = {
    ...checkStep('validate', model.checker, remedyFor(caller)),
    revises: true,
    model,
    source,
  };
  return withStep({ ...definition, writes }, check);
}
