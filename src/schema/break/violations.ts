// For each rule of one branch, values that should break that rule and no other. The schema has the last word.
import { hasType } from '../read/holds.js';
import { matches, patternsOf, typeOf, type Branch } from '../read/keywords.js';

export type Rule = 'required' | 'type' | 'bound' | 'format' | 'pattern' | 'enum';

/** Candidates for breaking one rule, the most telling first. `which` tells it from others of its kind. */
export type Violation = readonly [rule: Rule, candidates: unknown[], which?: string];

/** Bounds past this are the limits of a type, or too large to build a value beyond. */
const MAX_LENGTH = 100_000;
const OF_EACH_TYPE = ['text', 123, true, {}, [], null];

/** `moreItems` makes a valid list of the given length. */
export function violationsOf(
  value: unknown,
  branch: Branch,
  choices: readonly Branch[],
  moreItems: (length: number) => unknown[],
): Violation[] {
  if (branch.enum) {
    const allowed = choices.flatMap((choice) => choice.enum ?? []);
    const highest = Math.max(0, ...allowed.filter((other) => typeof other === 'number'));
    const other =
      typeof value === 'number' ? highest + 1 : typeof value === 'boolean' ? !value : `not-${String(value)}`;
    return [['enum', [other]]];
  }
  const type = typeOf(branch);
  const wrongTypes = OF_EACH_TYPE.filter(
    (other) => !choices.some((choice) => hasType(other, typeOf(choice))),
  );
  const violations: Violation[] = [['type', wrongTypes]];
  if (typeof value === 'string') violations.push(...stringViolations(value, branch));
  else if (typeof value === 'number') violations.push(...numberViolations(value, branch));
  else if (type === 'date' || type === 'bigint') {
    const beyond = [branch.least && BigInt(branch.least) - 1n, branch.most && BigInt(branch.most) + 1n];
    for (const bound of beyond) {
      if (typeof bound === 'bigint')
        violations.push(['bound', [type === 'date' ? new Date(Number(bound)) : bound], String(bound)]);
    }
  } else if (Array.isArray(value)) {
    const { minItems = 0, maxItems = Infinity } = branch;
    if (minItems > 0) violations.push(['bound', [value.slice(0, minItems - 1)], `minItems ${minItems}`]);
    if (maxItems < MAX_LENGTH) violations.push(['bound', [moreItems(maxItems + 1)], `maxItems ${maxItems}`]);
  }
  return violations;
}

function stringViolations(text: string, branch: Branch): Violation[] {
  const { minLength = 0, maxLength = Infinity, format } = branch;
  const patterns = patternsOf(branch);
  const missed = (candidate: string): string[] => patterns.filter((pattern) => !matches(pattern, candidate));
  const violations: Violation[] = [];
  const breakLength = (candidates: string[]): void => {
    violations.push([
      'bound',
      candidates.filter((candidate) => !missed(candidate).length),
      `length ${candidates[0]!.length}`,
    ]);
  };
  if (minLength > 0) breakLength([text.slice(0, minLength - 1), text.slice(text.length - minLength + 1)]);
  if (maxLength < MAX_LENGTH) {
    const length = maxLength + 1;
    breakLength([text.padStart(length, text[0] ?? 'a'), text.padEnd(length, text.at(-1) ?? 'a')]);
  }
  const length = Math.min(maxLength, Math.max(minLength, text.length, 1));
  const garbled = ['!', 'a', 'A', '0', ' '].map((char) => char.repeat(length));
  // Libraries state a format's own regular expression beside it, and then the two are one rule.
  if (format) return [...violations, ['format', garbled, format]];
  // With several patterns, each is broken by a change that leaves the others.
  const swaps = [/[A-Z]/g, /[a-z]/g, /\d/g, /[^a-z\d]/gi, /^./g, /.$/g];
  const altered = swaps.flatMap((part) => ['a', 'A', '0', '!'].map((char) => text.replace(part, char)));
  for (const pattern of patterns) {
    violations.push([
      'pattern',
      [...garbled, ...altered].filter((candidate) => missed(candidate).join() === pattern),
      pattern,
    ]);
  }
  return violations;
}

function numberViolations(value: number, branch: Branch): Violation[] {
  const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum, exclusiveMaximum, multipleOf } = branch;
  const step = multipleOf ?? 1;
  const beyond = [
    exclusiveMinimum === undefined
      ? (Math.ceil(minimum / step) - 1) * step
      : onStep(exclusiveMinimum, Math.floor),
    exclusiveMaximum === undefined
      ? (Math.floor(maximum / step) + 1) * step
      : onStep(exclusiveMaximum, Math.ceil),
  ];
  function onStep(bound: number, round: (steps: number) => number): number {
    return multipleOf || branch.type === 'integer' ? round(bound / step) * step : bound;
  }
  const violations = beyond
    .filter((candidate) => Math.abs(candidate) < Number.MAX_SAFE_INTEGER)
    .map((candidate): Violation => ['bound', [candidate], String(candidate)]);
  const near = (offset: number): number[] =>
    [value + offset, value - offset].filter(
      (candidate) => candidate > (exclusiveMinimum ?? minimum) && candidate < (exclusiveMaximum ?? maximum),
    );
  if (multipleOf)
    violations.push(['bound', near(branch.type === 'integer' ? 1 : multipleOf / 2), `step ${multipleOf}`]);
  else if (branch.type === 'integer') violations.push(['type', near(0.5), 'integer']);
  return violations;
}
