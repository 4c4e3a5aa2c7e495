import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

/** The links of the manual in `root` that lead to no file that `isThere`, or to no heading of it. */
export function brokenLinks(root, isThere = () => true) {
  const read = (file) => readFileSync(join(root, file), 'utf8');
  const anchorsOf = (file) => [...read(file).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => anchorOf(heading));
  const manual = readdirSync(join(root, 'docs')).filter((file) => file.endsWith('.md'));
  return ['README.md', ...manual.map((file) => `docs/${file}`)].flatMap((page) => {
    const prose = read(page).replace(/^```[^]*?^```|`[^`]*`/gm, '');
    return [...prose.matchAll(/\]\((?!https:)([^)#\s]*)(?:#([^)]*))?\)/g)].flatMap(
      ([link, target, anchor]) => {
        const file = target ? join(dirname(page), target) : page;
        const leadsThere =
          existsSync(join(root, file)) && isThere(file) && (!anchor || anchorsOf(file).includes(anchor));
        return leadsThere ? [] : [`${page}: ${link}`];
      },
    );
  });
}
