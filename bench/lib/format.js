export function figure(number) {
  return Number(number.toPrecision(3)).toLocaleString('en-US');
}

export function duration(ns) {
  if (Number.isNaN(ns)) return 'throws';
  if (ns < 1e3) return `${figure(ns)} ns`;
  if (ns >= 1e9) return `${figure(ns / 1e9)} s`;
  return ns < 1e6 ? `${figure(ns / 1e3)} µs` : `${figure(ns / 1e6)} ms`;
}

/** A Markdown table, padded so that it reads well in a terminal too. */
export function table(head, rows) {
  const widths = head.map((_, at) => Math.max(3, ...[head, ...rows].map((row) => String(row[at]).length)));
  const line = (cells) => `| ${cells.map((cell, at) => String(cell).padEnd(widths[at])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
