// Measures one workload at one size, in a process of its own so that its heap is its own.
import { createBuilder, sequence } from 'deepwith';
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
  writes(count) {
    const factory = createBuilder(order);
    const write = () => {
      const builder = factory();
      for (let at = 0; at < count; at++) builder.with.customer.address.zip(at);
      return [builder, builder.build()];
    };
    return [write, 200];
  },
};

const [action, repeats] = WORKLOADS[process.argv[2]](Number(process.argv[3]));
const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed);
const repeat = () => {
  for (let done = 0; done < repeats; done++) action();
};

// No forced collection before the timing: it throws optimised code away, which flatters the ratio.
for (const warm = performance.now() + 2000; performance.now() < warm;) repeat();
const start = process.hrtime.bigint();
repeat();
const ns = Number(process.hrtime.bigint() - start) / repeats;

const before = heap();
const kept = Array.from({ length: repeats }, action);
console.log(JSON.stringify({ ns, bytes: (heap() - before) / kept.length }));
