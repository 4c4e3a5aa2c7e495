// The two ways to run the one evaluation. `create` can wait, and so its scopes get the stages that save.
import { raise, withCaller } from '../errors.js';
import type { Definition, Write } from '../model.js';
import { enter, leave, REENTRY } from './depth.js';
import { finish, force } from './finish.js';
import { expectAllSet, open } from './open.js';
import { untilDone } from './saving/waiting.js';
import { buildDirectly } from './shortcuts.js';
import { Build, Scope, type Turns, type Waiting } from './state.js';

/** `index` is the position in a list of builds, and `turns` belongs to that list. */
export function build(definition: Definition, writes: readonly Write[], index = 0, turns?: Turns): unknown {
  const built = buildDirectly(definition, writes);
  if (built) return built;
  const scope = new Scope(new Build(index, turns, undefined), definition, undefined);
  enter(REENTRY, scope, scope.place);
  try {
    open(scope, writes);
    expectAllSet(scope);
    return finish(scope);
  } catch (error) {
    throw withCaller(error, new Error());
  } finally {
    leave(REENTRY);
  }
}

/** `call` was made where the user's line was still on the stack. */
export async function create(
  definition: Definition,
  writes: readonly Write[],
  call: Error,
  index = 0,
  turns?: Turns,
): Promise<unknown> {
  const waiting: Waiting = { task: undefined, derive: undefined, promised: [] };
  const scope = new Scope(new Build(index, turns, waiting), definition, undefined);
  let settled = 0;
  try {
    expectOnCreate(definition);
    open(scope, writes);
    expectAllSet(scope);
    const [saved] = await untilDone(waiting, () => {
      // A promise that fails, or brings a required field, does so before anything is saved.
      for (; !scope.childrenDone && settled < waiting.promised.length; settled++)
        force(waiting.promised[settled]!);
      return finish(scope);
    });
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
