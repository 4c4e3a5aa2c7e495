// Spells out OpenAPI's `discriminator` in plain JSON Schema. With `Shape` ← `Box` ← `Cube` by `allOf`:
//
//   Shape   one of Box with the tag "Box", and Cube with the tag "Cube"
//   Cube    its own rules, the tag "Cube", and Box as a base: without Box's tag, and with Shape as a base in turn
import { raise } from '../../errors.js';
import type { Fields } from '../../paths.js';
import { isObject, show } from '../../values.js';
import { entriesOf, listAt, refTo, type Lineage } from './lineage.js';
import { BUNDLE_IT } from './references.js';

interface Discriminator {
  readonly key: string;
  readonly mapping: readonly (readonly [tag: string, schema: Fields, ref: string])[];
  /** The entries of the mapping that lead to another file. */
  readonly elsewhere: readonly (readonly [tag: string, ref: string])[];
}

const keywordOf = (node: Fields): string => (node.anyOf && !node.oneOf ? 'anyOf' : 'oneOf');
const membersOf = (node: Fields): Fields[] => listAt(node, keywordOf(node));

export class Discriminators {
  constructor(private readonly lineage: Lineage) {}

  /** The schemas with a discriminator of which this one is a child. Any other `allOf` merely uses them. */
  parentsOf(child: Fields): Fields[] {
    const { lineage } = this;
    const family = child.allOf ? lineage.familyOf(child) : [];
    return family.slice(1).filter((parent) => {
      const discriminator = this.discriminatorOf(parent);
      if (!discriminator) return false;
      const leaves = this.leavesOf(parent).flatMap((leaf) => lineage.aliasesOf(leaf));
      const isNamed = lineage.names.has(child) || discriminator.mapping.some(([, to]) => to === child);
      const isListed = leaves.includes(child) && child !== parent;
      return (
        isListed ||
        (isNamed &&
          (!leaves.length || leaves.some((leaf) => family.includes(leaf) && this.inherits(leaf, parent))))
      );
    });
  }

  /** `node` is `given` in today's keywords. As a base, it is a part of a child, which brings its own tag. */
  spell(node: Fields, given: Fields, isBase: boolean): Fields {
    const discriminator = this.discriminatorOf(given);
    const keyword = keywordOf(node);
    const members = membersOf(node);
    if (discriminator && !isBase) this.expectAllTags(discriminator, this.leavesOf(given));
    if (
      discriminator &&
      isBase &&
      (!members.length || this.leavesOf(given).some((leaf) => this.inherits(leaf, given)))
    )
      return { ...node, [keyword]: undefined };
    if (discriminator && members.length)
      return { ...node, [keyword]: this.tagAll(discriminator, members, given, keyword) };
    const children = discriminator ? this.childrenOf(given, discriminator) : [];
    if (children.length) return { ...node, [discriminator!.mapping.length ? 'oneOf' : 'anyOf']: children };
    const tags = isBase
      ? []
      : this.parentsOf(given).map((parent) => this.ruleFor(this.discriminatorOf(parent)!, given));
    return tags.length ? { ...node, allOf: [...(node.allOf as unknown[]), ...tags] } : node;
  }

