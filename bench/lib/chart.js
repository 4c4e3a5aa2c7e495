import { duration } from './format.js';

const [WIDTH, LABELS, BARS, ROW] = [720, 130, 490, 24];

/** One panel of horizontal bars for each `[title, nanoseconds by name]`, each on a linear scale of its own. */
export function chart(panels) {
  const parts = [];
  let y = 8;
  for (const [title, times] of panels) {
    parts.push(`<text x="16" y="${(y += ROW)}" font-weight="bold">${title}</text>`);
    const longest = Math.max(...Object.values(times));
    for (const [name, ns] of Object.entries(times).sort((a, b) => a[1] - b[1])) {
      const width = Math.max(1, Math.round((ns / longest) * BARS));
      y += ROW;
      parts.push(
        `<text x="${LABELS - 8}" y="${y}" text-anchor="end">${name}</text>`,
        `<rect x="${LABELS}" y="${y - 13}" width="${width}" height="16" fill="${name === 'deepwith' ? '#0b6bcb' : '#a3adb8'}"/>`,
        `<text x="${LABELS + width + 8}" y="${y}">${duration(ns)}</text>`,
      );
    }
    y += 12;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + 8}" font-family="sans-serif" font-size="14" fill="#1c2430">`,
    '<title>Time per build. Shorter is faster.</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}
