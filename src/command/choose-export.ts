// Decides which of a file's values is meant. Each error's message is a cause that can follow the file's name.
import { kindOf, PLAIN } from '../copy/kinds.js';
import { hasOwn, isObject, isReference, valuesOf } from '../values.js';
import type { Exports } from './import-exports.js';
import { isBareClass, isMaker } from './makers.js';

export interface Chosen {
  readonly value: unknown;
  /** `the export order` */
  readonly label: string;
  /** The default export, if the value is a key of it. A method needs that as its `this`. */
  readonly holder?: object;
}

const NAMES_SHOWN = 30;

export function chooseExport(exports: Exports, file: string, name: string | undefined): Chosen {
  if (!exports.byName.size) throw new Error('it exports nothing; export a value, a function or a factory');
  return name === undefined ? chooseUnnamed(exports, file) : chooseNamed(exports, file, name);
}

function chooseNamed(exports: Exports, file: string, name: string): Chosen {
  if (exports.byName.has(name)) return exportOf(exports, name);
  const holder = exports.byName.get('default');
  if (isReference(holder) && hasOwn(holder, name))
    return { value: holder[name], label: `the key ${name} of ${exports.defaultLabel}`, holder };
  throw askForName(`it has no export or key named ${name}`, choicesOf(exports), file);
}

function chooseUnnamed(exports: Exports, file: string): Chosen {
  const { byName, defaultLabel } = exports;
  const defaultExport = byName.get('default');
  if (holdsOnlyMakers(defaultExport))
    throw askForName(`${defaultLabel} holds only factories and functions`, choicesOf(exports), file);
  if (mayGiveFixture(defaultExport)) return exportOf(exports, 'default');

  const candidates = candidatesOf(exports);
  if (defaultExport !== undefined && candidates.length)
    throw askForName(`${defaultLabel} is no fixture`, candidates, file);
  if (candidates.length > 1) throw askForName('it has several exports', candidates, file);
  // With no candidate, building any export tells what is wrong with it.
  const [name] = [...candidates, ...byName.keys()];
  return exportOf(exports, name!);
}

function exportOf({ byName, defaultLabel }: Exports, name: string): Chosen {
  return { value: byName.get(name), label: name === 'default' ? defaultLabel : `the export ${name}` };
}

/** The named exports that could be meant. */
function candidatesOf({ byName }: Exports): string[] {
  return [...byName.keys()].filter((name) => name !== 'default' && mayGiveFixture(byName.get(name)));
}

/** The names that are worth giving to --export: those exports, and such keys of the default one. */
function choicesOf(exports: Exports): string[] {
  const holder = exports.byName.get('default');
  const keys = isPlainData(holder) ? Object.keys(holder).filter((key) => mayGiveFixture(holder[key])) : [];
  return [...new Set([...candidatesOf(exports), ...keys])];
}

function mayGiveFixture(value: unknown): boolean {
  return isReference(value) && !isBareClass(value);
}

function isPlainData(value: unknown): value is Record<string, unknown> {
  return isObject(value) && kindOf(value) === PLAIN && !isMaker(value);
}

function holdsOnlyMakers(value: unknown): boolean {
  const fields = isPlainData(value) ? valuesOf(value) : [];
  return fields.length > 0 && fields.every(isMaker);
}

function askForName(problem: string, names: readonly string[], file: string): Error {
  const [first] = names;
  if (first === undefined) return new Error(`${problem}, and has no fixture to choose by name`);
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  const command = `npx deepwith compare ${forShell(file)} --export ${forShell(first)}`;
  return new Error(
    `${problem}. Choose from ${names.slice(0, NAMES_SHOWN).join(', ')}${more}, as in: ${command}`,
  );
}

function forShell(word: string): string {
  return /^[\p{L}\d_@:./\\-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
