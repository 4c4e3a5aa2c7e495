module.exports = require('./load.cjs')(
  () => require('@faker-js/faker'),
  () => require.resolve('@faker-js/faker'),
);
