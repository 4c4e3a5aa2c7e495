export { fromSchema } from '../schema/from-schema.js';
export { invalidVariants, type InvalidVariant } from '../schema/invalid-variants.js';
// A module that exports a factory has to be able to name its type, even if it imports only from here.
export type { Builder, Chain, Factory } from '../types/builder.js';
