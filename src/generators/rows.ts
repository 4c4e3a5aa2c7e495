// Generators for the columns of a table.
import { capture } from '../copy/capture.js';
import { expectFunction, refuseArgument } from '../errors.js';
import { markOf } from '../model.js';
import type { Generated } from '../types/input.js';
import type { IdOf, Saving } from '../types/rows.js';
import { generator } from './generator.js';

/**
 * A key column that holds the `id` of a parent row. `create()` saves the parent first, and a write to the
 * column means that no parent is made. `build()` saves nothing, and falls back on the parent's build number.
 *
 * @example { buyerId: belongsTo(user) }
 */
export function belongsTo<Saved>(parent: Saving<Saved>): Generated<IdOf<Saved>>;
/**
 * A key column that holds what `pick` takes from a parent row, as that was saved.
 *
 * @example { countryCode: belongsTo(country, (row) => row.code) }
 */
export function belongsTo<Saved, Key>(
  parent: Saving<Saved>,
  pick: (row: Saved) => Key,
): Generated<NonNullable<Key>>;
export function belongsTo(parent: unknown, pick?: unknown): unknown {
  const mark = markOf(parent);
  if (mark?.kind !== 'nested') return refuseArgument('belongsTo()', 'a factory or a builder', parent);
  const { definition, writes } = mark;
  const picked = pick === undefined ? undefined : expectFunction('belongsTo()', pick);
  return generator('belongsTo', { kind: 'belongsTo', isWhole: true, definition, writes, pick: picked });
}

/**
 * Draws again until the value is new for this field of this factory, since the last reset.
 *
 * @example { email: unique(fake((faker) => faker.internet.email())) }
 */
export function unique<Value, Self = unknown>(values: Generated<Value, Self>): Generated<Value, Self> {
  const mark = markOf(values);
  const kind = mark?.kind === 'layout' && !mark.isOptional ? 'compute' : mark?.kind;
  if (kind !== 'compute' && kind !== 'choose' && kind !== 'derive')
    refuseArgument('unique()', 'a generator that draws values, such as random.int() or fake()', values);
  return generator('unique', { kind: 'unique', value: capture(values) });
}
