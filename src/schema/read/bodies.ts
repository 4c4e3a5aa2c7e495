// Finds the schema and the example of a request's or a response's body.
import type { Fields } from '../../paths.js';
import { isObject } from '../../values.js';
import { entriesOf } from './lineage.js';
import type { References } from './references.js';

export interface Body {
  readonly schema: unknown;
  /** What the document gives as an example of the whole body, in a box. */
  readonly example: [unknown] | undefined;
}

export class Bodies {
  private readonly isSwagger: boolean;

  constructor(private readonly references: References) {
    this.isSwagger = !!(references.root.node as Fields).swagger;
  }

  /** `item` is the path item that the operation is in. */
  ofRequest(operation: Fields, item: Fields): Body | undefined {
    if (!this.isSwagger) return this.inContent(this.follow(operation.requestBody));
    const parameters = [item.parameters ?? [], operation.parameters ?? []]
      .flat()
      .map((one) => this.follow(one));
    const body = parameters.filter((one) => one.in === 'body').at(-1);
    const form = new Map(
      parameters.filter((one) => one.in === 'formData').map((one) => [String(one.name), one]),
    );
    if (body || !form.size) return bodyOf(body?.schema, undefined);
    const required = [...form].flatMap(([name, field]) => (field.required ? name : []));
    return bodyOf({ type: 'object', properties: Object.fromEntries(form), required }, undefined);
  }

  ofResponse(given: unknown): Body | undefined {
    const response = this.follow(given);
    if (!this.isSwagger) return this.inContent(response);
    const example = jsonFirst(entriesOf(response.examples));
    return bodyOf(response.schema, example && [example[1]]);
  }

  /** An object with all that its references lead to. Its own fields win. */
  follow(given: unknown, mustExist = true): Fields {
    const { references } = this;
    const chain = new Set([given]);
    for (const node of chain) {
      if (!isObject(node) || typeof node.$ref !== 'string') continue;
      chain.add(references[mustExist ? 'resolve' : 'find'](node.$ref, references.root.base)?.node);
    }
    return Object.assign({}, ...[...chain].filter(isObject).reverse(), { $ref: undefined }) as Fields;
  }

  /** A media type with a schema comes before one that has only an example. */
  private inContent({ content }: Fields): Body | undefined {
    const all = entriesOf(content).map(([type, given]): [string, Fields] => [type, this.follow(given)]);
    const [, media] =
      jsonFirst(all.filter(([, one]) => one.schema != null)) ??
      jsonFirst(all.filter(([, one]) => this.exampleIn(one))) ??
      [];
    return media && bodyOf(media.schema, this.exampleIn(media));
  }

  private exampleIn({ example, examples }: Fields): [unknown] | undefined {
    if (example !== undefined) return [example];
    // One in another file is no reason to refuse the body.
    const { value } = this.follow(entriesOf(examples)[0]?.[1], false);
    return value === undefined ? undefined : [value];
  }
}

/** With no schema, the example is the body, and a test may write anything to it. */
function bodyOf(schema: unknown, example: [unknown] | undefined): Body | undefined {
  if (schema != null) return { schema, example };
  return example && { schema: { '~prefers': { const: example[0] } }, example: undefined };
}

/** Of some entries by media type, the one for JSON, or else the first. */
function jsonFirst<Value>(entries: readonly [string, Value][]): [string, Value] | undefined {
  const having = (pattern: RegExp): [string, Value] | undefined =>
    entries.find(([type]) => pattern.test(type.replace(/;.*/, '').trim()));
  return having(/^application\/json$/i) ?? having(/[/+]json$/i) ?? entries[0];
}
