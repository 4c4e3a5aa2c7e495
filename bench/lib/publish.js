import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';

/** Puts each text between the comments `<!-- name -->` and `<!-- /name -->` of a page. */
export async function publish(page, sections) {
  let text = readFileSync(page, 'utf8');
  for (const [name, section] of Object.entries(sections)) {
    const between = new RegExp(`(<!-- ${name} -->)[^]*(<!-- /${name} -->)`);
    if (!between.test(text)) throw new Error(`${page} has no section named ${name}.`);
    text = text.replace(between, (_, open, close) => `${open}\n\n${section}\n\n${close}`);
  }
  writeFileSync(page, await format(text, { ...(await resolveConfig(page)), filepath: page }));
}
