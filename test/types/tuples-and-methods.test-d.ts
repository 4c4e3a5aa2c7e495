import { append, createBuilder, patch, sequence, type Factory } from 'deepwith';

declare const job: Factory<{
  cmd: [string, ...number[]];
  opt: readonly [string, boolean?, ...number[]];
  end: [string, ...number[], boolean];
}>;
job.with.cmd[0]('s')
  .with.cmd[1](1)
  .with.cmd[99](sequence())
  .with.opt[1](true)
  .with.opt[2](1)
  .with.end[1](true)
  .with.end[1](1);
job.with
  .cmd(['s', 1, sequence()])
  .with.cmd(append(1, sequence()))
  .patch({ cmd: ['s'], opt: ['s', true, sequence()], end: ['s', sequence(), true] })
  .patch({ cmd: append(1), opt: [sequence(String)] });
// @ts-expect-error the rest takes numbers
job.with.cmd[1]('s');
// @ts-expect-error so it does after an optional position
job.with.opt[2](true);
// @ts-expect-error the first position is behind
job.with.end[1]('s');
// @ts-expect-error nor in a whole tuple
job.with.cmd(['s', 's']);
// @ts-expect-error nor in a patch
job.build({ cmd: ['s', 's'] });
// @ts-expect-error nor at the end
job.with.cmd(append('s'));
// @ts-expect-error nor at the end, in a patch
job.build({ cmd: append('s') });
// @ts-expect-error the first position is required
job.build({ cmd: [] });

type Expr = [string, ...Expr[]];
createBuilder<{ e: Expr }>({ e: ['a', ['b', [sequence(String)]]] })
  .with.e[1][0]('c')
  .build({ e: ['x', ['y']] });

declare class Money {
  amount: number;
  currency: string;
  valueOf(): string;
}
declare class Id {
  hex: string;
  toString(): string;
  valueOf(): string;
}
declare const price: Factory<{ money: Money; id: Id; n: { a: 1; b: 2; valueOf(): number } }>;
price.build({ money: { amount: 5 }, n: { a: 1 } });
price.with
  .money(patch({ amount: 5 }))
  .patch({ money: patch({ amount: 5 }) })
  .patch({ money: new Money() })
  .patch({ money: { valueOf: () => 'a' } });
declare const money: Factory<Money>;
money.build({ amount: 1 });
// @ts-expect-error a text has valueOf, and is still no Id
price.build({ id: 'abc' });
// @ts-expect-error nor is a number such an object
price.build({ n: 5 });
// @ts-expect-error the other fields keep their types
price.build({ money: { amount: 'a' } });
// @ts-expect-error and their names
price.build({ money: { amont: 1 } });
// @ts-expect-error also beside a right one
price.build({ money: { amont: 1, amount: 2 } });
