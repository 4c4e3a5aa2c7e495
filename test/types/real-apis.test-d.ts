import type { PullRequestOpenedEvent, WebhookEvent } from '@octokit/webhooks-types';
import type { APIGatewayProxyEvent, CloudFrontRequestEvent, DynamoDBStreamEvent, S3Event } from 'aws-lambda';
import { createBuilder, derive, each, mergeBuilders, patch, sequence } from 'deepwith';
import { expectTypeOf } from 'expect-type';

declare const payload: PullRequestOpenedEvent;
declare const anyEvent: WebhookEvent;
declare const request: APIGatewayProxyEvent;
declare const s3: S3Event;
declare const stream: DynamoDBStreamEvent;
declare const edge: CloudFrontRequestEvent;

// Without strictNullChecks, Octokit's own type for `pull_request` is `never`.
export const opened = createBuilder(payload);
expectTypeOf(opened.build()).toEqualTypeOf<PullRequestOpenedEvent>();
createBuilder<PullRequestOpenedEvent>({ ...payload, number: derive((event) => event.pull_request.number) }); // (needs strict)
opened(payload)
  .with.pull_request(payload.pull_request) // (needs strict)
  .with.pull_request(patch({ head: { ref: 'a' } }));
opened().with.pull_request.head.repo.owner.login('ada').with.pull_request.labels[each].id(sequence()); // (needs strict)
opened().with.pull_request.milestone.creator.type('Bot').without.installation(); // (needs strict)
// @ts-expect-error a wrong value five levels down
opened().with.pull_request.head.repo.owner.login(5);
// @ts-expect-error a wrong key five levels down
opened().with.pull_request.head.repo.owner.logn('ada');
// @ts-expect-error an opened pull request is not closed
opened().with.pull_request.state('closed');

// The union of all events
export const event = createBuilder<WebhookEvent>(anyEvent);
event(anyEvent).with.action('opened').with.repository.owner.login('ada').with.issue.labels[0].name('bug');
expectTypeOf(createBuilder(anyEvent).build()).toExtend<WebhookEvent>();
// @ts-expect-error in no event
event().with.exploded(true);

export const gateway = createBuilder<APIGatewayProxyEvent>(request);
gateway().with.headers.name('x').with.requestContext.identity.clientCert.validity.notAfter('2030');
gateway().with.queryStringParameters['page']!('2').with.requestContext.authorizer['claims']!.sub('1');
createBuilder(s3).with.Records[0].s3.bucket.ownerIdentity.principalId('a');
createBuilder(stream).with.Records[0].dynamodb.NewImage['a']!.M['b']!.L[0].M['c']!.S('deep');
createBuilder(edge).with.Records[0].cf.request.origin.custom.sslProtocols[0]('TLSv1.2');
mergeBuilders(opened, gateway).with.sender.login('ada').with.httpMethod('POST');
// @ts-expect-error a wrong value in a record
gateway().with.headers.name(5);
