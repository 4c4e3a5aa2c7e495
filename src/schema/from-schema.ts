import { define } from '../builder/create-builder.js';
import { withStep } from '../builder/factory.js';
import { checkStep } from '../builder/steps.js';
import { patchWrite } from '../builder/writes.js';
import type { Factory } from '../types/builder.js';
import type { Patch } from '../types/input.js';
import type { BuilderOptions } from '../types/options.js';
import { fixtureOf } from './fixture.js';
import { readSchema } from './read-schema.js';

const REMEDY =
  'If the value was generated, give that path a default: fromSchema(schema, defaults). ' +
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
    readonly '~standard': { readonly types?: { readonly input: T } | undefined; readonly jsonSchema: object };
  },
  defaults?: NoInfer<Patch<T>>,
  options?: BuilderOptions,
): Factory<T>;
/**
 * A validated factory with no base to write, from a plain JSON Schema. Name the type that it describes.
 *
 * @example fromSchema<User>(userJsonSchema)
 */
export function fromSchema<T = Record<string, unknown>>(
  schema: Record<string, unknown> | (object & { readonly '~standard'?: never }),
  defaults?: NoInfer<Patch<T>>,
  options?: BuilderOptions,
): Factory<T>;
export function fromSchema(schema: unknown, defaults?: unknown, options?: BuilderOptions): unknown {
  const model = readSchema('fromSchema()', schema);
  const definition = define('fromSchema()', fixtureOf(model), options);
  const writes = defaults === undefined ? [] : [patchWrite(defaults, definition)];
  return withStep({ ...definition, writes }, checkStep('validate', model.checker, REMEDY));
}
