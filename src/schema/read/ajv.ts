import type { ErrorObject, Options, ValidateFunction } from 'ajv';
import formats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { issueOfAjv } from '../../builder/issues.js';
import { raise } from '../../errors.js';
import type { StandardIssue, StandardSchema } from '../../types/standard-schema.js';
import type { Definitions } from './dialects.js';
import { isBytes, toRegExp, type Keywords, type Refinement } from './keywords.js';

const OPTIONS: Options = {
  allErrors: true,
  // Real schemas carry keywords and formats of their own.
  strict: false,
  logger: false,
  meta: false,
  validateSchema: false,
  ownProperties: true,
  multipleOfPrecision: 8,
  verbose: true,
  keywords: [
    { keyword: 'isBytes', schema: false, validate: isBytes },
    { keyword: 'refinements', validate: checkRefinements },
  ],
  // A fixture's schema is compiled once and used little, so compiling has to be the quick part.
  inlineRefs: false,
  code: {
    optimize: false,
    regExp: Object.assign((pattern: string) => toRegExp(pattern), { code: 'toRegExp' }),
  },
};

/** Checks values against the definitions of one document. Each is compiled once, when it is first needed. */
export class Checkers {
  private readonly ajv = formats(new Ajv2020(OPTIONS));
  private added = 0;

  constructor(private readonly definitions: Definitions) {}

  of(key: string): StandardSchema {
    const check = this.compile(key);
    const flag = this.definitions.api?.leftOut;
    const validate = (value: unknown): { value: unknown } | { issues: StandardIssue[] } => {
      try {
        if (check(value)) return { value };
      } catch (error) {
        if ((error as Error).name !== 'RangeError') throw error;
        const cause = 'The schema refers to itself without going into the value, or the value has a cycle.';
        raise('UNSUPPORTED_SCHEMA', `${cause} Take out that reference.`);
      }
      const errors = (check.errors ?? []).filter(({ parentSchema }) => !isWrapper(parentSchema as Keywords));
      return { issues: errors.map((error) => toIssue(error, flag)) };
    };
    return { '~standard': { vendor: 'ajv', validate } };
  }

  private compile(key: string): ValidateFunction {
    try {
      for (const [name, node] of this.definitions.entries().slice(this.added)) {
        this.ajv.addSchema(node, name);
        this.added++;
      }
      return this.ajv.getSchema(key)!;
    } catch (error) {
      const { message, name } = error as Error;
      const { api } = this.definitions;
      const remedies: Record<string, string> = {
        EvalError: `Ajv has to generate code, which is forbidden here. ${api ? 'Run these tests where it may.' : 'Pass a Zod or Valibot schema instead.'}`,
        RangeError: `Its references go too deep, or only lead to each other. ${api ? 'Name' : 'Pass'} a smaller part of it.`,
      };
      const remedy =
        remedies[name] ??
        (api ? 'Correct that in the document.' : 'Pass a valid schema of draft 4 or later.');
      return raise('UNSUPPORTED_SCHEMA', `Ajv cannot compile this JSON Schema: ${message}. ${remedy}`);
    }
  }
}

/** The issues of the value within such a node say all that there is to say. */
function isWrapper({ orNull, isWidened }: Keywords = {}): boolean {
  return !!(orNull || isWidened);
}

function toIssue(error: ErrorObject, flag: string | undefined): StandardIssue {
  const issue = issueOfAjv(error);
  return flag && error.keyword === 'false schema'
    ? { ...issue, message: `must be left out, as ${flag} fields are` }
    : issue;
}

/** Ajv takes a keyword's errors from its function. */
function checkRefinements(refinements: readonly Refinement[], value: unknown): boolean {
  const errors = refinements.flatMap((refinement) => {
    try {
      return refinement.check(value) ? [] : { message: refinement.error(value), params: {} };
    } catch (error) {
      // Ajv goes on after a wrong type, which a refinement does not expect.
      return { message: String(error), params: {} };
    }
  });
  Object.assign(checkRefinements, { errors });
  return !errors.length;
}

/** Whether a text has a format. One that is not known is had by any text. */
export function hasFormat(text: string, name: string): boolean {
  let format: unknown;
  try {
    format = formats.get(name as never);
  } catch {
    return true;
  }
  const { validate = format, type = 'string' } = format as { validate?: unknown; type?: string };
  if (type !== 'string') return true;
  return typeof validate === 'function'
    ? !!validate(text)
    : !(validate instanceof RegExp) || validate.test(text);
}
