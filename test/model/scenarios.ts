// Random factories and writes, as data, and the two ways to play them: on deepwith and on the reference.
import * as deepwith from 'deepwith';
import fc from 'fast-check';
import { idOf, placesOf, plant, valueOf, write } from './reference.js';

const value = (given) => ({ is: 'value', value: given });
const derived = (compute) => ({ is: 'derive', compute });
const sum = (items = []) => items.reduce((total, item) => total + (item.worth ?? item.n), 0);
const small = fc.integer({ min: 1, max: 9 });
const maybe = (part) => fc.option(part, { nil: undefined, freq: 2 });
const present = (fields) => Object.fromEntries(Object.entries(fields).filter(([, part]) => part));

const inline = small.map((n) => ({
  is: 'object',
  fields: { n: value(n), share: derived((owner) => `${n} of ${owner.total}`) },
}));
const listOf = (item) => fc.record({ is: fc.constant('list'), item, count: fc.nat(3) });

function factories(depth, withRows, more = {}) {
  const inner = depth ? factories(depth - 1, withRows) : fc.constant(undefined);
  const row = (extra) => factories(depth - 1, withRows, extra).map((recipe) => ({ ...recipe, table: 'row' }));
  const key =
    depth &&
    factories(0, false).map((parent) => ({ is: 'belongsTo', parent: { ...parent, table: 'parent' } }));
  const coupon = fc.constant({ is: 'object', fields: { n: value(1), rate: value(10) } });
  const parts = depth && {
    kid: maybe(inner),
    peer: maybe(inner),
    kids: maybe(listOf(fc.oneof(inner, inner, inline))),
    ...(withRows && { parentId: maybe(key), many: maybe(listOf(row({ ownerId: key }))) }),
  };
  return fc
    .record({
      n: small,
      table: maybe(fc.constantFrom('a', 'b')),
      hooks: fc.boolean(),
      maps: fc.boolean(),
      extra: maybe(depth ? fc.oneof(coupon, inner) : coupon),
      ...parts,
      ...more,
    })
    .map(({ n, table, hooks, maps, extra, many, ...nested }: any) => {
      const isMapped = maps && !depth && !extra && !nested.ownerId;
      return {
        is: 'factory',
        table: many ? 'owner' : table,
        hooks,
        maps: isMapped,
        many,
        fields: present({
          n: value(n),
          log: value([]),
          worth: derived((self) => self.n * 10 + (self.kid?.worth ?? 0)),
          total: derived((self) => sum(self.kids) + sum(self.many)),
          kidId: nested.kid && derived((self) => self.kid.id ?? 'none'),
          extra: extra && { is: 'optional', defaults: extra },
          ...nested,
        }),
      };
    });
}

const step = fc.record({
  pick: fc.nat(),
  choice: fc.nat(),
  n: small,
  through: fc.constantFrom('setter', 'setter', 'patch', 'trait', 'trait of a patch', 'trait of a builder'),
});

export const scenarios = (withRows) =>
  fc.record({
    recipe: factories(2, withRows).map((recipe) => ({ ...recipe, table: 'root' })),
    steps: fc.array(step, { maxLength: 6, size: 'max' }),
    merges: fc.boolean(),
  });

/** Updaters of a list. Each works on finished items, and on the reference's nodes. */
const UPDATERS = {
  reverse: (items) => items.reverse(),
  dropFirst: (items) => items.slice(1),
  keepFirst: (items) => items.slice(0, 1),
  keepOdd: (items, nOf) => items.filter((item) => nOf(item) % 2),
  sort: (items, nOf) => [...items].sort((a, b) => nOf(b) - nOf(a)),
  add: (items, _, another) => [another(), ...items],
};

/** The reference does not count builds. */
const keyOf = ({ id }) => (typeof id === 'number' ? 'a build number' : id);

const nest = (path, leaf) => path.reduceRight((inner, key) => ({ [key]: inner }), leaf);

