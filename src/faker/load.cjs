// Faker is ESM only from version 10. Node can require() that; Jest's own loader cannot, so there Node's is asked.
// A bundler must meet no require() of one of Node's own modules, which it could not follow for a browser.
module.exports = function load(requireIt, findIt) {
  try {
    return requireIt();
  } catch (error) {
    const loader = globalThis.process?.getBuiltinModule?.('node:module');
    if (!loader) throw error;
    return loader._load(findIt());
  }
};
