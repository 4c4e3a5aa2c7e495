// A quick judgement of one value by one node, for choosing what to generate. It needs no compiling, and
// leaves out rare keywords: the schema's own checker has the last word.
import { typeOfValue } from '../../engine/unions/fit.js';
import { hasOwn, isObject } from '../../values.js';
import { hasFormat } from './ajv.js';
import type { Definitions } from './dialects.js';
import {
  fieldNode,
  isBytes,
  itemNode,
  matches,
  patternsOf,
  requiredKeys,
  type Branch,
  type Node,
} from './keywords.js';

/** References that lead to each other would otherwise have no end. */
const MAX_LEVELS = 100;

export function hasType(value: unknown, type: string): boolean {
  return type === 'integer' ? Number.isInteger(value) : typeOfValue(value) === type;
}

export function holds(node: Node, value: unknown, definitions: Definitions, levels = 0): boolean {
  if (typeof node === 'boolean' || levels > MAX_LEVELS) return node === true;
  const has = (other: Node, part = value): boolean => holds(other, part, definitions, levels + 1);
  const { $ref, type, allOf, anyOf, oneOf, not, if: condition } = node;
  const allowed = 'const' in node ? [node.const] : node.enum;
  if (node.isBytes) return isBytes(value);
  return (
    (type === undefined || [type].flat().some((one) => hasType(value, one))) &&
    (allowed?.some(
      (one) => one === value || (isObject(one) && JSON.stringify(one) === JSON.stringify(value)),
    ) ??
      true) &&
    holdsForItsType(node as Branch, value, has) &&
    ($ref === undefined || has(definitions.get($ref))) &&
    (allOf?.every((other) => has(other)) ?? true) &&
    (anyOf?.some((other) => has(other)) ?? true) &&
    (!oneOf || oneOf.filter((other) => has(other)).length === 1) &&
    (not === undefined || !has(not)) &&
    (condition === undefined || has((has(condition) ? node.then : node.else) ?? true))
  );
}

function holdsForItsType(node: Branch, value: unknown, has: (node: Node, part: unknown) => boolean): boolean {
  const within = (size: number, least = -Infinity, most = Infinity): boolean => size >= least && size <= most;
  if (typeof value === 'string') {
    const hasPatterns = patternsOf(node).every((pattern) => matches(pattern, value));
    return (
      within(value.length, node.minLength, node.maxLength) &&
      hasPatterns &&
      (!node.format || hasFormat(value, node.format))
    );
  }
  if (typeof value === 'number') {
    const { exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity, multipleOf } = node;
    const isOnStep = !multipleOf || Math.abs(value / multipleOf - Math.round(value / multipleOf)) < 1e-8;
    return (
      within(value, node.minimum, node.maximum) &&
      value > exclusiveMinimum &&
      value < exclusiveMaximum &&
      isOnStep
    );
  }
  if (Array.isArray(value)) {
    const { contains } = node;
    const hasOne = contains === undefined || value.some((item) => has(contains, item));
    return (
      within(value.length, node.minItems, node.maxItems) &&
      hasOne &&
      value.every((item, at) => has(itemNode(node, at), item))
    );
  }
  if (!isObject(value)) return true;
  const keys = Object.keys(value);
  return (
    within(keys.length, node.minProperties, node.maxProperties) &&
    [...requiredKeys(node, keys)].every((key) => hasOwn(value, key)) &&
    keys.every((key) => has(fieldNode(node, key), value[key]))
  );
}
