import { mock, test } from 'node:test';
import checks from './checks.cjs';
import required from './modules.cjs';
import * as imported from './modules.mjs';

for (const [format, modules] of Object.entries({ imported, required })) {
  for (const [name, check] of checks({ ...modules, mock: mock.fn() })) {
    test(`${format}: ${name}`, check);
    test(`${format}, with fake timers: ${name}`, (context) => {
      context.mock.timers.enable({ apis: ['Date'] });
      return check();
    });
  }
}
