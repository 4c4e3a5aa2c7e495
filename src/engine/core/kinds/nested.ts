import type { Definition, Nested } from '../../../model.js';
import { mergedOver } from '../base.js';
import { finish } from '../finish.js';
import { NO_WRITES, open, store } from '../open.js';
import { LATER, Scope, type Kind, type Slot } from '../state.js';

/** A factory in a draft gets a scope of its own, and the writes that waited in its slot. */
export const nested: Kind<Nested> = {
  isChild: true,
  shows: () => true,
  open(slot, { definition, writes = NO_WRITES }) {
    const { build, strategy } = slot.scope;
    slot.child = new Scope(build, withoutRepeats(definition, slot), slot, strategy.within(slot));
    open(slot.child, writes, slot.writes);
    return LATER;
  },
  resolve: (slot) => store(slot, finish(childOf(slot))),
};

/** The scope of the factory in a slot. It has one from when it is opened, which comes before anything reads it. */
export function childOf({ child }: Slot): Scope {
  return child as Scope;
}

/** A factory that is merged with itself runs each of its hooks once. */
function withoutRepeats(definition: Definition, slot: Slot): Definition {
  for (const { definition: over } of mergedOver(slot)) {
    const afterBuild = definition.afterBuild.filter((hook) => !over.afterBuild.includes(hook));
    const steps = definition.steps.filter((step) => !over.steps.includes(step));
    definition = { ...definition, afterBuild, steps };
  }
  return definition;
}
