import * as vitest from 'vitest';
import * as modules from './modules.mjs';
import register from './runner-checks.cjs';

register(modules, vitest, vitest.vi);
