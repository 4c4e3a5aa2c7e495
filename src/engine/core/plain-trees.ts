// The shortcut for a factory as it comes over from Fishery: a function for its base, and a patch. Both are nearly
// always plain trees, which one pass can copy and merge. It gives up on all that the general way treats apart.
import { isTemplate } from '../../copy/capture.js';
import { isAlwaysShared } from '../../copy/live.js';
import { copyOf } from '../../copy/replicate.js';
import { isSaved } from '../../copy/saved-rows.js';
import { deeperFieldsOf, hasItemsOnly } from '../../copy/shallow.js';
import { Template } from '../../copy/template.js';
import { markOf, type Write } from '../../model.js';
import type { Fields } from '../../paths.js';
import { defineField, hasOwn, isObject, isReference, type Callback } from '../../values.js';
import { BaseContext } from './context.js';
import { nextBuildNumber } from './counters.js';
import { Origin, type Scope } from './state.js';
import { fromRoot } from './writes/replay.js';

/** Beyond this many objects the general way is as fast. It also keeps the recursion and the search of `seen` short. */
const MAX_OBJECTS = 48;
const NOT_PLAIN = Symbol('not plain');

/** The build, or nothing. If it gives up after the base has run, it leaves the origin and the result in the scope. */
export function buildPlainTree(scope: Scope, writes: readonly Write[]): Fields | undefined {
  const { base, counters, afterBuild, steps, strict, freeze, clone, writes: own } = scope.definition;
  if (typeof base !== 'function' || afterBuild.length || steps.length || strict || freeze || clone) return;
  if (own.length || writes.length > 1 || !writes.every(isPlainPatch)) return;

  const origin = new Origin(scope, counters, nextBuildNumber(counters), strict, clone, undefined);
  scope.origin = origin;
  const result = (base as Callback)(new BaseContext(origin, () => fromRoot(writes, origin)));
  const built = copyPlain(result, []);
  if (isRecord(built))
    return writes[0] ? mergeInto(built, copyOf(writes[0].value as Template) as Fields) : built;
  scope.baseResult = [result];
}

/** Captures a patch for one use, with the whole copy as its only sample. Nothing, unless it is a plain tree. */
export function capturePlainTree(patch: unknown): Template | undefined {
  const copy = copyPlain(patch, []);
  if (!isRecord(copy)) return undefined;
  const template = new Template();
  template.samples.push([copy] as unknown as Fields);
  template.sources = template.samples;
  return template;
}

function isPlainPatch({ kind, path, value }: Write): boolean {
  if (kind !== 'patch' || path.length || !isTemplate(value) || value.holes || value.oddities) return false;
  return !Array.isArray(value.samples[1]);
}

function isRecord(value: unknown): value is Fields {
  return isObject(value) && Object.getPrototypeOf(value) === Object.prototype;
}

function mergeInto(built: Fields, patch: Fields): Fields {
  for (const key of Object.keys(patch)) {
    const value = patch[key];
    if (!hasOwn(built, key)) defineField(built, key, value);
    else if (isRecord(value) && isRecord(built[key])) mergeInto(built[key], value);
    else built[key] = value;
  }
  return built;
}

function copyPlain(value: unknown, seen: object[]): unknown {
  if (!isReference(value)) return value;
  if (isAlwaysShared(value, true)) return NOT_PLAIN;
  if (typeof value === 'function') return markOf(value) ? NOT_PLAIN : value;
  if (seen.includes(value) || seen.push(value) > MAX_OBJECTS) return NOT_PLAIN;
  // Vue's reactive values look plain, but for this key.
  if (value.__v_raw !== undefined || isSaved(value)) return NOT_PLAIN;

  const prototype: unknown = Object.getPrototypeOf(value);
  if (Array.isArray(value)) return prototype === Array.prototype ? copyItems(value, seen) : NOT_PLAIN;
  if (prototype === Object.prototype) return copyFields(value, seen);
  return prototype === Date.prototype && !Reflect.ownKeys(value).length ? copyDate(value) : NOT_PLAIN;
}

function copyItems(list: unknown[], seen: object[]): unknown {
  if (!hasItemsOnly(list)) return NOT_PLAIN;
  const copy = list.map((item) => copyPlain(item, seen));
  return copy.includes(NOT_PLAIN) ? NOT_PLAIN : copy;
}

/** A generator is no plain object here, since it has a symbol key. */
function copyFields(record: Fields, seen: object[]): unknown {
  const deeper = deeperFieldsOf(record);
  if (!deeper) return NOT_PLAIN;
  const copy = { ...record };
  for (const name of deeper) {
    copy[name] = copyPlain(copy[name], seen);
    if (copy[name] === NOT_PLAIN) return NOT_PLAIN;
  }
  return copy;
}

function copyDate(date: object): unknown {
  try {
    return new Date(Date.prototype.getTime.call(date));
  } catch {
    // It is a Proxy, or only inherits from Date.
    return NOT_PLAIN;
  }
}
