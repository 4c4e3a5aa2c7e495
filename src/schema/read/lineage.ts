// How the schemas of an OpenAPI document are related, whether by `$ref` or, once dereferenced, by identity.
import type { Fields } from '../../paths.js';
import { entryOf, isObject } from '../../values.js';
import type { References } from './references.js';

/** The document's named schemas, and the reference that leads to them. */
export function componentsOf({ components, definitions, swagger }: Fields): {
  schemas: Fields;
  prefix: string;
} {
  const schemas = swagger ? definitions : isObject(components) ? components.schemas : undefined;
  return {
    schemas: isObject(schemas) ? schemas : {},
    prefix: swagger ? '#/definitions/' : '#/components/schemas/',
  };
}

export function refTo(document: Fields, name: string): string {
  const escaped = name
    .replaceAll('~', '~0')
    .replaceAll('/', '~1')
    .replaceAll('%', '%25')
    .replaceAll('#', '%23');
  return componentsOf(document).prefix + escaped;
}

export const listAt = (node: Fields, keyword: string): Fields[] =>
  Array.isArray(node[keyword]) ? (node[keyword] as unknown[]).filter(isObject) : [];

export function entriesOf(value: unknown): [string, unknown][] {
  return isObject(value) ? Object.entries(value) : [];
}

export class Lineage {
  readonly document: Fields;
  readonly names = new Map<unknown, string>();
  private readonly families = new Map<Fields, Fields[]>();

  constructor(private readonly references: References) {
    this.document = references.root.node as Fields;
    for (const [name, schema] of Object.entries(componentsOf(this.document).schemas).reverse())
      this.names.set(schema, name);
  }

  /** What a reference leads to. One that leads nowhere is reported when its schema is read. */
  target(ref: unknown): Fields | undefined {
    const node =
      typeof ref === 'string' ? this.references.find(ref, this.references.root.base)?.node : undefined;
    return isObject(node) ? node : undefined;
  }

  /** A schema and the others that it only stands for: through `$ref`, or as a nameless `allOf` of one. */
  aliasesOf(schema: Fields): Fields[] {
    const aliases = new Set([schema]);
    for (const alias of aliases) {
      const [only, more] = this.names.has(alias) ? [] : listAt(alias, 'allOf');
      const next = this.target(alias.$ref) ?? (more ? undefined : only);
      if (next) aliases.add(next);
    }
    return [...aliases];
  }

  /** A schema and all that it takes in through `$ref` and `allOf`. */
  familyOf(schema: Fields): Fields[] {
    return entryOf(this.families, schema, () => this.closure(schema, ['allOf']));
  }

  closure(schema: Fields, keywords: readonly string[]): Fields[] {
    const reached = new Set([schema]);
    for (const one of reached) {
      for (const next of [this.target(one.$ref), ...keywords.flatMap((keyword) => listAt(one, keyword))])
        if (next) reached.add(next);
    }
    return [...reached];
  }

  /** The members of the unions in a schema's family, but for `null`. */
  unionsOf(schema: Fields): Fields[][] {
    const isNull = (member: Fields): boolean =>
      this.familyOf(member).some(
        (one) => one.type === 'null' || one.const === null || JSON.stringify(one.enum) === '[null]',
      );
    return this.familyOf(schema)
      .flatMap((one) => [listAt(one, 'anyOf'), listAt(one, 'oneOf')])
      .map((members) => members.filter((member) => !isNull(member)))
      .filter((members) => members.length > 0);
  }

  /** Whether a schema is a choice between several others, with no discriminator. */
  hasOpenUnion(schema: Fields, around: readonly Fields[] = []): boolean {
    if (around.includes(schema) || this.familyOf(schema).some((one) => one.discriminator)) return false;
    return this.unionsOf(schema).some(
      (members) => members.length > 1 || members.some((only) => this.hasOpenUnion(only, [...around, schema])),
    );
  }

  /** What the schemas of a family say about one of its fields. */
  fieldsOf(schema: Fields, key: string): Fields[] {
    return this.familyOf(schema).flatMap(({ properties }) =>
      isObject(properties) && Object.hasOwn(properties, key) && isObject(properties[key])
        ? [properties[key]]
        : [],
    );
  }
}
