// The work: start a builder, override three fields at depths 1, 3 and 5, build. Each library does it its own way.
import { faker } from '@faker-js/faker';
import bot from '@jackfranklin/test-data-bot';
import { createBuilder, derive, listOf, oneOf, random, sequence } from 'deepwith';
import { fake } from 'deepwith/faker/en';
import factoryTs from 'factory.ts';
import { Factory } from 'fishery';
import assert from 'node:assert/strict';
import createRfdc from 'rfdc';
import { literalOf, order, pullRequest, webhooks } from './fixtures.js';

const rfdc = createRfdc();

export const WORK = {
  order: {
    base: order,
    write: (builder) =>
      builder.with
        .state('PAID')
        .with.customer.address.city('Oslo')
        .with.customer.account.billing.card.last4('1111'),
    overrides: () => ({
      state: 'PAID',
      customer: { address: { city: 'Oslo' }, account: { billing: { card: { last4: '1111' } } } },
    }),
    assign(value) {
      value.state = 'PAID';
      value.customer.address.city = 'Oslo';
      value.customer.account.billing.card.last4 = '1111';
      return value;
    },
  },
  pullRequest: {
    base: pullRequest,
    write: (builder) =>
      builder.with
        .number(42)
        .with.pull_request.head.ref('fix')
        .with.pull_request.head.repo.owner.login('ada'),
    overrides: () => ({
      number: 42,
      pull_request: { head: { ref: 'fix', repo: { owner: { login: 'ada' } } } },
    }),
    assign(value) {
      value.number = 42;
      value.pull_request.head.ref = 'fix';
      value.pull_request.head.repo.owner.login = 'ada';
      return value;
    },
  },
};

export function contestantsFor({ base, write, overrides, assign }) {
  const literal = literalOf(base);
  const ours = createBuilder(base);
  const fishery = Factory.define(literal);
  const botBuilder = bot.build({ fields: literal() });
  const factory = factoryTs.makeFactory(literal());
  return {
    deepwith: () => write(ours()).build(),
    Fishery: () => fishery.build(overrides()),
    // Its nested `overrides` drop sibling fields, so it gets `map`.
    'test-data-bot': () => botBuilder({ map: assign }),
    'factory.ts': () => factory.build(overrides()),
    rfdc: () => assign(rfdc(base)),
    literal: () => assign(literal()),
  };
}

export function definingContestantsFor({ base, write, overrides }) {
  const literal = literalOf(base);
  return {
    deepwith: () => write(createBuilder(literal())()).build(),
    Fishery: () => Factory.define(literal).build(overrides()),
  };
}

/** The order, with a `sequence()` for its id or a fixed one, and with its three changes as paths or as a patch. */
export function orderContestants({ hasSequence, isPatch }) {
  const { base, write, overrides } = WORK.order;
  const literal = literalOf(base);
  const numbered = ({ sequence: id }) => Object.assign(literal(), { id });
  const ours = createBuilder(hasSequence ? { ...base, id: sequence() } : base);
  const theirs = Factory.define(hasSequence ? numbered : literal);
  return {
    deepwith: isPatch ? () => ours.build(overrides()) : () => write(ours()).build(),
    Fishery: () => theirs.build(overrides()),
  };
}

/** A factory as it comes over from Fishery: a function for its base, and a patch for the overrides. */
export function portedContestants({ define, overrides }) {
  const [ours, theirs] = [createBuilder(define), Factory.define(define)];
  return { deepwith: () => ours.build(overrides()), Fishery: () => theirs.build(overrides()) };
}

export const PORTED = {
  small: {
    define: ({ sequence }) => ({
      id: sequence,
      name: 'Ada',
      email: `user${sequence}@example.com`,
      isAdmin: false,
      address: { city: 'Bergen', zip: '5003' },
      tags: ['new'],
    }),
    overrides: () => ({ name: 'Grace', address: { city: 'Oslo' } }),
  },
  large: { define: literalOf(pullRequest), overrides: WORK.pullRequest.overrides },
};

/** Four seeded values. The two sides draw different ones, so only their form can be compared. */
export function randomContestants() {
  const ours = createBuilder({
    id: random.uuid(),
    age: random.int(18, 90),
    plan: oneOf('free', 'pro', 'team'),
    name: fake((data) => data.person.firstName()),
  });
  const theirs = Factory.define(() => ({
    id: faker.string.uuid(),
    age: faker.number.int({ min: 18, max: 90 }),
    plan: faker.helpers.arrayElement(['free', 'pro', 'team']),
    name: faker.person.firstName(),
  }));
  const form = (built) => Object.entries(built).map(([key, value]) => [key, typeof value]);
  assert.deepEqual(form(ours.build()), form(theirs.build()));
  return { deepwith: () => ours.build(), Fishery: () => theirs.build() };
}

/** An order with a sequence, a nested factory, a list of factories and a derived total. */
export function livingContestants() {
  const sum = (lines) => lines.reduce((total, { qty, price }) => total + qty * price, 0);
  const address = () => ({ city: 'Bergen', zip: '5003' });

  const customer = createBuilder({ id: sequence(), name: 'Ada', address: address() });
  const line = createBuilder({ id: sequence(), qty: 1, price: 875 });
  const ours = createBuilder({
    id: sequence(),
    state: 'NEW',
    customer,
    lines: listOf(line, 3),
    total: derive(({ lines }) => sum(lines)),
  });

  const theirCustomer = Factory.define(({ sequence }) => ({ id: sequence, name: 'Ada', address: address() }));
  const theirLine = Factory.define(({ sequence }) => ({ id: sequence, qty: 1, price: 875 }));
  const theirs = Factory.define(({ sequence, afterBuild }) => {
    afterBuild((built) => void (built.total = sum(built.lines)));
    return {
      id: sequence,
      state: 'NEW',
      customer: theirCustomer.build(),
      lines: theirLine.buildList(3),
      total: 0,
    };
  });

  return {
    deepwith: () => ours().with.state('PAID').with.customer.address.city('Oslo').build(),
    Fishery: () => theirs.build({ state: 'PAID', customer: { address: { city: 'Oslo' } } }),
  };
}

/** Checks before and after any library has had time to switch to a faster path. */
export function assertSameResults(contestants, expected) {
  for (let round = 0; round < 200; round++) {
    const results = Object.entries(contestants).map(([name, run]) => [name, run()]);
    for (const [name, result] of results)
      assert.deepEqual(result, expected ?? results[0][1], `${name} differs`);
  }
}

/** Sends the payloads of all other events through everyone, so that nobody is tuned to one shape. */
export function showOtherShapes() {
  const shapes = webhooks.map(({ examples }) => examples[0]).filter((payload) => payload.sender);
  for (const base of shapes) {
    const contestants = contestantsFor({
      base,
      write: (builder) => builder.with.sender.login('ada'),
      overrides: () => ({ sender: { login: 'ada' } }),
      assign: (value) => ((value.sender.login = 'ada'), value),
    });
    for (const run of Object.values(contestants)) for (let done = 0; done < 200; done++) run();
  }
  return shapes.length;
}
