// Partial fixtures of real declarations. Each is exported, since the wide checks emit this file's declarations.
import type { IssuesOpenedEvent, WebhookEvent } from '@octokit/webhooks-types';
import type { APIGatewayProxyEvent, Context, SQSEvent } from 'aws-lambda';
import { createBuilder, createPartialBuilder, each, invalid, mergeBuilders, ref } from 'deepwith';
import type { Factory, Part } from 'deepwith';
import { expectTypeOf } from 'expect-type';
import type { Request, Response } from 'express';
import type { ChangeEvent, KeyboardEvent } from 'react';
import type Stripe from 'stripe';

export const request = createPartialBuilder<Request>({
  params: { id: '1' },
  socket: { remoteAddress: '::1' },
});
expectTypeOf(request.with.headers.authorization('Bearer x').build()).toEqualTypeOf<Request>();
request.with.body.items[0].qty(1);
request.with.get(ref(() => undefined)).build({ query: { page: '2' }, method: 'POST' });
request.build({ app: invalid({ locals: { db: 1 } }) });
export const typed = createPartialBuilder<Request<{ id: string }, unknown, { name: string; age: number }>>();
typed.build({ body: { name: 'Ada' } });
export const response = createPartialBuilder<Response>({ statusCode: 200, locals: { user: 'Ada' } });
export const signedIn = mergeBuilders(request, createBuilder({ user: { id: 1 } }));
expectTypeOf(signedIn.with.socket({ localPort: 1 }).build()).toEqualTypeOf<
  Request & { user: { id: number } }
>();
// @ts-expect-error a misspelt key
request.build({ socket: { remoteAdress: '::1' } });
// @ts-expect-error a wrong leaf
typed.with.body({ age: '1' });
// @ts-expect-error a string for an object
createPartialBuilder<Request>({ socket: '::1' });

export const queue = createPartialBuilder<SQSEvent>();
expectTypeOf(queue.build({ Records: [{ body: 'x' }] })).toEqualTypeOf<SQSEvent>();
queue.with.Records[each].attributes({ SenderId: 'a' });
export const gateway = createPartialBuilder<APIGatewayProxyEvent>({
  requestContext: { identity: { sourceIp: '::1' } },
});
export const context = createPartialBuilder<Context>({ getRemainingTimeInMillis: () => 100 });
// @ts-expect-error a misspelt key in an item
queue.build({ Records: [{ body: 'x', attributes: { SenderID: 'a' } }] });
// @ts-expect-error a wrong leaf in an item
queue.build({ Records: [{ body: 1 }] });
// @ts-expect-error a string for an item
queue.build({ Records: ['x'] });

export const change = createPartialBuilder<ChangeEvent<HTMLInputElement>>({ target: { value: 'a' } });
expectTypeOf(change.with.target.checked(true).build()).toEqualTypeOf<ChangeEvent<HTMLInputElement>>();
change.build({ target: document.createElement('input'), preventDefault: () => {} });
export const key = createPartialBuilder<KeyboardEvent>({ key: 'Enter', nativeEvent: { isComposing: true } });
// @ts-expect-error a misspelt key
change.build({ target: { vaule: 'a' } });
// @ts-expect-error a string for a node, though both have normalize()
change.with.target('a');

export const node = createPartialBuilder<HTMLElement>({
  dataset: { id: '1' },
  parentElement: { tagName: 'UL' },
});
expectTypeOf(node.with.style.color('red').with.ownerDocument(document).build()).toEqualTypeOf<HTMLElement>();
// @ts-expect-error a wrong leaf
node.build({ parentElement: { parentElement: { scrollTop: '1' } } });
// @ts-expect-error a string for an object with a length
createPartialBuilder<HTMLElement>({ children: 'a' });

export const opened = createPartialBuilder<IssuesOpenedEvent>({ repository: { owner: { login: 'ada' } } });
expectTypeOf(opened.with.sender.type('Bot').build()).toEqualTypeOf<IssuesOpenedEvent>();
opened.build({ issue: { number: 1, labels: [{ name: 'bug' }] } }); // (needs strict)
export const anyEvent = createPartialBuilder<WebhookEvent>({ action: 'opened', sender: { login: 'ada' } });
// @ts-expect-error a misspelt key
opened.build({ repository: { owner: { logn: 'ada' } } });

// From CommonJS, a declaration cannot infer a name for any of Stripe's types, so these two are annotated.
export const invoice: Factory<Part<Stripe.Invoice>, Stripe.Invoice> = createPartialBuilder<Stripe.Invoice>({
  customer: 'cus_1',
  lines: { data: [{ amount: 5 }] },
});
expectTypeOf(invoice.with.customer({ email: 'a@example.com' }).build()).toEqualTypeOf<Stripe.Invoice>();
export const paid: Factory<Part<Stripe.Event>, Stripe.Event> = createPartialBuilder<Stripe.Event>({
  type: 'invoice.paid',
  data: { object: { amount_paid: 5 } },
});
// @ts-expect-error a misspelt key in an item
invoice.build({ lines: { data: [{ amount: 5, period: { strat: 1 } }] } });
// @ts-expect-error a wrong leaf
invoice.with.lines.data[0].amount('5');
// @ts-expect-error a string for an object
invoice.build({ lines: 'il_1' });
