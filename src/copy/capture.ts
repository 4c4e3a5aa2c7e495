import { raise, type Fail } from '../errors.js';
import { markOf, type Captured } from '../model.js';
import type { Key } from '../paths.js';
import { isObject } from '../values.js';
import { flood, nodesOnCycles, toGraph } from './graph.js';
import { copyOf } from './replicate.js';
import type { Guide, Template } from './template.js';
import { Tracer, type TraceOptions } from './trace.js';

const AS_A_BASE: TraceOptions = {};
const AS_DATA: TraceOptions = {
  keep: (part) => markOf(part) !== undefined,
  once: true,
  copiesRows: true,
  copiesLent: 'root',
  isOwn: true,
};
/** For what a test passes to a setter, and for what it passes as a patch. */
export const AS_A_VALUE: TraceOptions = { given: 'whole' };
export const AS_A_PATCH: TraceOptions = { given: 'patch' };

/** Whether `capture` has anything to do for this value. */
export function needsCapture(value: unknown): boolean {
  return isObject(value) || (typeof value === 'function' && markOf(value) !== undefined);
}

/** Takes a snapshot of a value, from which independent copies can be made. */
export function capture(value: unknown, fail: Fail = raise, options = AS_A_BASE): Captured {
  return needsCapture(value) ? toTemplate(value, fail, options) : value;
}

export function isTemplate(captured: Captured): captured is Template {
  return isObject(captured);
}

/** A faithful deep copy of plain data. Generators and builders in it stay as they are. */
export function copyValue<V>(value: V, fail: Fail = raise): V {
  return isObject(value) ? (copyOf(toTemplate(value, fail, AS_DATA)) as V) : value;
}

export function toTemplate(value: unknown, fail: Fail, options: TraceOptions): Template {
  const tracer = new Tracer(value, fail, options);
  const { template, sources } = tracer;
  const { samples, edges, holes, oddities } = template;
  if (holes) tracer.expectReachableHoles();
  if (oddities?.shares) {
    const references = [...edges, ...oddities.memberships];
    const backward = toGraph(samples.length, references, true);
    oddities.cyclic = nodesOnCycles(toGraph(samples.length, references), backward);
    if (holes && !options.separate) {
      // A generator gives each place its own value, so the objects around one cannot stay shared.
      const holders = holes.map((hole) => hole.from);
      const separate = new Set(flood(backward, holders).map((index) => sources[index]!));
      for (const index of oddities.cyclic) separate.delete(sources[index]!);
      return toTemplate(value, fail, { ...options, separate });
    }
  }
  if (holes && !oddities?.cyclic.length) template.guide = guideTo(template);
  if (options.once) template.sources = sources;
  return template;
}

function guideTo({ edges, holes = [] }: Template): Guide | undefined {
  const guides: Guide[] = [];
  const add = (holder: number, key: Key, beneath: Guide | undefined): void => {
    guides[holder] ??= [];
    guides[holder].push([key, beneath]);
  };
  // Children come after their parents, so going backwards meets each one complete.
  for (let edge = edges.length, hole = holes.length - 1; edge >= 0; edge--) {
    for (; holes[hole]?.after === edge; hole--) {
      const { from, key } = holes[hole]!;
      add(from, key, undefined);
    }
    const next = edges[edge - 1];
    const beneath = next && guides[next.to];
    if (beneath) add(next.from, next.key, beneath.reverse());
  }
  return guides[0]![0]![1];
}
