// What the sampler knows at one place of a value.
import { isContainer } from '../../copy/kinds.js';
import type { Written } from '../../model.js';
import { each, toKey, type Key } from '../../paths.js';
import { hasOwn } from '../../values.js';
import type { Branch } from '../read/keywords.js';
import type { Success } from '../read/read-schema.js';

/** A generated value, with the choices that made it. */
export interface Sample {
  readonly value: unknown;
  /** What was chosen, of all that could have been. */
  readonly choice: Branch;
  readonly choices: readonly Branch[];
  /** The choice, with its open unions and its rules settled. */
  readonly branch: Branch;
  readonly parts?: readonly (readonly [Key, Sample])[];
  /** The example that its parts were made from. */
  readonly example?: [unknown] | undefined;
  /** A test wrote the value, so it cannot be drawn again. */
  readonly isWritten?: boolean;
  /** It is refused, and drawing the fields around the refused ones again has not been tried. */
  readonly mayBeMended?: boolean;
}

export interface Style {
  readonly realistic: boolean;
  readonly optionals: boolean;
  /** Tries optional keys, and values near `hints`, at places that keep being refused. */
  readonly explores: boolean;
  readonly hints?: readonly unknown[];
  readonly success?: Success | undefined;
  /** Counts from 1, across builds. */
  readonly nextId?: (type: 'integer' | 'number') => number;
}

/** A place in the value being made, and what it takes over from the places around it. */
export interface Spot {
  readonly path: readonly Key[];
  readonly seed: string;
  readonly refs: readonly string[];
  readonly lean: boolean;
  /** The latest attempt that drew again here or above. */
  readonly attempt: number;
  /** This place's part of an example further up. */
  readonly example?: [unknown] | undefined;
  /** When a build is revised: what it has here, and what the test wrote. */
  readonly built?: [unknown] | undefined;
  readonly written?: Written | undefined;
}

/** The first attempts only mend what was refused. From this one on, they try other shapes too. */
export const EXPLORE_FROM = 3;

export function isExploring({ explores }: Style, { attempt }: Spot): boolean {
  return explores && attempt >= EXPLORE_FROM;
}

export function partOf(whole: [unknown] | undefined, key: Key): [unknown] | undefined {
  return whole && isContainer(whole[0]) && hasOwn(whole[0], key) ? [whole[0][key]] : undefined;
}

/** What is written at a key, by its name or through `[each]`. */
export function writtenPart({ parts }: Written, key: Key): Written | undefined {
  const named = parts.get(toKey(key));
  const all = typeof key === 'number' ? parts.get(each) : undefined;
  return named && all ? together(named, all) : (named ?? all);
}

function together(a: Written, b: Written): Written {
  const parts = new Map(a.parts);
  for (const [key, part] of b.parts) parts.set(key, parts.has(key) ? together(parts.get(key)!, part) : part);
  return { replaces: a.replaces || b.replaces, given: a.given ?? b.given, parts };
}

/** A value's top-level fields, as if a test had written them. */
export function asWritten(value: unknown, isTop = true): Written {
  const fields = isTop && isContainer(value) ? Object.entries(value) : [];
  return {
    replaces: true,
    given: { value },
    parts: new Map(fields.map(([key, part]) => [toKey(key), asWritten(part, false)])),
  };
}
