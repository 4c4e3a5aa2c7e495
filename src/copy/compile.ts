import type { Fields } from '../paths.js';
import type { Template } from './template.js';

/** Past this many objects, the code would take more time and memory than it saves. */
const MAX_OBJECTS = 2000;
const MAX_CONSTRUCTED_FIELDS = 128;

let isForbidden = false;

/**
 * Turns a template into code. The user's values reach it through its arguments, never as text, and keys enter
 * it escaped. Gives nothing where code generation is forbidden or the template is too large.
 *
 * Each object gets a spread of its own, which is quick to compile: an engine copies in one move where a spread
 * has seen only one shape. Or it gets a constructor, which takes thousands of runs to pay and is faster still.
 * A literal would be as fast, until V8 decides to make its objects in the old generation.
 */
export function compile(template: Template, constructs: boolean): (() => Fields[]) | undefined {
  const { samples, edges, holes, oddities } = template;
  if (isForbidden || samples.length > MAX_OBJECTS) return undefined;
  const isLiteral = (at: number): boolean => !oddities?.copiers[at] && !Array.isArray(samples[at]);
  const children = samples.map(() => new Map<string, string>());
  const joins: string[] = [];
  edges.forEach(({ from, key, to }, at) => {
    const name = typeof key === 'symbol' ? `l[${at}].key` : quote(key);
    // Children come after their parents, so going backwards lets most edges be made on the spot.
    if (to > from && isLiteral(from) && key !== '__proto__') children[from]!.set(name, `o${to}`);
    else joins.push(`o${from}[${name}]=o${to};`);
  });

  let setUp = '';
  const copies = samples.map((sample, at) => {
    if (!isLiteral(at))
      return oddities?.copiers[at] ? `o${at}=c[${at}](s[${at}])` : `o${at}=s[${at}].slice()`;
    const joined = children[at]!;
    const keys = Object.keys(sample);
    // Assigning a key such as `__proto__` would reach the prototype.
    if (!constructs || keys.length > MAX_CONSTRUCTED_FIELDS || keys.some((key) => key in Object.prototype))
      return `o${at}={...s[${at}]${[...joined].map(([name, child]) => `,${name}:${child}`).join('')}}`;
    const fields = keys.map(quote).map((name, index) => {
      // The optimiser builds a `const` into the code, where it would read a field every time.
      if (!joined.has(name)) setUp += `const k${at}_${index}=s[${at}][${name}];`;
      return `this[${name}]=${joined.get(name) ?? `k${at}_${index}`}`;
    });
    const given = [...new Set(joined.values())].join();
    // Debuggers show the name of an object's constructor.
    setUp += `const C${at}=function Object(${given}){${fields.join(';')}};C${at}.prototype=Object.prototype;`;
    return `o${at}=new C${at}(${given})`;
  });
  // Without holes or oddities, nobody asks for any object but the first.
  const wanted = holes || oddities ? samples.map((_, at) => `o${at}`) : ['o0'];
  try {
    const code = `${setUp}return()=>{const ${copies.reverse().join()};${joins.join('')}return[${wanted.join()}]}`;
    return new Function('s', 'c', 'l', code)(samples, oddities?.copiers, edges) as () => Fields[];
  } catch {
    // Asking again would only add to the page's policy violation reports.
    isForbidden = true;
    return undefined;
  }
}

function quote(key: string | number): string {
  return JSON.stringify(key).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}
