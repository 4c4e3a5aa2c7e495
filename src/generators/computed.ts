// Generators that run a user's callback.
import { expectFunction } from '../errors.js';
import type { NameTheFactorysTypeOrAnnotateThisParameter } from '../types/base.js';
import type { Generated } from '../types/input.js';
import type { ValueOrPromise } from '../types/offered.js';
import type { BuildContext } from '../types/options.js';
import { generator } from './generator.js';

/**
 * The factory's build number, from 1, or what `format` makes of it. Inside a list it counts items,
 * across builds.
 *
 * @example { id: sequence(), email: sequence((n) => `user${n}@example.com`) }
 */
export function sequence(): Generated<number>;
/** What `format` makes of the factory's build number, from 1. Inside a list it counts items, across builds. */
export function sequence<Value>(format: (n: number) => Value): Generated<Value>;
export function sequence(format: unknown = (n: number) => n): unknown {
  const compute = expectFunction('sequence()', format);
  return generator('sequence', { kind: 'compute', compute: (context) => compute(context.sequence) }, [
    compute,
  ]);
}

/**
 * A fresh value at each build. Under `create()`, the callback may be async.
 *
 * @example { createdAt: perBuild(() => new Date()) }
 */
export function perBuild<Value>(make: (context: BuildContext) => ValueOrPromise<Value>): Generated<Value> {
  const compute = expectFunction('perBuild()', make);
  return generator('perBuild', { kind: 'compute', compute, mayAwait: true }, [compute]);
}

/**
 * A value worked out from the finished object, after all writes and in any order of fields. A write to the
 * field wins; a write beneath it applies to the result. Under `create()`, the callback may be async.
 *
 * @example { total: derive((line) => line.qty * line.price) }
 */
export function derive<Self = NameTheFactorysTypeOrAnnotateThisParameter, Value = unknown>(
  from: (self: Self) => ValueOrPromise<Value>,
): Generated<Value, Self> {
  const compute = expectFunction('derive()', from);
  return generator('derive', { kind: 'derive', compute }, [compute]);
}
