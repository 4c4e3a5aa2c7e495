// Faker is ESM only from version 10. Node can require() that; Jest's own loader cannot, so there Node's is asked.
const path = require.resolve('@faker-js/faker');
try {
  module.exports = require('@faker-js/faker');
} catch {
  module.exports = require('node:module')._load(path);
}
