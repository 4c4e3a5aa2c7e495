import { refusePromise, type Fail } from '../errors.js';
import { capture, needsCapture } from '../copy/capture.js';
import { replicate } from '../copy/replicate.js';
import type { Template } from '../copy/template.js';
import type { Captured } from '../model.js';
import type { Fields } from '../paths.js';
import type { CloneStrategy } from '../types/options.js';
import { defineField, isObject } from '../values.js';
import { Slot, type Origin } from './state.js';

/** A fresh copy of a captured value, made with the factory's clone strategy, with a slot in each hole. */
export function draftOf(captured: Captured, origin: Origin): unknown {
  return isObject(captured) ? instantiate(captured as unknown as Template, origin, origin.clone) : captured;
}

/** Captures a value that turned up during a build, leaving alone what the build already holds by identity. */
export function captureInBuild(value: unknown, origin: Origin, fail: Fail): Captured {
  const { kept, cyclic } = origin.scope.run;
  return capture(value, fail, (kept ?? cyclic) && ((part) => !!(kept?.has(part) || cyclic?.has(part))));
}

/** A private draft of a value that turned up during a build. No strategy applies, so nothing is lost. */
export function redraft(value: unknown, origin: Origin, fail: Fail): unknown {
  if (!needsCapture(value)) return value;
  return instantiate(captureInBuild(value, origin, fail) as Template, origin, undefined);
}

export function expectValue(result: unknown, source: string, fail: Fail): unknown {
  const remedy = 'Await it before the build, or return ref(promise) to store the promise itself.';
  return refusePromise(result, source, remedy, fail);
}

function instantiate(template: Template, origin: Origin, clone: CloneStrategy | undefined): unknown {
  const { run } = origin.scope;
  let objects = replicate(template);
  if (clone) objects = recopy(template, objects[0]![0], clone);
  if (template.irregular) run.irregular = run.shares = true;
  if (template.shares) {
    run.shares = true;
    for (const index of template.cyclic) (run.cyclic ??= new Set()).add(objects[index]);
  }
  for (const { from, key, mark } of template.holes) {
    const slot = new Slot(mark, origin);
    // A strategy may have dropped the field, or the object that had it.
    if (!clone) objects[from]![key] = slot;
    else if (isObject(objects[from])) defineField(objects[from], key, slot);
    run.changes++;
  }
  return objects[0]![0];
}

/** Passes data through a strategy, and finds the template's objects in what comes back. */
function recopy({ links }: Template, data: unknown, clone: CloneStrategy): Fields[] {
  const objects: unknown[] = [[isObject(data) ? clone(data) : data]];
  for (const { from, key, to } of links) objects[to] ??= (objects[from] as Fields | undefined)?.[key];
  return objects as Fields[];
}
