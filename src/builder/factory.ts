import { resetCounters } from '../engine/core/counters.js';
import { expectFunction, raise, refuseArgument } from '../errors.js';
import { MARK, type Definition, type HasMany, type Mark, type Nested, type Step } from '../model.js';
import { INSPECT, isObject } from '../values.js';
import { expectKey, refuseLeftovers } from './arguments.js';
import { Builder, withHook } from './builder.js';
import { startPath, type PathOwner } from './path-proxy.js';
import { checkStep, mapStep } from './steps.js';
import { traitsOf } from './traits.js';
import { listWrite } from './writes.js';

/** The runtime behind the public `Factory` type, which documents it. */
class Factory extends Function {
  declare [MARK]: Mark & Nested;

  get definition(): Definition {
    return this[MARK].definition;
  }

  get with(): unknown {
    return startPath(pathOwner(this), 'with');
  }

  get without(): unknown {
    return startPath(pathOwner(this), 'without');
  }

  get as(): unknown {
    return traitsOf(() => start(this.definition));
  }

  build(overrides?: unknown, leftovers?: unknown): unknown {
    return startOn(this).build(overrides, leftovers);
  }

  buildList(count: unknown, edit?: unknown, leftovers?: unknown): unknown[] {
    return startOn(this).buildList(count, edit, leftovers);
  }

  create(overrides?: unknown, leftovers?: unknown): Promise<unknown> {
    return startOn(this).create(overrides, leftovers);
  }

  createList(count: unknown, edit?: unknown, leftovers?: unknown): Promise<unknown[]> {
    return startOn(this).createList(count, edit, leftovers);
  }

  using(...context: unknown[]): unknown {
    return startOn(this).using(...context);
  }

  reuse(factory: unknown, ...row: unknown[]): unknown {
    return startOn(this).reuse(factory, ...row);
  }

  traits(added: unknown): unknown {
    if (!isObject(added)) refuseArgument('traits()', 'an object of functions', added);
    const traits = new Map(this.definition.traits);
    for (const [name, trait] of Object.entries(added))
      traits.set(name, { name, run: expectFunction(`The trait ${name}`, trait), replaced: traits.get(name) });
    return toFactory({ ...this.definition, traits });
  }

  afterBuild(hook: unknown): unknown {
    return toFactory(withHook(this.definition, 'afterBuild', hook));
  }

  afterCreate(hook: unknown): unknown {
    return toFactory(withHook(this.definition, 'afterCreate', hook));
  }

  onCreate(save: unknown): unknown {
    return toFactory({ ...this.definition, onCreate: expectFunction('onCreate()', save) });
  }

  hasMany(key: unknown, list: unknown, link: unknown): unknown {
    const { definition } = this;
    const step: HasMany = {
      kind: 'hasMany',
      key: expectKey('hasMany()', key),
      link: expectFunction('hasMany()', link),
    };
    return withStep(
      { ...definition, writes: [...definition.writes, listWrite(step.key, list, definition)] },
      step,
    );
  }

  omit(...keys: unknown[]): unknown {
    return withStep(this.definition, { kind: 'omit', keys: keys.map((key) => expectKey('omit()', key)) });
  }

  map(convert: unknown): unknown {
    return withStep(this.definition, mapStep(convert));
  }

  validate(check: unknown): unknown {
    return withStep(this.definition, checkStep('validate', check));
  }

  parse(schema: unknown): unknown {
    return withStep(this.definition, checkStep('parse', schema));
  }

  reset(): void {
    reset(this.definition);
  }

  override toString(): string {
    return `[${['Factory', this.definition.name].filter(Boolean).join(' ')}: call build() to get a value]`;
  }

  toJSON(): string {
    return this.toString();
  }

  [INSPECT](): string {
    return this.toString();
  }
}

export function toFactory(definition: Definition): unknown {
  const factory = (overrides?: unknown, leftovers?: unknown): Builder => {
    refuseLeftovers(leftovers, definition);
    return overrides === undefined ? start(definition) : start(definition).patch(overrides);
  };
  // The constructor is never called: it would generate code. The class only supplies the prototype.
  (Object.setPrototypeOf(factory, Factory.prototype) as Factory)[MARK] = {
    brand: MARK,
    kind: 'nested',
    name: 'factory',
    owner: factory,
    definition,
    writes: undefined,
  };
  return factory;
}

export function withStep(definition: Definition, step: Step): unknown {
  return toFactory({ ...definition, steps: [...definition.steps, step] });
}

/** Catches a method that was taken off its factory, as in `ids.map(user.build)`. */
function startOn(factory: Factory | undefined): Builder {
  const problem = 'This method has to be called on its factory. Wrap it, as in () => factory.build().';
  return start(factory?.definition ?? raise('INVALID_ARGUMENT', problem));
}

function start(definition: Definition): Builder {
  return new Builder(definition, [], toFactory);
}

/** Starts a builder when the path is called, so that a stored path can be used twice. */
function pathOwner({ definition }: Factory): PathOwner {
  return {
    name: definition.name,
    record: (verb, path, value) => start(definition).state.record(verb, path, value),
  };
}

function reset({ counters, parts }: Definition): void {
  resetCounters(counters);
  parts?.forEach(reset);
}
