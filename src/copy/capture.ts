import { raise, type Fail } from '../errors.js';
import { markOf, type Captured } from '../model.js';
import type { Key } from '../paths.js';
import { isObject, ownKeys } from '../values.js';
import { flood, nodesOnCycles, toGraph } from './graph.js';
import { replicate } from './replicate.js';
import type { Guide, Template } from './template.js';
import { trace, type Found, type TraceOptions } from './trace.js';

/** Whether `capture` has anything to do for this value. */
export function needsCapture(value: unknown): boolean {
  return isObject(value) || (typeof value === 'function' && markOf(value) !== undefined);
}

/** Takes a snapshot of a value, from which any number of independent copies can be made. */
export function capture(value: unknown, fail: Fail = raise, keep?: TraceOptions['keep']): Captured {
  return needsCapture(value) ? toTemplate(value, { fail, keep }) : value;
}

/** A faithful deep copy of plain data. Generators and builders in it stay as they are. */
export function copyValue<V>(value: V, fail: Fail = raise): V {
  const captured = capture(value, fail, (part) => markOf(part) !== undefined);
  return (isObject(captured) ? replicate(captured as unknown as Template)[0]![0] : captured) as V;
}

function toTemplate(value: unknown, options: TraceOptions): Template {
  const [template, found] = trace(value, options);
  const { shapes, links, holes, memberships } = template;
  if (template.shares) {
    const edges = [...links, ...memberships];
    const backward = toGraph(shapes.length, edges, true);
    template.cyclic = nodesOnCycles(toGraph(shapes.length, edges), backward);
    if (holes.length && !options.separate) {
      // A generator gives each place its own value, so the objects around one cannot stay shared.
      const holders = holes.map((hole) => hole.from);
      const around = flood(backward, holders);
      const separate = new Set(around.map((index) => found[index]!.source));
      for (const index of template.cyclic) separate.delete(found[index]!.source);
      return toTemplate(value, { ...options, separate });
    }
  }
  if (holes.length && !template.cyclic.length) template.guide = guideTo(template, found);
  return template;
}

function guideTo({ shapes, links, holes }: Template, found: Found[]): Guide | undefined {
  const steps: Map<Key, Guide | undefined>[] = [];
  for (const { from, key } of holes) (steps[from] ??= new Map()).set(key, undefined);
  const inFieldOrder = (index: number): Guide => {
    const { sample } = shapes[index]!;
    const keys: Key[] = Array.isArray(found[index]!.source) ? [] : ownKeys(sample);
    const position = new Map(keys.map((key, at) => [key, at]));
    const rank = (key: Key): number => position.get(key) ?? (typeof key === 'symbol' ? NaN : +key);
    return [...steps[index]!].sort(([a], [b]) => rank(a) - rank(b));
  };
  // Children come after their parents, so going backwards meets each one complete.
  for (const { from, key, to } of [...links].reverse()) {
    if (steps[to]) (steps[from] ??= new Map()).set(key, inFieldOrder(to));
  }
  return inFieldOrder(0)[0]![1];
}
