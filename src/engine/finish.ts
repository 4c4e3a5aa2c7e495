// The second half of a build: nested factories and derives are worked out, each when first read, and
// the hooks run.
import { freezeDeep } from '../copy/freeze.js';
import { refusePromise } from '../errors.js';
import { LAZY, type Step } from '../model.js';
import { formatPath } from '../paths.js';
import { enter, leave, NESTING, REENTRY } from './depth.js';
import { redraft } from './draft.js';
import { expand, runGenerators } from './open.js';
import { applyHeld } from './replay.js';
import { failAt, pathOf, Scope, type HeldWrite, type Slot } from './state.js';
import { store } from './store.js';

/** Completes an opened scope and returns its value. */
export function finish(scope: Scope): unknown {
  const draft = resolve(scope);
  let value = draft;
  for (const step of stepsOf(scope)) {
    const fail = failAt(scope, scope.place);
    const remedy = 'Make it synchronous, or use create(), which waits.';
    value = refusePromise(step.run(value, fail), `${step.name}()`, remedy, fail);
  }
  return seal(scope, value, draft);
}

/** Works out every slot that is left, and returns the draft, now free of them. */
export function resolve(scope: Scope): unknown {
  const { slots } = scope;
  if (slots) {
    // Children first: most need nothing from their parent, and then they need no getter.
    for (const slot of slots) if (slot.child) force(slot);
    for (const slot of slots) force(slot);
  }
  return scope.value;
}

export function stepsOf(scope: Scope): readonly Step[] {
  const { afterBuild, steps } = scope.definition;
  const writes = scope.outputWrites;
  if (!steps.length) return afterBuild;
  const chained = scope.skipsChecks ? steps.filter(({ name }) => name === 'map') : steps;
  const last: Step[] = writes
    ? [{ name: 'writes', run: (output) => writeToOutput(output, writes, scope) }]
    : [];
  return [...afterBuild, ...chained, ...last];
}

export function seal({ definition, run }: Scope, value: unknown, draft: unknown): unknown {
  if (definition.freeze) freezeDeep(value, value !== draft, run.kept);
  return value;
}

export function expectAllSet(scope: Scope): void {
  const { unset } = scope.run;
  if (!unset) return;
  const others = unset.slice(1).map(formatPath).join(', ');
  const problem = others
    ? `This is required and unset, as are: ${others}. Set each`
    : 'This is required. Set it';
  const top = { ...scope.place, parent: undefined };
  failAt(scope, top)('REQUIRED_UNSET', `${problem} through with, or in the overrides.`, unset[0]);
}

function force(slot: Slot): void {
  if (slot.state !== 'waiting') return;
  const { scope, place, child } = slot;
  const active = (scope.run.active ??= []);
  const cost = child ? NESTING : REENTRY;
  enter(cost, scope, place);
  slot.state = 'running';
  active.push(slot);
  try {
    if (child) return store(slot, finish(child));
    for (let outer = scope; ; outer = outer.slot!.scope) {
      expose(outer);
      if (outer === slot.origin.scope) break;
    }
    if (!expand(slot)) return;
    const known = scope.slots!.length;
    runGenerators(place.holder[place.key], place, scope, slot, 'search');
    expectAllSet(scope);
    for (const added of scope.slots!.slice(known)) if (added.child) force(added);
    expose(scope);
  } finally {
    // A derive may catch the error of one that it reads; that one must then fail again by itself.
    if (slot.state === 'running') slot.state = 'waiting';
    active.pop();
    leave(cost);
  }
}

/** Puts a getter in place of each open slot, so that a derive reads the real object, in any order. */
function expose(scope: Scope): void {
  const slots = scope.slots ?? [];
  while (scope.exposed < slots.length) {
    const slot = slots[scope.exposed++]!;
    if (slot.state === 'done') continue;
    Object.defineProperty(slot.place.holder, slot.place.key, {
      get: getterFor((slot.getter = { slot })),
      configurable: true,
    });
  }
}

/** V8 keeps accessors in its old generation. One that held the slot for good would drag each build in there. */
function getterFor(link: { slot: Slot | undefined }): () => unknown {
  const get = (): unknown => read(link.slot!);
  (get as { [LAZY]?: true })[LAZY] = true;
  return get;
}

function read(slot: Slot): unknown {
  const { child, scope, place } = slot;
  if (slot.state !== 'running') {
    force(slot);
    return place.holder[place.key];
  }
  // An object under way can be read field by field. Only a value that needs itself is a loop.
  if (child) {
    expose(child);
    return child.value;
  }
  if (slot.inner) return slot.inner;
  const active = scope.run.active!;
  const loop = [...active.slice(active.indexOf(slot)), slot].map((step) => formatPath(pathOf(step.place)));
  const remedy =
    'Set one of them to a value, or read only the fields that it needs. Add back-references in afterBuild().';
  return failAt(scope, place)(
    'DERIVE_LOOP',
    `Derived fields need each other: ${loop.join(' → ')}. ${remedy}`,
  );
}

function writeToOutput(
  output: unknown,
  writes: readonly HeldWrite[],
  { run, definition, slot }: Scope,
): unknown {
  const scope = new Scope(run, definition, slot);
  const { place } = scope;
  slot!.child = scope;
  const draft = redraft(output, writes[0]!.origin, failAt(scope, place));
  scope.value = applyHeld(draft, writes, definition.strict);
  runGenerators(scope.value, place, scope, slot, 'search');
  expectAllSet(scope);
  return resolve(scope);
}
