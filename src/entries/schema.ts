export { fromOpenApi, fromSchema, type SchemaOptions } from '../schema/from-schema.js';
export type { InvalidVariant } from '../schema/break/breaker.js';
export { invalidVariants } from '../schema/break/invalid-variants.js';
// A module that exports a factory has to be able to name its type, even if it imports only from here.
export type { Builder, Chain, Factory } from '../types/builder.js';
