// Reads a user's file. Each error's message is a cause that can follow the file's name.
import { readFileSync, statSync } from 'node:fs';
import { importExports, type Exports } from './import-exports.js';

/** Each strategy copies the value at least five times, so a larger file would take minutes. */
export const MAX_MEGABYTES = 20;

/** A module's exports. The value in a JSON file stands as its default export. */
export async function readExports(path: string): Promise<Exports> {
  const bytes = readBytes(path);
  const isModule = /\.([cm]?[jt]s|[jt]sx)$/i.test(path);
  if (isModule && encodingOf(bytes) !== 'utf-8')
    throw new Error('Node reads modules as UTF-8 only; save it as UTF-8');
  const text = decode(bytes);
  if (isModule) return importExports(path);
  return { byName: new Map([['default', parseJson(text)]]), defaultLabel: 'the JSON' };
}

function readBytes(path: string): Uint8Array {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new Error('there is no such file');
  if (!stats.isFile())
    throw new Error(stats.isDirectory() ? 'it is a folder, not a file' : 'it is no ordinary file');
  if (stats.size > MAX_MEGABYTES * 1e6)
    throw new Error(`it is over the limit of ${MAX_MEGABYTES} MB; compare a part of it`);
  return readFileSync(path);
}

/** Without a byte-order mark, UTF-16 shows in the zero byte of its first character, which in JSON is ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    throw new Error(`it is not valid ${encoding.toUpperCase()}; save it as UTF-8`, { cause: error });
  }
}

function parseJson(text: string): unknown {
  if (!text.trim()) throw new Error('it is empty');
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    // Newer versions of Node give the line themselves.
    const position = /position (\d+)$/.exec(message)?.[1];
    const line = position ? ` (line ${text.slice(0, Number(position)).split('\n').length})` : '';
    throw new Error(`it is not valid JSON: ${message}${line}`, { cause: error });
  }
}
