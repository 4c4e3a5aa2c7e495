/* global jest */
require('./runner-checks.cjs')(require('./modules.cjs'), globalThis, jest);
