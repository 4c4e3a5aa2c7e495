// This is not meant to compile: each line that ends in the word has to get an error of its own.
import { createBuilder, derive, listOf, sequence, type Factory } from 'deepwith';

interface User {
  id: number;
  name: string;
  role: 'admin' | 'member';
  address: { city: string; zip: string };
  tags: { n: number }[];
  boss?: { id: number; name: string } | null;
}
declare const address: Factory<User['address']>;

createBuilder<User>({
  id: sequence(),
  name: 1, // wrong
  role: 'owner', // wrong
  address: {
    city: 5, // wrong
    zip: derive((user) => user.name),
  },
  tags: [
    { n: sequence() },
    { n: 'two' }, // wrong
  ],
  boss: {
    id: sequence(),
    name: null, // wrong
  },
});

createBuilder<User>(({ sequence: n }) => ({
  id: sequence(String), // wrong
  name: n, // wrong
  role: 'admin',
  address,
  tags: listOf({ n: 1 }, 2),
  boss: {
    id: 'one', // wrong
    name: derive((user) => user.name),
  },
}));
