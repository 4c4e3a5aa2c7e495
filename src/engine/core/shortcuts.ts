// The commonest write and the commonest build, each in one loop. Tests run in a cold process, where every call
// of the general way counts. A shortcut does just what that way would, or leaves the work to it.
import { isTemplate } from '../../copy/capture.js';
import { copyOf } from '../../copy/replicate.js';
import type { Definition, Write } from '../../model.js';
import { each, type Fields, type Key } from '../../paths.js';
import { nextBuildNumber } from './counters.js';
import { draftOf } from './draft.js';
import type { Origin } from './state.js';

const { getPrototypeOf, hasOwn, prototype: OBJECT_PROTOTYPE } = Object;

/** Sets a field of a draft in which nothing is shared. Says whether it could. */
export function setDirectly(draft: unknown, { kind, path, value }: Write, origin: Origin): boolean {
  const { displaced, ownership } = origin.scope.build;
  const holder = kind === 'set' && !displaced && ownership.isTree && holderOf(draft, path);
  if (holder) holder[path[path.length - 1]!] = draftOf(value, origin);
  return !!holder;
}

/** Builds a base that has nothing to work out, if the writes only set primitives. Otherwise it gives nothing. */
export function buildDirectly(definition: Definition, more: readonly Write[]): unknown {
  const { base, afterBuild, steps } = definition;
  if (!isTemplate(base) || base.holes || base.oddities?.isTree === false) return;
  if (afterBuild.length || steps.length || definition.freeze || definition.clone) return;
  const writes = definition.writes.length ? [...definition.writes, ...more] : more;
  if (!writes.every(setsPrimitive)) return;
  const built = copyOf(base);
  for (let next = 0; next < writes.length; next++) {
    const { path, value } = writes[next]!;
    const holder = holderOf(built, path);
    if (!holder) return;
    holder[path[path.length - 1]!] = value;
  }
  nextBuildNumber(definition.counters);
  return built;
}

function setsPrimitive({ kind, value }: Write): boolean {
  return kind === 'set' && !isTemplate(value);
}

/** The object whose field a path names, if only plain objects and lists lead there, and assigning is safe. */
function holderOf(holder: unknown, path: readonly Key[]): Fields | undefined {
  for (let at = 0, last = path.length - 1; at <= last && holder; at++) {
    const key = path[at]!;
    const isPlain = getPrototypeOf(holder) === OBJECT_PROTOTYPE;
    if (!isPlain && !(typeof key === 'number' && Array.isArray(holder))) return;
    if (!hasOwn(holder, key) && !(at === last && isPlain && key !== each && !(key in OBJECT_PROTOTYPE)))
      return;
    if (at === last) return holder as Fields;
    holder = (holder as Fields)[key];
  }
}
