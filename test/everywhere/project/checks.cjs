// The behaviour checks that every runtime and test runner goes through. They import nothing, so each
// caller loads the entry points in its own way and passes them in.

function same(actual, expected) {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`Expected ${wanted}, got ${got}`);
}

function formData() {
  const form = new FormData();
  form.append('a', '1');
  return form;
}

function codeOf(action) {
  try {
    action();
  } catch (error) {
    return error.code ?? String(error);
  }
}

module.exports = function checks({ core, clone, schema, faker, english, z, mock, forbidsEval = false }) {
  const { createBuilder, mergeBuilders, derive, each, listOf, random, resetBuilders, sequence } = core;
  const copyOf = (value) => createBuilder({ value }).build().value;
  const user = { type: 'object', required: ['age'], properties: { age: { type: 'integer', minimum: 18 } } };

  return Object.entries({
    'deep writes, cold and hot'() {
      const builds = createBuilder({ a: { b: [{ c: 1 }] } })
        .with.a.b[each].c(2)
        .buildList(200);
      same([builds[0], builds[199]], [{ a: { b: [{ c: 2 }] } }, { a: { b: [{ c: 2 }] } }]);
      same(builds[198].a === builds[199].a, false);
    },
    'merging, derives and traits'() {
      const order = createBuilder({
        total: derive((self) => self.lines.length * self.price),
        lines: listOf({ id: sequence() }, 2),
      });
      const priced = createBuilder({ price: 1 }).traits({ at: (b, price) => b.with.price(price) });
      same(mergeBuilders(order, priced).as.at(5).build(), {
        total: 10,
        lines: [{ id: 1 }, { id: 2 }],
        price: 5,
      });
    },
    'built-ins are copied and work'() {
      const values = {
        date: [new Date(5), (date) => date.getTime()],
        regExp: [/a/g, String],
        map: [new Map([[1, 2]]), (map) => map.get(1)],
        set: [new Set([1]), (set) => set.has(1)],
        error: [
          new TypeError('no', { cause: 1 }),
          (error) => [error.name, error.message, error.cause, error.stack],
        ],
        bytes: [new Uint8Array([7]), (bytes) => bytes[0]],
        arrayBuffer: [new ArrayBuffer(2), (buffer) => buffer.byteLength],
        url: [new URL('https://example.com/?a=1'), (url) => url.searchParams.get('a')],
        params: [new URLSearchParams('a=1'), (params) => params.get('a')],
        ...(globalThis.Headers && { headers: [new Headers({ a: '1' }), (headers) => headers.get('a')] }),
        ...(globalThis.FormData && { form: [formData(), (form) => form.get('a')] }),
        ...(globalThis.Buffer && { buffer: [Buffer.from('a'), (buffer) => buffer.toString()] }),
        ...(globalThis.structuredClone && {
          foreign: [structuredClone({ at: [new Date(5)] }), ({ at }) => at[0].getTime()],
        }),
      };
      for (const [name, [value, read]] of Object.entries(values)) {
        const copy = copyOf(value);
        const isSameClass = Object.getPrototypeOf(copy) === Object.getPrototypeOf(value);
        same([name, copy === value, isSameClass, read(copy)], [name, false, true, read(value)]);
      }
      const [url] = values.url;
      createBuilder({ url }).with.url.pathname('/other').build().url.searchParams.set('a', '2');
      same(url.href, 'https://example.com/?a=1');
    },
    'what cannot be copied is shared'() {
      class Secret {
        #n = 1;
        read() {
          return this.#n;
        }
      }
      class Colour {
        hex = '#fff';
      }
      const shared = [
        new Secret(),
        Promise.resolve(),
        new WeakMap(),
        new AbortController(),
        globalThis.document?.createElement('p'),
      ];
      same(
        shared.map((value) => copyOf(value) === value),
        [true, true, true, true, true],
      );
      const colour = new Colour();
      same(copyOf(colour) === colour, false);
    },
    'a mock is stored, and slips are loud'() {
      if (mock) same(createBuilder({}).with.onSave(mock).build().onSave === mock, true);
      const builder = createBuilder({ a: 1 })();
      same(
        [String(builder.with.a), codeOf(() => JSON.stringify(builder.with.a))],
        ['[uncalled path with.a]', 'UNCALLED_PATH'],
      );
      same(builder.build(), { a: 1 });
    },
    async create() {
      const child = createBuilder({}).onCreate(async () => ({ id: 7 }));
      const parent = createBuilder({ child, childId: derive((self) => self.child.id) }).onCreate(
        (row) => row,
      );
      same(await parent.create(), { child: { id: 7 }, childId: 7 });
    },
    'seeded values are the same everywhere'() {
      resetBuilders();
      const built = createBuilder({ uuid: random.uuid(), date: random.date() }, { name: 'user' }).build();
      same(
        [built, built.date instanceof Date],
        [{ uuid: '2b3431da-2863-438a-8e02-71c60462661e', date: '2028-09-05T11:35:47.306Z' }, true],
      );
    },
    'deepwith/clone'() {
      for (const strategy of Object.values(clone.cloneStrategies)) {
        same(
          createBuilder({ id: sequence(), a: { b: 1 } }, { clone: strategy })
            .with.a.b(2)
            .build(),
          { id: 1, a: { b: 2 } },
        );
      }
      const rows = clone
        .compareCloneStrategies({ at: new Date(0) })
        .filter(({ name }) => name === 'builtin' || name === 'json');
      same(
        rows.map(({ faithful }) => faithful),
        [true, false],
      );
    },
    'deepwith/schema'() {
      const User = z.object({ id: z.uuid(), at: z.date(), code: z.string().regex(/^\d{3}$/) });
      const factory = schema.fromSchema(User);
      same(User.safeParse(factory.build()).success, true);
      same(
        codeOf(() => factory.with.code('x').build()),
        'VALIDATION_FAILED',
      );
      same(schema.invalidVariants(factory, User).length, 8);
      if (forbidsEval)
        same(
          codeOf(() => schema.fromSchema(user)),
          'UNSUPPORTED_SCHEMA',
        );
      else same(schema.fromSchema(user).build().age >= 18, true);
    },
    'deepwith/faker/en gives the same values'() {
      const [one, other] = [english, faker].map(({ fake }) =>
        createBuilder(
          { all: fake((data) => [data.person.fullName(), data.date.past(), data.system.mimeType()]) },
          { name: 'a' },
        ).build(),
      );
      same([one, one.all[1] instanceof Date], [other, true]);
    },
    async 'keys, children and a context'() {
      const save = async (row, tx) => ({ ...row, id: tx.push(row) });
      const bare = createBuilder({ n: core.unique(random.int(1, 1)) }).onCreate(save);
      const line = createBuilder({ orderId: core.belongsTo(bare) }).onCreate(save);
      const order = bare.hasMany('lines', listOf(line, 1), ({ id }) => ({ orderId: id }));
      same(await order.using([]).create(), { n: 1, id: 1, lines: [{ orderId: 1, id: 2 }] });
    },
    'deepwith/faker'() {
      const person = createBuilder({
        email: faker.fake((data) => data.internet.email()),
        born: faker.fake((data) => data.date.past()),
      });
      resetBuilders();
      const first = person.build();
      resetBuilders();
      same([person.build(), first.email.includes('@'), first.born instanceof Date], [first, true, true]);
    },
  });
};
