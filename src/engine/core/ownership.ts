import { copyValue } from '../../copy/capture.js';
import { kindOf, SHARED, type ObjectKind } from '../../copy/kinds.js';
import type { Sharing } from '../../copy/live.js';
import { copyLiteral, copyShallow, hasLiteralPrototype } from '../../copy/shallow.js';
import type { Oddities } from '../../copy/template.js';
import type { Fail } from '../../errors.js';
import type { Fields } from '../../paths.js';
import { isObject } from '../../values.js';

/** Knows which objects of a draft belong to the build, and which of those stand in more than one place. */
export class Ownership {
  /** Some object may stand in two places. */
  mayShare = false;
  /** Some object may have accessors or hidden fields. */
  mayBeIrregular = false;
  /** Objects known to stand in one place only. */
  private single: Set<unknown> | undefined = undefined;
  private cyclic: Set<unknown> | undefined = undefined;
  /** Objects from outside. A `kept` one refuses writes, and a `lent` one is copied for them. */
  private foreign: Map<unknown, Sharing> | undefined = undefined;
  private frozen: Set<unknown> | undefined = undefined;

  /** Every object is the build's own, has ordinary fields, and stands in one place. */
  get isTree(): boolean {
    return !this.mayShare && !this.foreign;
  }

  get hasCycles(): boolean {
    return this.cyclic !== undefined;
  }

  /** Takes in the fresh objects of a template. */
  admit({ shares, irregular, cyclic, kept, lent }: Oddities, objects: readonly unknown[]): void {
    this.mayBeIrregular ||= irregular;
    this.mayShare ||= shares || irregular;
    for (const index of cyclic) this.noteCyclic(objects[index]);
    for (const value of kept) this.keep(value);
    for (const value of lent) this.keep(value, 'lent');
  }

  /** Exempts a value from copying and freezing. */
  keep(value: unknown, how: Sharing = 'kept'): void {
    this.foreign ??= new Map();
    this.foreign.set(value, how);
  }

  /** Any object may now stand in two places, even one that was known not to. */
  noteSharing(): void {
    this.mayShare = true;
    this.single = undefined;
  }

  noteCyclic(value: unknown): void {
    this.cyclic ??= new Set();
    this.cyclic.add(value);
  }

  noteFrozen(value: unknown): void {
    this.frozen ??= new Set();
    this.frozen.add(value);
  }

  isForeign(value: unknown): boolean {
    return !!this.foreign?.has(value);
  }

  /** Whether a value is from outside, and is copied for a write. */
  isLent(value: unknown): value is Fields {
    return this.isForeign(value) && this.isWritable(value);
  }

  isOnCycle(value: unknown): boolean {
    return !!this.cyclic?.has(value);
  }

  /** Whether this is the result of a factory with `freeze`, or a copy of one. */
  isFrozen(value: unknown): boolean {
    return !!this.frozen?.has(value);
  }

  /** Tells the objects whose identity matters, which a copy within the build leaves alone. */
  get hasIdentity(): ((value: object) => boolean) | undefined {
    return (this.foreign ?? this.cyclic) && ((value) => this.isForeign(value) || this.isOnCycle(value));
  }

  isWritable(value: unknown, kind?: ObjectKind): value is Fields {
    if (!isObject(value) || this.foreign?.get(value) === 'kept') return false;
    return Array.isArray(value) || (kind ?? kindOf(value)) !== SHARED;
  }

  /** The object to change so that only this place changes. On a cycle, every reference is meant to see it. */
  unshare(holder: Fields, fail?: Fail): Fields {
    if (this.isForeign(holder)) {
      this.mayShare = true;
      this.mayBeIrregular = true;
      return copyValue(holder, fail);
    }
    if (!this.mayShare || this.single?.has(holder) || this.isOnCycle(holder)) return holder;
    const copy =
      !this.mayBeIrregular && hasLiteralPrototype(holder) ? copyLiteral(holder) : copyShallow(holder);
    this.single ??= new Set();
    this.single.add(copy);
    return copy;
  }
}
