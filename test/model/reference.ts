// A slow, obvious account of what a build should give. It shares nothing with src.
//
// A recipe becomes a tree of nodes. Writes change the tree, and nothing is worked out until they are all made.
// A value is then read off the tree by plain recursion, with no caching and no order.

/** The id that the pretend database gives a row. It depends on the row alone, so not on the order of saving. */
export function idOf(table, row) {
  let hash = 0;
  for (const char of canonical(row)) hash = (hash * 31 + char.charCodeAt(0)) % 1_000_003;
  return `${table}#${hash}`;
}

export function canonical(value) {
  const sorted = (_, part) =>
    part && typeof part === 'object' && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part;
  return JSON.stringify(value, sorted);
}

const mapFields = (fields, change) =>
  Object.fromEntries(Object.entries(fields).map(([key, part]) => [key, change(part)]));

/** `owner` is the factory whose object a derive here reads. */
export function plant(recipe, owner?) {
  switch (recipe.is) {
    case 'object':
      return { is: 'object', fields: mapFields(recipe.fields, (part) => plant(part, owner)) };
    case 'list': {
      const items = Array.from({ length: recipe.count }, () => plant(recipe.item, owner));
      return { is: 'list', items, another: () => plant(recipe.item, owner) };
    }
    case 'optional':
      return { is: 'empty', value: undefined, defaults: () => plant(recipe.defaults, owner) };
    case 'derive':
      return { ...recipe, owner };
    case 'belongsTo':
      return { is: 'belongsTo', parent: plant(recipe.parent) };
    case 'factory': {
      const node: any = { ...recipe, late: [] };
      node.fields = mapFields({ ...recipe.fields, ...(recipe.many && { many: recipe.many }) }, (part) =>
        plant(part, node),
      );
      return node;
    }
    default:
      return recipe;
  }
}

/** Every place that a write could go to, with the node that is there or would be. */
export function placesOf(node, path = []) {
  const here = node.is === 'empty' ? node.defaults() : node;
  let parts = Object.entries(here.fields ?? {});
  if (here.is === 'list') parts = [...here.items.entries(), [here.items.length, here.another()]];
  return [{ path, node }, ...parts.flatMap(([key, part]) => placesOf(part, [...path, key]))];
}

/** Returns the node that is to stand in `node`'s place. `change` does the same at the end of the path. */
export function write(node, [key, ...rest], change) {
  if (key === undefined) return change(node);
  if (change.removes && (node.is === 'empty' || node.items?.length <= key)) return node;
  if (node.is === 'empty') return write({ ...Object(node.defaults()), was: node }, [key, ...rest], change);
  if (node.is === 'list') {
    while (typeof key === 'number' && node.items.length <= key) node.items.push(node.another());
    node.items = node.items.map((item, at) =>
      key === 'each' || key === at ? write(item, rest, change) : item,
    );
  } else if (node.maps) {
    // The parent knows such a factory by its output.
    node.late.push([key, change]);
  } else {
    node.fields[key] = write(node.fields[key], rest, change);
  }
  return node;
}

/** The finished value of a node. `rows` is given under create(), and collects what is saved. */
export function valueOf(node, rows?, link = {}) {
  switch (node.is) {
    case 'object':
      return fieldsOf(node, rows);
    case 'list':
      return node.items.map((item) => valueOf(item, rows, link));
    case 'derive':
      return node.compute(lazily({ ...node.owner, is: 'object' }, rows && []));
    case 'belongsTo':
      return rows ? valueOf(node.parent, rows).id : 'a build number';
    case 'factory':
      return productOf(node, rows, link);
    default:
      return node.value;
  }
}

function fieldsOf({ fields }, rows) {
  const values = Object.entries(mapFields(fields, (part) => valueOf(part, rows)));
  return Object.fromEntries(
    values.filter(([key, value]) => value !== undefined || fields[key].is !== 'empty'),
  );
}

function productOf(node, rows, link) {
  const { many, ...own } = node.fields;
  let value = fieldsOf({ fields: { ...own, ...link } }, rows);
  if (node.hooks) value.log = [...value.log, `hook saw ${value.n}`];
  if (node.maps) value = { ...value, twice: value.n * 2 };
  for (const [key, change] of node.late)
    value[key] = valueOf(change({ is: 'value', value: value[key] }), rows);
  if (rows && node.table) rows.push((value = { ...value, id: idOf(node.table, value) }));
  if (!many) return value;
  const ownerId = value.id === undefined ? {} : { ownerId: { is: 'value', value: value.id } };
  return { ...value, many: valueOf(many, rows, ownerId) };
}

/** What a derive sees: only what it reads is worked out. */
function lazily(node, rows) {
  if (node.is === 'list') return node.items.map((item) => lazily(item, rows));
  if (node.is !== 'object') return valueOf(node, rows);
  return Object.defineProperties(
    {},
    mapFields(node.fields, (part) => ({ get: () => lazily(part, rows) })),
  );
}
