import { rehearse } from '../engine/core/journal.js';
import type { Turns } from '../engine/core/state.js';
import { build, create, expectOnCreate } from '../engine/run.js';
import { expectCount, refuseArgument } from '../errors.js';
import { MARK, type Definition, type Mark, type Write } from '../model.js';
import { formatPath } from '../paths.js';
import { INSPECT } from '../values.js';
import { expectFactory, expectRow, refuseLeftovers } from './arguments.js';
import { BuilderState, type ToFactory } from './builder-state.js';
import { itemStates } from './editing.js';
import { startPath } from './path-proxy.js';
import { hookStep } from './steps.js';
import { followFork, traitsOf } from './traits.js';
import { patchWrite } from './writes.js';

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
    const { definition, writes } = this.state;
    return { brand: MARK, kind: 'nested', name: 'builder', owner: this, definition, writes: [...writes] };
  }

  patch(overrides: unknown): this {
    this.state.writes.push(patchWrite(overrides, this.state.definition));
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

  using(...context: unknown[]): this {
    if (context.length !== 1)
      refuseArgument('using()', 'one value for onCreate and afterCreate, such as a transaction', context[1]);
    this.state.definition = { ...this.state.definition, using: [context[0]] };
    return this;
  }

  reuse(factory: unknown, ...row: unknown[]): this {
    const definition = expectFactory(
      factory,
      (problem) => `reuse() needs a factory first, but got ${problem}.`,
    );
    if (row.length) expectRow(row[0]);
    const reused = [
      ...this.state.definition.reused,
      { definition, row: row.length ? ([row[0]] as const) : undefined },
    ];
    this.state.definition = { ...this.state.definition, reused };
    return this;
  }

  fork(): Builder {
    const { definition, writes, toFactory } = this.state;
    const fork = new Builder(definition, [...writes], toFactory);
    followFork(this, fork);
    return fork;
  }

  toFactory(): unknown {
    return this.state.toFactory(this.state.snapshot());
  }

  build(overrides?: unknown, leftovers?: unknown): unknown {
    refuseLeftovers(leftovers, this.state.definition);
    return build(this.state.definition, this.state.writesWith(overrides, true));
  }

  peek(overrides?: unknown, leftovers?: unknown): unknown {
    return rehearse(() => this.build(overrides, leftovers));
  }

  buildList(count: unknown, edit?: unknown, leftovers?: unknown): unknown[] {
    refuseLeftovers(leftovers, this.state.definition);
    const stateAt = itemStates('buildList()', this, edit);
    const turns: Turns = new Map();
    return Array.from({ length: expectCount('buildList()', count) }, (_, index) => {
      const { definition, writes } = stateAt(index);
      return build(definition, writes, index, turns);
    });
  }

  async create(overrides?: unknown, leftovers?: unknown): Promise<unknown> {
    refuseLeftovers(leftovers, this.state.definition);
    return create(this.state.definition, [...this.state.writesWith(overrides, false)], new Error());
  }

  async createList(count: unknown, edit?: unknown, leftovers?: unknown): Promise<unknown[]> {
    refuseLeftovers(leftovers, this.state.definition);
    const length = expectCount('createList()', count);
    const stateAt = itemStates('createList()', this, edit);
    expectOnCreate(this.state.definition);
    const saved: unknown[] = [];
    const [call, turns]: [Error, Turns] = [new Error(), new Map()];
    for (let index = 0; index < length; index++) {
      const { definition, writes } = stateAt(index);
      saved.push(await create(definition, writes, call, index, turns));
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
