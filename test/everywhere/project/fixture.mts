import { createBuilder } from 'deepwith';

export default createBuilder<{ at: Date }>({ at: new Date(0) });
