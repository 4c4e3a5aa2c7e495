import { belongsTo, createBuilder, listOf, sequence } from 'deepwith';
import { expectTypeOf } from 'expect-type';
import type {
  ColumnType,
  Generated,
  GeneratedAlways,
  Insertable,
  Kysely,
  Selectable,
  Transaction,
} from 'kysely';

interface Database {
  users: {
    id: GeneratedAlways<number>;
    email: string;
    createdAt: ColumnType<Date, string | undefined, never>;
  };
  posts: { id: Generated<string>; authorId: number; editorId: number | null };
}
declare const db: Kysely<Database>;
declare const transaction: Transaction<Database>;

const user = createBuilder<Insertable<Database['users']>>({
  email: sequence((n) => `u${n}@example.com`),
}).onCreate((row, tx = db) => tx.insertInto('users').values(row).returningAll().executeTakeFirstOrThrow());
const post = createBuilder<Insertable<Database['posts']>>({
  authorId: belongsTo(user),
  editorId: belongsTo(user),
}).onCreate((row, tx = db) => tx.insertInto('posts').values(row).returningAll().executeTakeFirstOrThrow());
const author = user.hasMany('posts', listOf(post, 2), (saved) => ({ authorId: saved.id }));

const saved = await author
  .using(transaction)
  .with.createdAt('2030-01-01')
  .with.posts[0].editorId(null)
  .create();
expectTypeOf(saved).toExtend<Selectable<Database['users']>>();
expectTypeOf(saved.createdAt).toEqualTypeOf<Date>();
expectTypeOf(saved.posts).branded.toEqualTypeOf<Selectable<Database['posts']>[]>();
// @ts-expect-error the database gives this id
user.with.id(1);
// @ts-expect-error a post's id is text
post.with.authorId(belongsTo(post));