  private discriminatorOf({ discriminator: given }: Fields): Discriminator | undefined {
    // Swagger 2 gives only the field's name.
    const { propertyName: key, mapping } = isObject(given)
      ? given
      : { propertyName: given, mapping: undefined };
    if (typeof key !== 'string') return undefined;
    const entries: [string, Fields, string][] = [];
    const elsewhere: [string, string][] = [];
    for (const [tag, value] of entriesOf(mapping)) {
      const to = String(value);
      const ref = /[#/]/.test(to) ? to : refTo(this.lineage.document, to);
      const schema = this.lineage.target(ref);
      if (schema) entries.push([tag, schema, ref]);
      else if (!to.startsWith('#') && /[#/]|\.(json|ya?ml)$/.test(to)) elsewhere.push([tag, to]);
    }
    return { key, mapping: entries, elsewhere };
  }

  /** A tag that leads to another file would be lost, unless a member's own field has it, as it may after bundling. */
  private expectAllTags({ key, elsewhere }: Discriminator, members: readonly Fields[]): void {
    for (const [tag, ref] of elsewhere) {
      if (members.some((member) => this.allowedIn(member, key)?.map(String).includes(tag))) continue;
      const problem = `The discriminator ${key} maps ${show(tag)} to ${ref}, which is not part of the document.`;
      raise('UNSUPPORTED_SCHEMA', `${problem} ${BUNDLE_IT} Then point the mapping at the bundled schema.`);
    }
  }

  private inherits(child: Fields, parent: Fields): boolean {
    return this.lineage.familyOf(child).includes(parent);
  }

  /** The members of a union, and those of the unions among them. */
  private leavesOf(union: Fields): Fields[] {
    const leaves = new Set(membersOf(union));
    for (const leaf of leaves)
      for (const alias of this.lineage.aliasesOf(leaf))
        membersOf(alias).forEach((member) => leaves.add(member));
    return [...leaves];
  }

  /** A parent that lists no members stands for those that it maps. Its other children may be asked for by name. */
  private childrenOf(parent: Fields, discriminator: Discriminator): Fields[] {
    const { lineage } = this;
    const mapped = new Map(discriminator.mapping.map(([, schema, $ref]) => [schema, $ref]));
    // With no mapping, a parent is whole as it is if its own field names its tags.
    if (!mapped.size && this.allowedIn(parent, discriminator.key)) return [];
    const heirs = ([...lineage.names] as [Fields, string][])
      .filter(
        ([schema]) => isObject(schema) && !mapped.has(schema) && this.parentsOf(schema).includes(parent),
      )
      .filter(([schema]) => this.tagsOf(discriminator, schema).length)
      .map(([schema, name]): [Fields, string] => [schema, refTo(lineage.document, name)])
      .reverse();
    const children = [...mapped, ...heirs].map(([schema, $ref]) => ({
      allOf: [schema === parent ? {} : { $ref }, this.ruleFor(discriminator, schema)],
      '~onRequest': mapped.size && !mapped.has(schema) ? true : undefined,
    }));
    // Without a mapping, nothing says that no other tag will do.
    return mapped.size || !heirs.length ? children : [...children, { '~onRequest': true }];
  }

  private tagAll(discriminator: Discriminator, members: Fields[], union: Fields, keyword: string): Fields[] {
    const { key } = discriminator;
    const allowed = members.map((member) => this.allowedIn(member, key) ?? []);
    const isOpenTo = (at: number, tag: unknown): boolean =>
      allowed.some((other, index) => index !== at && other.includes(tag));
    const tags = members.map((member, at) => {
      const own = this.tagsOf(discriminator, member);
      return own.length ? own : allowed[at]!;
    });
    // A discriminator never changes what validates. Where two members allow one tag, it only guides what is generated.
    const overlaps = keyword === 'oneOf' && tags.some((own, at) => own.some((tag) => isOpenTo(at, tag)));
    return members.map((member, at) => {
      const inner = this.lineage.aliasesOf(member).at(-1)!;
      const clear = tags[at]!.filter((tag) => !isOpenTo(at, tag));
      const schema = inner === union ? {} : this.passedDown(discriminator, inner);
      if (schema && inner !== union) return schema;
      return overlaps
        ? { allOf: [schema ?? member], '~prefers': ruleOf(key, clear.length ? clear : tags[at]!) }
        : { allOf: [schema ?? member, this.ruleFor(discriminator, member)] };
    });
  }

  /** A member that is itself a union leaves the tags to its own members, if either discriminator has some for them. */
  private passedDown(outer: Discriminator, member: Fields): Fields | undefined {
    const own = this.discriminatorOf(member);
    const leaves = this.leavesOf(member).flatMap((leaf) => this.lineage.aliasesOf(leaf));
    if (!leaves.length) return own?.key === outer.key && own.mapping.length ? { allOf: [member] } : undefined;
    const entries = outer.mapping.filter(([, schema]) => leaves.includes(schema));
    if (own ? own.key !== outer.key : !entries.length) return undefined;
    if (!entries.length) return { allOf: [member] };
    const mapping = Object.fromEntries(
      [...entries, ...(own?.mapping ?? [])].map(([tag, , ref]) => [tag, ref]),
    );
    return { ...member, discriminator: { propertyName: outer.key, mapping } };
  }

  private ruleFor(discriminator: Discriminator, member: Fields): Fields {
    return ruleOf(discriminator.key, this.tagsOf(discriminator, member));
  }

  /** A member's tags in the mapping, or else its name. Of those, only the ones that its own field allows. */
  private tagsOf({ key, mapping }: Discriminator, member: Fields): unknown[] {
    const { lineage } = this;
    const aliases = lineage.aliasesOf(member);
    let tags = mapping.flatMap(([tag, schema]) => (aliases.includes(schema) ? tag : []));
    if (!tags.length) tags = aliases.flatMap((alias) => lineage.names.get(alias) ?? []).slice(0, 1);
    // A mapping's keys are text, whatever the type of the field.
    const allowed = this.allowedIn(member, key);
    if (allowed) return allowed.filter((value) => tags.includes(String(value)));
    const types = lineage
      .fieldsOf(member, key)
      .flatMap((field) => lineage.familyOf(field).flatMap(({ type }) => type ?? []));
    if (!types.length || types.includes('string')) return tags;
    return /integer|number/.test(types.join()) ? tags.map(Number).filter(Number.isFinite) : [];
  }

  /** The only values that a schema allows at `key`, or without a key for itself. Nothing means any. */
  private allowedIn(schema: Fields, key?: string, around: readonly Fields[] = []): unknown[] | undefined {
    const family = this.lineage.familyOf(schema).filter((one) => !around.includes(one));
    const lists = family.flatMap((one) => {
      // A union that the schema inherits from lists its siblings too, and so says nothing about it.
      const isOwn = key === undefined || !membersOf(one).some((member) => this.inherits(member, one));
      const members = (isOwn ? membersOf(one) : []).map((member) =>
        this.allowedIn(member, key, [...around, one]),
      );
      const own = key !== undefined ? undefined : 'const' in one ? [one.const] : one.enum;
      return [own, members.length && members.every(Boolean) ? members.flat() : undefined];
    });
    if (key !== undefined)
      lists.push(...this.lineage.fieldsOf(schema, key).map((field) => this.allowedIn(field)));
    const [first, ...rest] = lists.filter((list): list is unknown[] => Array.isArray(list));
    return first && [...new Set(first)].filter((value) => rest.every((list) => list.includes(value)));
  }
}

function ruleOf(key: string, tags: readonly unknown[]): Fields {
  return { required: [key], ...(tags.length && { properties: { [key]: { enum: tags, '~isTag': true } } }) };
}
