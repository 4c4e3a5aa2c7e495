// Which member fits best, as writes come in one by one. A misfit is a sum over the written fields, so each write is
// scored only where it changes something. Scoring all of them again would take quadratic time.
import type { Written } from '../../model.js';
import { each, type Key } from '../../paths.js';
import type { HeldWrite } from '../core/state.js';
import { addToSummary, summarise } from '../core/writes/written.js';
import type { Members } from './tags.js';

export class Score {
  private misfits: number[];

  constructor(
    private readonly members: Members,
    /** The summary of the writes so far. */
    readonly written: Written,
  ) {
    this.misfits = members.misfitsFor(written);
  }

  get best(): number {
    return this.misfits.indexOf(Math.min(...this.misfits));
  }

  add(held: HeldWrite): void {
    const { members, written } = this;
    const change = summarise([held], true);
    // Through a cycle, a write can reach any place.
    const { hasCycles } = held.origin.scope.build.ownership;
    const measure = (): number[] =>
      members.misfitsFor(hasCycles ? written : this.touched(written, change, []));
    const before = measure();
    addToSummary(written, [held]);
    const after = measure();
    this.misfits = this.misfits.map((misfit, member) => misfit - before[member]! + after[member]!);
  }

  /** What is written at a path, without the fields that a change leaves alone. */
  private touched(written: Written, change: Written, path: readonly Key[]): Written {
    const touchesAll = change.replaces || !change.parts.size || change.parts.has(each);
    // Of several alternatives the best one counts, and that depends on all the fields.
    if (touchesAll || this.members.hasAlternativesAt(path)) return written;
    const parts = new Map<Key, Written>();
    for (const [key, beneath] of change.parts) {
      const part = written.parts.get(key);
      if (part) parts.set(key, this.touched(part, beneath, [...path, key]));
    }
    return { ...written, parts };
  }
}
