// What `deepwith compare` prints.
import { comparisonOf } from '../clone/compare.js';
import type { Comparison, Row } from './compare-file.js';
import { printable, printableMessage } from './printable.js';
import { tiesAmong } from './ties.js';

const TIME_WIDTH = 7;
const SPREAD_WIDTH = 5;
const BAR_WIDTH = 20;
const LOSSES_SHOWN = 8;
const [RED, GREEN, CYAN] = [31, 32, 36];

export function reportAsJson({ rows }: Comparison): string {
  const comparisons = rows.map(({ name, nanoseconds, losses }) => comparisonOf(name, nanoseconds, losses));
  return JSON.stringify(comparisons, null, 2).split('\n').map(printable).join('\n');
}

export function report(file: string, comparison: Comparison, hasColours: boolean): string {
  const timed = comparison.rows.filter(isTimed).sort((a, b) => a.nanoseconds - b.nanoseconds);
  const failed = comparison.rows.filter((row) => !isTimed(row));
  return [
    whatWasMeasured(file, comparison),
    '',
    ...table([...timed, ...failed], hasColours),
    '',
    ...whatIsUnsure(timed),
    whatBuildTakes(comparison),
  ].join('\n');
}

function isTimed({ nanoseconds }: Row): boolean {
  return !Number.isNaN(nanoseconds);
}

function whatWasMeasured(file: string, { source, valueCount }: Comparison): string {
  const how = source.steps.join(', then ') || 'as it stands';
  return printable(`Measured ${source.label} of ${file}, ${how}: ${counted(valueCount, 'value', 'values')}.`);
}

function table(rows: readonly Row[], hasColours: boolean): string[] {
  const paint = (colour: number, text: string): string =>
    hasColours ? `\x1b[${colour}m${text}\x1b[0m` : text;
  const slowest = rows.filter(isTimed).at(-1)?.nanoseconds || 1;
  const nameWidth = Math.max(...rows.map(({ name }) => name.length));

  return rows.flatMap((row) => {
    const [time, spread, bar] = isTimed(row) ? figuresOf(row, slowest) : ['', '', ''];
    const cells = [
      row.name.padEnd(nameWidth),
      `${time.padStart(TIME_WIDTH)} ${spread.padEnd(SPREAD_WIDTH)}`,
      paint(CYAN, bar.padEnd(BAR_WIDTH)),
      paint(row.losses.length ? RED : GREEN, verdictOf(row)),
    ];
    return [cells.join('  '), ...lossesOf(row).map((loss) => `    ${printable(loss)}`)];
  });
}

function figuresOf(
  { nanoseconds, spread }: Row,
  slowest: number,
): [time: string, spread: string, bar: string] {
  const percent = Math.round((100 * spread) / Math.max(1, nanoseconds));
  return [duration(nanoseconds), `±${percent}%`, '█'.repeat(Math.ceil((nanoseconds / slowest) * BAR_WIDTH))];
}

function verdictOf(row: Row): string {
  if (!isTimed(row)) return 'fails';
  return row.losses.length ? counted(row.losses.length, 'loss', 'losses') : 'loses nothing';
}

function lossesOf({ losses }: Row): string[] {
  const lines = losses.slice(0, LOSSES_SHOWN).map(({ path, reason }) => `${path || '(root)'}: ${reason}`);
  if (losses.length > LOSSES_SHOWN)
    lines.push(`and ${losses.length - LOSSES_SHOWN} more, which --json lists`);
  return lines;
}

function whatIsUnsure(sorted: readonly Row[]): string[] {
  const ties = tiesAmong(sorted).map((rows) => {
    const names = rows.map(({ name }) => name);
    return `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
  });
  return ties.length ? [`The spreads are too wide to rank ${ties.join(', or ')}.`] : [];
}

function whatBuildTakes({ build }: Comparison): string {
  if ('problem' in build)
    return `With this value as its base, build() fails: ${printableMessage(build.problem)}`;
  return `With this value as its base, build() takes ${duration(build.nanoseconds)}. That needs no clone option.`;
}

function counted(count: number, singular: string, plural: string): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

function duration(nanoseconds: number): string {
  const units = ['ns', 'µs', 'ms', 's'];
  const rounded = Number(nanoseconds.toPrecision(3));
  const step = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, rounded)) / 3));
  return `${Number((rounded / 1000 ** step).toPrecision(3))} ${units[step]}`;
}
