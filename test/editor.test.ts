// What an editor knows of a fixture's fields, at each place where a test names one.
import { describe, expect, test } from 'vitest';
import { openInEditor } from './support/editor.js';

const HEADER = `
  import { append, belongsTo, createBuilder, createStrictBuilder, cycle, derive, each, listOf } from 'deepwith';
  import { mergeBuilders, nullable, oneOf, optional, patch, perBuild, ref, replace, sequence, union } from 'deepwith';
  import { createPartialBuilder, type Factory } from 'deepwith';
  import { fromOpenApi, fromSchema } from 'deepwith/schema';
  interface Address {
    /** The town, as printed on the label. */
    city: string;
    zip?: string;
  }
  interface User { home: Address; work?: Address; last: Address | null; past: Address[] }
  declare const address: Factory<Address>, user: Factory<User>, home: Address, base: User;
  declare const schema: { '~standard': { types: { input: Address }; jsonSchema: object } };
  declare function factoryOf<T>(): Factory<T>;
  const partial = createPartialBuilder<User>();
`;

/** Each has an `Address` being written or read. `«city»` is where its field's name is typed. */
const PLACES = {
  'a base': `createBuilder<Address>({ «city: ''» })`,
  'a base, with options': `createBuilder<Address>({ «city: ''» }, { name: 'a' })`,
  'an object in a base': `createBuilder<User>({ ...base, home: { «city: ''» } })`,
  'an optional object in a base': `createBuilder<User>({ ...base, work: { «city: ''» } })`,
  'an item in a base': `createBuilder<User>({ ...base, past: [{ «city: ''» }] })`,
  'a base with a generator': `createBuilder<Address>({ «city: sequence(String)» })`,
  'a base function': `createBuilder<Address>(() => ({ «city: ''» }))`,
  'a base function with a block': `createBuilder<Address>(({ sequence }) => { return { «city: ''» }; })`,
  'an async base': `createBuilder<Address>(async () => ({ «city: ''» }))`,
  overrides: `createBuilder<Address>(({ overrides }) => (overrides.«city» ? home : home))`,
  listOf: `createBuilder<User>({ ...base, past: listOf({ «city: ''» }, 2) })`,
  optional: `createBuilder<User>({ ...base, work: optional({ «city: ''» }) })`,
  nullable: `createBuilder<User>({ ...base, last: nullable({ «city: ''» }) })`,
  union: `createBuilder<User>({ ...base, home: union(home, { «city: ''» }) })`,
  'a union for a base': `createBuilder<Address>(union({ «city: ''» }, home))`,
  oneOf: `createBuilder<User>({ ...base, home: oneOf({ «city: ''» }, home) })`,
  cycle: `createBuilder<User>({ ...base, home: cycle(home, { «city: ''» }) })`,
  ref: `user.with.home(ref({ «city: ''» }))`,
  "a derive's argument": `createBuilder<User>({ ...base, past: derive((self) => (self.home.«city» ? [] : [])) })`,
  "a derive's result": `createBuilder<User>({ ...base, home: derive(() => ({ «city: ''» })) })`,
  "perBuild's result": `createBuilder<User>({ ...base, home: perBuild(() => ({ «city: ''» })) })`,
  "a sequence's result": `createBuilder<User>({ ...base, home: sequence(() => ({ «city: ''» })) })`,
  'a strict base': `createStrictBuilder<Address>()({ «city: ''» })`,
  'an object in a strict base': `createStrictBuilder<User>()({ home: { «city: ''» } })`,
  "a strict factory's call": `createStrictBuilder<Address>()()({ «city: ''» })`,
  "a strict builder's overrides": `createStrictBuilder<Address>()().build({ «city: ''» })`,
  "a strict builder's path": `createStrictBuilder<Address>()().with.«city»('')`,
  "a strict builder's deeper path": `createStrictBuilder<User>()().with.home.«city»('')`,
  'a partial base': `createPartialBuilder<Address>({ «city: ''» })`,
  'a partial base function': `createPartialBuilder<Address>(() => ({ «city: ''» }))`,
  'an object in a partial base': `createPartialBuilder<User>({ last: { «city: ''» } })`,
  'an item in a partial base': `createPartialBuilder<User>({ past: [{ «city: ''» }] })`,
  'listOf in a partial base': `createPartialBuilder<User>({ past: listOf({ «city: ''» }, 2) })`,
  "a partial derive's argument": `createPartialBuilder<User>({ past: derive((self) => (self.home?.«city» ? [] : [])) })`,
  "a partial factory's patch": `createPartialBuilder<Address>().build({ «city: ''» })`,
  'an object in a partial patch': `partial.build({ home: { «city: ''» } })`,
  'an item in a partial patch': `partial.build({ past: [{ «city: ''» }] })`,
  'a partial path': `createPartialBuilder<Address>().with.«city»('')`,
  'a deeper partial path': `partial.with.past[0].«city»('')`,
  'a partial setter': `partial.with.home({ «city: ''» })`,
  "a partial factory's without": `partial.without.home.«city»()`,
  'a partial path after a merge': `mergeBuilders(partial, createBuilder({ n: 1 })).with.home.«city»('')`,
  'a top-level partial path after a merge': `mergeBuilders(createPartialBuilder<{ zip: '' }>(), address).with.«city»('')`,
  'a partial patch after a merge': `mergeBuilders(createPartialBuilder<Address>(), createBuilder({})).build({ «city: ''» })`,
  with: `address.with.«city»('')`,
  'a deeper path': `user().with.home.«city»('')`,
  'a path through an optional field': `user().with.work.«city»('')`,
  'a path through a list': `user().with.past[0].«city»('')`,
  'a path through each': `user().with.past[each].«city»('')`,
  'a path of a merged factory': `mergeBuilders(user, createBuilder({ n: 1 })).with.home.«city»('')`,
  without: `user().without.home.«city»`,
  'without, beneath an optional field': `user().without.work.«city»`,
  'a setter': `user().with.home({ «city: ''» })`,
  'listOf in a setter': `user().with.past(listOf({ «city: ''» }, 2))`,
  "an updater's argument": `user().with.home((old) => (old.«city» ? old : home))`,
  "an updater's result": `user().with.home(() => ({ «city: ''» }))`,
  'patch()': `user().with.home(patch({ «city: ''» }))`,
  'append()': `user().with.past(append({ «city: ''» }))`,
  'append() in a patch': `user.build({ past: append(home, { «city: ''» }) })`,
  'replace()': `user.build({ home: replace({ «city: ''» }) })`,
  "a factory's call": `address({ «city: ''» })`,
  build: `address.build({ «city: ''» })`,
  'an object in a patch': `user.build({ home: { «city: ''» } })`,
  "a builder's patch": `address().patch({ «city: ''» })`,
  peek: `address().peek({ «city: ''» })`,
  create: `address.create({ «city: ''» })`,
  buildList: `address.buildList(2, { «city: ''» })`,
  createList: `address.createList(2, { «city: ''» })`,
  "a list's callback": `address.buildList(2, (b) => b.with.«city»(''))`,
  "the patch of a list's callback": `address.buildList(2, () => ({ «city: ''» }))`,
  'a trait': `address.traits({ a: (b) => b.with.«city»('') })`,
  "a trait's patch": `address.traits({ a: () => ({ «city: ''» }) })`,
  "a hook's argument": `address.afterBuild((built) => built.«city»)`,
  "a hook's result": `address.afterBuild(() => ({ «city: ''» }))`,
  'a link': `user.hasMany('more', listOf(address, 2), () => ({ «city: ''» }))`,
  "a link's parent": `address.hasMany('more', listOf(user, 2), (saved) => (saved.«city» ? {} : {}))`,
  "belongsTo's pick": `belongsTo(address, (row) => row.«city»)`,
  'the row of reuse': `user.reuse(address, { «city: ''» })`,
  "fromSchema's defaults": `fromSchema(schema, { «city: ''» })`,
  "a JSON Schema's defaults": `fromSchema<Address>({}, { «city: ''» })`,
  "fromOpenApi's defaults": `fromOpenApi<Address>({}, 'Address', { «city: ''» })`,
};

