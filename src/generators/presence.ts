// Generators that decide whether a value is there, and how many times.
import { capture } from '../copy/capture.js';
import { expectCount } from '../errors.js';
import { ABSENT, type Context } from '../model.js';
import type { Checked, CheckedArgument, Generated, ItemOf, Optional } from '../types/input.js';
import { generator } from './generator.js';

/**
 * A list of `count` items, each built anew. A write past its end grows it with whole items.
 *
 * @example { lines: listOf(line, 2) }
 */
export function listOf<Expected = unknown, Item = ItemOf<Expected>>(
  item: CheckedArgument<ItemOf<Expected>, Item>,
  count: number,
): Generated<Checked<Expected, Item[]>> {
  const length = expectCount('listOf()', count);
  const captured = capture(item);
  const grow = (context: Context): unknown => context.draft(captured);
  const expand = (context: Context): unknown[] => {
    const list: unknown[] = [];
    while (list.length < length) list.push(grow(context));
    return list;
  };
  return generator('listOf', { kind: 'layout', expand, grow }, [captured, length]);
}

/**
 * No key until something is written beneath it; then the whole defaults, with that write.
 *
 * @example { coupon: optional({ code: 'SALE', percent: 10 }) }
 */
export function optional<Expected = unknown, Value = Expected>(
  defaults: CheckedArgument<Expected, Value>,
): Optional<Checked<Expected, Value>> {
  return untilWritten('optional', defaults, ABSENT);
}

/**
 * `null` until something is written beneath it; then the whole defaults, with that write.
 *
 * @example { assignee: nullable(user) }
 */
export function nullable<Expected = unknown, Value = Expected>(
  defaults: CheckedArgument<Expected, Value>,
): Generated<Checked<Expected, Value> | null> {
  return untilWritten('nullable', defaults, null);
}

function untilWritten<Public>(name: string, defaults: unknown, otherwise: unknown): Public {
  const captured = capture(defaults);
  const expand = (context: Context): unknown =>
    context.isWrittenBeneath ? context.draft(captured) : otherwise;
  return generator(name, { kind: 'layout', expand, isOptional: true }, [captured]);
}

/**
 * A field that each test has to set. The build fails, listing every such path that is still unset.
 * Where the factory's type is inferred, name the field's: `required<string>()`.
 */
export function required<Value = unknown>(): Generated<Value> {
  return generator('required', { kind: 'required' });
}
