export { compareCloneStrategies, type CloneComparison } from '../clone/compare.js';
export type { CloneLoss } from '../clone/losses.js';
export { cloneStrategies } from '../clone/strategies.js';
