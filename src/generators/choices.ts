import { capture } from '../copy/capture.js';
import { ofCaptured } from '../copy/fingerprint.js';
import { raise } from '../errors.js';
import type { Captured, Context } from '../model.js';
import type { Choice, Choices, Chosen, Generated } from '../types/input.js';
import { generator } from './generator.js';

/**
 * One of the values, picked by the seed.
 *
 * @example { plan: oneOf('free', 'pro') }
 */
export function oneOf<Expected = never, const Values extends Choices<Expected> = Choices<Expected>>(
  ...values: Values | Choices<Expected>
): Generated<Expected> & Generated<NoInfer<Values[number]>>;
/** One of the values, picked by the seed. */
export function oneOf<Values extends Choice[], Expected extends Choice = never>(
  ...values: Values | Choices<Expected>
): Generated<Chosen<Values, Expected>>;
export function oneOf(...values: unknown[]): unknown {
  const pick = ({ random }: Context): number => Math.floor(random() * values.length);
  return generator('oneOf', { kind: 'choose', values: captureChoices('oneOf', values), pick });
}

/**
 * Each of the values in turn, starting again after the last. Written on a builder, it starts each
 * `buildList` at its first value; in a base or a trait, it keeps turning.
 *
 * @example user().with.role(cycle('admin', 'member')).buildList(4)
 */
export function cycle<Expected = never, const Values extends Choices<Expected> = Choices<Expected>>(
  ...values: Values | Choices<Expected>
): Generated<Expected> & Generated<NoInfer<Values[number]>>;
/** Each of the values in turn, starting again after the last. */
export function cycle<Values extends Choice[], Expected extends Choice = never>(
  ...values: Values | Choices<Expected>
): Generated<Chosen<Values, Expected>>;
export function cycle(...values: unknown[]): unknown {
  const choices = captureChoices('cycle', values);
  // A trait makes its cycle anew at each use, so the turn belongs to the place and the values.
  const name = JSON.stringify(choices.map(ofCaptured));
  const pick = (context: Context): number => context.turn(name) % choices.length;
  return generator('cycle', { kind: 'choose', values: choices, pick });
}

/**
 * The first member, or the one that the writes beneath it fit: whole, with nothing left of another.
 *
 * @example { pay: union({ kind: 'cash', tendered: 100 }, { kind: 'card', last4: '4242' }) }
 */
export function union<Expected = never>(...members: Choices<Expected>): Generated<Expected>;
/** The first member, or the one that the writes beneath it fit: whole, with nothing left of another. */
export function union<Members extends unknown[], Expected = never>(
  ...members: Members | Choices<Expected>
): Generated<Chosen<Members, Expected>>;
export function union(...members: unknown[]): unknown {
  return generator('union', { kind: 'union', values: captureChoices('union', members) });
}

function captureChoices(name: string, values: unknown[]): Captured[] {
  if (!values.length) raise('INVALID_ARGUMENT', `${name}() needs at least one value to choose from.`);
  return values.map((value) => capture(value));
}
