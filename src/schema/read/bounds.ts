// The bounds of dates and bigints, which JSON Schema has no words for.
import type { Keywords } from './keywords.js';

export type Bound = Date | bigint | number;

/** The fields of all kinds of check. Each kind has only its own. */
export interface ZodCheck {
  check: string;
  value: Bound;
  inclusive: boolean;
  format?: string;
  pattern?: RegExp;
  minimum?: number;
  maximum?: number;
  length?: number;
  size?: number;
  mime?: string[];
}

export function digits(bound: Bound, shift = 0): string {
  return String(BigInt(bound.valueOf()) + BigInt(shift));
}

export function isOrdered({ type }: Keywords): boolean {
  return type === 'date' || type === 'bigint';
}

export function noteZodBounds(node: Keywords, checks: readonly ZodCheck[]): void {
  for (const { check, value, inclusive } of isOrdered(node) ? checks : []) {
    if (check === 'greater_than') node.least = digits(value, inclusive ? 0 : 1);
    if (check === 'less_than') node.most = digits(value, inclusive ? 0 : -1);
  }
}
