// A factory that is under way can be read field by field, so that two may use each other's plain fields.
// If its hooks or its saving then change a field that was read, the two needed each other after all.
import { formatPath, type Key } from '../../paths.js';
import { isObject } from '../../values.js';
import { isInLook } from '../previews/preview.js';
import { failAt, isWithin, pathOf } from '../places.js';
import type { Scope, Slot } from '../state.js';
import { isRow } from './rows.js';

/** The draft of a scope that is under way, as `reader` is to see it. */
export function watched(scope: Scope, reader: Slot): unknown {
  const { value, definition, stagesDone } = scope;
  const hasHooks = definition.afterBuild.length > 0 || definition.steps.length > 0;
  const mayChange = isRow(scope) || (hasHooks && !isWithin(reader.scope, scope));
  if (!mayChange || isInLook(reader.scope) || stagesDone || !isObject(value)) return value;
  return new Proxy(value, {
    get(target, key: Key) {
      const read = target[key];
      if (!isObject(read) && typeof key === 'string')
        (scope.earlyReads ??= []).push({ key, value: read, reader });
      return read;
    },
  });
}

/** The object that a derive reads. One that stands in a row within another row reads that one early. */
export function selfOf(derive: Slot): unknown {
  const owner = derive.origin.scope;
  for (let scope: Scope | undefined = derive.scope; scope && scope !== owner; scope = scope.parent) {
    if (isRow(scope)) return watched(owner, derive);
  }
  return owner.value;
}

export function expectReadsHeld(scope: Scope, output: unknown): unknown {
  if (!isObject(output)) return output;
  for (const { key, value, reader } of scope.earlyReads!) {
    // From within, a field is rightly read before the hooks change it. Only a missing one is a mistake.
    if (Object.is(value, output[key]) || (value !== undefined && isWithin(reader.scope, scope))) continue;
    failAt(reader.scope, reader.place)(
      'DERIVE_LOOP',
      `This reads ${formatPath([...pathOf(scope.place), key])}, which is not final until this field is: the two need each other. ` +
        'Set one of them, use hasMany() for rows that point at their parent, or link them in afterCreate().',
    );
  }
  return output;
}
