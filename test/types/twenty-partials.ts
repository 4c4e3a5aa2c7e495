// Twenty lines on partial fixtures, whose cost to the compiler is tested and reported.
import type { IssuesOpenedEvent } from '@octokit/webhooks-types';
import type { APIGatewayProxyEvent, SQSEvent } from 'aws-lambda';
import { createPartialBuilder, each } from 'deepwith';
import type { Request, Response } from 'express';
import type { ChangeEvent } from 'react';
import type Stripe from 'stripe';

const request = createPartialBuilder<Request>({ params: { id: '1' }, method: 'GET' });
request.with.headers.authorization('Bearer x').build();
request.build({ query: { page: '2' }, socket: { remoteAddress: '::1' } });
createPartialBuilder<Response>({ statusCode: 200, locals: { user: 'Ada' } }).build();
const queue = createPartialBuilder<SQSEvent>({ Records: [{ body: 'x' }] });
queue.with.Records[each].attributes.SenderId('a').build();
const gateway = createPartialBuilder<APIGatewayProxyEvent>({ pathParameters: { id: '1' } });
gateway.with.requestContext.identity.sourceIp('::1').build();
const change = createPartialBuilder<ChangeEvent<HTMLInputElement>>({ target: { value: 'a' } });
change.with.target.checked(true).build();
change.build({ target: document.createElement('input') });
const node = createPartialBuilder<HTMLElement>({ dataset: { id: '1' } });
node.with.parentElement.style.color('red').build();
node.with.parentElement(document.createElement('ul')).build();
const opened = createPartialBuilder<IssuesOpenedEvent>({ issue: { number: 1 } });
opened.with.repository.owner.login('ada').build();
opened.build({ issue: { labels: [{ name: 'bug' }] } });
const invoice = createPartialBuilder<Stripe.Invoice>({ lines: { data: [{ amount: 5 }] } });
invoice.with.lines.data[0].period.start(1).build();
invoice.build({ customer: { email: 'ada@example.com' } });
