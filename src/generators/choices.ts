import { capture } from '../copy/capture.js';
import { raise } from '../errors.js';
import type { Captured } from '../model.js';
import type { Choice, Generated } from '../types/input.js';
import { show } from '../values.js';
import { generator } from './generator.js';

/**
 * One of the values, picked by the seed.
 *
 * @example { plan: oneOf('free', 'pro') }
 */
export function oneOf<Values extends Choice[]>(...values: Values): Generated<Values[number]> {
  const choices = captureChoices('oneOf', values);
  return generator('oneOf', (site) => site.draft(choices[Math.floor(site.random() * choices.length)]));
}

/**
 * Each of the values in turn, starting again after the last.
 *
 * @example user().with.role(cycle('admin', 'member')).buildList(4)
 */
export function cycle<Values extends Choice[]>(...values: Values): Generated<Values[number]> {
  const choices = captureChoices('cycle', values);
  // A trait makes its cycle anew at each use, so the turn belongs to the place and the values.
  const name = values.map(show).join();
  return generator('cycle', (site) => site.draft(choices[site.turn(name) % choices.length]));
}

function captureChoices(name: string, values: unknown[]): Captured[] {
  if (!values.length) raise('INVALID_ARGUMENT', `${name}() needs at least one value to choose from.`);
  return values.map((value) => capture(value));
}
