// Spells out OpenAPI's `discriminator` in plain JSON Schema.
import type { Fields } from '../../paths.js';
import { isObject } from '../../values.js';
import type { References } from './references.js';

const PREFIX = '#/components/schemas/';

export const refTo = (name: string): string =>
  PREFIX + name.replaceAll('~', '~0').replaceAll('/', '~1').replaceAll('%', '%25');

/**
 * A union's members each get their tag, and so does a schema that inherits a discriminator through `allOf`.
 * A parent that maps its children is their union, except where one of them inherits from it (`isParent`).
 */
export function withDiscriminator(
  node: Fields,
  given: Fields,
  isParent: boolean,
  references: References,
): Fields {
  const target = (ref: unknown): Fields | undefined =>
    typeof ref === 'string' ? (references.resolve(ref, references.root.base).node as Fields) : undefined;
  const parentsOf = (child: Fields | undefined): Fields[] =>
    ((child?.allOf ?? []) as Fields[]).map((part) => target(part.$ref)).filter(isObject);
  const mappingOf = ({ mapping }: Fields): [tag: string, ref: string][] =>
    Object.entries(isObject(mapping) ? mapping : {}).map(([tag, to]) => [
      tag,
      /[#/]/.test(String(to)) ? String(to) : refTo(String(to)),
    ]);

  /** What a discriminator asks of one member. One with no mapping goes by its name, unless it has a tag of its own. */
  const tagged = (discriminator: Fields, member: Fields | undefined): Fields[] => {
    const key = String(discriminator.propertyName);
    let tags = mappingOf(discriminator).flatMap(([tag, ref]) => (target(ref) === member ? tag : []));
    const family = new Set(member ? [member] : []);
    for (const one of family)
      for (const part of Array.isArray(one.allOf) ? (one.allOf as Fields[]) : [])
        family.add(target(part.$ref) ?? part);
    const own = [...family]
      .map((one) => (one.properties as Record<string, Fields> | undefined)?.[key])
      .map((field) => target(field?.$ref) ?? field);
    const allowed = own
      .map((field) => (field && 'const' in field ? [field.const] : (field?.enum as unknown[] | undefined)))
      .find(Boolean);
    if (!tags.length) {
      const components = ((references.root.node as Fields).components as Fields).schemas as Fields;
      tags = Object.keys(components).filter((name) => components[name] === member);
    }
    // A mapping's keys are text, whatever the type of the field.
    const values = allowed ? allowed.filter((value) => tags.includes(String(value))) : tags;
    return [{ required: [key], ...(values.length && { properties: { [key]: { enum: values } } }) }];
  };

  const { discriminator } = node;
  if (isObject(discriminator)) {
    const keyword = node.anyOf && !node.oneOf ? 'anyOf' : 'oneOf';
    const refs = [...new Set(mappingOf(discriminator).map(([, ref]) => ref))];
    const listed = (
      Array.isArray(node[keyword]) ? node[keyword] : refs.map(($ref) => ({ $ref }))
    ) as Fields[];
    const members = listed.map((member) => ({ member, schema: target(member.$ref) }));
    const isInherited = members.some(({ schema }) => schema === given || parentsOf(schema).includes(given));
    if (isParent && (isInherited || !node[keyword])) return { ...node, [keyword]: undefined };
    // A reference in `allOf` inherits, which only the parent's own entry is meant to do.
    const union = members.map(({ member, schema }) => ({
      allOf: [schema === given ? member : { anyOf: [member] }, ...tagged(discriminator, schema)],
    }));
    if (union.length) return { ...node, [keyword]: union };
  }
  const inherited = parentsOf(given).flatMap((parent) => {
    const members = (parent.oneOf ?? parent.anyOf) as Fields[] | undefined;
    const isListed = members?.some(({ $ref }) => target($ref) === given) ?? true;
    return isObject(parent.discriminator) && isListed ? tagged(parent.discriminator, given) : [];
  });
  return inherited.length ? { ...node, allOf: [...(node.allOf as unknown[]), ...inherited] } : node;
}
