// What `import * as json` gives. Test runners and compilers make its exports getters, which a copy would keep, and
// every build would then read the module's own objects.
import type { Fields } from '../paths.js';
import { defineField, hasOwn, isObject, storedAt } from '../values.js';

export function isNamespace(value: object): boolean {
  const isMarked = storedAt(value, Symbol.toStringTag) === 'Module' || hasOwn(value, '__esModule');
  return isMarked || wrapsCommonJs(value);
}

/** tsc and esbuild leave no mark on their wrapper. It has the module as a fixed `default`, and a getter for each key. */
function wrapsCommonJs(value: object): boolean {
  const { default: whole, ...others } = Object.getOwnPropertyDescriptors(value) as PropertyDescriptorMap;
  const module: unknown = whole?.value;
  if (!isObject(module) || whole?.configurable) return false;
  return Object.entries(others).every(([name, field]) => field.get && hasOwn(module, name));
}

/** The exports as ordinary fields, each read once. A compiler's mark stays, since a default import goes by it. */
export function exportsOf(namespace: object): Fields {
  const exports: Fields = Object.fromEntries(Object.entries(namespace));
  if (hasOwn(namespace, '__esModule'))
    defineField(exports, '__esModule', (namespace as Fields).__esModule, false);
  return exports;
}
