// The walk over a user's value that knows every kind of object.
import { withCause, type Fail } from '../errors.js';
import { markOf, type Mark } from '../model.js';
import { MAX_DEPTH, type Fields, type Key } from '../paths.js';
import { isReference } from '../values.js';
import { membersOf, setMembers } from './builtins.js';
import { INSTANCE, isAllFields, isCollection, kindOf, PLAIN, SHARED, type ObjectKind } from './kinds.js';
import { isSharedWhenGiven, isStream, sharingOf } from './live.js';
import { exportsOf, isNamespace } from './namespace.js';
import { isSaved } from './saved-rows.js';
import { copyShallow, copyShell, fieldKeys, hasLiteralPrototype } from './shallow.js';
import { Edge, Oddities, Template } from './template.js';

export interface TraceOptions {
  /** Objects to leave as they are. */
  readonly keep?: ((value: object) => boolean) | undefined;
  /** A test gave the value, in a setter or as a patch, so live objects in it keep their identity. */
  readonly given?: 'whole' | 'patch' | undefined;
  /** A callback has returned the value for this build, so streams in it keep their identity. */
  readonly isResult?: boolean | undefined;
  /** Live objects that would be lent are copied: the value itself, or all in it too. */
  readonly copiesLent?: 'root' | 'all' | undefined;
  /** The template will be used once. */
  readonly once?: boolean | undefined;
  /** The build copies a value for itself, and leaves its late fields unread. */
  readonly isOwn?: boolean | undefined;
  /** Saved class instances are copied too, though an ORM knows them by their identity. */
  readonly copiesRows?: boolean | undefined;
  /** Objects to take apart anew at each place where they stand. */
  readonly separate?: ReadonlySet<object> | undefined;
}

const MAX_SEPARATE = 100_000;
/** Up to this many objects, searching a list costs less than making a Map. */
const FEW_OBJECTS = 48;

/** Takes a value apart, breadth first, so that depth means the shortest path even in a dense graph. */
export class Tracer {
  readonly template = new Template();
  /** The objects found so far, by their number in the template. */
  readonly sources: object[];
  private indexes: Map<object, number> | undefined = undefined;
  private from = 0;
  private depth = -1;
  private repeats = 0;

  constructor(
    root: unknown,
    private readonly fail: Fail,
    private readonly options: TraceOptions,
  ) {
    const box = [root];
    const sources: object[] = [box];
    this.sources = sources;
    const { samples } = this.template;
    samples.push(box.slice() as unknown as Fields);
    samples[0]![0] = this.visit(0, root);
    let levelEnd = 1;
    for (this.from = 1; this.from < sources.length; this.from++) {
      if (this.from === levelEnd) {
        levelEnd = sources.length;
        this.depth++;
      }
      const source = sources[this.from] as object;
      const isLiteral = !this.template.oddities?.copiers[this.from];
      const sample = isLiteral && (Array.isArray(source) ? this.list(source) : this.record(source));
      samples.push(sample || this.other(source));
    }
  }

  private get oddities(): Oddities {
    this.template.oddities ??= new Oddities();
    return this.template.oddities;
  }

  /** The sample of a list that has each of its items and nothing else. */
  private list(source: unknown[]): Fields | undefined {
    const keys = Reflect.ownKeys(source);
    if (keys.length !== source.length + 1 || keys[source.length] !== 'length') return;
    if (this.options.isOwn && keys.some((key) => Object.getOwnPropertyDescriptor(source, key)!.get)) return;
    const items = source.slice();
    for (let at = 0; at < items.length; at++) items[at] = this.visit(at, items[at]);
    return items as unknown as Fields;
  }

  /** The sample of a plain object that has only ordinary fields, under string keys. */
  private record(source: object): Fields | undefined {
    if (Object.getOwnPropertySymbols(source).length) return;
    const names = Object.getOwnPropertyNames(source);
    const deeper: string[] = [];
    for (let at = 0; at < names.length; at++) {
      const field = Object.getOwnPropertyDescriptor(source, names[at]!);
      if (!field?.enumerable || !('value' in field)) return;
      if (isReference(field.value)) deeper.push(names[at]!);
    }
    const sample: Fields = { ...source };
    for (const name of deeper) sample[name] = this.visit(name, sample[name]);
    return sample;
  }

  private other(source: object): Fields {
    const kind = kindOf(source);
    if (kind !== PLAIN || !isNamespace(source)) return this.irregular(source, kind);
    const exports = exportsOf(source);
    this.oddities.copiers[this.from] = undefined;
    return this.record(exports) ?? this.irregular(exports, kind);
  }

  /** The sample of an object that a spread would not copy whole. */
  private irregular(source: object, kind: ObjectKind): Fields {
    const { from, oddities } = this;
    // A Proxy of a built-in has its class, but none of its internal state.
    const shell = kind.remake ? this.attempt(() => copyShell(source)) : undefined;
    const sample = copyShallow(source, (key, value) => this.visit(key, value), shell, !this.options.isOwn);
    oddities.copiers[from] = this.options.once || fieldKeys(sample).length ? copyShallow : copyShell;
    oddities.irregular ||= isAllFields(kind);
    if (isCollection(kind)) {
      oddities.memberships.push({ from, to: this.add(membersOf(source, kind.name)), name: kind.name });
      setMembers(sample, kind.name, []);
    }
    return sample;
  }

