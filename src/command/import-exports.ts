// Loads a user's module, in any format, and gives its exports in one form.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { kindOf, PLAIN } from '../copy/kinds.js';
import { exportsOf } from '../copy/namespace.js';
import type { Fields } from '../paths.js';
import { isObject, isReference } from '../values.js';
import { findInstalled } from './installed.js';
import { describeThrown, describeUnloaded, messageOf } from './thrown.js';
import { isTypeScript, TsconfigError } from './tsconfig-files.js';
import { unlessStuck } from './unless-stuck.js';

export interface Exports {
  readonly byName: ReadonlyMap<string, unknown>;
  /** What the file's author calls its default export. */
  readonly defaultLabel: string;
}

const require = createRequire(import.meta.url);

export async function importExports(path: string): Promise<Exports> {
  const stuck = 'a top-level await never settles, in it or in a module that it imports';
  const namespace = await unlessStuck(load(path), stuck);
  const whole = namespace.default;
  // A module that was compiled to CommonJS arrives wrapped once more.
  if (isReference(whole) && whole.__esModule === true)
    return { byName: new Map(Object.entries(exportsOf(whole))), defaultLabel: 'the default export' };
  if (isCommonJs(path, whole))
    return { byName: new Map(isBlank(whole) ? [] : [['default', whole]]), defaultLabel: 'module.exports' };
  return { byName: new Map(Object.entries(namespace)), defaultLabel: 'the default export' };
}

function isCommonJs(path: string, defaultExport: unknown): boolean {
  const loaded = require.cache[require.resolve(path)];
  return loaded !== undefined && loaded.exports === defaultExport;
}

/** Whether `module.exports` is as Node made it. */
function isBlank(exports: unknown): boolean {
  return isObject(exports) && kindOf(exports) === PLAIN && !Reflect.ownKeys(exports).length;
}

async function load(path: string): Promise<Fields> {
  // tsx goes first, since Node may fail halfway through, and a module must not run twice.
  const tsx = isTypeScript(path) ? findInstalled('tsx', path) : undefined;
  if (tsx) await startTsx(tsx);
  try {
    return (await import(pathToFileURL(path).href)) as Fields;
  } catch (error) {
    if (tsx) throw explainUnderTsx(error);
    throw isTypeScript(path) ? explainWithoutTsx(error) : new Error(describeUnloaded(error, path));
  }
}

async function startTsx(tsx: string): Promise<void> {
  try {
    await import(pathToFileURL(tsx).href);
  } catch (error) {
    throw new TsconfigError(`tsx cannot start: ${messageOf(error)}`, { cause: error });
  }
}

function explainUnderTsx(error: unknown): Error {
  const problem = describeThrown(error);
  if (codeOf(error).endsWith('MODULE_NOT_FOUND')) {
    const remedy = 'if that is a path alias, set TSX_TSCONFIG_PATH to the tsconfig file that has it';
    return new TsconfigError(`${problem}; ${remedy}`);
  }
  const needsEsm = /Top-level await .* "cjs"/.test(problem);
  return new Error(needsEsm ? `${problem}; give that file the extension .mts` : problem);
}

/** Node 20 runs no TypeScript. Later versions run no enums, no imports without an extension, and no `paths`. */
function explainWithoutTsx(error: unknown): Error {
  const isBeyondNode = error instanceof SyntaxError || /^(ERR_|MODULE_NOT_FOUND)/.test(codeOf(error));
  if (!isBeyondNode) return new Error(describeThrown(error));
  const remedy = 'install tsx with "npm install --save-dev tsx", or compile the file first';
  return new Error(`Node cannot load it by itself (${describeThrown(error)}); ${remedy}`);
}

function codeOf(error: unknown): string {
  return isObject(error) ? String(error.code) : '';
}
