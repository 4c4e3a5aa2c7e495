// For Bun, Deno and browsers. A failed check ends the script with its error.
import checks from './checks.cjs';
import * as modules from './modules.mjs';

let forbidsEval = false;
try {
  new Function('');
} catch {
  forbidsEval = true;
}

const all = checks({ ...modules, forbidsEval });
for (const [, check] of all) await check();
console.log(`${all.length} checks passed, eval ${forbidsEval ? 'forbidden' : 'allowed'}`);
