// One schema gives the valid fixture for a form, and a broken one for each of its rules.
import { fromSchema, invalidVariants } from 'deepwith/schema';
import { expect, test } from 'vitest';
import * as z from 'zod';

const SignUp = z.object({
  email: z.email(),
  password: z.string().min(12),
  age: z.int().min(18).max(120),
  address: z.object({
    street: z.string().min(1),
    zip: z.string().regex(/^\d{4}$/),
    country: z.enum(['NO', 'DK']),
  }),
  accounts: z
    .array(
      z.discriminatedUnion('kind', [
        z.object({ kind: z.literal('card'), number: z.string().regex(/^\d{16}$/) }),
        z.object({ kind: z.literal('bank'), iban: z.string().min(15).max(34) }),
      ]),
    )
    .min(1),
});

/** The code under test: it answers with the fields to mark in red. */
function submit(form: unknown): { status: number; fields: string[] } {
  const { error } = SignUp.safeParse(form);
  return { status: error ? 422 : 201, fields: error?.issues.map(({ path }) => z.core.toDotPath(path)) ?? [] };
}

const signUp = fromSchema(SignUp, { address: { country: 'NO' } });

test('accepts a valid form', () => {
  expect(submit(signUp().with.accounts[1].iban('NO9386011117947').build())).toEqual({
    status: 201,
    fields: [],
  });
});

test.each(invalidVariants(signUp, SignUp))(
  'refuses a form whose $path breaks its $rule rule',
  ({ path, value }) => {
    expect(submit(value)).toEqual({ status: 422, fields: [path] });
  },
);
