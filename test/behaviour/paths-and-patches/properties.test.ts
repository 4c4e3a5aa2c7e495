import { append, createBuilder, listOf, mergeBuilders, perBuild } from 'deepwith';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const settings = { seed: 20_261_218, numRuns: 300 };

const key = fc.constantFrom('a', 'b', 'c', 'name', 'length', 'then', 'toString', 'x"\\\u2028');

const leaf = fc.oneof(
  fc.integer(),
  fc.string(),
  fc.constantFrom(null, undefined, false, -0, NaN, 1n),
  fc.date({ noInvalidDate: true }),
);

const { value, record } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, leaf, tie('record'), fc.array(tie('value'), { maxLength: 3 })),
  record: fc.dictionary(key, tie('value'), { maxKeys: 4, noNullPrototype: true }),
})) as any;

const change = fc.record({
  kind: fc.constantFrom('set', 'update', 'remove', 'patch', 'append'),
  pick: fc.nat(),
  key,
  value,
  record,
});

const isRecord = (x) => typeof x === 'object' && x !== null && Object.getPrototypeOf(x) === Object.prototype;

function deepMerge(a, b) {
  if (!isRecord(a) || !isRecord(b)) return b;
  const own = (name) => (Object.hasOwn(a, name) ? a[name] : undefined);
  return {
    ...a,
    ...Object.fromEntries(Object.entries(b).map(([name, x]) => [name, deepMerge(own(name), x)])),
  };
}

function containers(x, path = []) {
  if (!isRecord(x) && !Array.isArray(x)) return [];
  return [
    { holder: x, path },
    ...Object.entries(x).flatMap(([name, inner]) => containers(inner, [...path, name])),
  ];
}

/** Makes one change with the builder, and the same one to the model by plain assignment. */
function applyToBoth(builder, model, { kind, pick, key, value, record }) {
  const all = containers(model);
  const { holder, path } = all[pick % all.length];
  const isList = Array.isArray(holder);
  const last = isList ? pick % (holder.length + 1) : key;
  const follow = (start, keys) => keys.reduce((step, name) => step[name], start);
  const current = Object.hasOwn(holder, last) ? holder[last] : undefined;
  if (kind === 'remove') {
    follow(builder.without, [...path, last])();
    if (isList) holder.splice(last, 1);
    else delete holder[last];
  } else if (kind === 'append' && isList) {
    follow(builder.with, path)(append(value));
    holder.push(structuredClone(value));
  } else if (kind === 'patch') {
    builder.patch(record);
    Object.assign(model, deepMerge(model, structuredClone(record)));
  } else if (kind === 'update') {
    follow(builder.with, [...path, last])((was) => [was]);
    holder[last] = [current];
  } else {
    follow(builder.with, [...path, last])(value);
    holder[last] = structuredClone(value);
  }
}

/** The same value, with some of its parts behind generators and nested factories. */
function disguise(x, roll) {
  let inner = x;
  if (Array.isArray(x))
    inner = x.length === 1 ? listOf(disguise(x[0], roll), 1) : x.map((item) => disguise(item, roll));
  if (isRecord(x))
    inner = Object.fromEntries(Object.entries(x).map(([name, part]) => [name, disguise(part, roll)]));
  const choice = roll();
  if (choice === 0) return perBuild(() => inner);
  return choice === 1 && isRecord(x) ? createBuilder(inner) : inner;
}

const dice = fc.infiniteStream(fc.nat(3)).map((stream) => () => stream.next().value);

function objectsIn(x, found = new Set()) {
  if (typeof x !== 'object' || x === null || found.has(x)) return found;
  found.add(x);
  const members = x instanceof Map || x instanceof Set ? [...x.keys(), ...x.values()] : Object.values(x);
  for (const member of members) objectsIn(member, found);
  return found;
}

test('any series of writes equals plain assignment on an independent copy', () => {
  const property = fc.property(record, fc.array(change, { maxLength: 8 }), (base, changes) => {
    const builder = createBuilder<any>(base)();
    const model = structuredClone(base);
    for (const next of changes) applyToBoth(builder, model, next);
    expect(builder.build()).toStrictEqual(model);
  });
  fc.assert(property, settings);
});

test('generators, nested factories and shared objects make no difference to writes', () => {
  const property = fc.property(record, dice, fc.array(change, { maxLength: 8 }), (base, roll, changes) => {
    const part = disguise(base, roll);
    const builder = createBuilder<any>({ a: part, b: part, c: base, name: base })();
    const model = Object.fromEntries(['a', 'b', 'c', 'name'].map((name) => [name, structuredClone(base)]));
    // The one difference is by design: a write at the end of a listOf() finds a whole item there.
    for (const next of changes)
      applyToBoth(builder, model, next.kind === 'update' ? { ...next, pick: 0 } : next);
    expect(builder.build()).toStrictEqual(model);
  });
  fc.assert(property, settings);
});

const anything = fc.anything({
  withMap: true,
  withSet: true,
  withDate: true,
  withTypedArray: true,
  withSparseArray: true,
  withNullPrototype: true,
  withBigInt: true,
  key: fc.oneof(key, fc.constant('__proto__'), fc.string({ unit: 'binary' })),
});

test('a build shares nothing mutable with the base, a value passed in or another build', () => {
  const property = fc.property(anything, anything, (base, given) => {
    const builder = createBuilder<any>({ base })().with.given(given);
    const builds = builder.buildList(2);
    expect(builds[0]).toStrictEqual({ base, given });
    const groups = [{ base, given }, ...builds].map((x) => [...objectsIn(x)]);
    expect(new Set(groups.flat()).size).toBe(groups.flat().length);
  });
  fc.assert(property, settings);
});

test('a hot factory builds what a cold one does, key order included', () => {
  const keysIn = (x) => [...objectsIn(x)].map((part) => Reflect.ownKeys(part as object));
  const property = fc.property(anything, (part) => {
    const base: any = { part, again: part, ring: [] };
    base.ring.push(base);
    const builds = createBuilder<any>(base).buildList(100);
    expect(builds[99]).toStrictEqual(builds[0]);
    expect(builds[99].part).toStrictEqual(part);
    expect(keysIn(builds[99])).toEqual(keysIn(base));
    expect(builds[99].ring[0]).toBe(builds[99]);
  });
  fc.assert(property, settings);
});

test('merging agrees with a simple model', () => {
  const property = fc.property(fc.array(record, { minLength: 2, maxLength: 4 }), dice, (bases, roll) => {
    const factories = bases.map((base) => createBuilder(disguise(base, roll)));
    expect((mergeBuilders as any)(...factories).build()).toStrictEqual(bases.reduce(deepMerge));
  });
  fc.assert(property, settings);
});
