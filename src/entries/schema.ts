export { fromSchema } from '../schema/from-schema.js';
export { invalidVariants, type InvalidVariant } from '../schema/invalid-variants.js';
