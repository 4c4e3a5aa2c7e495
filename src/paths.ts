/** One step of a path. List positions are numbers. */
export type Key = string | number | symbol;

/** Any object, seen as a set of fields. */
export type Fields = Record<Key, unknown>;

/**
 * Stands for every item of a list in a path.
 *
 * @example order().with.lines[each].qty(0)
 */
export const each: unique symbol = Symbol.for('deepwith.each');

/** How many levels deep a fixture may be. */
export const MAX_DEPTH = 1000;

/** Property names arrive as strings: this turns `'2'` into `2` and leaves the rest. */
export function toKey(name: Key): Key {
  if (typeof name !== 'string') return name;
  const first = name.charCodeAt(0);
  return first >= 48 && first <= 57 && /^(0|[1-9]\d{0,8})$/.test(name) ? +name : name;
}

/** Writes a path as it would be typed: `lines[2].qty`, `headers["content-type"]`. */
export function formatPath(path: readonly Key[]): string {
  let text = '';
  for (const name of path) {
    const key = toKey(name);
    if (key === each) text += '[each]';
    else if (typeof key !== 'string') text += `[${String(key)}]`;
    else if (/^[A-Za-z_$][\w$]*$/.test(key)) text += text ? `.${key}` : key;
    else text += `[${JSON.stringify(key)}]`;
  }
  return text;
}

export function startsWith(path: readonly Key[], prefix: readonly Key[]): boolean {
  return prefix.length <= path.length && prefix.every((key, at) => toKey(key) === toKey(path[at]!));
}

/** A path with its list positions left out, which all items of a list have in common. */
export function patternOf(path: readonly Key[]): string {
  return path.map((key) => (key === each || typeof toKey(key) === 'number' ? '' : String(key))).join('.');
}

/** The keys of a JSON Pointer, such as `/lines/2/qty`. */
export function parsePointer(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}
