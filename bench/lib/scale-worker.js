// Measures one workload at one size, in a process of its own so that its heap is its own.
import { belongsTo, createBuilder, derive, listOf, sequence, union, unique } from 'deepwith';
import { fake } from 'deepwith/faker/en';
import { order, pullRequest } from './fixtures.js';

/** Each gives an action, whose result is the memory that counts, and how often to repeat it. */
const WORKLOADS = {
  list(count) {
    const user = createBuilder({ id: sequence(), name: 'Ada', address: { city: 'Oslo' } });
    return [() => user.buildList(count), 1_000_000 / count];
  },
  size(copies) {
    const factory = createBuilder({
      events: Array.from({ length: copies }, () => structuredClone(pullRequest)),
    });
    return [() => factory().with.events[0].number(1).build(), 2000];
  },
  writes: (count) =>
    writesTo(createBuilder(order), count, (builder, at) => builder.with.customer.address.zip(at)),
  unionKeys: (count) => writesTo(sale, count, (builder, at) => builder.with.pay.notes[`note${at}`](at)),
  unionSwitches: (count) =>
    writesTo(sale, count, (builder, at) =>
      builder.patch({ pay: at % 2 ? { kind: 'cash', tendered: at } : { kind: 'card', last4: '1' } }),
    ),
  unique(count) {
    const fill = () => {
      const user = createBuilder({ email: unique(fake((faker) => faker.internet.email())) });
      return [user, user.buildList(count)];
    };
    return [fill, 100_000 / count];
  },
  rows: (count) => rowsOf(count, false),
  lookups: (count) => rowsOf(count, true),
  copies: (count) => rowsOf(count, false, numberAndCheck),
};

const sale = createBuilder({
  pay: union({ kind: 'cash', tendered: 100, notes: {} }, { kind: 'card', last4: '4242', notes: {} }),
});

function writesTo(factory, count, write) {
  const writeAll = () => {
    const builder = factory();
    for (let at = 0; at < count; at++) write(builder, at);
    return [builder, builder.build()];
  };
  return [writeAll, 200];
}

function numberAndCheck(order) {
  return order
    .afterBuild((built) => void (built.lines = built.lines.map((line, position) => ({ ...line, position }))))
    .validate(({ lines }) => lines.every(({ orderId }) => orderId));
}

function rowsOf(count, looksUp, extend = (order) => order) {
  let ids = 0;
  const save = async (row) => ({ ...row, id: ++ids });
  const tenant = createBuilder({}).onCreate(save);
  const product = createBuilder({ name: 'tea', ...(looksUp && { tenantId: belongsTo(tenant) }) }).onCreate(
    save,
  );
  const qty = looksUp ? derive(async ({ productId }) => productId % 7) : 1;
  const line = createBuilder({ orderId: 0, productId: belongsTo(product), qty }).onCreate(save);
  const factory = createBuilder({
    total: derive(({ lines }) => lines.reduce((sum, { qty }) => sum + qty, 0)),
  })
    .onCreate(save)
    .hasMany('lines', listOf(line, count / 2), ({ id }) => ({ orderId: id }));
  const builder = extend(factory)();
  if (looksUp) builder.reuse(tenant);
  return [() => builder.create(), 30_000 / count];
}

const [action, repeats] = WORKLOADS[process.argv[2]](Number(process.argv[3]));
const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed);
const repeat = async (kept) => {
  for (let done = 0; done < repeats; done++) {
    const result = action();
    const value = result instanceof Promise ? await result : result;
    kept?.push(value);
  }
};

// No forced collection before the timing: it throws optimised code away, which flatters the ratio.
for (const warm = performance.now() + 2000; performance.now() < warm;) await repeat();
const start = process.hrtime.bigint();
await repeat();
const ns = Number(process.hrtime.bigint() - start) / repeats;

const before = heap();
const kept = [];
await repeat(kept);
console.log(JSON.stringify({ ns, bytes: (heap() - before) / kept.length }));
