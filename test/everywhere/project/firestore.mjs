// Firestore refuses a copy of a reference. Nothing here is committed, so neither SDK opens a connection.
import { initializeApp } from '@firebase/app';
import { collection, doc, getFirestore, writeBatch } from '@firebase/firestore/lite';
import { Firestore } from '@google-cloud/firestore';
import { createBuilder } from 'deepwith';
import assert from 'node:assert/strict';
import { test } from 'node:test';

const server = new Firestore({ projectId: 'offline' });
const web = getFirestore(initializeApp({ projectId: 'offline' }));

for (const [name, reference, others, batch] of [
  [
    'server',
    server.doc('users/ada'),
    [server.collection('users'), server.collection('users').limit(1)],
    server.batch(),
  ],
  ['web', doc(web, 'users/ada'), [collection(web, 'users')], writeBatch(web)],
]) {
  test(`the references of the ${name} SDK are shared`, () => {
    const fields = { reference, others };
    for (const built of [
      createBuilder(fields).build(),
      createBuilder(() => fields).build(),
      createBuilder({}).build(fields),
    ]) {
      batch.set(built.reference, { owner: built.reference });
      assert.ok(built.reference === reference && others.every((other, at) => built.others[at] === other));
    }
  });
}