/** Plays a scenario on both sides. `order` sorts each factory's keys, and `awaits` makes some callbacks async. */
export function play({ recipe, steps, merges }, { order = (keys) => keys, awaits = false } = {}) {
  const { createBuilder, mergeBuilders, derive, append, each } = deepwith as any;
  const saved = [];
  const made = new Map();
  const save = (table) => async (row, context) => {
    saved.push({ row: structuredClone({ ...row, id: idOf(table, row) }), context });
    return { ...row, id: idOf(table, row) };
  };
  const later = (compute) => (awaits ? async (self) => (await null, compute(self)) : compute);
  const fieldsOf = (fields) =>
    Object.fromEntries(order(Object.keys(fields)).map((key) => [key, real(fields[key])]));

  function real(part) {
    if (part.is === 'value')
      return awaits && part.value === 2 ? deepwith.perBuild(async () => 2) : part.value;
    if (part.is === 'derive') return derive(later(part.compute));
    if (part.is === 'object') return fieldsOf(part.fields);
    if (part.is === 'list') return deepwith.listOf(real(part.item), part.count);
    if (part.is === 'optional') return deepwith.optional(real(part.defaults));
    if (part.is === 'belongsTo') return (deepwith as any).belongsTo(real(part.parent), keyOf);
    if (!made.has(part)) {
      const base = fieldsOf(part.fields);
      made.set(part, chain(createBuilder(part.fields.n.value % 3 ? base : later(() => base)), part));
    }
    return made.get(part);
  }

  function chain(factory, { hooks, maps, table, many }) {
    if (hooks) factory = factory.afterBuild((built) => void built.log.push(`hook saw ${built.n}`));
    if (maps) factory = factory.map((built) => ({ ...built, twice: built.n * 2 }));
    if (table) factory = factory.onCreate(save(table));
    return many ? factory.hasMany('many', real(many), (owner) => ({ ownerId: keyOf(owner) })) : factory;
  }

  let root = real(recipe);
  const tree = plant(recipe);
  if (merges) {
    const { kid, peer, total, ...rest } = recipe.fields;
    const isTwin = kid && !kid.maps && !kid.many;
    const second = { ...fieldsOf(present({ peer, total })), ...(isTwin && { kid: real(kid).with.n(7) }) };
    root = chain(
      mergeBuilders(createBuilder(fieldsOf(present({ ...rest, kid }))), createBuilder(second)),
      recipe,
    );
    if (isTwin) write(tree, ['kid', 'n'], () => value(7));
  }
  root = root.traits({ run: (builder, trait) => trait(builder) });
  const builder = root();
  const log = [];
  let mayConflict = false;

  for (const { pick, choice, n, through } of steps) {
    const places = placesOf(tree).filter(
      ({ path, node }) =>
        path.at(-1) === 'n' || path.at(-1) === 'parentId' || path.at(-1) === 'extra' || node.is === 'list',
    );
    // Lists are few, and most can go wrong there, so half of the picks stay near the first one.
    const list = places.find(({ node }) => node.is === 'list');
    const near = list && places.filter(({ path }) => list.path.every((key, at) => key === path[at]));
    const pool = near && pick % 4 ? (pick % 4 === 1 ? [list] : near) : places;
    const { node, path: picked } = pool[(pick >> 2) % pool.length];
    let path = picked;
    let given: any = n;
    let change: any = () => value(n);
    let what = `set ${n}`;
    if (node.is === 'list') {
      const names = [...Object.keys(UPDATERS), 'append', 'each', 'spread'];
      what = names[choice % names.length];
      const item = node.another();
      const itemRecipe =
        item.is === 'factory' ? recipeAt(recipe, path).item : { is: 'object', fields: { n: value(n) } };
      const another = () => plant(itemRecipe, tree);
      const onItems = (update) => (list) => ({ ...list, items: update(list.items) });
      if (what === 'each') path = [...path, 'each', 'n'];
      else if (what === 'append')
        [given, change] = [append(real(itemRecipe)), onItems((items) => [...items, another()])];
      else if (what === 'spread') {
        mayConflict = true;
        given = (items) => items.map((built) => ({ ...built, note: n }));
        change = (list) => write(list, ['each', 'note'], () => value(n));
      } else {
        given = (items) =>
          UPDATERS[what](
            items,
            (built) => built.n,
            () => real(itemRecipe),
          );
        change = onItems((items) =>
          UPDATERS[what](items, (part) => (part.maps ? valueOf(part).n : part.fields.n.value), another),
        );
      }
    } else if (path.at(-1) === 'extra') {
      [what, given] = choice % 2 ? ['remove', undefined] : ['null', null];
      change = (old) => ({ ...(old.was ?? old), value: given });
      change.removes = what === 'remove';
    } else if (path.at(-1) === 'n' && choice % 4 === 0) {
      [what, given, change] = ['increase', (old) => old + n, (old) => value(old.value + n)];
    } else if (
      path.at(-1) === 'n' &&
      choice % 4 === 1 &&
      path.length > 1 &&
      !['peer', 'many'].includes(path[0])
    ) {
      const compute = (self) => `${self.n} and ${self.peer?.id}`;
      [what, given, path] = ['derive', derive(later(compute)), [...path.slice(0, -1), 'reads']];
      change = () => plant(derived(compute), tree);
    }
    write(tree, path, change);

    const follow = (start) => path.reduce((at, key) => at[key === 'each' ? each : key], start);
    const apply = (to) => (what === 'remove' ? follow(to.without)() : follow(to.with)(given));
    const isPatch =
      through.endsWith('patch') &&
      what !== 'remove' &&
      typeof given !== 'function' &&
      path.every((key) => typeof key === 'string' && key !== 'each');
    if (isPatch && through === 'patch') builder.patch(nest(path, given));
    else if (isPatch) builder.as.run(() => nest(path, given));
    else if (through === 'trait of a builder') builder.as.run(() => apply(root));
    else if (through === 'trait') builder.as.run(apply);
    else apply(builder);
    log.push(`${path.join('.')}: ${what}, by ${through}`);
  }
  return { builder, tree, saved, log, mayConflict };
}

function recipeAt(recipe, path) {
  return path.reduce((part, key) => {
    const here = part.defaults ?? part;
    return here.item ?? (key === 'many' ? here.many : here.fields[key]);
  }, recipe);
}
