import type { Fields, Key } from '../paths.js';
import { copyLiteral } from './shallow.js';
import type { Link, Template } from './template.js';

/** Engines leave very long functions unoptimised, so the code is cut into pieces of this many values. */
const VALUES_PER_FUNCTION = 600;
/** Past this, the code would take more time and memory than it saves. */
const MAX_VALUES = 100_000;

type Piece = (objects: Fields[]) => void;

let isForbidden = false;

/**
 * Turns a template into code that makes its objects from literals. The user's values reach that code
 * through the array `c`, never as text; string keys enter it escaped. Gives nothing where code
 * generation is forbidden or the template is too large.
 */
export function compile({ shapes, links }: Template): (() => Fields[]) | undefined {
  if (isForbidden) return undefined;
  const constants: unknown[] = [];
  const constant = (value: unknown): string => `c[${constants.push(value) - 1}]`;
  const sources = [''];
  let values = 0;
  const emit = (statement: string, size: number): void => {
    const piece = Math.floor((values += size) / VALUES_PER_FUNCTION);
    sources[piece] = `${sources[piece] ?? ''}${statement};`;
  };

  const linksFrom = shapes.map(() => new Map<Key, Link>());
  for (const link of links) linksFrom[link.from]!.set(link.key, link);

  // Children come after their parents, so going backwards lets most links be part of a literal.
  for (let index = shapes.length - 1; index >= 0 && values < MAX_VALUES; index--) {
    const { sample, copy } = shapes[index]!;
    const unwritten = linksFrom[index]!;
    const keys: (string | number)[] = Array.isArray(sample) ? [...sample.keys()] : Object.keys(sample);
    if (copy !== copyLiteral || keys.length > VALUES_PER_FUNCTION) {
      emit(`o[${index}]=${constant(copy)}(${constant(sample)})`, 1);
      continue;
    }
    const fields = keys.map((key) => {
      const to = unwritten.get(key)?.to ?? 0;
      const value = to > index && unwritten.delete(key) ? `o[${to}]` : constant(sample[key]);
      if (typeof key === 'number') return value;
      // Written plainly, `__proto__` would set the prototype of the literal.
      return `${key === '__proto__' ? `[${quote(key)}]` : quote(key)}:${value}`;
    });
    emit(
      `o[${index}]=${Array.isArray(sample) ? `[${fields.join()}]` : `{${fields.join()}}`}`,
      keys.length + 1,
    );
  }
  for (const unwritten of linksFrom) {
    for (const { from, key, to } of unwritten.values()) emit(`o[${from}][${constant(key)}]=o[${to}]`, 1);
  }
  if (values >= MAX_VALUES) return undefined;

  try {
    const pieces = sources.flatMap(
      (source) => new Function('c', `return o=>{${source}}`)(constants) as Piece,
    );
    return () => {
      const objects = new Array<Fields>(shapes.length);
      for (const piece of pieces) piece(objects);
      return objects;
    };
  } catch {
    // Asking again would only add to the page's policy violation reports.
    isForbidden = true;
    return undefined;
  }
}

function quote(key: string): string {
  return JSON.stringify(key).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}
