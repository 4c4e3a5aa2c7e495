// Under `declaration: true`, these compile though the core is never imported.
import { fromSchema } from 'deepwith/schema';

export const user = fromSchema<{ age: number }>({ type: 'object' });
export const adult = user.traits({ aged: (b, age: number) => b.with.age(age) })();