  private attempt(copy: () => Fields): Fields {
    try {
      return copy();
    } catch (error) {
      const problem = `This value cannot be copied (${String(error)}). Wrap it in ref() to share it.`;
      return withCause(error, () => this.fail('INVALID_ARGUMENT', problem, this.pathTo([])));
    }
  }

  /** Notes what a field holds, and returns what the sample is to have there. */
  private visit(key: Key, value: unknown): unknown {
    if (!isReference(value)) return value;
    const { keep, separate, isResult } = this.options;
    if (keep?.(value)) return value;
    const mayBeLiteral = hasLiteralPrototype(value);
    const sharing = sharingOf(value, mayBeLiteral);
    if (sharing === 'kept') {
      this.oddities.kept.push(value);
      return value;
    }
    const mark = sharing ? undefined : markOf(value);
    if (mark) return this.hole(key, value, mark);
    if (typeof value === 'function') return value;
    const kind = mayBeLiteral ? undefined : kindOf(value);
    const isOfLibrary = !!sharing || (kind === INSTANCE && !!isResult && isStream(value));
    if ((isOfLibrary || this.isLiveHere(value, kind)) && this.mayLend) {
      this.oddities.lent.push(value);
      if (isOfLibrary) this.oddities.withheld.push({ from: this.from, key, value });
      return value;
    }
    if (kind === SHARED) return value;

    let to = this.indexes ? (this.indexes.get(value) ?? -1) : this.sources.indexOf(value);
    if (to >= 0 && !separate?.has(value)) {
      this.oddities.shares = true;
    } else {
      if (to >= 0) this.repeats++;
      if (this.repeats > MAX_SEPARATE) this.refuseSize('Its generators repeat too often', key);
      if (this.depth >= MAX_DEPTH) this.refuseSize('It nests over 1,000 levels', key);
      to = this.add(value);
      if (!mayBeLiteral) this.oddities.copiers[to] = copyShallow;
      if (isSaved(value)) this.oddities.saved.push(to);
    }
    this.template.edges.push(new Edge(this.from, key, to));
    return null;
  }

  /** Whether it is a live object that a test gave, or a saved entity. One that may be a literal has no `kind`. */
  private isLiveHere(value: Fields, kind: ObjectKind | undefined): boolean {
    const { given, copiesRows } = this.options;
    if (given && isSharedWhenGiven(value, !kind)) return true;
    return kind === INSTANCE && !copiesRows && isSaved(value);
  }

  /** What is given as the whole patch is a set of fields, whatever its class. */
  private get mayLend(): boolean {
    const { given, copiesLent } = this.options;
    const isRoot = this.from === 0;
    return isRoot ? given !== 'patch' && !copiesLent : copiesLent !== 'all';
  }

  private add(source: object): number {
    const index = this.sources.push(source) - 1;
    if (this.indexes) this.indexes.set(source, index);
    else if (index > FEW_OBJECTS) this.indexes = new Map(this.sources.map((known, at) => [known, at]));
    return index;
  }

  private hole(key: Key, value: object, mark: Mark): null {
    if (mark.kind === 'path') {
      const problem = `${mark.name} is a path, not a value. Call it, as in ${mark.name}(…).`;
      this.fail('UNCALLED_PATH', problem, this.pathTo([key]));
    }
    if ((mark.owner ?? value) !== value) {
      const remedy = 'Spread what build() returns, or change fields through with or a patch.';
      const problem = `A factory, a builder or a generator cannot be spread. ${remedy}`;
      this.fail('INVALID_ARGUMENT', problem, this.pathTo([key]));
    }
    const { template, from } = this;
    template.holes ??= [];
    template.holes.push({ from, key, mark, after: template.edges.length });
    return null;
  }

  /** No path leads into a Map or a Set, so no write or error could name a generator there. */
  expectReachableHoles(): void {
    const inCollection = new Set(this.template.oddities?.memberships.map(({ to }) => to));
    if (!inCollection.size) return;
    for (const { from, to } of this.firstEdges()) if (inCollection.has(from)) inCollection.add(to);
    const hole = this.template.holes?.find(({ from }) => inCollection.has(from));
    if (!hole) return;
    this.from = hole.from;
    const problem =
      hole.mark.kind === 'ref'
        ? 'A Map or Set cannot hold a ref(). To keep its keys and members as they are, put ref() around the whole Map or Set.'
        : 'A Map or Set cannot hold a generator or a builder. Make the whole collection in perBuild(), from built values.';
    this.fail('INVALID_ARGUMENT', problem, this.pathTo([]));
  }

  private refuseSize(cause: string, key: Key): never {
    return this.fail('TOO_DEEP', `${cause}. Flatten it, or share it with ref().`, this.pathTo([key]));
  }

  /** For each object, the edge by which it was found. */
  private firstEdges(): Edge[] {
    const firsts: Edge[] = [];
    // Objects are numbered as they are found.
    for (const edge of this.template.edges) if (edge.to > (firsts.at(-1)?.to ?? 0)) firsts.push(edge);
    return firsts;
  }

  /** The path through the current object and on to `rest`. It ends at a Map or Set that it would go into. */
  private pathTo(rest: Key[]): Key[] {
    const edges = new Map(this.firstEdges().map((edge) => [edge.to, edge]));
    let reversed = rest;
    for (let at = this.from; at;) {
      const edge = edges.get(at);
      if (edge) reversed.push(edge.key);
      else reversed = [];
      at = (edge ?? this.oddities.memberships.find(({ to }) => to === at)!).from;
    }
    return reversed.reverse().slice(1);
  }
}
