import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { fromSchema } from 'deepwith/schema';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

const events = createRequire(import.meta.url)('@octokit/webhooks-schemas');
const ajv = addFormats(new Ajv({ strict: false, inlineRefs: false, logger: false })).addSchema(
  events,
  'github',
);

test.each(['pull_request$opened', 'push$event', 'issues$labeled', 'workflow_run$completed', 'release_event'])(
  "200 builds of GitHub's %s are valid",
  (event) => {
    const $ref = `#/definitions/${event}`;
    const builds = fromSchema({ $schema: events.$schema, definitions: events.definitions, $ref }).buildList(
      200,
    );
    const check = ajv.getSchema(`github${$ref}`);
    expect(builds.filter((built) => !check(built))).toEqual([]);
  },
);

test('200 builds of any GitHub event are valid', () => {
  const check = ajv.getSchema('github');
  expect(
    fromSchema(events)
      .buildList(200)
      .filter((built) => !check(built)),
  ).toEqual([]);
});
