// Changes an id in a sample that is already made.
import type { Fields, Key } from '../../paths.js';
import { holds } from '../read/holds.js';
import { issuePaths, type Model } from '../read/read-schema.js';
import { withValueAt } from '../trees.js';
import type { Request } from './redraw.js';
import type { Sample } from './spot.js';

/** One field of a sample. The sample of a whole text has no holder. */
export interface IdField {
  readonly sample: Sample;
  readonly path: readonly Key[];
  readonly holder: Sample | undefined;
}

export class IdSetter {
  constructor(
    private readonly root: Sample,
    private readonly model: Model,
    private readonly request: Pick<Request, 'whole' | 'path'>,
  ) {}

  /** Whether the field's own part of the schema takes a value. */
  allows({ sample }: IdField, id: unknown): boolean {
    return holds(sample.branch, id, this.model.ruled.definitions);
  }

  /** Sets the field, unless the schema then has more against the whole. Says whether it did. */
  trySet(field: IdField, id: unknown): boolean {
    const old = field.sample.value;
    const faultsBefore = this.countFaults();
    put(field, id);
    const fits = this.countFaults() <= faultsBefore;
    if (!fits) put(field, old);
    return fits;
  }

  private countFaults(): number {
    const { model, request, root } = this;
    try {
      const paths = issuePaths(model, withValueAt(request.whole, request.path, root.value));
      if (Array.isArray(paths)) return paths.length;
      // An async schema has its say when the build is checked.
      paths.catch(() => {});
      return 0;
    } catch {
      // A refinement may throw on a value that a default replaces.
      return 0;
    }
  }
}

function put({ sample, path, holder }: IdField, value: unknown): void {
  Object.assign(sample, { value });
  if (holder) (holder.value as Fields)[path.at(-1)!] = value;
}
