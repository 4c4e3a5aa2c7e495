import { createBuilder, cycle, perBuild } from 'deepwith';
import { expect, test } from 'vitest';
import { z } from 'zod';

const town = () => z.string().describe('Town').meta({ description: 'Town', title: 'Where' });

test('a Zod schema keeps its description and its meta wherever it stands', () => {
  const input = z.object({ town: town() });
  const tool = createBuilder<any>({ input: { old: true } });
  const builds = [
    createBuilder({ input }).build(),
    createBuilder({ input }, { freeze: true }).build(),
    createBuilder({ input: perBuild(() => input) }).build(),
    tool.build({ input }),
    tool.with.input(input).build(),
    tool.with
      .input(input)
      .with.input((given) => given.extend({ zip: z.string() }))
      .build(),
  ];
  for (const built of builds) {
    expect(built.input.shape.town.description).toBe('Town');
    expect(built.input.shape.town.meta()).toEqual({ description: 'Town', title: 'Where' });
  }
  expect(Object.isFrozen(input)).toBe(false);
  expect(
    createBuilder({ s: town() })
      .with.s((given) => given)
      .build().s.description,
  ).toBe('Town');
});

test('a write beneath a schema goes to a copy', () => {
  const s = town();
  const built = createBuilder<any>({ s }).with.s.note('mine').build();
  expect([built.s.note, 'note' in s, built.s.parse('Oslo')]).toEqual(['mine', false, 'Oslo']);
});

test('a clone strategy that freezes its result still gives the schema', () => {
  const s = town();
  const clone = (value) => Object.freeze({ ...value });
  expect(createBuilder({ s }, { clone }).build().s).toBe(s);
});

test('a plain object that has the key ~standard is data', () => {
  const base = { s: { '~standard': { version: 1 }, tags: [] } };
  const built = createBuilder(base).build();
  expect([built, built.s === base.s, built.s.tags === base.s.tags]).toEqual([base, false, false]);
});

test('a cycle of schemas keeps turning, whether they are made anew or used in between', () => {
  const known = [z.object({ a: z.string() }), z.array(z.string())];
  for (const make of [() => known, () => [z.object({ a: z.string() }), z.array(z.string())]]) {
    const field = createBuilder<any>(() => ({ s: cycle(...make()) }));
    const takesList = () => field.build().s.safeParse([]).success;
    expect([takesList(), takesList(), takesList(), takesList()]).toEqual([false, true, false, true]);
  }
});
