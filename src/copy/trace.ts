import type { Fail } from '../errors.js';
import { markOf } from '../model.js';
import { MAX_DEPTH, type Key } from '../paths.js';
import { isObject, ownKeys } from '../values.js';
import { membersOf, setMembers } from './builtins.js';
import { isAllFields, isCollection, kindOf, SHARED } from './kinds.js';
import { copyLiteral, copyShallow, copyShell, fieldKeys } from './shallow.js';
import { Link, Shape, Template } from './template.js';

export interface TraceOptions {
  readonly fail: Fail;
  /** Objects to leave as they are. */
  readonly keep?: ((value: object) => boolean) | undefined;
  /** Objects to take apart anew at each place where they stand. */
  readonly separate?: ReadonlySet<object>;
}

/** An object that was found, and the way to it. */
export interface Found {
  readonly source: object;
  readonly parent: Found | undefined;
  /** Missing for the members of a Map or Set, which no path leads to. */
  readonly key: Key | undefined;
  readonly depth: number;
}

const MAX_SEPARATE = 100_000;

/** Takes a value apart, breadth first, so that depth means the shortest path even in a dense graph. */
export function trace(root: unknown, { fail, keep, separate }: TraceOptions): [Template, Found[]] {
  const found: Found[] = [{ source: [root], parent: undefined, key: undefined, depth: -1 }];
  const indexes = new Map<object, number>();
  const template = new Template();
  const { shapes, links, holes, memberships } = template;
  let from = 0;

  function visit(key: Key, value: unknown): unknown {
    if (!isObject(value) && typeof value !== 'function') return value;
    if (keep?.(value)) return value;
    const parent = found[from]!;
    const mark = markOf(value);
    if (mark) {
      const [path, inCollection] = pathTo(parent, key);
      if (mark.uncalled) {
        fail(
          'UNCALLED_PATH',
          `${mark.uncalled} is a path, not a value. Call it, as in ${mark.uncalled}(…).`,
          path,
        );
      }
      if ((mark.owner ?? value) !== value) {
        const remedy = 'Spread what build() returns, or change fields through with or a patch.';
        fail('INVALID_ARGUMENT', `A factory, a builder or a generator cannot be spread. ${remedy}`, path);
      }
      if (inCollection) {
        const remedy = 'Make the whole collection in perBuild(), from built values.';
        fail('INVALID_ARGUMENT', `A Map or Set cannot hold a generator or a builder. ${remedy}`, path);
      }
      holes.push({ from, key, mark });
      return null;
    }
    if (typeof value === 'function' || kindOf(value) === SHARED) return value;
    let to = indexes.get(value);
    if (to === undefined || separate?.has(value)) {
      if (parent.depth >= MAX_DEPTH || found.length - indexes.size > MAX_SEPARATE + memberships.length) {
        const cause =
          parent.depth < MAX_DEPTH ? 'Its generators repeat too often' : 'It nests over 1,000 levels';
        fail('TOO_DEEP', `${cause}. Flatten it, or share it with ref().`, pathTo(parent, key)[0]);
      }
      to = found.push({ source: value, parent, key, depth: parent.depth + 1 }) - 1;
      indexes.set(value, to);
    } else {
      template.shares = true;
    }
    links.push(new Link(from, key, to));
    return null;
  }

  for (; from < found.length; from++) {
    const parent = found[from]!;
    const { source } = parent;
    if (!from || isLiteral(source)) {
      const sample = copyLiteral(source);
      const keys = Array.isArray(sample) ? undefined : Object.keys(sample);
      Object.values(sample).forEach((value, at) => {
        const key = keys ? keys[at]! : at;
        if (value && visit(key, value) === null) sample[key] = null;
      });
      shapes.push(new Shape(sample, copyLiteral));
      continue;
    }
    const kind = kindOf(source);
    const sample = copyShallow(source, visit);
    shapes.push(new Shape(sample, fieldKeys(sample).length ? copyShallow : copyShell));
    template.irregular ||= isAllFields(kind);
    if (isCollection(kind)) {
      const members = { source: membersOf(source, kind.name), parent, key: undefined, depth: parent.depth };
      memberships.push({ from, to: found.push(members) - 1, name: kind.name });
      setMembers(sample, kind.name, []);
    }
  }
  return [template, found];
}

/** Whether this is a dense array or a plain object of this realm, with ordinary string-keyed fields only. */
function isLiteral(source: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(source);
  if (prototype === Array.prototype && Array.isArray(source)) {
    const keys = ownKeys(source);
    return keys[source.length] === 'length' && keys.length === source.length + 1;
  }
  if (prototype !== Object.prototype) return false;
  for (const key of ownKeys(source)) {
    const field = Object.getOwnPropertyDescriptor(source, key)!;
    if (!field.enumerable || field.writable === undefined || typeof key === 'symbol') return false;
  }
  return true;
}

function pathTo(holder: Found, key: Key): [path: Key[], inCollection: boolean] {
  let reversed = [key];
  let inCollection = false;
  for (let step = holder; step.parent; step = step.parent) {
    if (step.key === undefined) [reversed, inCollection] = [[], true];
    else reversed.push(step.key);
  }
  return [reversed.reverse().slice(1), inCollection];
}
