import { membersOf } from '../copy/builtins.js';
import { isAllFields, isCollection, kindOf } from '../copy/kinds.js';
import { isEnumerable, isObject, storedAt } from '../values.js';

/** How many fields, items and entries a value has, at every depth. What is in a repeated object counts once. */
export function countValues(root: unknown): number {
  let count = 0;
  const objects = new Set(isObject(root) ? [root] : []);
  for (const object of objects) {
    for (const value of valuesIn(object)) {
      count++;
      if (isObject(value)) objects.add(value);
    }
  }
  return count;
}

/** A Date, a Buffer and the like are one value each, with none inside. No getter is run. */
function valuesIn(object: object): unknown[] {
  const kind = kindOf(object);
  if (kind.name === 'Map') return membersOf(object, kind.name).filter((_, at) => at % 2 === 1);
  if (isCollection(kind)) return membersOf(object, kind.name);
  if (!isAllFields(kind)) return [];
  const keys = Reflect.ownKeys(object).filter((key) => isEnumerable(object, key));
  return keys.map((key) => storedAt(object, key));
}
