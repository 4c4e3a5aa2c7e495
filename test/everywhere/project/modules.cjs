module.exports = {
  core: require('deepwith'),
  clone: require('deepwith/clone'),
  schema: require('deepwith/schema'),
  faker: require('deepwith/faker'),
  english: require('deepwith/faker/en'),
  z: require('zod'),
};
