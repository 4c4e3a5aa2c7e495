// Answers mocked API calls with fixtures from the API's own OpenAPI document.
// The types come from: npx openapi-typescript examples/pets/openapi.json -o examples/pets/api.d.ts
import { fromOpenApi } from 'deepwith/schema';
import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import type { operations } from './pets/api.js';

type Json<Body extends { content: { 'application/json': unknown } }> = Body['content']['application/json'];
type Pets = Json<operations['listPets']['responses'][200]>;
type NewPet = Omit<Json<operations['addPet']['requestBody']>, 'id'>;
type Refusal = Json<operations['addPet']['responses']['4XX']>;

const document = JSON.parse(readFileSync(new URL('pets/openapi.json', import.meta.url), 'utf8'));
const pets = fromOpenApi<Pets>(document, 'GET /pets');
const newPet = fromOpenApi<NewPet>(document, 'addPet request');
const refusal = fromOpenApi<Refusal>(document, 'addPet 422');

// The code under test.
async function listPets(): Promise<string[]> {
  const all: Pets = await (await fetch('https://pets.example.com/pets')).json();
  return all.map(
    ({ id, name, owner }) => `${id}. ${name}, ${owner ? `with ${owner.name}` : 'looking for a home'}`,
  );
}

async function addPet(pet: NewPet): Promise<string> {
  const response = await fetch('https://pets.example.com/pets', {
    method: 'POST',
    body: JSON.stringify(pet),
  });
  if (response.ok) return 'Added';
  const { field, message }: Refusal = await response.json();
  return `Check the ${field}: ${message}`;
}

afterEach(() => vi.unstubAllGlobals());

test('lists each pet with its owner', async () => {
  const answer = pets.with[0].owner.name('Ada').with[1].owner(null).build();
  vi.stubGlobal('fetch', async () => Response.json(answer));

  expect(await listPets()).toEqual(['1. Tiger, with Ada', '2. Tiger, looking for a home']);
});

test('shows why a pet was refused', async () => {
  vi.stubGlobal('fetch', async () =>
    Response.json(refusal.build({ message: 'it is taken' }), { status: 422 }),
  );
  const pet = newPet.build();

  expect(pet).not.toHaveProperty('id');
  expect(await addPet(pet)).toBe('Check the name: it is taken');
});
