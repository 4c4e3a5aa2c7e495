import { MARK, type Captured, type Meaning } from '../model.js';

/**
 * Makes the value that users put in a fixture. Its public type is a phantom that exists only for the
 * compiler, so this is where the runtime meets those types.
 */
export function generator<Public>(
  name: string,
  meaning: Meaning & { isWhole?: true; isList?: true },
  given?: readonly Captured[],
): Public {
  // The first field is for people: it is what a generator that was never built prints as.
  const owner = { generator: `${name}()`, [MARK]: meaning };
  Object.assign(meaning, { brand: MARK, name, owner, given });
  return owner as Public;
}
