// A date library gives all its values the same locale and time zone, and fills the caches in those as it goes. A copy
// with a locale of its own would be equal to the original only until some other date is formatted.

/** Bundlers rename classes, so each is known by some of its methods. */
const METHODS = {
  momentLocale: ['longDateFormat', 'monthsParse', 'postformat'],
  momentZone: ['_index', 'abbr', 'utcOffset'],
  luxonLocale: ['listingMode', 'redefaultToEN'],
  luxonZone: ['offsetName', 'formatOffset', 'isUniversal'],
};

export function isLibraryState(prototype: object): boolean {
  return Object.values(METHODS).some((names) => names.every((name) => name in prototype));
}
