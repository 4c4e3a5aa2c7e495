import { readFileSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { tsImport } from 'tsx/esm/api';

/** The value in a JSON file, or a module's default export. Errors name the cause. */
export async function readFixture(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new Error(stats ? 'it is a folder, not a file' : 'there is no such file');
  const value = /\.[cm]?[jt]s$/i.test(path) ? await readModule(path) : parseJson(decode(readFileSync(path)));
  if (typeof value === 'function' && typeof value.build === 'function') return value.build();
  if (typeof value === 'object' && value !== null) return value;
  throw new Error(
    `it holds ${value === null ? 'null' : `a ${typeof value}`}, where an object or a list is needed`,
  );
}

async function readModule(path) {
  const url = pathToFileURL(path).href;
  if (encodingOf(readFileSync(path)) !== 'utf-8')
    throw new Error('Node reads modules as UTF-8 only; save it as UTF-8');
  const module = await (/ts$/i.test(path) ? tsImport(url, import.meta.url) : import(url));
  // A module that was compiled to CommonJS arrives wrapped once more.
  const exported = module.default?.__esModule ? module.default : module;
  if (exported.default === undefined) throw new Error('it has no default export');
  return exported.default;
}

/** Without a byte-order mark, UTF-16 shows in the zero byte of its first character, which in JSON is ASCII. */
function encodingOf([first, second]) {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : 'utf-8';
}

function decode(bytes) {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    throw new Error(`it is not valid ${encoding.toUpperCase()}; save it as UTF-8`, { cause: error });
  }
}

function parseJson(text) {
  if (!text.trim()) throw new Error('it is empty');
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)$/.exec(error.message)?.[1];
    const line = position ? ` (line ${text.slice(0, Number(position)).split('\n').length})` : '';
    throw new Error(`it is not valid JSON: ${error.message}${line}`, { cause: error });
  }
}
