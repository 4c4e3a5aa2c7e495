module.exports = require('./load.cjs')(require.resolve('@faker-js/faker'), () => require('@faker-js/faker'));
