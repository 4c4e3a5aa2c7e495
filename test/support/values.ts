// Pairs of values that differ only in their contents: each function gives one for 1, and another for 2.
const files = [1, 2].map((n) => new File([String(n)], 'file'));
const form = (value) => {
  const data = new FormData();
  data.set('n', value);
  return data;
};
const key = Symbol('key');
export const BUILT_INS: [string, (n: number) => unknown][] = [
  ['a date', (n) => new Date(n)],
  ['a pattern', (n) => new RegExp(`a{${n}}`)],
  ['an address', (n) => new URL(`https://example.com/${n}`)],
  ['a query', (n) => new URLSearchParams({ n: String(n) })],
  ['headers', (n) => new Headers({ n: String(n) })],
  ['a form', (n) => form(String(n))],
  ['bytes', (n) => Uint8Array.of(n)],
  ['a buffer', (n) => Uint8Array.of(n).buffer],
];
export const VALUES: typeof BUILT_INS = [
  ...BUILT_INS,
  ['a form with a file', (n) => form(files[n - 1])],
  ['a map', (n) => new Map([['n', n]])],
  ['a set', (n) => new Set([n])],
  ['a list', (n) => [[n]]],
  ['a number or its text', (n) => ({ n: n === 1 ? 1 : '1' })],
  ['a key', (n) => ({ [`k${n}`]: {} })],
  ['a symbol key', (n) => ({ [key]: n })],
];
