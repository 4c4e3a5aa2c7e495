import { deserialize, serialize } from '@ungap/structured-clone';
import cloneDeep from 'lodash-es/cloneDeep.js';
import { copyValue } from '../copy/capture.js';
import type { CloneStrategy } from '../types/options.js';

/** The ready-made values for the `clone` option of `createBuilder`. */
export interface CloneStrategies {
  /** The default: keeps classes, accessors, symbols and cycles, and shares what cannot be copied. */
  readonly builtin: CloneStrategy;
  /** Lodash's `cloneDeep`. */
  readonly lodash: CloneStrategy;
  /** The platform's `structuredClone`, or the polyfill where there is none. Throws on functions. */
  readonly structured: CloneStrategy;
  /** `@ungap/structured-clone`, even where the platform has its own. Throws on functions. */
  readonly polyfill: CloneStrategy;
  /** A round trip through JSON: what would arrive over the wire. */
  readonly json: CloneStrategy;
}

// The package's default export would hand over to the native function.
const polyfill: CloneStrategy = (value) => deserialize(serialize(value)) as typeof value;

/**
 * The ready-made values for the `clone` option.
 *
 * @example createBuilder(base, { clone: cloneStrategies.json })
 */
export const cloneStrategies: CloneStrategies = Object.freeze<CloneStrategies>({
  builtin: (value) => copyValue(value),
  lodash: (value) => cloneDeep(value),
  structured: (value) => (typeof structuredClone === 'function' ? structuredClone(value) : polyfill(value)),
  polyfill,
  json(value) {
    const text = JSON.stringify(value) as string | undefined;
    return (text === undefined ? undefined : JSON.parse(text)) as typeof value;
  },
});
