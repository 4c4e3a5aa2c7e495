import { createBuilder, derive, listOf, perBuild, sequence } from 'deepwith';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createGunzip, createGzip } from 'node:zlib';
import { describe, expect, test } from 'vitest';

/** A stream that hangs fails its test after this many milliseconds. */
const timeout = 5000;

const STREAMS = {
  Readable: () => Readable.from(['a']),
  PassThrough: () => new PassThrough().end('a'),
  gzip: () => Readable.from(['a']).pipe(createGzip()).pipe(createGunzip()),
};

describe.each(Object.entries(STREAMS))('a stream of %s', { timeout }, (_, make) => {
  test.each([
    ['perBuild', createBuilder({ body: perBuild(make) })],
    ['a base function', createBuilder(() => ({ body: make() }))],
    [
      'a base function with a clone option',
      createBuilder(() => ({ body: make() }), { clone: structuredClone }),
    ],
    ['a derive', createBuilder({ body: derive(make) })],
    ['a frozen factory', createBuilder({ body: perBuild(make) }, { freeze: true })],
    ['a checked factory', createBuilder({ body: perBuild(make) }).validate(() => true)],
  ])('ends in each build of %s', async (_, upload: any) => {
    expect(await Promise.all(upload.buildList(2).map(({ body }) => text(body)))).toEqual(['a', 'a']);
  });

  test('ends as a whole fixture, from an async callback, and in an item that is built again', async () => {
    const saved = createBuilder({ body: perBuild(async () => make()) }).onCreate((row) => row);
    const files = createBuilder({ all: listOf(createBuilder({ n: 1, body: perBuild(make) }), 1) });
    const bodies = [
      createBuilder(make).build(),
      (await saved.create()).body,
      files.with
        .all((all) => [...all])
        .with.all[0].n(2)
        .build().all[0].body,
    ];
    expect(await Promise.all(bodies.map(text))).toEqual(['a', 'a', 'a']);
  });
});

test("a write beneath a callback's stream goes to a copy, and leaves the stream alone", () => {
  const stream = Object.assign(new PassThrough(), { meta: { name: 'a' } });
  const upload = createBuilder({ body: perBuild(() => stream) });
  const builds = [
    upload.with.body.meta.name('b').build(),
    upload.build({ body: { meta: { name: 'b' } } }),
    createBuilder(() => ({ body: stream }))
      .with.body.meta.name('b')
      .build(),
  ];
  expect(builds.map(({ body }) => [body.meta.name, body instanceof PassThrough])).toEqual(
    new Array(3).fill(['b', true]),
  );
  expect([stream.meta.name, upload.build().body === stream]).toEqual(['a', true]);
});

test('a generator among the fields of a stream is still worked out', () => {
  const file = createBuilder(() => Object.assign(new PassThrough(), { meta: { id: sequence() } }));
  expect(file.build().meta).toEqual({ id: 1 });
});
