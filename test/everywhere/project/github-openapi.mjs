// Every component of GitHub's REST description has to give valid builds, as judged by an Ajv set up here.
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { fromOpenApi } from 'deepwith/schema';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

const BUILDS = 10;

const text = readFileSync('node_modules/@octokit/openapi/generated/api.github.com.json', 'utf8');
const document = JSON.parse(text);

// Ajv knows `nullable` only beside a `type`.
const { components } = JSON.parse(text, (_, node) => {
  if (typeof node?.nullable !== 'boolean' || node.type) return node;
  const { nullable, ...rest } = node;
  return nullable ? { anyOf: [rest, { type: 'null' }] } : rest;
});
const ajv = addFormats(
  new Ajv({
    strict: false,
    logger: false,
    inlineRefs: false,
    validateSchema: false,
    code: { optimize: false },
  }),
);
ajv.addSchema({ components: { schemas: components.schemas } }, 'github');

const faults = [];
const names = Object.keys(components.schemas);
for (const name of names) {
  const check = ajv.getSchema(`github#/components/schemas/${name}`);
  for (const options of [{}, { realistic: false }, { optionals: true }]) {
    try {
      const refused = fromOpenApi(document, name, undefined, { name, ...options })
        .buildList(Object.keys(options).length ? 2 : BUILDS)
        .find((built) => !check(built));
      if (refused !== undefined)
        faults.push(`${name} ${JSON.stringify(options)}: ${ajv.errorsText(check.errors).slice(0, 300)}`);
    } catch (error) {
      faults.push(`${name} ${JSON.stringify(options)}: ${error.message.slice(0, 300)}`);
    }
  }
}
assert.deepEqual(faults, []);
assert.ok(names.length > 900);
assert.equal(ajv.validate('github#/components/schemas/issue', {}), false);
