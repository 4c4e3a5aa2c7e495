// Answers a mocked API call with fixtures from the API's own OpenAPI document.
// The types come from: npx openapi-typescript examples/pets/openapi.json -o examples/pets/api.d.ts
import { fromOpenApi } from 'deepwith/schema';
import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import type { components } from './pets/api.js';

type Pet = components['schemas']['Pet'];

const document = JSON.parse(readFileSync(new URL('pets/openapi.json', import.meta.url), 'utf8'));
const pet = fromOpenApi<Pet>(document, 'Pet');

/** The code under test. */
async function listPets(): Promise<string[]> {
  const pets: Pet[] = await (await fetch('https://pets.example.com/pets')).json();
  return pets.map(
    ({ id, name, owner }) => `${id}. ${name}, ${owner ? `with ${owner.name}` : 'looking for a home'}`,
  );
}

afterEach(() => vi.unstubAllGlobals());

test('lists each pet with its owner', async () => {
  const answer = [pet.with.owner.name('Ada').build(), pet.with.owner(null).build()];
  vi.stubGlobal('fetch', async () => Response.json(answer));

  expect(await listPets()).toEqual(['1. Tiger, with Ada', '2. Tiger, looking for a home']);
});
