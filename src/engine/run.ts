// The whole engine: the core with every feature attached, and the two ways to run it.
import { raise, withCaller } from '../errors.js';
import type { Definition, Write } from '../model.js';
import { BUILDING, CORE_KINDS, evaluate } from './core/building.js';
import { under } from './core/journal.js';
import { expectAllSet, open } from './core/open.js';
import { buildDirectly } from './core/shortcuts.js';
import { Build, Scope, type Features, type Turns } from './core/state.js';
import { nestedOnce, noteWrites } from './looks/again.js';
import { update } from './looks/updaters.js';
import { writesForDraft } from './outputs/output-writes.js';
import { withOutputWrites } from './outputs/taking.js';
import { layout } from './redrawing.js';
import { belongsTo } from './relations/belongs-to.js';
import { LIST_WRITES, withListWrites } from './relations/has-many.js';
import { parentInLook } from './relations/items-look.js';
import { reused } from './relations/reuse.js';
import { Creating } from './saving/creating.js';
import { watched } from './saving/early-reads.js';
import { stagesOf } from './stages.js';
import { union } from './unions/union.js';
import { unique } from './unique.js';

const FEATURES: Features = {
  kinds: { ...CORE_KINDS, belongsTo, layout, nested: nestedOnce, union, unique },
  writes: { update, ...LIST_WRITES },
  substitute(slot) {
    const written = withOutputWrites(slot);
    return written === slot ? reused(slot) : written;
  },
  writesFor(scope, held) {
    noteWrites(scope.slot);
    return withListWrites(scope, writesForDraft(scope, held));
  },
  view: (scope, reader) => parentInLook(scope, reader) ?? watched(scope, reader),
  stages: stagesOf,
};

/** `index` is the position in a list of builds, and `turns` belongs to that list. */
export function build(definition: Definition, writes: readonly Write[], index = 0, turns?: Turns): unknown {
  return (
    buildDirectly(definition, writes) ??
    evaluate(new Scope(new Build(FEATURES, index, turns), definition, undefined, BUILDING), writes)
  );
}

/** `call` was made where the user's line was still on the stack. */
export async function create(
  definition: Definition,
  writes: readonly Write[],
  call: Error,
  index = 0,
  turns?: Turns,
): Promise<unknown> {
  const start = (): Promise<[unknown]> => {
    const build = new Build(FEATURES, index, turns);
    const creating = new Creating(build);
    const scope = new Scope(build, definition, undefined, creating);
    expectOnCreate(definition);
    open(scope, writes);
    expectAllSet(scope);
    return creating.run(scope);
  };
  try {
    // A callback that calls create() and is run again saves a second row, which needs a number of its own.
    const [saved] = await under(undefined, start);
    return saved;
  } catch (error) {
    throw withCaller(error, call);
  }
}

export function expectOnCreate({ onCreate, parts, name }: Definition): void {
  if (onCreate) return;
  const wasDropped = (part: Definition): boolean => !!part.onCreate || !!part.parts?.some(wasDropped);
  const cause = parts?.some(wasDropped) ? ': merging dropped onCreate, which describes one shape' : '';
  raise(
    'NO_ON_CREATE',
    `create() does not know how to save${cause}. Add factory.onCreate(save), or use build().`,
    [],
    name,
  );
}
