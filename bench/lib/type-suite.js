// A suite as it looks after a port from Fishery, for each library: what its types cost the compiler.
const MODELS = 40;

const model = (n) => `
interface Model${n} {
  id: number; name: string; state: 'new' | 'open' | 'closed${n}'; createdAt: Date; note?: string; score: number | null;
  tags: string[]; address: { city: string; zip: string; geo: { lat: number; lng${n}: number } };
  ${n % 4 ? `owner: Model${n - 1}; items: Model${n - 1}[];` : ''}
}`;

const fields = (n) => `({
  id: sequence, name: \`name \${sequence}\`, state: 'new', createdAt: new Date(), score: null, tags: ['a'],
  address: { city: 'Oslo', zip: '0150', geo: { lat: 1, lng${n}: 2 } },
  ${n % 4 ? `owner: model${n - 1}.build(), items: model${n - 1}.buildList(2),` : ''}
})`;

const uses = (n) => `
model${n}.build();
model${n}.build({ name: 'Ada', state: 'open' });
model${n}.build({ address: { geo: { lat: 5 } }, tags: [] });
model${n}.build({ note: 'a', score: 1 }).name.length;
model${n}.buildList(3);
${n % 4 ? `model${n}.build({ owner: model${n - 1}.build({ id: 1 }), items: [] });` : ''}`;

const suite = (header, define) =>
  header +
  Array.from({ length: MODELS }, (_, n) => {
    return `${model(n)}\nconst model${n} = ${define}<Model${n}>(({ sequence }) => ${fields(n)});${uses(n)}`;
  }).join('\n');

export const SUITES = {
  deepwith: suite("import { createBuilder } from 'deepwith';", 'createBuilder'),
  Fishery: suite("import { Factory } from 'fishery';", 'Factory.define'),
};

export const UNION_PATH = `import type { Factory } from 'deepwith';
  import type { WebhookEvent } from '@octokit/webhooks-types';
  declare const event: Factory<WebhookEvent>;
  event.with.repository.owner.login('ada');`;
