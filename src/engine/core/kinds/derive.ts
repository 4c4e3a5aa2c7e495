import type { Captured, Mark } from '../../../model.js';
import { captureResult, draftOfResult, expectValue } from '../draft.js';
import { exposeUpTo } from '../finish.js';
import { failAt } from '../places.js';
import type { Kind } from '../state.js';

export const derive: Kind<Mark & { kind: 'derive' }> = {
  resolve(slot, mark) {
    const { origin, scope, place, journal } = slot;
    const { build, strategy } = scope;
    if (journal?.derived.has(mark)) return draftOfResult(journal.derived.get(mark), origin);
    exposeUpTo(slot);
    const fail = failAt(scope, place);
    const compute = (): unknown => mark.compute(build.features.view(origin.scope, slot));
    const result = strategy.call(build, slot, journal ? () => journal.replay(compute) : compute);
    const kept = strategy.isFirstRun ? journal?.derived : undefined;
    const captured: Captured = captureResult(
      expectValue(result, 'The callback of derive()', fail),
      origin,
      fail,
      !kept,
    );
    kept?.set(mark, captured);
    return draftOfResult(captured, origin);
  },
};
