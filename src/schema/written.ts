import { kindOf, PLAIN } from '../copy/kinds.js';
import type { PartWrite } from '../model.js';
import type { Key } from '../paths.js';
import { hasOwn, isObject } from '../values.js';
import { startsWith } from './trees.js';

/** What the writes that wait for a generator will do at one path beneath it. */
export interface Written {
  /** What is generated there will be thrown away. */
  readonly replaces: boolean;
  /** The new value, where it is a primitive. */
  readonly primitive?: { readonly value: unknown };
}

export function writtenAt(writes: readonly PartWrite[], path: readonly Key[]): Written | undefined {
  let written: Written | undefined;
  for (const { write, at } of writes) {
    if (write.kind === 'remove' || write.kind === 'mergeUnder') continue;
    const own = write.path.slice(at);
    if (!startsWith(path, own)) {
      if (startsWith(own, path)) written ??= { replaces: false };
    } else if (write.kind === 'set') {
      written = replacedBy(write.value, own.length === path.length);
    } else if (write.kind === 'patchDraft' || write.kind === 'mergeOver') {
      written = inPatch(write.value, path.slice(own.length)) ?? written;
    } else if (own.length === path.length) {
      written ??= { replaces: false };
    }
  }
  return written;
}

/** The keys, one level down, that the writes name. */
export function writtenKeys(writes: readonly PartWrite[]): string[] {
  return writes.flatMap(({ write: { kind, path, value }, at }) => {
    if (at < path.length) return typeof path[at] === 'symbol' ? [] : [String(path[at])];
    return kind === 'patchDraft' && isObject(value) && kindOf(value) === PLAIN ? Object.keys(value) : [];
  });
}

function inPatch(patch: unknown, [key, ...rest]: readonly Key[]): Written | undefined {
  if (!isObject(patch) || kindOf(patch) !== PLAIN) return replacedBy(patch, key === undefined);
  if (key === undefined) return { replaces: false };
  return hasOwn(patch, key) ? inPatch(patch[key], rest) : undefined;
}

function replacedBy(value: unknown, isExact: boolean): Written {
  return isExact && !isObject(value) ? { replaces: true, primitive: { value } } : { replaces: true };
}
