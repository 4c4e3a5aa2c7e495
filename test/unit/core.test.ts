// The core is a whole engine without any feature.
import { createBuilder, derive, listOf, mergeBuilders, sequence } from 'deepwith';
import { expect, test } from 'vitest';
import { evaluate } from '../../src/engine/core/building.js';
import { markOf } from '../../src/model.js';
import { coreScope } from '../support/core.js';

test('it does paths, patches, merging, nesting, generators and stages', () => {
  const line = createBuilder({ id: sequence(), qty: 1, secret: 0 }).omit('secret');
  const total = derive(({ lines }: any) => lines[0].qty + lines[1].qty);
  const order = mergeBuilders(
    createBuilder({ total }, { freeze: true }),
    createBuilder({ lines: listOf(line, 2), in: { a: 1 } }),
  );
  const { definition, writes } = markOf((order as any)({ in: { b: 2 } }).with.lines[1].qty(5)) as any;
  const built = evaluate(coreScope(definition), writes);
  expect(built).toEqual({
    total: 6,
    lines: [
      { id: 1, qty: 1 },
      { id: 2, qty: 5 },
    ],
    in: { a: 1, b: 2 },
  });
  expect(Object.isFrozen(built)).toBe(true);
});
