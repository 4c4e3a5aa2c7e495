import { refuseArgument } from '../errors.js';
import type { Captured, Site } from '../model.js';
import { formatPath, toKey } from '../paths.js';
import { needsCapture } from '../copy/capture.js';
import { advance, world } from './counters.js';
import { draftOf, expectValue, redraft } from './draft.js';
import { randomStream } from './random-stream.js';
import { failAt, pathOf, type HeldWrite, type Place, type Scope, type Slot } from './state.js';

/** The context of one generator. Everything is a getter, since most generators need only one thing. */
export class SlotSite implements Site {
  private stream: (() => number) | undefined = undefined;

  constructor(private readonly slot: Slot) {}

  get sequence(): number {
    const { place, origin } = this.slot;
    const { ticket, scope } = origin;
    const item = nearestItem(place, scope.place);
    if (!item) return ticket.number;
    // A list takes a number for each of its items at once, so overriding one does not shift the rest.
    const list = item.holder as unknown as unknown[];
    let first = (ticket.firstItems ??= new Map<object, number>()).get(list);
    if (first === undefined) {
      first = world.start + advance(ticket.source, `list ${this.patternOf(item)}`, list.length);
      ticket.firstItems.set(list, first);
    }
    return first + Number(item.key);
  }

  get index(): number {
    return Number(nearestItem(this.slot.place)?.key ?? this.slot.scope.run.index);
  }

  get next(): (name: string) => number {
    return (name) => {
      if (typeof name !== 'string') refuseArgument('next()', 'the name of a counter', name);
      return world.start + advance(this.slot.origin.ticket.source, `named ${name}`, 1);
    };
  }

  get random(): () => number {
    return () => {
      if (!this.stream) {
        const { place, origin, round } = this.slot;
        const { source, number } = origin.ticket;
        const path = formatPath(pathOf(place, origin.scope.place));
        this.stream = randomStream(JSON.stringify([world.seed, source.id, number, path, round]));
      }
      return this.stream();
    };
  }

  get writes(): readonly HeldWrite[] {
    return this.slot.writes;
  }

  get isWrittenBeneath(): boolean {
    const first = this.writes.find(({ write }) => write.kind !== 'remove' && write.kind !== 'mergeUnder');
    return !!first && (first.write.kind !== 'update' || first.at < first.write.path.length);
  }

  get self(): unknown {
    return this.slot.origin.scope.value;
  }

  turn(name: string): number {
    return advance(this.slot.origin.ticket.source, `turn ${this.patternOf(this.slot.place)} ${name}`, 1);
  }

  draft(captured: Captured): unknown {
    return draftOf(captured, this.slot.origin);
  }

  adopt(result: unknown): unknown {
    if (!needsCapture(result)) return result;
    const { mark, origin, scope, place } = this.slot;
    const fail = failAt(scope, place);
    return redraft(expectValue(result, `The callback of ${mark.name}()`, fail), origin, fail);
  }

  keep(value: unknown): unknown {
    (this.slot.scope.run.kept ??= new Set()).add(value);
    return value;
  }

  skipChecks(): void {
    // The objects around an invalid one are invalid too.
    for (let scope: Scope | undefined = this.slot.scope; scope; scope = scope.slot?.scope) {
      scope.skipsChecks = true;
    }
  }

  reportUnset(): void {
    // An updater would fail on the missing value, and hide the better error.
    this.slot.writes.length = 0;
    (this.slot.scope.run.unset ??= []).push(pathOf(this.slot.place));
  }

  /** The path to a place with its list positions left out, which all items of a list have in common. */
  private patternOf(place: Place): string {
    const path = pathOf(place, this.slot.origin.scope.place);
    return path.map((key) => (typeof toKey(key) === 'number' ? '' : String(key))).join('.');
  }
}

function nearestItem(from: Place, top?: Place): Place | undefined {
  for (let place: Place | undefined = from; place && place !== top; place = place.parent) {
    if (Array.isArray(place.holder) && typeof toKey(place.key) === 'number') return place;
  }
  return undefined;
}
