export { resetBuilders } from './engine/core/counters.js';
export {
  createBuilder,
  createBuilder as default,
  createPartialBuilder,
  createStrictBuilder,
} from './builder/create-builder.js';
export { mergeBuilders } from './builder/merge-builders.js';
export { BuilderError, type BuilderErrorCode } from './errors.js';
export { cycle, oneOf, union } from './generators/choices.js';
export { derive, perBuild, sequence } from './generators/computed.js';
export { append, invalid, patch, ref, replace } from './generators/edits.js';
export { listOf, nullable, optional, required } from './generators/presence.js';
export { random } from './generators/random.js';
export { belongsTo, unique } from './generators/rows.js';
export { each } from './paths.js';
export type { BaseContext, NameTheFactorysTypeOrAnnotateThisParameter } from './types/base.js';
export type { Builder, Chain, Factory, IBuilder } from './types/builder.js';
export type { Appending, Generated, Input, Optional, Patch, Patching, Resolved } from './types/input.js';
export type { Merged } from './types/merge.js';
export type { BuildContext, BuilderOptions, CloneStrategy, ResetOptions } from './types/options.js';
export type { Part } from './types/part.js';
export type { StrictBuilder, StrictFactory, StrictStart } from './types/strict.js';
