import { raise } from '../errors.js';
import { MARK, type Mark } from '../model.js';
import { formatPath, toKey, type Key } from '../paths.js';
import { INSPECT } from '../values.js';

export type Verb = 'with' | 'without';

/** What a path belongs to. Calling the path hands it the write. */
export interface PathOwner {
  readonly name: string | undefined;
  record(verb: Verb, path: Key[], value: unknown): unknown;
}

// Node prints a Proxy by looking at its target, past the traps.
const TARGET = Object.assign(() => {}, {
  [INSPECT](this: unknown): string {
    return String(this);
  },
});

/**
 * One step of a path, and the handler of its Proxy. All paths share one target and one set of traps;
 * the state is on the handler because a callable target per step would cost more than the write itself.
 */
class PathStep implements ProxyHandler<object> {
  constructor(
    private readonly owner: PathOwner,
    private readonly verb: Verb,
    private readonly parent: PathStep | undefined,
    private readonly key: Key,
    private readonly depth: number,
  ) {}

  get(_: object, key: string | symbol): unknown {
    if (typeof key === 'symbol') {
      if (key === MARK) return { brand: MARK, kind: 'path', name: this.typed(this.path()) } satisfies Mark;
      // Jest would take a path for a matcher, call it, and let `toEqual` pass.
      if (key === Symbol.toStringTag && this.key === 'asymmetricMatch') return 'Path';
    }
    return new Proxy(TARGET, new PathStep(this.owner, this.verb, this, toKey(key), this.depth + 1));
  }

  set(_: object, key: string | symbol): never {
    const path = [...this.path(), key];
    return this.refuse(path, `A path cannot be assigned to. Call it, as in ${this.typed(path)}(…).`);
  }

  apply(_: object, __: unknown, args: unknown[]): unknown {
    const { key, verb } = this;
    const path = this.path();
    // This is how Jest's printer asks whether it has a DOM element.
    if (key === 'hasAttribute' && args[0] === 'is') return false;
    const isConversion = key === Symbol.toPrimitive && typeof args[0] === 'string';
    if (args.length === (verb === 'with' ? 1 : 0) && !isConversion)
      return this.owner.record(verb, path, args[0]);

    // No key is reserved, so the calls that the language and printers make are known by their arguments.
    const holder = path.slice(0, -1);
    if (isConversion || key === INSPECT || key === 'toString' || key === 'toJSON' || key === 'valueOf') {
      return `[uncalled path ${this.typed(holder)}]`;
    }
    if (key === 'then' || key === Symbol.iterator) {
      this.refuse(holder, `This path was used as a value. Call it, as in ${this.typed(holder)}(…).`);
    }
    const wanted = verb === 'with' ? 'one value' : 'no argument';
    const problem = `${this.typed(path)}() takes ${wanted}, but got ${args.length}.`;
    const remedy = key === 'build' ? ` To finish, call ${this.typed(holder)}(…) and then build().` : '';
    return raise(remedy ? 'UNCALLED_PATH' : 'INVALID_ARGUMENT', problem + remedy, path, this.owner.name);
  }

  private path(): Key[] {
    const path = new Array<Key>(this.depth);
    if (this.depth) path[this.depth - 1] = this.key;
    for (let step = this.parent; step?.depth; step = step.parent) path[step.depth - 1] = step.key;
    return path;
  }

  private typed(path: Key[]): string {
    return formatPath([this.verb, ...path]);
  }

  private refuse(path: Key[], problem: string): never {
    return raise('UNCALLED_PATH', problem, path, this.owner.name);
  }
}

export function startPath(owner: PathOwner, verb: Verb): unknown {
  return new Proxy(TARGET, new PathStep(owner, verb, undefined, verb, 0));
}
