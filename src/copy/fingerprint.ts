import { raise } from '../errors.js';
import { type Captured, type Mark, type Write } from '../model.js';
import type { Fields } from '../paths.js';
import { entryOf, isObject } from '../values.js';
import { stateOf } from './builtins.js';
import { capture, isTemplate } from './capture.js';
import { isAllFields, kindOf, SHARED } from './kinds.js';
import { isLuxonCache, luxonSettingsOf } from './library-state.js';
import { sharingOf } from './live.js';
import { fieldKeys } from './shallow.js';

const ids = new WeakMap<object, number>();
const firstContents = new WeakMap<object, string>();
let count = 0;

/** A text that equal values have in common. Functions go by their source, so two closures of one function do too. */
export function fingerprint(value: unknown): string {
  return ofCaptured(capture(value));
}

export function ofCaptured(captured: Captured): string {
  if (!isTemplate(captured)) return ofLeaf(captured);
  const { samples, edges, holes = [] } = captured;
  // A filled cache is left out, and the other objects are numbered as if it were not there.
  const caches = new Set(
    edges.filter(({ from, key }) => isLuxonCache(samples[from]!, key)).map(({ to }) => to),
  );
  const kept = [...samples.keys()].filter((at) => !caches.has(at));
  const numbers = new Map(kept.map((at, number) => [at, number]));
  return JSON.stringify([
    kept.map((at) => ofSample(samples[at]!)),
    edges.flatMap(({ from, key, to }) =>
      caches.has(to) ? [] : [[numbers.get(from), String(key), numbers.get(to)]],
    ),
    holes.map(({ from, key, mark }) => [numbers.get(from), String(key), ofMark(mark)]),
  ]);
}

function ofSample(sample: Fields): unknown {
  const kind = kindOf(sample);
  const { name } = kind;
  const fields = fieldKeys(sample).flatMap((key) => {
    const field = Object.getOwnPropertyDescriptor(sample, key)!;
    // A platform keeps its own internals under symbols, and each copy has new ones.
    const isInternal = typeof key === 'symbol' && !isAllFields(kind) && isObject(field.value);
    return isInternal ? [] : [String(key), ofLeaf(field.get ?? field.value)];
  });
  // A form's files have no text to go by.
  if (name === 'FormData') (sample as unknown as FormData).forEach((value) => fields.push(ofLeaf(value)));
  return [name, stateOf(sample, name), fields];
}

function ofLeaf(value: unknown): string {
  if (!isObject(value)) return `${typeof value} ${String(value)}`;
  // A schema or a mock may be made anew at each use of a trait. It goes by what it first held, since use fills its caches.
  const canBeCopied = kindOf(value) !== SHARED;
  if (canBeCopied && sharingOf(value) === 'lent')
    return entryOf(firstContents, value, () => ofCaptured(capture(value, raise, { copiesLent: 'all' })));
  const settings = !canBeCopied && luxonSettingsOf(value);
  if (settings) return `${ofIdentity(Object.getPrototypeOf(value) as object)} ${fingerprint(settings)}`;
  // All else that is not copied is equal only to itself.
  return ofIdentity(value);
}

function ofIdentity(value: object): string {
  if (!ids.has(value)) {
    count++;
    ids.set(value, count);
  }
  return `object ${ids.get(value)}`;
}

/** A trait makes its generators and builders anew at each use, so they go by what they were given. */
export function ofMark(mark: Mark): unknown {
  if ('definition' in mark) {
    const ofWrite = ({ kind, path, value }: Write): unknown => [kind, path.map(String), ofCaptured(value)];
    return [mark.definition.counters.id, [...mark.definition.writes, ...(mark.writes ?? [])].map(ofWrite)];
  }
  if (mark.kind === 'ref') return isObject(mark.value) ? ofIdentity(mark.value) : ofLeaf(mark.value);
  if ('values' in mark) return [mark.name, mark.values.map(ofCaptured)];
  return [mark.name, ('value' in mark ? [mark.value] : mark.given)?.map(ofCaptured)];
}
