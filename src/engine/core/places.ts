// Says where something stands in a build, and raises errors there.
import { raise, type Fail } from '../../errors.js';
import type { Key } from '../../paths.js';
import type { Origin, Place, Scope } from './state.js';

/** The path to a place from `top`, or from the outermost object. */
export function pathOf(place: Place, top?: Place): Key[] {
  const path: Key[] = [];
  for (let step: Place | undefined = place; step && step !== top; step = step.parent) {
    if (!step.isRoot) path.push(step.key);
  }
  return path.reverse();
}

export function isWithin(scope: Scope | undefined, outer: Scope): boolean {
  while (scope && scope !== outer) scope = scope.parent;
  return scope !== undefined;
}

/** Raises errors at `path` beneath a place, labelled with the name of the outermost factory that has one. */
export function failAt(scope: Scope, place = scope.place, path: readonly Key[] = []): Fail {
  return (code, message, beneath = []) => {
    let name: string | undefined;
    for (let outer: Scope | undefined = scope; outer; outer = outer.parent)
      name = outer.definition.name ?? name;
    return raise(code, message, [...pathOf(place), ...path, ...beneath], name);
  };
}

/** Raises errors at a path that was written from the root of `origin`. */
export function failFrom({ scope }: Origin, path: readonly Key[]): Fail {
  return failAt(scope, scope.place, path);
}
