import { resolve } from 'node:path';
import { createBuilder } from '../builder/create-builder.js';
import { tryStrategies } from '../clone/compare.js';
import type { CloneLoss } from '../clone/losses.js';
import { timeInTurns, type Action, type Timing } from '../clone/timing.js';
import type { CloneStrategy } from '../types/options.js';
import { countValues } from './count-values.js';
import { loadInstalled } from './installed.js';
import { readFixture, type Source } from './read-fixture.js';
import { messageOf } from './thrown.js';

export interface Request {
  readonly file: string;
  readonly exportName: string | undefined;
}

export interface Row extends Timing {
  readonly name: string;
  readonly losses: CloneLoss[];
}

export interface Comparison {
  readonly source: Source;
  readonly valueCount: number;
  readonly rows: readonly Row[];
  /** How `build()` does with the value as its base. */
  readonly build: Timing | { readonly problem: string };
}

/** Compares the built-in strategies and the installed ones on a file's value. */
export async function compareFile({ file, exportName }: Request, onLoaded: () => void): Promise<Comparison> {
  // The user's module may install fake timers.
  const clock = performance.now.bind(performance);
  const [value, source] = await readFixture(file, exportName);
  onLoaded();
  const trials = tryStrategies(value, installedStrategies(resolve(file)));
  const build = tryBuilding(value);
  const timings = timeInTurns([...trials.map(({ repeat }) => repeat), build.repeat], clock);
  return {
    source,
    valueCount: countValues(value),
    rows: trials.map(({ name, losses }, at) => ({ name, losses, ...timings[at]! })),
    build: build.problem === undefined ? timings.at(-1)! : { problem: build.problem },
  };
}

interface BuildTrial {
  repeat?: Action;
  problem?: string;
}

/** A failed build must not cost the table. It may fail late, as when the value holds a `unique()` that runs out. */
function tryBuilding(base: unknown): BuildTrial {
  const trial: BuildTrial = {};
  try {
    const factory = createBuilder(base as object);
    trial.repeat = () => {
      try {
        factory.build();
      } catch (error) {
        trial.problem ??= messageOf(error);
      }
    };
  } catch (error) {
    trial.problem = messageOf(error);
  }
  return trial;
}

function installedStrategies(path: string): Record<string, CloneStrategy> {
  const fastCopy = loadInstalled<{ copy?: CloneStrategy; default?: CloneStrategy }>('fast-copy', path);
  const strategies = {
    rfdc: loadInstalled<() => CloneStrategy>('rfdc', path)?.(),
    klona: loadInstalled<{ klona: CloneStrategy }>('klona/full', path)?.klona,
    // Before version 4, it was the default export.
    'fast-copy': fastCopy?.copy ?? fastCopy?.default,
  };
  return Object.fromEntries(
    Object.entries(strategies).flatMap(([name, clone]) => (clone ? [[name, clone]] : [])),
  );
}
