// Ids count up, whatever the example has. Where it has the same id twice for one thing, the build does too:
//
//   head.repo.id and base.repo.id     They end in the same two names.
//   owner_id or ownerId, and owner.id They stand in the same object.
import { formatPath, type Key } from '../../paths.js';
import { entryOf, isScalar, valueAt } from '../../values.js';
import type { IdField, IdSetter } from './id-setter.js';
import { partOf, type Sample } from './spot.js';

/** One example, at one place of it. */
interface Example {
  readonly value: unknown;
  /** The first field for each id of the whole example, by that id and the end of its path. */
  readonly firsts: Map<string, Sample>;
}

/** `given` is the document's example for `root`. It comes before those of the schema. */
export function joinEqualIds(root: IdField, setter: IdSetter, given: [unknown] | undefined): void {
  const follow = (field: IdField, leader: Sample): void => {
    const { value } = leader;
    if (field.sample.value !== value && setter.allows(field, value)) setter.trySet(field, value);
  };

  const visit = (field: IdField, around: Example | undefined): void => {
    const { sample, path } = field;
    const example = around ?? startOf(sample.example);
    const fields = (sample.parts ?? []).map(([key, part]) => ({
      sample: part,
      path: [...path, key],
      holder: sample,
    }));
    for (const inner of fields) {
      const part = example && partOf([example.value], inner.path.at(-1)!);
      visit(inner, part && { ...example, value: part[0] });
    }
    if (!example) return;

    if (path.at(-1) === 'id' && isScalar(example.value)) {
      const name = `${endOf(path)} ${JSON.stringify(example.value)}`;
      follow(
        field,
        entryOf(example.firsts, name, () => sample),
      );
    }
    for (const inner of fields) {
      const key = inner.path.at(-1)!;
      const thing = /^(.+)(_id|Id)$/.exec(String(key))?.[1] ?? '';
      const leader = fieldOf(fieldOf(sample, thing), 'id');
      const id = valueAt(example.value, [key]);
      if (leader && isScalar(id) && id === valueAt(example.value, [thing, 'id'])) follow(inner, leader);
    }
  };
  visit(root, startOf(given));
}

function startOf(example: [unknown] | undefined): Example | undefined {
  return example && { value: example[0], firsts: new Map() };
}

/** The last two names of a path. The positions between them stay, so that the items of one list keep apart. */
function endOf(path: readonly Key[]): string {
  const names = [...path.keys()].filter((at) => typeof path[at] !== 'number');
  return formatPath(path.slice(names.at(-2) ?? 0));
}

function fieldOf(sample: Sample | undefined, name: string): Sample | undefined {
  return sample?.parts?.find(([key]) => key === name)?.[1];
}
