import { isObject, storedAt } from '../values.js';
import { membersOf } from './builtins.js';
import { isAllFields, isCollection, kindOf, SHARED } from './kinds.js';
import { isAlwaysShared } from './live.js';

/**
 * Freezes all that belongs to a build. `ownsRoot` says that the root was made for this build, so it is
 * frozen even if its class is one that cannot be copied.
 */
export function freezeDeep(root: unknown, ownsRoot: boolean, isForeign: (value: object) => boolean): void {
  const reached = new Set([root]);
  for (const value of reached) {
    if (!isObject(value) || isForeign(value) || isAlwaysShared(value)) continue;
    const kind = kindOf(value);
    if (isCollection(kind)) for (const member of membersOf(value, kind.name)) reached.add(member);
    // The other built-ins stop working when frozen (a RegExp), or refuse to be (a typed array).
    else if (kind === SHARED ? !ownsRoot || value !== root : !isAllFields(kind) && kind.name !== 'Date')
      continue;
    for (const key of Reflect.ownKeys(Object.freeze(value))) reached.add(storedAt(value, key));
  }
}
