import { createPartialBuilder } from 'deepwith';
import type { Request } from 'express';
import assert from 'node:assert/strict';
import { test } from 'node:test';

function handler(request: Request): string {
  if (request.headers.authorization !== 'Bearer x') return 'Who are you?';
  return `${request.method} order ${request.params.id}, page ${request.query.page}`;
}

const request = createPartialBuilder<Request>({ method: 'GET', params: { id: '1' }, query: { page: '2' } });

test('a handler takes a Request of four fields', () => {
  assert.equal(handler(request.with.headers.authorization('Bearer x').build()), 'GET order 1, page 2');
  assert.equal(handler(request.with.headers({}).build()), 'Who are you?');
});
