// Finds the body of an operation or a webhook, by a name such as `GET /pets/{id} 404` or `addPet request`.
import { raise } from '../../errors.js';
import type { Fields } from '../../paths.js';
import { entryOf, isObject, show } from '../../values.js';
import { Bodies, type Body } from './bodies.js';
import { entriesOf } from './lineage.js';
import { BUNDLE_IT, type References } from './references.js';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];
const STATUS = /^[1-5](\d\d|xx)$/;

export interface NamedBody extends Body {
  readonly isRequest: boolean;
  /** It is a 2xx response. */
  readonly isSuccess: boolean;
  /** The API sends it: an operation's response, or a webhook's request. */
  readonly isFromApi: boolean;
}

interface Operation {
  /** Its method, and its path or its webhook's key. */
  readonly address: string;
  readonly fields: Fields;
  /** The path item that it is in. */
  readonly item: Fields;
  readonly isWebhook: boolean;
}

export class Operations {
  /** By `GET /pets` and by `operationId`. A document may give one id to several. */
  private readonly byName = new Map<string, Operation[]>();
  /** The references to path items and operations in other files. */
  private readonly elsewhere: string[] = [];
  private readonly bodies: Bodies;

  constructor(private readonly references: References) {
    const { paths, webhooks, 'x-webhooks': extension } = references.root.node as Fields;
    this.bodies = new Bodies(references);
    for (const [path, item] of entriesOf(this.follow(paths))) this.addItem(path, item, false);
    // OpenAPI 3.0 has no `webhooks`, so documents use an extension.
    for (const [key, item] of entriesOf({ ...this.follow(extension), ...this.follow(webhooks) }))
      this.addItem(key, item, true);
  }

  get names(): string[] {
    return [...this.byName.keys()];
  }

  /** What to add to the error for a name that is not found. */
  get hintForUnknown(): string {
    const [first] = this.elsewhere;
    return first ? ` It may be in another file, such as ${first}. ${BUNDLE_IT}` : '';
  }

  /** Gives nothing if no operation has that name. */
  bodyOf(name: string): NamedBody | undefined {
    const [, start = name, end] = this.named(name) ? [] : (/^(.+?) +(\S+)$/.exec(name) ?? []);
    const found = this.named(start);
    if (!found) return undefined;
    const operation = expectOne(found, start);
    const key = this.keyFor(operation, end?.toLowerCase());
    const body = key === undefined ? undefined : this.bodyAt(operation, key);
    if (!body) return this.refuseBody(operation, start, end);
    const isRequest = key === 'request';
    return { ...body, isRequest, isSuccess: isSuccess(key), isFromApi: isRequest === operation.isWebhook };
  }

  private addItem(path: string, given: unknown, isWebhook: boolean): void {
    const item = this.follow(given);
    for (const method of METHODS) {
      const fields = this.follow(item[method]);
      if (!isObject(item[method]) || this.isElsewhere(item[method])) continue;
      const operation = { address: `${method.toUpperCase()} ${path}`, fields, item, isWebhook };
      this.byName.set(operation.address, [operation]);
      if (typeof fields.operationId === 'string')
        entryOf(this.byName, fields.operationId, () => []).push(operation);
    }
  }

  /** One part in another file must not keep the others from being used. */
  private follow(given: unknown): Fields {
    if (this.isElsewhere(given)) this.elsewhere.push(given.$ref);
    return this.bodies.follow(given, false);
  }

  private isElsewhere(given: unknown): given is { $ref: string } {
    const { references } = this;
    const ref = isObject(given) ? given.$ref : undefined;
    return typeof ref === 'string' && !ref.startsWith('#') && !references.find(ref, references.root.base);
  }

  /** The method may be in any case. */
  private named(name: string): Operation[] | undefined {
    const spelled = name.replace(/^(\w+) +/, (_, method: string) => `${method.toUpperCase()} `);
    return this.byName.get(name) ?? this.byName.get(spelled);
  }

  /** The key among the operation's responses that the last word of a name means, or `request`. */
  private keyFor(operation: Operation, wanted: string | undefined): string | undefined {
    if (wanted === 'request') return wanted;
    const statuses = statusesOf(operation);
    const successes = statuses.filter(isSuccess);
    const having = (key: string): string | undefined =>
      statuses.find((status) => status.toLowerCase() === key);
    // Beside a 2xx, `default` is the error.
    const fallback = successes.length && (!wanted || isSuccess(wanted)) ? undefined : having('default');
    if (!wanted) return successes.find((status) => this.bodyAt(operation, status)) ?? fallback;
    if (!/^[1-5]\d\d$/.test(wanted)) return having(wanted);
    return having(wanted) ?? having(`${wanted[0]}xx`) ?? fallback;
  }

  private bodyAt(operation: Operation, key: string): Body | undefined {
    const { fields, item } = operation;
    return key === 'request'
      ? this.bodies.ofRequest(fields, item)
      : this.bodies.ofResponse(responsesOf(operation)[key]);
  }

  private refuseBody(operation: Operation, start: string, end: string | undefined): never {
    const statuses = statusesOf(operation);
    const others = ['request', ...statuses].filter((key) => this.bodyAt(operation, key));
    const remedy = others.length
      ? `It has: ${others.map((key) => `${start} ${key}`).join(', ')}.`
      : 'It has no body at all.';
    return raise('INVALID_ARGUMENT', `The operation ${show(start)} ${lackOf(end, statuses)}. ${remedy}`);
  }
}

function lackOf(end: string | undefined, statuses: readonly string[]): string {
  if (end === undefined) {
    const successes = statuses.filter(isSuccess);
    return successes.length
      ? `succeeds with ${successes.join(' or ')}, and no body`
      : 'has no 2xx or default response with a body';
  }
  const wanted = end.toLowerCase();
  if (wanted === 'request') return 'has no request body';
  if (wanted === 'default' || STATUS.test(wanted)) return `has no ${end} response with a body`;
  return `has nothing named ${show(end)}. End the name with a status or "request", or with nothing for its success`;
}

function expectOne([first, ...others]: readonly Operation[], id: string): Operation {
  // Two paths may refer to one path item.
  const isOther = ({ fields }: Operation): boolean =>
    fields.responses !== first?.fields.responses || fields.requestBody !== first?.fields.requestBody;
  if (first && !others.some(isOther)) return first;
  const addresses = [first, ...others].map((operation) => operation?.address).join(', ');
  const problem = `Several operations have the operationId ${show(id)}.`;
  return raise('INVALID_ARGUMENT', `${problem} Name the one that you mean: ${addresses}.`);
}

function responsesOf({ fields: { responses } }: Operation): Fields {
  return isObject(responses) ? responses : {};
}

function statusesOf(operation: Operation): string[] {
  return Object.keys(responsesOf(operation))
    .filter((key) => !key.startsWith('x-'))
    .sort();
}

function isSuccess(status: string | undefined): boolean {
  return status?.[0] === '2';
}
