// Finds what a name means in an OpenAPI or Swagger document: a component, or the body of an operation.
import { distance } from 'fastest-levenshtein';
import { raise, refuseArgument } from '../../errors.js';
import type { Fields, Key } from '../../paths.js';
import { entryOf, hasOwn, isObject, show } from '../../values.js';
import type { Flag } from './direction.js';
import { fitExample } from './examples.js';
import { componentsOf, refTo } from './lineage.js';
import { Operations } from './operations.js';
import { Document, issuePaths, PASS_ITS_DEFAULT, type Model } from './read-schema.js';
import { References } from './references.js';

const NAMES_SHOWN = 5;

/** Each document is read up to three ways: as it is, for requests, and for responses. */
const readings = new WeakMap<object, Map<Flag | undefined, Document>>();
const operations = new WeakMap<object, Operations>();

export function readOpenApi(document: unknown, name: unknown): { model: Model; isResponse: boolean } {
  if (!isDocument(document)) {
    const remedy =
      isObject(document) && isDocument(document.default)
        ? PASS_ITS_DEFAULT
        : 'Pass the whole OpenAPI 3 or Swagger 2 document, parsed from its JSON or YAML.';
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
    return raise('INVALID_ARGUMENT', `${problem} The nearest are: ${near}.${known.hintForUnknown}`);
  }
  const reading = readingOf(document, body.isFromApi ? 'writeOnly' : 'readOnly');
  const model = reading.model({ node: body.schema });
  const example = body.example && validExample(model, body.example[0]);
  const success = body.isSuccess ? { takesFirstMember: reading.hasOpenUnion(body.schema) } : undefined;
  return {
    model: { ...model, component: body.schema, example, givenExample: body.example, success },
    isResponse: !body.isRequest,
  };
}

function isDocument(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  return [
    value.paths,
    value.webhooks,
    value['x-webhooks'],
    value.components,
    value.swagger && value.definitions,
  ].some(isObject);
}

/** The example without the other direction's fields, in a box, if the body's schema takes that. */
function validExample(model: Model, example: unknown): [unknown] | undefined {
  const fitted = fitExample(model.ruled.of(model.root), example, model.ruled);
  return fitted && (issuePaths(model, fitted[0]) as Key[][]).length === 0 ? fitted : undefined;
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
