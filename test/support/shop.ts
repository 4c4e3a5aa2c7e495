// Users, orders and lines in tables in memory.
import { belongsTo, listOf, sequence } from 'deepwith';
import { database, from, of } from './fixtures.js';

export const link = (saved) => ({ orderId: saved.id });

export function shop() {
  const { save, rows, log } = database();
  const user = of({ n: sequence() }).onCreate(save('user'));
  const bare = of({ n: sequence(), buyerId: belongsTo(user) }).onCreate(save('order'));
  const line = of({ orderId: belongsTo(bare), qty: 1, total: from(({ qty }) => qty * 10) }).onCreate(
    save('line'),
  );
  const order = bare.hasMany('lines', listOf(line, 2), link);
  const summed = order.with
    .sum(from(({ lines }) => lines.reduce((sum, { total }) => sum + total, 0)))
    .toFactory();
  return { save, rows, log, user, bare, line, order, summed };
}
