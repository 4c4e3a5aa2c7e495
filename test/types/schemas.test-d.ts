import type { StandardSchemaV1 } from '@standard-schema/spec';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { createBuilder, sequence } from 'deepwith';
import { cloneStrategies } from 'deepwith/clone';
import { fake } from 'deepwith/faker';
import { fromOpenApi, fromSchema, invalidVariants } from 'deepwith/schema';
import { expectTypeOf } from 'expect-type';
import * as v from 'valibot';
import * as z from 'zod';
import * as mini from 'zod/mini';

const config = createBuilder({ port: '1' }, { clone: cloneStrategies.json });

// parse gives the output type, and setters keep the input type.
declare const anyStandard: StandardSchemaV1<{ port: string }, { port: number }>;
export const parsed = config.parse(anyStandard);
expectTypeOf(parsed.with.port('2').build()).toEqualTypeOf<{ port: number }>();
expectTypeOf(config.parse(z.object({ port: z.coerce.number() })).build()).toEqualTypeOf<{ port: number }>();
expectTypeOf(
  config.parse(v.object({ port: v.pipe(v.string(), v.transform(Number)) })).build(),
).toEqualTypeOf<{ port: number }>();
expectTypeOf(config.parse(type({ port: 'string.numeric.parse' })).build()).toEqualTypeOf<{ port: number }>(); // (needs strict)
expectTypeOf(config.parse(({ port }) => Number(port)).build()).toEqualTypeOf<number>();
expectTypeOf(config.validate(anyStandard).build()).toEqualTypeOf<{ port: string }>();
// @ts-expect-error the output type in a setter
parsed.with.port(2);
// @ts-expect-error no schema
config.validate({ type: 'object' });

const User = z.object({ id: z.int(), address: z.object({ city: z.string() }).optional() });
export const user = fromSchema(User, { id: sequence() });
expectTypeOf(user.with.address.city('Oslo').build()).toEqualTypeOf<z.input<typeof User>>();
expectTypeOf(fromSchema(type({ n: 'number' })).build()).toEqualTypeOf<{ n: number }>(); // (needs strict)
expectTypeOf(fromSchema(toStandardJsonSchema(v.object({ n: v.number() }))).build()).toEqualTypeOf<{
  n: number;
}>();
expectTypeOf(fromSchema<{ n: number }>({ type: 'object' }, { n: 1 }).build()).toEqualTypeOf<{ n: number }>();
expectTypeOf(invalidVariants(user, User)[0]!.path).toEqualTypeOf<string>();
// @ts-expect-error a wrong default
fromSchema(User, { id: 'a' });
// @ts-expect-error Valibot needs its converter
fromSchema(v.object({}));

expectTypeOf(fromSchema(mini.object({ n: mini.number() }), {}, { realistic: true }).build()).toEqualTypeOf<{
  n: number;
}>();
export const pet = fromOpenApi<{ id: number }>(
  {},
  'Pet',
  { id: sequence() },
  { optionals: true, name: 'pet' },
);
expectTypeOf(invalidVariants(pet)[0]!.path).toEqualTypeOf<string>();
// @ts-expect-error a wrong default
fromOpenApi<{ id: number }>({}, 'Pet', { id: 'a' });

export const person = createBuilder({ name: fake((faker) => faker.person.fullName(), { locale: 'de' }) });
expectTypeOf(person.build()).toEqualTypeOf<{ name: string }>();
// @ts-expect-error no such locale
fake(() => 1, { locale: 'xx' });
