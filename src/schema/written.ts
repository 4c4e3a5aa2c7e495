import type { Written } from '../model.js';
import { toKey, type Key } from '../paths.js';

export function writtenAt(written: Written, path: readonly Key[]): Written | undefined {
  let place: Written | undefined = written;
  for (const key of path) {
    const part: Written | undefined = place.parts.get(toKey(key));
    if (!part) return place.replaces ? place : undefined;
    place = part;
  }
  return place;
}
