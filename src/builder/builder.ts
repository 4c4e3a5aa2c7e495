import { build, create, expectOnCreate } from '../build/build.js';
import { rehearse } from '../build/counters.js';
import { expectCount, expectFunction, raise, refusePromise } from '../errors.js';
import { MARK, type Definition, type Mark, type Write } from '../model.js';
import { formatPath, type Key } from '../paths.js';
import { INSPECT, startPath, type PathOwner, type Verb } from './path-proxy.js';
import { hookStep } from './steps.js';
import { failNamed, patchWrite, pathWrite } from './writes.js';

/** Turns a definition into a factory. Factories make builders, so builders are handed the way back. */
type ToFactory = (definition: Definition) => unknown;

/** What a builder holds. */
class BuilderState implements PathOwner {
  constructor(
    readonly builder: Builder,
    public definition: Definition,
    public writes: Write[],
    readonly toFactory: ToFactory,
  ) {}

  get name(): string | undefined {
    return this.definition.name;
  }

  /** Found only where a builder has been spread into an object. */
  get [MARK](): Mark {
    return this.builder[MARK];
  }

  record(verb: Verb, path: Key[], value: unknown): Builder {
    this.writes.push(pathWrite(verb, path, value, this.definition.name));
    return this.builder;
  }

  /** The definition with the writes so far made part of it. */
  snapshot(): Definition {
    const { definition, writes } = this;
    return writes.length ? { ...definition, writes: [...definition.writes, ...writes] } : definition;
  }

  writesWith(overrides: unknown): readonly Write[] {
    return overrides === undefined ? this.writes : [...this.writes, patchWrite(overrides, this.name)];
  }

  /**
   * `JSON.stringify(path)` calls `path.toJSON('')`, which looks just like a write. It then goes through
   * the fields of the builder it got back and arrives here, the first sign that it was no write.
   */
  toJSON(): never {
    const isSlip = this.writes.at(-1)?.path.at(-1) === 'toJSON';
    const path = isSlip ? this.writes.pop()!.path.slice(0, -1) : [];
    const problem = `This is not data yet. Call ${formatPath(['with', ...path])}(…), and then build().`;
    return raise('UNCALLED_PATH', problem, path, this.name);
  }
}

/** The runtime behind the public `Builder` type, which documents it. */
export class Builder {
  // Assertion libraries cut a long object down to its keys, so the only key is the advice.
  private readonly 'a builder: call build()': BuilderState;

  constructor(definition: Definition, writes: Write[], toFactory: ToFactory) {
    this['a builder: call build()'] = new BuilderState(this, definition, writes, toFactory);
  }

  get state(): BuilderState {
    return this['a builder: call build()'];
  }

  get with(): unknown {
    return startPath(this.state, 'with');
  }

  get without(): unknown {
    return startPath(this.state, 'without');
  }

  get as(): unknown {
    return traitsOf(() => this);
  }

  get [MARK](): Mark {
    return { brand: MARK, name: 'builder', owner: this, nested: this.state.snapshot() };
  }

  patch(overrides: unknown): this {
    this.state.writes.push(patchWrite(overrides, this.state.name));
    return this;
  }

  afterBuild(hook: unknown): this {
    this.state.definition = withHook(this.state.definition, 'afterBuild', hook);
    return this;
  }

  afterCreate(hook: unknown): this {
    this.state.definition = withHook(this.state.definition, 'afterCreate', hook);
    return this;
  }

  fork(): Builder {
    const { definition, writes, toFactory } = this.state;
    return new Builder(definition, [...writes], toFactory);
  }

  toFactory(): unknown {
    return this.state.toFactory(this.state.snapshot());
  }

  build(overrides?: unknown): unknown {
    return build(this.state.definition, this.state.writesWith(overrides), 0);
  }

  peek(overrides?: unknown): unknown {
    return rehearse(() => this.build(overrides));
  }

  buildList(count: unknown, edit?: unknown): unknown[] {
    const stateAt = itemStates('buildList()', this, edit);
    return Array.from({ length: expectCount('buildList()', count) }, (_, index) => {
      const { definition, writes } = stateAt(index);
      return build(definition, writes, index);
    });
  }

  async create(overrides?: unknown): Promise<unknown> {
    return create(this.state.definition, this.state.writesWith(overrides), 0);
  }

  async createList(count: unknown, edit?: unknown): Promise<unknown[]> {
    const length = expectCount('createList()', count);
    const stateAt = itemStates('createList()', this, edit);
    expectOnCreate(this.state.definition);
    const saved: unknown[] = [];
    for (let index = 0; index < length; index++) {
      const { definition, writes } = stateAt(index);
      saved.push(await create(definition, writes, index));
    }
    return saved;
  }

  toString(): string {
    const { name, writes } = this.state;
    const paths = writes.map(({ kind, path }) =>
      formatPath([kind === 'remove' ? 'without' : 'with', ...path]),
    );
    return `[${['Builder', name, paths.join(', ')].filter(Boolean).join(' ')}: call build() to get the value]`;
  }

  toJSON(): string {
    return this.toString();
  }

  [INSPECT](): string {
    return this.toString();
  }
}

export function withHook(
  definition: Definition,
  name: 'afterBuild' | 'afterCreate',
  hook: unknown,
): Definition {
  return { ...definition, [name]: [...definition[name], hookStep(name, hook)] };
}

/** What each item of a list is built from. Later changes to the builder do not reach a list under way. */
function itemStates(caller: string, builder: Builder, edit: unknown): (index: number) => BuilderState {
  const start = builder.fork();
  if (edit === undefined) return () => start.state;
  const editItem = expectFunction(caller, edit);
  return (index) => {
    const fork = start.fork();
    return editSynchronously(editItem(fork, index), `The callback of ${caller}`, fork).state;
  };
}

/** The builder to go on with after an editing callback: the fork that it returned, or the one it was given. */
function editSynchronously(result: unknown, source: string, builder: Builder): Builder {
  refusePromise(result, source, 'Await what it needs beforehand.', failNamed(builder.state.name));
  return result instanceof Builder && result.state.definition.source === builder.state.definition.source
    ? result
    : builder;
}

/** The object behind `as`. */
export function traitsOf(builderToEdit: () => Builder): unknown {
  const apply = (name: string, args: unknown[]): Builder => {
    const builder = builderToEdit();
    const { state } = builder;
    const { traits } = state.definition;
    const trait = traits?.get(name);
    if (!trait) {
      const remedy = traits?.size
        ? `Use one of: ${[...traits.keys()].join(', ')}.`
        : 'Add it with factory.traits().';
      raise('UNKNOWN_TRAIT', `There is no trait named ${name}. ${remedy}`, [], state.name);
    }
    const { definition, writes } = state;
    const made = writes.length;
    try {
      const edited = editSynchronously(trait(builder, ...args), `The trait ${name}`, builder).state;
      if (edited !== state)
        Object.assign(state, { definition: edited.definition, writes: [...edited.writes] });
    } catch (error) {
      // A trait that fails leaves nothing half applied.
      writes.length = made;
      Object.assign(state, { definition, writes });
      throw error;
    }
    return builder;
  };
  return new Proxy(
    {},
    { get: (_, name) => (typeof name === 'string' ? (...args: unknown[]) => apply(name, args) : undefined) },
  );
}
