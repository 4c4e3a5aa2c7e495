// Users, orders and lines in tables in memory.
import { belongsTo, createBuilder, derive, listOf, sequence } from 'deepwith';
import { database } from './database.js';

export const link = (saved) => ({ orderId: saved.id });

export function shop() {
  const { save, rows, log } = database();
  const user = createBuilder({ n: sequence() }).onCreate(save('user'));
  const bare = createBuilder({ n: sequence(), buyerId: belongsTo(user) }).onCreate(save('order'));
  const line = createBuilder({
    orderId: belongsTo(bare),
    qty: 1,
    total: derive(({ qty }) => qty * 10),
  }).onCreate(save('line'));
  const order = bare.hasMany('lines', listOf(line, 2), link);
  const summed = order.with
    .sum(derive(({ lines }) => lines.reduce((sum, { total }) => sum + total, 0)))
    .toFactory();
  return { save, rows, log, user, bare, line, order, summed };
}
