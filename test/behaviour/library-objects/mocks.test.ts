import { createMock } from '@golevelup/ts-vitest';
import { createBuilder, cycle, mergeBuilders, perBuild, sequence } from 'deepwith';
import { cloneStrategies } from 'deepwith/clone';
import sinon from 'sinon';
import { instance, mock as mockito, when } from 'ts-mockito';
import { describe, expect, test } from 'vitest';
import { mock, mockDeep } from 'vitest-mock-extended';

class Repo {
  find() {
    return 'real';
  }
}

const withVitest = (repo) => [repo, () => repo.find.mockReturnValue('found')];
const withMockito = (mocked) => [instance(mocked), () => when(mocked.find()).thenReturn('found')];
const withSinon = (repo) => [repo, () => repo.find.returns('found')];

/** Each gives a mock, and a way to tell it what `find` returns. */
const MOCKS = {
  '@golevelup': () => withVitest(createMock<Repo>()),
  '@golevelup, with fields': () => withVitest(createMock<any>({ table: 'users' })),
  'vitest-mock-extended': () => withVitest(mock<Repo>()),
  'vitest-mock-extended, deep': () => withVitest(mockDeep<Repo>()),
  'ts-mockito, of a class': () => withMockito(mockito(Repo)),
  'ts-mockito, of an interface': () => withMockito(mockito<Repo>()),
  "Sinon's stub instance": () => withSinon(sinon.createStubInstance(Repo)),
  "Sinon's stubbed object": () => withSinon(sinon.stub(new Repo())),
};

describe.each(Object.entries(MOCKS))('a mock of %s', (name, make) => {
  const service = createBuilder<any>({ repo: { find: () => 'default' } });

  test.each([
    ['a base', (repo) => createBuilder({ repo }).build()],
    ['a frozen base', (repo) => createBuilder({ repo }, { freeze: true }).build()],
    ['a base function', (repo) => createBuilder(() => ({ repo })).build()],
    ['a patch', (repo) => service.build({ repo })],
    ['a setter', (repo) => service.with.repo(repo).build()],
    ["an updater's result", (repo) => service.with.repo(() => repo).build()],
    ['perBuild', (repo) => service.with.repo(perBuild(() => repo)).build()],
    ['a merge', (repo) => mergeBuilders(service, createBuilder({ repo })).build()],
  ])('answers as it is told later, in %s', (_, buildWith) => {
    const [repo, tell] = make();
    const built = buildWith(repo);
    tell();
    expect(built.repo.find()).toBe('found');
    // Sinon's objects are copied, and share their stubs.
    expect(built.repo === repo).toBe(!name.startsWith('Sinon'));
  });
});

test('a property that ts-mockito is told of after the build has its value', () => {
  const mocked = mockito<any>(Repo);
  const built = createBuilder({ repo: instance(mocked) }).build();
  when(mocked.table).thenReturn('users');
  expect(built.repo.table).toBe('users');
});

describe('a mock that answers any key', () => {
  const make = () => createMock<any>({ name: 'Ada', address: { city: 'Bergen' } });

  test('is left alone by a write beneath it, which goes to a copy', () => {
    const user = make();
    const session = createBuilder({ user });
    const builds = [
      session.with.user.address.city('Oslo').build(),
      session.build({ user: { address: { city: 'Oslo' } } }),
      session.with.user((given) => ((given.address.city = 'Oslo'), given)).build(),
    ];
    expect(builds).toEqual(new Array(3).fill({ user: { name: 'Ada', address: { city: 'Oslo' } } }));
    expect(user.address.city).toBe('Bergen');
  });

  test('is itself as a whole base, and is its fields in a merge, a whole patch or omit()', () => {
    const user = make();
    const fields = { name: 'Ada', address: { city: 'Bergen' } };
    const [mocked, plain] = [createBuilder(user), createBuilder({ id: 1 })];
    expect(mocked.build() === user).toBe(true);
    for (const built of [
      mergeBuilders(plain, mocked).build(),
      mergeBuilders(mocked, plain).build(),
      plain.build(user),
    ])
      expect(built).toEqual({ id: 1, ...fields });
    expect([mocked.omit('address').build(), { ...user }]).toEqual([{ name: 'Ada' }, fields]);
  });

  test('is copied for the callbacks that may edit it, where it is a whole base that is no function', async () => {
    const user = createMock<any>({ id: 0 });
    let ids = 0;
    const number = (one) => Object.assign(one, { id: ++ids });
    const lists = [
      createBuilder(user).afterBuild(number).buildList(2),
      createBuilder(user).map(number).buildList(2),
      await createBuilder(user).onCreate(number).createList(2),
    ];
    expect([lists.flat().map(({ id }) => id), user.id]).toEqual([[1, 2, 3, 4, 5, 6], 0]);
    const fresh = createBuilder(() => createMock<Repo>()).afterBuild(
      (repo) => void repo.find.mockReturnValue('a'),
    );
    expect(fresh.build().find()).toBe('a');
  });

  test('stays itself under an empty patch', () => {
    const user = make();
    expect([
      createBuilder(() => user).build({}) === user,
      createBuilder({ user }).build({ user: {} }).user === user,
    ]).toEqual([true, true]);
  });

  test.each(Object.entries(cloneStrategies))('is not shown to the clone strategy %s', (_, clone) => {
    const user = make();
    const built = createBuilder<any>({ all: [user] }, { clone }).build({ one: user });
    expect([built.all[0] === user, built.one === user]).toEqual([true, true]);
  });

  test('still has a generator among its fields worked out', () => {
    expect(createBuilder({ user: createMock<any>({ id: sequence() }) }).build().user.id).toBe(1);
    const repo = Object.assign(new Repo(), { id: sequence() });
    expect(createBuilder({ all: createMock<any>({ repo }) }).build().all.repo.id).toBe(1);
  });

  test('can be in a cycle though its class has private state', () => {
    class Vault {
      #key = 1;
      open = () => this.#key;
    }
    const vault = createMock(new Vault());
    expect(createBuilder({ vault: cycle(vault) }).build().vault === vault).toBe(true);
  });

  test('keeps a cycle turning that is made anew at each build', () => {
    const session = createBuilder(() => ({ user: cycle(createMock({ id: 1 }), createMock({ id: 2 })) }));
    expect(session.buildList(3).map(({ user }) => user.id)).toEqual([1, 2, 1]);
  });
});
