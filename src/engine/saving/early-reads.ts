// A factory that is under way can be read field by field, so that two may use each other's plain fields.
// If its hooks or its saving then change a field that was read, the two needed each other after all.
import { formatPath, type Key } from '../../paths.js';
import { entryOf, isObject } from '../../values.js';
import { failAt, isWithin, pathOf } from '../core/places.js';
import type { Scope, Slot, Stage } from '../core/state.js';
import { isRow } from './row.js';

const earlyReads = new WeakMap<Scope, { key: Key; value: unknown; reader: Slot }[]>();

/** The draft of a scope that is under way, as `reader` is to see it. */
export function watched(scope: Scope, reader: Slot): unknown {
  const { value, definition, stagesDone } = scope;
  if (reader.scope === scope && reader.origin.scope === scope) return value;
  const hasHooks = definition.afterBuild.length > 0 || definition.steps.length > 0;
  const mayChange = isRow(scope) || (hasHooks && !isWithin(reader.scope, scope));
  // A derive reads its own object early only from within another row, which is saved first.
  let isEarly = reader.origin.scope !== scope;
  for (let inner = reader.scope; !isEarly && inner !== scope && inner.parent; inner = inner.parent)
    isEarly = isRow(inner);
  if (!mayChange || !isEarly || stagesDone || !isObject(value)) return value;
  return new Proxy(value, {
    get(target, key: Key) {
      const read = target[key];
      if (!isObject(read) && typeof key === 'string')
        entryOf(earlyReads, scope, () => []).push({ key, value: read, reader });
      return read;
    },
  });
}

export function earlyReadsStage(scope: Scope): Stage | undefined {
  const reads = scope.exposed ? earlyReads.get(scope) : undefined;
  if (!reads) return undefined;
  return (output) => {
    for (const { key, value, reader } of isObject(output) ? reads : []) {
      const isHeld = Object.is(value, (output as Record<Key, unknown>)[key]);
      // From within, a field is rightly read before the hooks change it. Only a missing one is a mistake.
      if (isHeld || (value !== undefined && isWithin(reader.scope, scope))) continue;
      failAt(reader.scope, reader.place)(
        'DERIVE_LOOP',
        `This reads ${formatPath([...pathOf(scope.place), key])}, which is not final until this field is: the two need each other. ` +
          'Set one of them, use hasMany() for rows that point at their parent, or link them in afterCreate().',
      );
    }
    return output;
  };
}
