// The table that `deepwith compare` prints.
import type { CloneComparison } from '../clone/compare.js';

const BAR_WIDTH = 20;
const LOSSES_SHOWN = 8;
const [RED, GREEN, CYAN] = [31, 32, 36];

export function report(rows: readonly CloneComparison[], hasColours: boolean): string {
  const paint = (colour: number, text: string): string =>
    hasColours ? `\x1b[${colour}m${text}\x1b[0m` : text;
  const timed = rows
    .filter(({ nsPerClone }) => !Number.isNaN(nsPerClone))
    .sort((a, b) => a.nsPerClone - b.nsPerClone);
  const slowest = timed.at(-1)?.nsPerClone || 1;
  const nameWidth = Math.max(...rows.map(({ name }) => name.length));

  const linesOf = (row: CloneComparison): string[] => {
    const { name, nsPerClone, faithful, losses } = row;
    const bar = '█'.repeat(Math.ceil((nsPerClone / slowest) * BAR_WIDTH)).padEnd(BAR_WIDTH);
    const verdict = paint(faithful ? GREEN : RED, verdictOf(row));
    const head = [name.padEnd(nameWidth), duration(nsPerClone).padStart(7), paint(CYAN, bar), verdict].join(
      '  ',
    );
    const details = losses.slice(0, LOSSES_SHOWN).map(({ path, reason }) => `${path || '(root)'}: ${reason}`);
    if (losses.length > LOSSES_SHOWN)
      details.push(`and ${losses.length - LOSSES_SHOWN} more, which --json lists`);
    return [head, ...details.map((detail) => `    ${detail}`)];
  };
  return [...timed, ...rows.filter((row) => !timed.includes(row))].flatMap(linesOf).join('\n');
}

function verdictOf({ nsPerClone, losses: { length } }: CloneComparison): string {
  if (Number.isNaN(nsPerClone)) return 'fails';
  if (!length) return 'loses nothing';
  return length === 1 ? '1 loss' : `${length} losses`;
}

function duration(nanoseconds: number): string {
  if (Number.isNaN(nanoseconds)) return '';
  const units = ['ns', 'µs', 'ms', 's'];
  const rounded = Number(nanoseconds.toPrecision(3));
  const step = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, rounded)) / 3));
  return `${Number((rounded / 1000 ** step).toPrecision(3))} ${units[step]}`;
}
