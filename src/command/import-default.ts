import { pathToFileURL } from 'node:url';
import { findInstalled } from './installed.js';

interface Module {
  readonly default?: Module;
  readonly __esModule?: boolean;
}

/** A module's default export, in a box. */
export async function importDefault(path: string): Promise<[unknown]> {
  const module = await load(path);
  // A module that was compiled to CommonJS arrives wrapped once more.
  const { default: value } = module.default?.__esModule === true ? module.default : module;
  if (value === undefined) throw new Error('it has no default export');
  return [value];
}

async function load(path: string): Promise<Module> {
  const isTypeScript = /(ts|sx)$/i.test(path);
  // tsx goes first, since Node may fail halfway through, and a module must not run twice.
  const tsx = isTypeScript && findInstalled('tsx', path);
  if (tsx) await import(pathToFileURL(tsx).href);
  try {
    return (await import(pathToFileURL(path).href)) as Module;
  } catch (error) {
    if (!isTypeScript || tsx || !isBeyondNode(error)) throw error;
    const remedy = 'install tsx with "npm install --save-dev tsx", or compile the file first';
    throw new Error(`Node cannot load it by itself (${(error as Error).message}); ${remedy}`, {
      cause: error,
    });
  }
}

/** Node 20 runs no TypeScript. Later versions run no enums, no imports without an extension, and no `paths`. */
function isBeyondNode(error: unknown): boolean {
  return (
    error instanceof SyntaxError ||
    /^(ERR_|MODULE_NOT_FOUND)/.test(String((error as { code?: unknown } | null)?.code))
  );
}
