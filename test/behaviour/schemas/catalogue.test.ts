// The values here are seeded, so they end up in users' snapshots. If one moves, the change is a breaking one.
// A refusal may become a value.
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { BuilderError, resetBuilders } from 'deepwith';
import { fromSchema, invalidVariants } from 'deepwith/schema';
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { JSON_CASES, LIBRARY_CASES } from '../../support/schema-catalogue.js';

const TASTES = { plain: {}, realistic: { realistic: true }, full: { realistic: true, optionals: true } };

const BUILDS = 6;

const ajv = addFormats(new Ajv2020({ strict: false, logger: false, multipleOfPrecision: 8 }));

const olderAjv = new Ajv({ strict: false, logger: false, unicodeRegExp: false });

/** A judge that owes nothing to deepwith. Draft 7's tuples, and patterns with no `u` flag, need the older one. */
function judgeOf(schema) {
  if (schema['~standard']) return (value) => !schema['~standard'].validate(value).issues;
  return (/"items":\[|\\\\-/.test(JSON.stringify(schema)) ? olderAjv : ajv).compile(schema);
}

function print(value) {
  const shown = (part) => {
    if (part instanceof File) return `File ${part.name} ${part.size} ${part.type} ${part.lastModified}`;
    if (part instanceof Map || part instanceof Set) return `${part.constructor.name} ${part.size}`;
    return typeof part === 'bigint' ? `${part}n` : part === undefined ? 'undefined' : part;
  };
  return JSON.stringify(value, (_, part) => shown(part)).replaceAll('"', '');
}

function summary(lines: string[], shown) {
  const hash = createHash('sha256').update(lines.join()).digest('hex').slice(0, 12);
  return `${hash} ${shown.slice(0, 300)}`;
}

/** What an action gives, or how it is refused. */
function outcome(action, describeIt) {
  try {
    return describeIt(action());
  } catch (error) {
    if (!(error instanceof BuilderError)) throw error;
    return `${error.code} at ${error.path}`;
  }
}

describe.each([...JSON_CASES, ...LIBRARY_CASES])('%s', (name, schema, write) => {
  const start = (options) => {
    resetBuilders();
    const builder: any = fromSchema(schema, undefined, { name, ...options })();
    write?.(builder.with.f);
    return builder;
  };

  test('builds', () => {
    const isValid = judgeOf(schema);
    const rows = Object.entries(TASTES).map(([taste, options]) => {
      const builder = start(options);
      const builds = Array.from({ length: BUILDS }, () =>
        outcome(
          () => builder.build(),
          (built) => (expect(isValid(built)).toBe(true), print(built.f)),
        ),
      );
      const refused = builds.filter((line) => /^[A-Z_]+ at /.test(line)).length;
      return `${taste}${refused ? `, ${refused} refused` : ''}: ${summary(builds, builds[0])}`;
    });
    expect(rows.join('\n')).toMatchSnapshot();
  });

  test('invalid variants', () => {
    const isValid = judgeOf(schema);
    const listed = outcome(
      () => invalidVariants(start({})),
      (variants) => {
        expect(variants.filter(({ value }) => isValid(value))).toEqual([]);
        return summary(variants.map(print), variants.map(({ path, rule }) => `${path} ${rule}`).join(', '));
      },
    );
    expect(listed).toMatchSnapshot();
  });
});
