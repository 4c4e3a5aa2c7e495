// V8 copies an object in one move at a spread that has met at most four shapes. At any other it goes field by
// field, some twenty times slower. So wide objects are dealt out by shape over many spreads, all alike.
import type { Fields } from '../paths.js';

const PAIRS_OF_SITES = 32;
/** Leaves room for shapes that look alike here, and not to V8. */
const MAX_SHAPES = PAIRS_OF_SITES * 3;
const MIN_FIELDS = 8;
/** V8 keeps a wider object as a dictionary, which it never copies in one move. */
export const MAX_SPREAD_FIELDS = 127;

const sites = new Map<number, number>();

/** The spread for an object with these keys. The next one is for its copies, which V8 gives a shape of their own. */
export function siteFor(keys: readonly string[]): number {
  const { length } = keys;
  if (length < MIN_FIELDS || length > MAX_SPREAD_FIELDS) return -1;
  const shape = length * 1024 + keys[0]!.length * 32 + keys[length - 1]!.length;
  if (sites.size < MAX_SHAPES && !sites.has(shape)) sites.set(shape, (sites.size % PAIRS_OF_SITES) * 2 + 1);
  return sites.get(shape) ?? -1;
}

/** `{ ...o }`, whatever the site. */
export function spreadAt(site: number, o: object): Fields {
  // Stryker disable ConditionalExpression: a case that falls through to the next gives the same.
  // prettier-ignore
  switch (site) {
    case 1: return { ...o };  case 2: return { ...o };  case 3: return { ...o };  case 4: return { ...o };
    case 5: return { ...o };  case 6: return { ...o };  case 7: return { ...o };  case 8: return { ...o };
    case 9: return { ...o };  case 10: return { ...o }; case 11: return { ...o }; case 12: return { ...o };
    case 13: return { ...o }; case 14: return { ...o }; case 15: return { ...o }; case 16: return { ...o };
    case 17: return { ...o }; case 18: return { ...o }; case 19: return { ...o }; case 20: return { ...o };
    case 21: return { ...o }; case 22: return { ...o }; case 23: return { ...o }; case 24: return { ...o };
    case 25: return { ...o }; case 26: return { ...o }; case 27: return { ...o }; case 28: return { ...o };
    case 29: return { ...o }; case 30: return { ...o }; case 31: return { ...o }; case 32: return { ...o };
    case 33: return { ...o }; case 34: return { ...o }; case 35: return { ...o }; case 36: return { ...o };
    case 37: return { ...o }; case 38: return { ...o }; case 39: return { ...o }; case 40: return { ...o };
    case 41: return { ...o }; case 42: return { ...o }; case 43: return { ...o }; case 44: return { ...o };
    case 45: return { ...o }; case 46: return { ...o }; case 47: return { ...o }; case 48: return { ...o };
    case 49: return { ...o }; case 50: return { ...o }; case 51: return { ...o }; case 52: return { ...o };
    case 53: return { ...o }; case 54: return { ...o }; case 55: return { ...o }; case 56: return { ...o };
    case 57: return { ...o }; case 58: return { ...o }; case 59: return { ...o }; case 60: return { ...o };
    case 61: return { ...o }; case 62: return { ...o }; case 63: return { ...o }; case 64: return { ...o };
    default: return { ...o };
  }
}
