// Finds what a name means in an OpenAPI or Swagger document: a component, or the body of an operation.
import { distance } from 'fastest-levenshtein';
import { raise, refuseArgument } from '../../errors.js';
import type { Fields } from '../../paths.js';
import { entryOf, hasOwn, isObject, show } from '../../values.js';
import type { Flag } from './direction.js';
import { componentsOf, refTo } from './lineage.js';
import { Operations } from './operations.js';
import { Document, type Model } from './read-schema.js';
import { References } from './references.js';

const NAMES_SHOWN = 5;

/** Each document is read up to three ways: as it is, for requests, and for responses. */
const readings = new WeakMap<object, Map<Flag | undefined, Document>>();
const operations = new WeakMap<object, Operations>();

export function readOpenApi(document: unknown, name: unknown): { model: Model; isResponse: boolean } {
  if (
    !isObject(document) ||
    ![document.paths, document.components, document.swagger && document.definitions].some(isObject)
  ) {
    const remedy = 'Pass the whole OpenAPI 3 or Swagger 2 document, parsed from its JSON or YAML.';
    return raise(
      'UNSUPPORTED_SCHEMA',
      `fromOpenApi() got ${show(document)}, which has no paths and no schemas. ${remedy}`,
    );
  }
  if (typeof name !== 'string')
    return refuseArgument('fromOpenApi()', 'the name of a schema or an operation', name);
  const { schemas } = componentsOf(document);
  if (hasOwn(schemas, name)) {
    const model = readingOf(document, undefined).model(refTo(document, name));
    return { model: { ...model, component: schemas[name] }, isResponse: false };
  }
  const known = entryOf(operations, document, () => new Operations(new References(document, true)));
  const body = known.bodyOf(name);
  if (!body) {
    const near = nearest(name, [...Object.keys(schemas), ...known.names]).join(', ') || 'none';
    const problem = `The document has no schema named ${show(name)}, and no such operation.`;
    return raise('INVALID_ARGUMENT', `${problem} The nearest are: ${near}.`);
  }
  const { schema, isRequest } = body;
  const model = readingOf(document, isRequest ? 'readOnly' : 'writeOnly').model({ node: schema });
  return { model: { ...model, component: schema }, isResponse: !isRequest };
}

function readingOf(document: Fields, leftOut: Flag | undefined): Document {
  const all = entryOf(readings, document, () => new Map<Flag | undefined, Document>());
  return entryOf(all, leftOut, () => new Document(document, { leftOut }));
}

function nearest(name: string, names: readonly string[]): string[] {
  const plain = (text: string): string => text.toLowerCase().replace(/^#.*\/|[-_. ]/g, '');
  const wanted = plain(name.replace(/ +(request|default|[1-5][\dx]{2})$/i, ''));
  // A name that only goes on further is nearer than its length says.
  const gap = (other: string): number => distance(wanted, other) / (other.includes(wanted) ? 4 : 1);
  const gaps = new Map(names.map((other) => [other, gap(plain(other))]));
  return [...gaps.keys()].sort((a, b) => gaps.get(a)! - gaps.get(b)!).slice(0, NAMES_SHOWN);
}
