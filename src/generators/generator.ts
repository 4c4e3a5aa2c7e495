import { MARK, type Mark } from '../model.js';

/**
 * Makes the value that users put in a fixture. Its public type is a phantom that exists only for the
 * compiler, so this is where the runtime meets those types.
 */
export function generator<Public>(name: string, run: NonNullable<Mark['run']>, more?: Partial<Mark>): Public {
  // The first field is for people: it is what a generator that was never built prints as.
  const owner = { generator: `${name}()` };
  return Object.assign(owner, { [MARK]: { brand: MARK, name, owner, run, ...more } }) as Public;
}
