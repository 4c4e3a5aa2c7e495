// Faker is ESM only from version 10. Node can require() that; Jest's own loader cannot, so there Node's is asked.
module.exports = function load(path, requireIt) {
  try {
    return requireIt();
  } catch {
    return require('node:module')._load(path);
  }
};
