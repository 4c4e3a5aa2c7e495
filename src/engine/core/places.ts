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

/** A scope, and each one around it that has it for its whole value. */
export function wrappersOf(scope: Scope): Scope[] {
  return scope.slot?.place.isRoot ? [scope, ...wrappersOf(scope.slot.scope)] : [scope];
}

/** A scope that is a factory's own, and no part of a slot's work. */
export type FactoryScope = Scope & { readonly origin: Origin };

/** The scope itself if it is a factory's, and otherwise the nearest such one around it. */
export function factoryScopeOf(scope: Scope): FactoryScope {
  // Only a part has no origin, and a part always has a slot.
  return scope.origin || !scope.slot ? (scope as FactoryScope) : factoryScopeOf(scope.slot.scope);
}

/** The scopes from the outermost down to this one. */
export function scopesTo(scope: Scope): Scope[] {
  const scopes: Scope[] = [];
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) scopes.push(outer);
  return scopes.reverse();
}

export function isWithin(scope: Scope | undefined, outer: Scope): boolean {
  while (scope && scope !== outer) scope = scope.parent;
  return scope !== undefined;
}

/** Raises errors at `path` beneath a place, labelled with the name of the outermost factory that has one. */
export function failAt(scope: Scope, place = scope.place, path: readonly Key[] = []): Fail {
  return (code, message, beneath = []) => {
    const name = scopesTo(scope).find(({ definition }) => definition.name !== undefined)?.definition.name;
    return raise(code, message, [...pathOf(place), ...path, ...beneath], name);
  };
}

/** Raises errors at a path that was written from the root of `origin`. */
export function failFrom({ scope }: Origin, path: readonly Key[]): Fail {
  return failAt(scope, scope.place, path);
}
