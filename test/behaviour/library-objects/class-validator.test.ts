import { IsEmail, Min, validate, ValidateNested, validateSync } from 'class-validator';
import { createBuilder, invalid } from 'deepwith';
import { expect, test } from 'vitest';
import { expectError, expectRejection } from '../../support/errors.js';

class Line {
  qty = 1;
}
class Order {
  email = 'ada@example.com';
  lines = [new Line(), new Line()];
}
Min(1)(Line.prototype, 'qty');
IsEmail()(Order.prototype, 'email');
ValidateNested({ each: true })(Order.prototype, 'lines');

const order = createBuilder(new Order()).validate(validateSync);

test('a valid value passes, and so does one that is meant to be wrong', () => {
  expect(order.build()).toStrictEqual(new Order());
  expect(order.with.email(invalid(5)).build().email).toBe(5);
});

test('each error is named by its path, at any depth', () => {
  expectError(() => order.build({ email: 'ada' }), 'VALIDATION_FAILED', 'email', 'email must be an email');
  const both = order.with.email('ada').with.lines[1].qty(0);
  expectError(() => both.build(), 'VALIDATION_FAILED', 'email', 'lines[1].qty: qty must not be less than 1');
});

test('the async form fails create()', async () => {
  const saved = createBuilder(new Order())
    .validate(validate)
    .onCreate((row) => row);
  await expectRejection(saved.with.lines[0].qty(0).create(), 'VALIDATION_FAILED', 'lines[0].qty');
});

test('a key that no rule knows, and an object of no class, fail as the library says', () => {
  const closed = createBuilder<any>(new Order()).validate((value) =>
    validateSync(value, { whitelist: true, forbidNonWhitelisted: true }),
  );
  expectError(() => closed.build({ note: 1 }), 'VALIDATION_FAILED', 'note', 'should not exist');
  expectError(
    () => createBuilder({}).validate(validateSync).build(),
    'VALIDATION_FAILED',
    '',
    'unknown value',
  );
});

test('any other list is ignored, and so is a fixture of such errors that the check hands back', () => {
  for (const result of [
    ['too short'],
    [{ property: 'a', constraints: { min: 1 } }],
    [{ property: 'a', children: [] }],
    [{ message: 'no' }],
  ])
    expect(
      createBuilder({ a: 1 })
        .validate(() => result)
        .build(),
    ).toEqual({ a: 1 });
  const errors = [{ property: 'a', constraints: { min: 'too small' }, children: [] }];
  expect(
    createBuilder(errors)
      .validate((value) => value)
      .build(),
  ).toEqual(errors);
});
