// Makes drafts: from what was captured, and from values that turn up during a build.
import { capture, isTemplate, needsCapture, toTemplate } from '../../copy/capture.js';
import { freezeDeep } from '../../copy/freeze.js';
import { replicate } from '../../copy/replicate.js';
import { noteSaved } from '../../copy/saved-rows.js';
import type { Template } from '../../copy/template.js';
import type { TraceOptions } from '../../copy/trace.js';
import { refusePromise, withCause, type Fail } from '../../errors.js';
import type { Captured } from '../../model.js';
import type { Fields } from '../../paths.js';
import type { CloneStrategy } from '../../types/options.js';
import { defineField, isObject } from '../../values.js';
import { failAt } from './places.js';
import { Slot, type Origin, type Scope } from './state.js';

const AS_A_RESULT: TraceOptions = { once: true, isResult: true };

/** A fresh copy of a captured value, made with the factory's clone strategy, with a slot in each hole. */
export function draftOf(captured: Captured, origin: Origin): unknown {
  return isTemplate(captured) ? instantiate(captured, replicate(captured), origin, origin.clone) : captured;
}

/** Like `draftOf`, for what a callback returned. No strategy applies, so nothing is lost. */
export function draftOfResult(captured: Captured, origin: Origin, isOnlyLooking?: boolean): unknown {
  return isTemplate(captured) ? instantiate(captured, replicate(captured, isOnlyLooking), origin) : captured;
}

/** Captures a value that turned up during a build, leaving alone what the build already holds by identity. */
export function captureResult(value: unknown, { scope }: Origin, fail: Fail, once = true): Captured {
  const keep = scope.build.ownership.hasIdentity;
  return capture(value, fail, keep || !once ? { keep, once, isResult: true } : AS_A_RESULT);
}

/** A private draft of a value that turned up during a build. */
export function redraft(value: unknown, origin: Origin, fail: Fail): unknown {
  return needsCapture(value) ? draftOfResult(captureResult(value, origin, fail), origin) : value;
}

/** A private draft, and for each of its objects the one that it was copied from. */
export interface Copy {
  readonly value: unknown;
  readonly sources: Map<object, object>;
}

/** Like `redraft`, for a value that goes on in the build as itself: what was frozen in it will be again. */
export function copyOwn(value: unknown, origin: Origin, scope: Scope, fail: Fail, given?: 'whole'): Copy {
  const sources = new Map<object, object>();
  if (!needsCapture(value)) return { value, sources };
  const { ownership } = scope.build;
  const template = toTemplate(value, fail, { keep: ownership.hasIdentity, once: true, given, isOwn: true });
  const draft = draftOfResult(template, origin);
  template.samples.forEach((copy, at) => {
    const source = template.sources![at]!;
    sources.set(copy, source);
    if (!ownership.isFrozen(source)) return;
    ownership.noteFrozen(copy);
    scope.toFreeze ??= [];
    scope.toFreeze.push(copy);
  });
  return { value: draft, sources };
}

export function refreeze({ toFreeze, build: { ownership } }: Scope): void {
  for (const copy of toFreeze?.splice(0) ?? [])
    freezeDeep(copy, false, (value) => ownership.isForeign(value));
}

export function expectValue(result: unknown, source: string, fail: Fail): unknown {
  const remedy = 'Await it before the build, or return ref(promise) to store the promise itself.';
  return refusePromise(result, source, remedy, fail);
}

function instantiate(template: Template, copies: Fields[], origin: Origin, clone?: CloneStrategy): unknown {
  const { build } = origin.scope;
  const { oddities, holes } = template;
  const objects = clone ? copyByStrategy(clone, template, copies, origin) : copies;
  if (oddities) build.ownership.admit(oddities, objects);
  if (!holes) return objects[0]![0];
  for (const { from, key, mark } of holes) {
    const slot = new Slot(mark, origin);
    // A strategy may have dropped the field, or the object that had it.
    if (!clone) objects[from]![key] = slot;
    else if (isObject(objects[from])) defineField(objects[from], key, slot);
    if (mark.kind === 'layout' && mark.isOptional) build.displaced ??= new Map();
  }
  return objects[0]![0];
}

/** The template's objects, as a clone strategy makes them of our own copies. */
function copyByStrategy(
  clone: CloneStrategy,
  template: Template,
  copies: Fields[],
  origin: Origin,
): Fields[] {
  const run = (): Fields[] => recopy(template, applyStrategy(clone, copies[0]![0], origin));
  const withheld = template.oddities?.withheld ?? [];
  const putBack = (objects: Fields[]): boolean =>
    withheld.every(
      ({ from, key, value }) => !isObject(objects[from]) || Reflect.set(objects[from], key, value),
    );

  for (const { from, key } of withheld) copies[from]![key] = null;
  const objects = run();
  if (putBack(objects)) return objects;
  // The strategy freezes what it gives, so it has to be shown everything.
  putBack(copies);
  return run();
}

function applyStrategy(clone: CloneStrategy, data: unknown, { scope }: Origin): unknown {
  try {
    return isObject(data) ? clone(data) : data;
  } catch (error) {
    const problem = `The clone strategy ${clone.name || 'of this factory'} threw: ${String(error)}`;
    const remedy = 'Wrap what it cannot copy in ref(), or leave out the clone option.';
    return withCause(error, () => failAt(scope)('INVALID_ARGUMENT', `${problem}\n${remedy}`));
  }
}

/** Finds the template's objects in what a strategy gave. */
function recopy({ edges, oddities }: Template, cloned: unknown): Fields[] {
  const objects: unknown[] = [[cloned]];
  for (const { from, key, to } of edges) objects[to] ??= (objects[from] as Fields | undefined)?.[key];
  for (const index of oddities?.saved ?? []) if (isObject(objects[index])) noteSaved(objects[index]);
  return objects as Fields[];
}
