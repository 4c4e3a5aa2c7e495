import { createBuilder, cycle, derive, oneOf, sequence, union, type Factory, type Input } from 'deepwith';
import { expectTypeOf } from 'expect-type';

declare class ObjectId {
  toString(): string;
  equals(other: ObjectId): boolean;
}
declare const document: Factory<{ id: ObjectId }>;
document.build({ id: new ObjectId() });
// @ts-expect-error a text has toString, and is still no ObjectId
document.build({ id: 'abc' });
// @ts-expect-error nor is a number
document().patch({ id: 5 });

createBuilder<any>(({ sequence: n, overrides }) => ({ id: n + 1, name: overrides.name }));
createBuilder<any>(({ sequence: n }) => {
  expectTypeOf(n).toEqualTypeOf<number>();
  return { n };
});
createBuilder<any>({ id: sequence(), twice: derive((self: any) => self.id * 2) });

type Event =
  | { type: 'created' | 'copied'; by: string; data: { a: number } }
  | { type: 'deleted'; reason: string; data: { b: number } };
declare const type: Event['type'];

const event = createBuilder<Event>(
  union(
    { type: oneOf('created', 'copied'), by: 'a', data: { a: 1 } },
    { type: 'deleted', reason: 'r', data: { b: 1 } },
  ),
);
createBuilder<Event>(union({ type: cycle('created', 'copied'), by: 'a', data: { a: 1 } }));
// @ts-expect-error that is the tag of another member
createBuilder<Event>(union({ type: oneOf('created', 'deleted'), by: 'a', data: { a: 1 } }));

event.build({ type });
event.buildList(2, { type });
createBuilder<{ event: Event }>({ event }).build({ event: { type } });
event.buildList(2, { type: cycle('created', 'deleted') });
event.build({ type: oneOf('created', 'deleted') });
// @ts-expect-error no member has that tag
event.build({ type: 'moved' as Event['type'] | 'moved' });
// @ts-expect-error that is a field of another member
event.build({ type: 'deleted', by: 'a' });
// @ts-expect-error and so is this
event.build({ type: 'deleted', data: { a: 1 } });

declare const either: Factory<{ at: { a: number } | { b: number } | null }>;
// @ts-expect-error members with nothing in common take no other value
either.build({ at: 'text' });
// @ts-expect-error nor another key
either.build({ at: { c: 1 } });

// An Input can be spread, and taken apart with a rest.
interface Place {
  city: string;
  zip?: string;
}
export const withZip = (place: Input<Place>) => createBuilder<Place>({ ...place, zip: '1' });
export const copied = ({ ...rest }: Input<Place>) => createBuilder<Place>(rest);

// It can be a field of an inferred base, too.
export const visit = (place: Input<Place>) =>
  createBuilder({ place }).with.place({ city: 'Oslo' }).build().place;
expectTypeOf(visit).returns.not.toBeAny();
