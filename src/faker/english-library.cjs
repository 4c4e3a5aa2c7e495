module.exports = require('./load.cjs')(require.resolve('@faker-js/faker/locale/en'), () =>
  require('@faker-js/faker/locale/en'),
);
