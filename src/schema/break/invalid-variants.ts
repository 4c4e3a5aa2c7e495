import { checkStep } from '../../builder/steps.js';
import { rehearse } from '../../engine/core/journal.js';
import { build } from '../../engine/run.js';
import { refuseArgument } from '../../errors.js';
import { markOf, type Definition } from '../../model.js';
import type { Generated } from '../../types/input.js';
import { schemaCheckOf } from '../from-schema.js';
import { readSchema, type Model } from '../read/read-schema.js';
import { Breaker, refusals, type InvalidVariant } from './breaker.js';

/**
 * For each rule of the schema, one build of the factory that breaks just that rule, as confirmed by the schema.
 * Optional fields, a record's entries and the other members of unions are covered too, up to 1,000 fields.
 * A factory from `fromSchema` or `fromOpenApi` needs no schema. No counter advances.
 *
 * @example test.each(invalidVariants(signUp, SignUp))('refuses $rule at $path', ({ value }) => { … })
 */
export function invalidVariants(factory: Generated<unknown>, schema?: object): InvalidVariant[] {
  const mark = markOf(factory);
  if (mark?.kind !== 'nested')
    return refuseArgument('invalidVariants()', 'a factory or a builder first', factory);
  const definition = { ...mark.definition, writes: [...mark.definition.writes, ...(mark.writes ?? [])] };
  const model = modelFor(definition, schema);
  return new Breaker(model).variantsOf(validValue(definition, model));
}

function modelFor(definition: Definition, schema: unknown): Model {
  const own = schemaCheckOf(definition);
  // One of a document's schemas cannot be read without the others, so it stands for the factory's own.
  if (own && [undefined, own.source, own.model.component].includes(schema)) return own.model;
  return readSchema('invalidVariants()', schema);
}

function validValue(definition: Definition, model: Model): unknown {
  // The schema describes what goes into `parse`; failing that, what comes out of `map`.
  const input = rehearse(() =>
    build({ ...definition, steps: definition.steps.filter(({ kind }) => kind === 'omit') }, []),
  );
  if (!refusals(model, input).length) return input;
  const check = checkStep('validate', model.checker, 'invalidVariants() has to start from a valid fixture.');
  return rehearse(() => build({ ...definition, steps: [...definition.steps, check] }, []));
}
