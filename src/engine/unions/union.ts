// `union`: the member that the writes in its slot are meant for.
import type { Mark } from '../../model.js';
import { draftOf } from '../core/draft.js';
import type { Kind } from '../core/state.js';
import { summarise } from '../core/writes/written.js';
import { unfolding } from './unfold.js';

export const union: Kind<Mark & { kind: 'union' }> = {
  open(slot, { values }) {
    const written = summarise(slot.writes);
    return draftOf(
      values[written.parts.size ? unfolding(slot, values, (members) => members.bestFor(written)) : 0],
      slot.origin,
    );
  },
};
