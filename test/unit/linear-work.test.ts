// Work that is counted, not timed.
import { createBuilder } from 'deepwith';
import { expect, test } from 'vitest';
import { Ownership } from '../../src/engine/core/ownership.js';
import { Origin } from '../../src/engine/core/state.js';
import { callUpdater } from '../../src/engine/looks/call-updater.js';
import { withoutStaleWrites } from '../../src/engine/unions/switching.js';
import { compareMembers } from '../../src/engine/unions/tags.js';
import { raise } from '../../src/errors.js';
import { BLANK, markOf } from '../../src/model.js';
import { coreScope } from '../support/core.js';

test("an updater's argument is not copied where the check for a missing return is skipped", () => {
  let listings = 0;
  const given = new Proxy({ n: 1 }, { ownKeys: (target) => (listings++, Reflect.ownKeys(target)) });
  const saysReturn = (value) => {
    return value;
  };
  callUpdater(saysReturn, given, new Ownership(), raise);
  expect(listings).toBe(0);
  callUpdater((value) => value, given, new Ownership(), raise);
  expect(listings).toBeGreaterThan(0);
});

/** How often the members' fields are looked at, to sort out some writes to a union. */
function looksFor(count, write) {
  const builder = createBuilder<any>({})();
  for (let at = 0; at < count; at++) write(builder, at);
  const origin = new Origin(coreScope(BLANK), BLANK.counters, 1, false, undefined, undefined);
  let looks = 0;
  const counted = (target) =>
    new Proxy(target, {
      get: (_, key) => (looks++, target[key]),
      getOwnPropertyDescriptor: (_, key) => (looks++, Reflect.getOwnPropertyDescriptor(target, key)),
    });
  const drafts = [
    { kind: 'cash', tendered: 1, notes: counted({}) },
    { kind: 'card', last4: '1', notes: counted({}) },
  ];
  const held = (markOf(builder) as any).writes.map((one) => counted({ write: one, at: 0, origin }));
  withoutStaleWrites(
    held,
    compareMembers(drafts.map(counted), (draft) => [draft]),
  );
  return looks;
}

test.each([
  ['one key', (b, at) => b.with.last4(String(at))],
  ['a new key each', (b, at) => b.with.notes[`n${at}`](at)],
  ['a patch each', (b, at) => b.patch({ notes: { [`n${at}`]: at } })],
  [
    'a switch each',
    (b, at) => b.patch(at % 2 ? { kind: 'cash', tendered: at } : { kind: 'card', last4: '9' }),
  ],
])('ten times the writes to a union are ten times the work, with %s', (_, write) => {
  expect(looksFor(400, write) / looksFor(40, write)).toBeLessThan(11);
});
