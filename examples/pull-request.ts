import type { PullRequestOpenedEvent } from '@octokit/webhooks-types';
import { createBuilder, mergeBuilders, sequence } from 'deepwith';
import { createRequire } from 'node:module';
import { isDeepStrictEqual } from 'node:util';

// A real payload, from GitHub's own examples.
const webhooks: { name: string; examples: PullRequestOpenedEvent[] }[] = createRequire(import.meta.url)(
  '@octokit/webhooks-examples',
);
const payload = webhooks
  .find(({ name }) => name === 'pull_request')!
  .examples.find(({ action }) => action === 'opened')!;
const untouched = structuredClone(payload);

const opened = createBuilder(payload);
const fromFork = opened()
  .with.pull_request.head.repo.owner.login('ada')
  .with.pull_request.head.repo.owner.type('Organization')
  .with.pull_request.head.repo.fork(true)
  .with.pull_request.title((title) => `[fork] ${title}`)
  .build();

console.log('A pull request from a fork differs from the base in:');
printChanges(payload, fromFork);
console.log(
  'The base is unchanged:',
  isDeepStrictEqual(payload, untouched) && isDeepStrictEqual(opened.build(), untouched),
);

const customer = createBuilder({ id: sequence(), name: 'Ada', address: { city: 'Bergen' } });
const details = createBuilder({ mobile: '0700', address: { zip: '5003' } });

console.log('\nA customer merged with their details:');
console.log(mergeBuilders(customer, details)().with.mobile('0777').with.address.city('Oslo').build());

function printChanges(before: unknown, after: unknown, path: string[] = []): void {
  if (typeof after === 'object' && after !== null) {
    for (const [key, value] of Object.entries(after))
      printChanges(Object(before)[key], value, [...path, key]);
  } else if (before !== after) {
    console.log(`  ${path.join('.')}: ${JSON.stringify(before)} → ${JSON.stringify(after)}`);
  }
}
