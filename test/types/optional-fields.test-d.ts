// Without strictNullChecks, an object whose fields are all optional is easily taken for `unknown`, and `null` for anything.
import { append, createBuilder, createStrictBuilder, derive, listOf, nullable, oneOf } from 'deepwith';
import { optional, patch, replace, sequence, union, type Factory } from 'deepwith';
import { expectTypeOf } from 'expect-type';

interface Meta {
  name?: string;
  ns?: string;
}
interface Pod {
  meta: Meta;
  owner?: Meta | null;
  all: Meta[];
}
declare const pod: Factory<Pod>, meta: Factory<Meta>;

pod().with.meta.ns('x').with.owner.name('x').with.all[0].ns('x').without.meta.ns();
meta().with.ns('x').without.name();
pod().with.meta((old) => ({ ns: old.name ?? 'a' }));
// @ts-expect-error a number is no Meta
pod().with.meta(42);
// @ts-expect-error a misspelt key in a setter
pod().with.meta({ ns: 'x', nme: 'x' });
// @ts-expect-error in the overrides of a list
meta.buildList(2, { ns: 'x', nme: 'x' });
// @ts-expect-error a wrong value there
meta.buildList(2, { ns: 1 });
// @ts-expect-error in what the callback of a list returns
meta.buildList(2, (): { ns?: number } => ({}));
// @ts-expect-error in what a trait returns
meta.traits({ wrong: (): { ns?: number } => ({}) });
// @ts-expect-error in patch()
pod().with.meta(patch({ ns: 'x', nme: 'x' }));
// @ts-expect-error in replace()
pod.build({ meta: replace({ ns: 'x', nme: 'x' }) });
// @ts-expect-error in append()
pod().with.all(append({ ns: 'x', nme: 'x' }));
// @ts-expect-error in listOf()
pod().with.all(listOf({ ns: 'x', nme: 'x' }, 2));
// @ts-expect-error in optional()
pod().with.owner(optional({ ns: 'x', nme: 'x' }));
// @ts-expect-error in nullable()
pod().with.owner(nullable({ ns: 'x', nme: 'x' }));
// @ts-expect-error in oneOf()
pod().with.meta(oneOf({ ns: 1 }));
// @ts-expect-error in union()
pod().with.meta(union({ ns: 1 }));
createStrictBuilder<Pod>()({ meta: {}, all: [] }).with.meta.ns(sequence(String)).build();

declare const numbered: { id?: ReturnType<typeof sequence<number>> };
expectTypeOf(createBuilder({ numbered }).build().numbered.id!).toEqualTypeOf<number>();
// @ts-expect-error this derive asks for the inner object
createBuilder({ inner: { n: 1, twice: derive((inner: { n?: number }) => inner.n) } });

declare const empty: { gone: null; never?: undefined };
expectTypeOf(createBuilder({ ...empty, id: sequence() }).build().gone).toEqualTypeOf<null>();
expectTypeOf(createBuilder({ empty }).build()).toEqualTypeOf<{ empty: typeof empty }>();
