// A request leaves out the fields that are `readOnly`, and a response those that are `writeOnly`.
import type { Fields } from '../../paths.js';
import { entryOf, isObject } from '../../values.js';
import { entriesOf, type Lineage } from './lineage.js';

export type Flag = 'readOnly' | 'writeOnly';

export class Direction {
  private readonly flagged = new Map<Fields, string[]>();

  constructor(
    private readonly lineage: Lineage,
    readonly flag: Flag,
  ) {}

  /** The keys that a schema leaves out, wherever in its `allOf` they are flagged. */
  leftOutOf(schema: Fields): string[] {
    return entryOf(this.flagged, schema, () =>
      this.lineage
        .familyOf(schema)
        .flatMap(({ properties }) => entriesOf(properties))
        .flatMap(([key, field]) => (isObject(field) && this.isFlagged(field) ? key : [])),
    );
  }

  /** The flag may stand within a union, as in `anyOf: [{ writeOnly: true }, { type: 'null' }]`. */
  private isFlagged(field: Fields, around: readonly Fields[] = []): boolean {
    const { lineage, flag } = this;
    if (around.includes(field)) return false;
    if (lineage.familyOf(field).some((one) => one[flag] === true)) return true;
    return lineage
      .unionsOf(field)
      .some((members) => members.every((member) => this.isFlagged(member, [...around, field])));
  }

  /** Of the keys that an object leaves out, those that one of its parts requires without knowing that. */
  newsFor(part: Fields, leftOut: readonly string[]): string[] {
    if (!leftOut.length) return [];
    const required = this.lineage.closure(part, ['allOf', 'anyOf', 'oneOf']).flatMap((one) => one.required);
    const own = this.leftOutOf(part);
    return [...new Set(leftOut)].filter((key) => required.includes(key) && !own.includes(key)).sort();
  }
}

/** A schema that neither requires these keys nor allows them. */
export function leavingOut(node: Fields, keys: readonly string[]): Fields {
  const { required, properties } = node;
  const isKept = (key: unknown): boolean => !keys.includes(key as string);
  if (!keys.length) return node;
  return {
    ...node,
    required: Array.isArray(required) ? required.filter(isKept) : undefined,
    properties: isObject(properties)
      ? Object.fromEntries(Object.entries(properties).map(([key, field]) => [key, isKept(key) && field]))
      : undefined,
  };
}
