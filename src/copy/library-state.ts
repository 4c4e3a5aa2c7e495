// A date library's values share their locale and time zone, and it fills the caches in those as it goes. A copy
// with a locale of its own would be equal to the original only until some other date is formatted.
import type { Key } from '../paths.js';

/** Bundlers rename classes, so each is known by some of its methods. */
const METHODS = {
  momentLocale: ['longDateFormat', 'monthsParse', 'postformat'],
  momentZone: ['_index', 'abbr', 'utcOffset'],
  luxonLocale: ['listingMode', 'redefaultToEN'],
  luxonZone: ['offsetName', 'formatOffset', 'isUniversal'],
};

export function isLibraryState(prototype: object): boolean {
  return Object.values(METHODS).some((names) => hasAll(prototype, names));
}

/**
 * For a locale or a zone of Luxon's, its fields without the caches. Luxon makes a new one for each date, so these
 * tell whether two are equal. Moment has one of each name.
 */
export function luxonSettingsOf(value: object): [name: string, setting: unknown][] | undefined {
  if (!hasAll(value, METHODS.luxonLocale) && !hasAll(value, METHODS.luxonZone)) return undefined;
  return Object.entries(value).filter(([name]) => !/Cached?$/.test(name));
}

/** Whether a field is one that a Luxon date fills when its weekday or week is first read. */
export function isLuxonCache(holder: object, key: Key): boolean {
  return (key === 'weekData' || key === 'localWeekData') && 'isLuxonDateTime' in holder;
}

function hasAll(value: object, names: readonly string[]): boolean {
  return names.every((name) => name in value);
}
