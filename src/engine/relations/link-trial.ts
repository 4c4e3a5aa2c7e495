// A parent may need its items before it is saved, and so before its link can be had. The link is then tried twice:
// once on the parent as `build()` would give it, and once with another id, and `null` for all that it lacks so far.
//
// For `(o) => ({ orderId: o.id, currency: o.currency })` both tries agree on `currency`, which is known.
// `orderId` is late.
import { fingerprint } from '../../copy/fingerprint.js';
import { isContainer } from '../../copy/kinds.js';
import { copyShallow } from '../../copy/shallow.js';
import { markOf, type HasMany } from '../../model.js';
import type { Fields, Key } from '../../paths.js';
import { isObject } from '../../values.js';
import type { FactoryScope } from '../core/places.js';
import { alike, isLoop, takeLate } from '../looks/late.js';
import type { LinkField } from '../looks/stand-ins.js';
import { isRow, saves } from '../saving/row.js';

/** The ids that the link is tried with: the usual ones first, and others if it throws on those. */
const ID_KINDS = ['usual', 'fallback'] as const;
type IdKind = (typeof ID_KINDS)[number];

const NAME_OF_A_KEY = /(^id|_id|Id|ID)$/;

/** A field of the link, or a place within one. */
export type FieldPath = readonly [Key, ...Key[]];

/** What the tries tell of a field on which they do not agree. */
export interface Guess extends Pick<LinkField, 'isKey' | 'shown' | 'isInCopies'> {
  /** What the first try gave. */
  readonly standIn: unknown;
}

/** Is told of each field of the link, and gives what is to stand there. */
export interface Sorter {
  known(path: FieldPath, value: unknown): unknown;
  late(path: FieldPath, guess: Guess): unknown;
}

/** One run of the link. */
interface Try {
  readonly id: unknown;
  readonly parent: object;
  readonly result: unknown;
}

export class LinkTrial {
  /** The link has read more than the id that the parent cannot tell yet. */
  private lacksMore = false;
  private ownId: unknown = undefined;

  constructor(
    private readonly owner: FactoryScope,
    private readonly step: HasMany,
  ) {}

  /** The link's fields, as `sorter` has made them. Nothing, if it cannot run on the unfinished parent. */
  run(sorter: Sorter, expectFields: (result: unknown) => Fields): Fields | undefined {
    for (const kind of ID_KINDS) {
      const first = this.attempt(undefined, (own) => own ?? this.madeUpId(kind));
      const second = first && this.attempt(null, (own) => this.otherId(own, kind));
      if (!first || !second) continue;
      const [one, other] = [expectFields(first.result), expectFields(second.result)];
      return copyShallow({ ...one }, (name, value) => this.sort(value, other[name], [name], first, sorter));
    }
    return undefined;
  }

  /** `build()` shows a number. A link that fails on one, as `id.toUpperCase()` does, is tried with text. */
  private madeUpId(kind: IdKind): number | string {
    const { number } = this.owner.origin;
    return kind === 'fallback' && saves(this.owner) ? String(number) : number;
  }

  /** Saving may put another id in the place of the parent's own. */
  private otherId(own: unknown, kind: IdKind): unknown {
    const id = own ?? this.madeUpId(kind);
    if (!isRow(this.owner)) return id;
    if (typeof id === 'number') return id + 1;
    if (typeof id === 'bigint') return id + 1n;
    // A UUID or a number in text stays one.
    if (typeof id === 'string') return id.slice(0, -1) + (id.endsWith('0') ? '1' : '0');
    // No second ObjectId can be made. A link that needs its methods gets the same one, and takes it for known.
    return kind === 'fallback' ? id : { toString: () => `not ${String(id)}` };
  }

  /** One run of the link, on a parent whose id is what `idFor` makes of its own. Nothing, if the link throws. */
  private attempt(blank: undefined | null, idFor: (own: unknown) => unknown): Try | undefined {
    const { build } = this.owner;
    let id: unknown;
    const parent = this.viewOf(blank, (own) => {
      this.ownId ??= own;
      id = idFor(own);
      return id;
    });
    try {
      const result = this.step.link(parent);
      return { id, parent, result };
    } catch (error) {
      if (!takeLate(build) && build.stop) throw error;
      return undefined;
    }
  }

  /** Gives each field to the sorter as known or late. An object that the link makes is sorted field by field. */
  private sort(one: unknown, other: unknown, path: FieldPath, first: Try, sorter: Sorter): unknown {
    const mark = markOf(one);
    if (one === first.parent || (mark?.kind === 'ref' && mark.value === first.parent))
      return sorter.late(path, {
        isKey: true,
        shown: this.owner.value,
        isInCopies: false,
        standIn: first.parent,
      });
    if (mark) {
      if (markOf(other) && fingerprint(one) === fingerprint(other)) return sorter.known(path, one);
      return sorter.late(path, { isKey: false, shown: undefined, isInCopies: false, standIn: undefined });
    }
    if (one !== other && isContainer(one) && isContainer(other))
      return copyShallow(one, (key, part) => this.sort(part, other[key], [...path, key], first, sorter));
    // As with `order.code?.trim()`, saving may yet give what both tries lack.
    const isLacking = one === undefined && path.length === 1 && isRow(this.owner);
    if (!isLacking && alike(one, other)) return sorter.known(path, one);
    return sorter.late(path, this.guessAt(path, one, first.id));
  }

  private guessAt(path: FieldPath, standIn: unknown, id: unknown): Guess {
    const isId =
      id !== undefined && (Object.is(standIn, id) || (!isObject(standIn) && String(standIn) === String(id)));
    const isKey = isId || NAME_OF_A_KEY.test(String(path.at(-1)));
    const shown = this.ownId == null ? undefined : standIn;
    return { isKey, shown, isInCopies: shown !== undefined && (isKey || !this.lacksMore), standIn };
  }

  /** The parent so far, with `blank` for what it cannot tell yet, and without this list and the later ones. */
  private viewOf(blank: undefined | null, idFor: (own: unknown) => unknown): object {
    const { owner } = this;
    const { steps } = owner.definition;
    const hidden = steps
      .slice(steps.indexOf(this.step))
      .flatMap((step) => ('key' in step ? String(step.key) : []));
    const isShown = (key: Key): boolean => !hidden.includes(String(key));
    const isUnsaved = isRow(owner);
    const draft = Object(owner.value) as Fields;

    const read = (key: Key): unknown => {
      const value = isShown(key) ? draft[key] : undefined;
      if (key === 'id' && (isUnsaved || !saves(owner))) return idFor(value);
      if (!isUnsaved || value !== undefined || typeof key !== 'string') return value;
      if (key === '_id') return idFor(undefined);
      // Saving may add any field.
      this.lacksMore = true;
      return blank;
    };
    const get = (_: object, key: Key): unknown => {
      try {
        return read(key);
      } catch (error) {
        if (!takeLate(owner.build) && !isLoop(error, owner.build)) throw error;
        this.lacksMore = true;
        return blank;
      }
    };
    return new Proxy(draft, { get, ownKeys: () => Reflect.ownKeys(draft).filter(isShown) });
  }
}
