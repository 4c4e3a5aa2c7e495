import { createRequire } from 'node:module';

export const webhooks = createRequire(import.meta.url)('@octokit/webhooks-examples');

export const order = {
  id: 1001,
  state: 'NEW',
  currency: 'NOK',
  total: 4250,
  paid: false,
  note: null,
  customer: {
    id: 7,
    name: 'Ada Lovelace',
    email: 'ada@example.com',
    address: { street: '1 Main Street', city: 'Bergen', zip: '5003', country: 'NO' },
    account: { tier: 'gold', billing: { card: { brand: 'visa', last4: '4242', expires: '2030-01' } } },
  },
  lines: [
    { sku: 'tea', name: 'Green tea', qty: 2, price: 875 },
    { sku: 'pot', name: 'Teapot', qty: 1, price: 2500 },
  ],
  shipping: { method: 'post', price: 0, days: 3 },
  tags: ['web', 'gift'],
};

export const pullRequest = webhooks
  .find(({ name }) => name === 'pull_request')
  .examples.find(({ action }) => action === 'opened');

export function countValues(value) {
  if (typeof value !== 'object' || value === null) return 1;
  return Object.values(value).reduce((sum, part) => sum + countValues(part), 0);
}

/** The function that a person would write to return this JSON value as a literal. */
export function literalOf(value) {
  return new Function(`return ${JSON.stringify(value)}`);
}
