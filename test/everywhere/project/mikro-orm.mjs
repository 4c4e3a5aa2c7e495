// MikroORM knows an entity by its identity, so a copy of one would be inserted a second time.
import { EntitySchema, MikroORM } from '@mikro-orm/libsql';
import { belongsTo, createBuilder, derive, listOf } from 'deepwith';
import assert from 'node:assert/strict';
import { after, beforeEach, test } from 'node:test';

class Author {}
class Book {}
const id = { type: 'number', primary: true };
const orm = await MikroORM.init({
  dbName: ':memory:',
  entities: [
    new EntitySchema({
      class: Author,
      properties: { id, name: { type: 'string' }, pages: { type: 'number' } },
    }),
    new EntitySchema({
      class: Book,
      properties: { id, pages: { type: 'number' }, author: { kind: 'm:1', entity: () => Author } },
    }),
  ],
});
await orm.schema.createSchema();
after(() => orm.close());

let em;
beforeEach(async () => {
  await orm.schema.clearDatabase();
  em = orm.em.fork();
});

const save = (Entity) => async (fields) => {
  const entity = em.create(Entity, fields);
  await em.flush();
  return entity;
};
const author = createBuilder({ name: 'Ada', pages: 0 }).onCreate(save(Author));
const book = createBuilder({ pages: 10, author }).onCreate(save(Book));

async function expectRows(authors, books) {
  await em.flush();
  assert.deepEqual([await em.count(Author), await em.count(Book)], [authors, books]);
}

test('a saved author in a patch, a setter and reuse()', async () => {
  const ada = await author.create();
  const books = [
    await book.create({ author: ada }),
    await book.with.author(ada).create(),
    ...(await book.reuse(author, ada).createList(2)),
  ];
  assert.ok(books.every((one) => one.author === ada));
  await expectRows(1, 4);
});

test('an author that a pick gives, or that reuse() makes', async () => {
  await book.create({ author: belongsTo(author, (row) => row) });
  await book.reuse(author).createList(2);
  await expectRows(2, 3);
});

test('an author that a link hands over, beside a total', async () => {
  const saved = await author
    .hasMany('books', listOf(book, 2), (row) => ({ author: row }))
    .with.pages(derive(({ books }) => books.reduce((sum, { pages }) => sum + pages, 0)))
    .create();
  assert.deepEqual([saved.pages, saved.books[1].author === saved], [20, true]);
  await expectRows(1, 2);
});
