// Every component and every body of GitHub's REST description has to give valid builds, as judged by an Ajv set up here.
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { fromOpenApi } from 'deepwith/schema';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

const text = readFileSync('node_modules/@octokit/openapi/generated/api.github.com.json', 'utf8');
const document = JSON.parse(text);

const at = (pointer, root = document) =>
  pointer
    .split('/')
    .slice(1)
    .reduce((node, key) => node[key.replaceAll('~1', '/')], root);

/** Gives the check for a pointer. With a flag, the fields that have it may not be there. */
function judge(flag) {
  const isFlagged = (field) => field?.[flag] === true || (!!field?.$ref && isFlagged(at(field.$ref)));
  const {
    components,
    paths,
    'x-webhooks': webhooks,
  } = JSON.parse(text, (_, node) => {
    for (const name of flag ? Object.keys(node?.properties ?? {}) : []) {
      if (!isFlagged(node.properties[name])) continue;
      node.properties[name] = false;
      node.required &&= node.required.filter((other) => other !== name);
    }
    // Ajv knows `nullable` only beside a `type`.
    if (typeof node?.nullable !== 'boolean' || node.type) return node;
    const { nullable, ...rest } = node;
    return nullable ? { anyOf: [rest, { type: 'null' }] } : rest;
  });
  const options = {
    strict: false,
    logger: false,
    inlineRefs: false,
    validateSchema: false,
    code: { optimize: false },
  };
  const ajv = addFormats(new Ajv(options)).addSchema(
    { components: { schemas: components.schemas } },
    'github',
  );
  return (pointer) => {
    const schema = at(pointer, { components, paths, 'x-webhooks': webhooks });
    return ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"$ref":"#', '"$ref":"github#')));
  };
}

const faults = [];
function expectValid(name, check, styles) {
  for (const [count, options] of styles) {
    try {
      const builds = fromOpenApi(document, name, undefined, { name, ...options }).buildList(count);
      if (!builds.every((built) => check(built)))
        faults.push(`${name} ${JSON.stringify([options, check.errors[0]])}`);
    } catch (error) {
      faults.push(`${name} ${JSON.stringify(options)}: ${error.message.slice(0, 300)}`);
    }
  }
}

const asItIs = judge();
const names = Object.keys(document.components.schemas);
for (const name of names)
  expectValid(name, asItIs(`#/components/schemas/${name}`), [
    [10, {}],
    [2, { realistic: false }],
    [2, { optionals: true }],
  ]);

const judges = { request: judge('readOnly'), response: judge('writeOnly') };
const escaped = (key) => key.replaceAll('/', '~1');
let bodies = 0;
for (const [path, item] of Object.entries(document.paths)) {
  for (const [method, { requestBody, responses }] of Object.entries(item)) {
    for (const [status, given] of Object.entries({ request: requestBody, ...responses })) {
      const own = `#/paths/${escaped(path)}/${method}/${status === 'request' ? 'requestBody' : `responses/${status}`}`;
      const pointer = given?.$ref ?? own;
      const content = (given && at(pointer).content) ?? {};
      const types = Object.keys(content).filter((type) => content[type].schema);
      const type = ['application/json', ...types.filter((one) => one.endsWith('json')), ...types].find(
        (one) => types.includes(one),
      );
      if (!type) continue;
      bodies++;
      const check = judges[status === 'request' ? 'request' : 'response'](
        `${pointer}/content/${escaped(type)}/schema`,
      );
      expectValid(`${method} ${path} ${status}`, check, [
        [2, {}],
        [1, { optionals: status === 'request' }],
      ]);
    }
  }
}

// The API sends a webhook's request, so that is judged as a response.
const webhooks = Object.keys(document['x-webhooks']);
for (const key of webhooks) {
  const pointer = `#/x-webhooks/${key}/post/requestBody/content/${escaped('application/json')}/schema`;
  expectValid(`POST ${key} request`, judges.response(pointer), [[2, {}]]);
}

console.log(`${names.length} components, ${bodies} bodies and ${webhooks.length} webhooks`);
assert.deepEqual(faults, []);
assert.ok(names.length > 900 && bodies > 3000 && webhooks.length > 250);
assert.equal(asItIs('#/components/schemas/issue')({}), false);

const { head, base } = fromOpenApi(document, 'pulls/get').build();
assert.equal(head.repo.id, base.repo.id);
const users = fromOpenApi(document, 'GET /user').buildList(10);
assert.deepEqual(
  [...new Set(users.map((user) => `${user.login} ${user.user_view_type}`))],
  ['octocat private'],
);