/** Types whose fields have the names of a function's members, or that have no fields to offer. */
const PATHS = {
  'factoryOf<{ name: string; length: number }>().with.': ['length', 'name'],
  'factoryOf<{ tool: { name: string; arguments: string } }>().with.tool.': ['arguments', 'name'],
  'factoryOf<{ call?: { caller?: string } }>().without.call.': ['caller'],
  'factoryOf<{ at: Address | { poBox: string } }>().with.at.': ['city', 'poBox', 'zip'],
  'factoryOf<{ meta: { name?: string; ns?: string } }>().with.meta.': ['name', 'ns'],
  'address.with.city.': [],
  'address.without.zip.': [],
  'address.without.city.': [],
  "address.omit('": ['city', 'zip'],
};

/** The compiler infers the type of these from the literal itself, so it does not tie that to the field. */
const NOT_RENAMED = ['ref', "a derive's result", "perBuild's result", "a sequence's result"];

const TYPED = /«.*»/;

describe.each([true, false])('with strict %s', (strict) => {
  /** One file with all the lines, and where the cursor is in each. */
  function withCursors(lines: string[]) {
    let code = HEADER;
    const cursors = lines.map((line) => {
      const at = code.length + line.indexOf('«');
      code += `${line.replace(/[«»]/g, '')};\n`;
      return at;
    });
    return { editor: openInEditor(code, { strict }), cursors };
  }

  const titles = Object.keys(PLACES);
  const whileTyping = withCursors(Object.values(PLACES).map((line) => line.replace(TYPED, '«»')));
  const finished = withCursors(Object.values(PLACES));

  test.each(titles)('%s offers the fields, and nothing else', (title) => {
    const { editor, cursors } = whileTyping;
    expect(editor.completionsAt(cursors[titles.indexOf(title)])).toEqual(['city', 'zip']);
  });

  test('a rename of the field reaches every place, and no other file', () => {
    const { editor, cursors } = finished;
    const declaration = HEADER.indexOf('city');
    const renamed = editor.renamedFrom(declaration);
    expect(editor.errors()).toEqual([]);
    // Without noImplicitAny, the compiler does not join a trait's own signature with the one that it is checked by.
    const missed = strict ? NOT_RENAMED : [...NOT_RENAMED, "a trait's patch"];
    expect(titles.filter((_, at) => !renamed.includes(cursors[at]))).toEqual(missed);
    expect(renamed.filter((at) => !cursors.includes(at as number))).toEqual([declaration]);
  });

  const paths = withCursors(Object.keys(PATHS).map((line) => `${line}«»${line.endsWith("'") ? "')" : 'x'}`));

  test.each(Object.entries(PATHS))('%s offers %j', (line, names) => {
    expect(paths.editor.completionsAt(paths.cursors[Object.keys(PATHS).indexOf(line)])).toEqual(names);
  });

  test("a path shows the user's own comment on a field, also in a union", () => {
    const { editor, cursors } = withCursors([
      `user().with.past[0].zip('').with.last.«city»('')`,
      `factoryOf<{ at?: Address | { poBox: string } }>().with.at.«city»('')`,
    ]);
    for (const at of cursors) expect(editor.commentAt(at)).toBe('The town, as printed on the label.');
  });
});
