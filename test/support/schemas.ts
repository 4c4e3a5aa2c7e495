/** A JSON Schema of an object that needs all these properties. */
export const object = (properties, more = {}) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  ...more,
});
