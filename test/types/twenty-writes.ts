// The work whose cost to the compiler is tested and reported.
import type { PullRequestOpenedEvent } from '@octokit/webhooks-types';
import type { APIGatewayProxyEvent, CloudFrontRequestEvent, DynamoDBStreamEvent, S3Event } from 'aws-lambda';
import { createBuilder, each } from 'deepwith';

declare const bases: {
  opened: PullRequestOpenedEvent;
  request: APIGatewayProxyEvent;
  s3: S3Event;
  stream: DynamoDBStreamEvent;
  edge: CloudFrontRequestEvent;
};

createBuilder<PullRequestOpenedEvent>(bases.opened)()
  .with.pull_request.head.repo.owner.login('ada')
  .with.pull_request.base.repo.owner.id(1)
  .with.pull_request.head.repo.license.key('mit')
  .with.pull_request.head.user.type('Bot')
  .with.pull_request.milestone.creator.login('ada')
  .with.pull_request.labels[each].name('bug')
  .with.pull_request.assignees[0].site_admin(true)
  .with.pull_request._links.self.href('a')
  .with.pull_request.auto_merge.enabled_by.login('ada')
  .with.repository.permissions.admin(true)
  .build();
createBuilder<APIGatewayProxyEvent>(bases.request)()
  .with.requestContext.identity.clientCert.validity.notAfter('2030')
  .with.requestContext.identity.sourceIp('127.0.0.1')
  .with.headers.name('x')
  .with.multiValueHeaders.name[0]('x')
  .build();
createBuilder<S3Event>(bases.s3)()
  .with.Records[0].s3.bucket.ownerIdentity.principalId('a')
  .with.Records[0].s3.object.size(1)
  .build();
createBuilder<DynamoDBStreamEvent>(bases.stream)()
  .with.Records[0].dynamodb.NewImage.name.M.name.S('a')
  .with.Records[each].eventName('INSERT')
  .build();
createBuilder<CloudFrontRequestEvent>(bases.edge)()
  .with.Records[0].cf.request.origin.custom.sslProtocols[0]('TLSv1.2')
  .with.Records[0].cf.request.headers.name[0].value('a')
  .build();
