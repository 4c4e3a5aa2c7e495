import type { Fields, Key } from '../paths.js';
import type { Template } from './template.js';

/** Past this many objects, the code would take more time and memory than it saves. */
const MAX_OBJECTS = 2000;

let isForbidden = false;

/**
 * Turns a template into code that has a spread of its own for each object. An engine copies an object in one
 * move where a spread has only ever seen one shape, and field by field otherwise. The user's values reach the
 * code through its arguments, never as text, and keys enter it escaped.
 * Gives nothing where code generation is forbidden or the template is too large.
 */
export function compile({ samples, links, oddities }: Template): (() => Fields[]) | undefined {
  if (isForbidden || samples.length > MAX_OBJECTS) return undefined;
  const copies = samples.map((sample, at) => {
    if (oddities?.copiers[at]) return `c[${at}](s[${at}])`;
    return Array.isArray(sample) ? `s[${at}].slice()` : `{...s[${at}]}`;
  });
  const keyOf = (key: Key, at: number): string => (typeof key === 'symbol' ? `l[${at}].key` : quote(key));
  const joins = links.map(({ from, key, to }, at) => `o[${from}][${keyOf(key, at)}]=o[${to}];`);
  try {
    const code = `return()=>{const o=[${copies.join()}];${joins.join('')}return o}`;
    return new Function('s', 'c', 'l', code)(samples, oddities?.copiers, links) as () => Fields[];
  } catch {
    // Asking again would only add to the page's policy violation reports.
    isForbidden = true;
    return undefined;
  }
}

function quote(key: string | number): string {
  return JSON.stringify(key).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}
