module.exports = require('./load.cjs')(
  () => require('@faker-js/faker/locale/en'),
  () => require.resolve('@faker-js/faker/locale/en'),
);
