// Finds the schema of an operation's body, by a name such as `GET /pets/{id} 404` or `addPet request`.
import { raise } from '../../errors.js';
import type { Fields } from '../../paths.js';
import { isObject, show } from '../../values.js';
import type { References } from './references.js';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];

export interface Body {
  readonly schema: unknown;
  readonly isRequest: boolean;
}

export class Operations {
  /** By `GET /pets` and by `operationId`: the operation, and the path item that it is in. */
  private readonly all = new Map<string, readonly [operation: Fields, item: Fields]>();
  private readonly isSwagger: boolean;

  constructor(private readonly references: References) {
    const { paths, swagger } = references.root.node as Fields;
    this.isSwagger = !!swagger;
    for (const [path, given] of Object.entries(isObject(paths) ? paths : {})) {
      // One path item in another file must not keep the others from being used.
      const item = this.follow(given, false);
      for (const method of METHODS) {
        const operation = item[method];
        if (!isObject(operation)) continue;
        this.all.set(`${method.toUpperCase()} ${path}`, [operation, item]);
        const { operationId: id } = operation;
        if (typeof id === 'string' && !this.all.has(id)) this.all.set(id, [operation, item]);
      }
    }
  }

  get names(): string[] {
    return [...this.all.keys()];
  }

  /** Gives nothing if no operation has that name. */
  bodyOf(name: string): Body | undefined {
    const spelled = (text: string): string =>
      text.replace(/^(\w+) +(?=\/)/, (_, method: string) => `${method.toUpperCase()} `);
    const [, start = name, end] = this.all.has(spelled(name)) ? [] : (/^(.+?) +(\S+)$/.exec(name) ?? []);
    const [operation, item] = this.all.get(spelled(start)) ?? [];
    if (!operation) return undefined;

    const responses = isObject(operation.responses) ? operation.responses : {};
    const statuses = Object.keys(responses)
      .filter((key) => !key.startsWith('x-'))
      .sort();
    const schemaAt = (key: string): unknown =>
      key === 'request' ? this.requestOf(operation, item!) : this.schemaIn(this.follow(responses[key]));
    const wanted = end?.toLowerCase();
    const tried = /^[1-5]\d\d$/.test(wanted ?? '')
      ? [wanted, `${wanted![0]}xx`, 'default']
      : [wanted ?? 'default'];
    const key =
      (wanted ? undefined : statuses.find((status) => status[0] === '2' && schemaAt(status) !== undefined)) ??
      tried.flatMap((one) => ['request', ...statuses].filter((other) => other.toLowerCase() === one))[0];
    const schema = key && schemaAt(key);
    if (schema !== undefined) return { schema, isRequest: key === 'request' };

    const others = ['request', ...statuses].filter((other) => schemaAt(other) !== undefined);
    const lacking = wanted === 'request' ? 'request body' : `${end ?? '2xx or default'} response with a body`;
    const remedy = others.length
      ? `It has: ${others.map((other) => `${start} ${other}`).join(', ')}.`
      : 'It has no body at all.';
    return raise('INVALID_ARGUMENT', `The operation ${show(start)} has no ${lacking}. ${remedy}`);
  }

  private requestOf(operation: Fields, item: Fields): unknown {
    if (!this.isSwagger) return this.schemaIn(this.follow(operation.requestBody));
    const parameters = [item.parameters ?? [], operation.parameters ?? []]
      .flat()
      .map((one) => this.follow(one));
    const body = parameters.filter((one) => one.in === 'body').at(-1);
    const form = new Map(
      parameters.filter((one) => one.in === 'formData').map((one) => [String(one.name), one]),
    );
    if (body || !form.size) return body?.schema;
    const required = [...form].flatMap(([name, field]) => (field.required ? name : []));
    return { type: 'object', properties: Object.fromEntries(form), required };
  }

  /** JSON comes first among the media types, and then the first that has a schema. */
  private schemaIn({ content, schema }: Fields): unknown {
    if (this.isSwagger) return schema;
    const media = Object.entries(isObject(content) ? content : {})
      .map(([type, given]) => ({
        type: type.split(';')[0]!.trim().toLowerCase(),
        schema: this.follow(given).schema,
      }))
      .filter((one) => one.schema != null);
    return (
      media.find(({ type }) => type === 'application/json') ??
      media.find(({ type }) => /[/+]json$/.test(type)) ??
      media[0]
    )?.schema;
  }

  /** An object with all that its references lead to. Its own fields win. */
  private follow(given: unknown, mustExist = true): Fields {
    const { references } = this;
    const chain = new Set([given]);
    for (const node of chain) {
      if (!isObject(node) || typeof node.$ref !== 'string') continue;
      chain.add(references[mustExist ? 'resolve' : 'find'](node.$ref, references.root.base)?.node);
    }
    return Object.assign({}, ...[...chain].filter(isObject).reverse(), { $ref: undefined }) as Fields;
  }
}
