import { distance } from 'fastest-levenshtein';
import { raise, refuseArgument } from '../../errors.js';
import { hasOwn, isObject, show } from '../../values.js';
import { refTo } from './discriminator.js';
import { Document, type Model } from './read-schema.js';

const NAMES_SHOWN = 5;

const documents = new WeakMap<object, Document>();

/** The model of one of a document's `components.schemas`. */
export function readComponent(document: unknown, name: unknown): Model {
  const schemas =
    isObject(document) && isObject(document.components) ? document.components.schemas : undefined;
  if (!isObject(document) || !isObject(schemas)) {
    const remedy =
      isObject(document) && document.swagger
        ? 'Convert it from Swagger 2 to OpenAPI 3 first.'
        : 'Pass the whole OpenAPI 3.0 or 3.1 document, parsed from its JSON or YAML.';
    return raise(
      'UNSUPPORTED_SCHEMA',
      `fromOpenApi() got ${show(document)}, which has no components.schemas. ${remedy}`,
    );
  }
  if (typeof name !== 'string') return refuseArgument('fromOpenApi()', 'the name of a schema', name);
  if (!hasOwn(schemas, name)) {
    const near = nearest(name, Object.keys(schemas)).join(', ') || 'none';
    raise('INVALID_ARGUMENT', `The document has no schema named ${show(name)}. The nearest are: ${near}.`);
  }
  if (!documents.has(document)) documents.set(document, new Document(document, true));
  return { ...documents.get(document)!.model(refTo(name)), component: schemas[name] };
}

function nearest(name: string, names: readonly string[]): string[] {
  const plain = (text: string): string => text.toLowerCase().replace(/^#.*\/|[-_. ]/g, '');
  const wanted = plain(name);
  // A name that only goes on further is nearer than its length says.
  const gap = (other: string): number => distance(wanted, other) / (other.includes(wanted) ? 4 : 1);
  const gaps = new Map(names.map((other) => [other, gap(plain(other))]));
  return [...names].sort((a, b) => gaps.get(a)! - gaps.get(b)!).slice(0, NAMES_SHOWN);
}
