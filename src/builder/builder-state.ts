import { raise } from '../errors.js';
import { MARK, type Definition, type Mark, type Write } from '../model.js';
import { formatPath, type Key } from '../paths.js';
import type { PathOwner, Verb } from './path-proxy.js';
import { patchWrite, pathWrite } from './writes.js';

/** Turns a definition into a factory. Factories make builders, so builders are handed the way back. */
export type ToFactory = (definition: Definition) => unknown;

/** A builder, as far as the code beneath it needs to know. */
export interface Editable {
  readonly state: BuilderState;
  readonly [MARK]: Mark;
  fork(): Editable;
}

/** What a builder holds. */
export class BuilderState implements PathOwner {
  constructor(
    readonly builder: Editable,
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

  record(verb: Verb, path: Key[], value: unknown): Editable {
    this.writes.push(pathWrite(verb, path, value, this.definition));
    return this.builder;
  }

  /** The definition with the writes so far made part of it. */
  snapshot(): Definition {
    const { definition, writes } = this;
    return writes.length ? { ...definition, writes: [...definition.writes, ...writes] } : definition;
  }

  /** `once` says that the writes will be applied only once, and nobody looks at them later. */
  writesWith(overrides: unknown, once: boolean): readonly Write[] {
    if (overrides === undefined) return this.writes;
    const write = patchWrite(overrides, this.definition, once);
    return this.writes.length ? [...this.writes, write] : [write];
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
