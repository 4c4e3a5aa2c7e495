import type { Fields, Key } from '../paths.js';
import { copyLiteral } from './shallow.js';
import type { Link, Template } from './template.js';

/** Engines leave very long functions unoptimised, so the code is cut into pieces of this many values. */
const VALUES_PER_PIECE = 600;
/** Past this, the code would take more time and memory than it saves. */
const MAX_VALUES = 100_000;

type Piece = (objects: Fields[]) => void;

let isForbidden = false;

/**
 * Turns a template into code, with a constructor of plain objects for each of its objects. Literals would be
 * as fast, until V8 decides to make a literal's objects in its old generation; then they are ten times slower.
 * The user's values reach the code through the array `c`, never as text, and keys enter it escaped.
 * Gives nothing where code generation is forbidden or the template is too large.
 */
export function compile({ shapes, links }: Template): (() => Fields[]) | undefined {
  if (isForbidden) return undefined;
  const constants: unknown[] = [];
  const sources: { setUp: string; body: string }[] = [];
  let setUp = '';
  let values = 0;
  // The optimiser builds a `const` into the code, where it would read an array's item every time.
  const constant = (value: unknown): string => {
    const index = constants.push(value) - 1;
    setUp += `const k${index}=c[${index}];`;
    return `k${index}`;
  };
  /** Adds a statement to a piece, with the set-up that has been gathered for it. */
  const emit = (statement: string, size = 1): void => {
    const source = (sources[Math.floor((values += size) / VALUES_PER_PIECE)] ??= { setUp: '', body: '' });
    source.setUp += setUp;
    source.body += `${statement};`;
    setUp = '';
  };

  const linksFrom = shapes.map(() => new Map<Key, Link>());
  for (const link of links) linksFrom[link.from]!.set(link.key, link);

  // Children come after their parents, so going backwards lets constructors make most links.
  for (let index = shapes.length - 1; index >= 0 && values < MAX_VALUES; index--) {
    const { sample, copy } = shapes[index]!;
    const keys = copy === copyLiteral && !Array.isArray(sample) ? Object.keys(sample) : undefined;
    // Assigning a key such as `__proto__` would reach the prototype.
    if (!keys || keys.length > VALUES_PER_PIECE || keys.some((key) => key in Object.prototype)) {
      const isList = copy === copyLiteral && Array.isArray(sample);
      emit(
        `o[${index}]=${isList ? `${constant(sample)}.slice()` : `${constant(copy)}(${constant(sample)})`}`,
      );
      continue;
    }
    const unwritten = linksFrom[index]!;
    const fields = keys.map((key) => {
      const to = unwritten.get(key)?.to ?? 0;
      return `this[${quote(key)}]=${to > index && unwritten.delete(key) ? `o[${to}]` : constant(sample[key])}`;
    });
    // Debuggers show the name of an object's constructor.
    setUp += `const C${index}=function Object(o){${fields.join(';')}};C${index}.prototype=Object.prototype;`;
    emit(`o[${index}]=new C${index}(o)`, keys.length + 1);
  }
  for (const unwritten of linksFrom) {
    for (const { from, key, to } of unwritten.values()) emit(`o[${from}][${constant(key)}]=o[${to}]`);
  }
  if (values >= MAX_VALUES) return undefined;

  try {
    const pieces = sources.flatMap(
      (source) => new Function('c', `${source.setUp}return o=>{${source.body}}`)(constants) as Piece,
    );
    const samples = shapes.map(({ sample }) => sample);
    return () => {
      // A list of the right length that is no literal either.
      const objects = samples.slice();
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
