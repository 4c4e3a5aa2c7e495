// Runs the manual's two set-up files, as they stand there, in real Vitest and Jest runs over several files.
import { PGlite } from '@electric-sql/pglite';
import { transformSync } from 'esbuild';
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { root, scratch } from '../support/compilers.js';

const recipeIn = (page) => /^```js\n([^]*?)^```/m.exec(readFileSync(join(root, 'docs', page), 'utf8'))[1];

const RUNNERS = {
  Vitest: {
    convert: (code) => code,
    config: {
      'vitest.config.js': "export default { test: { globals: true, setupFiles: ['./set-up.js'] } };",
    },
    args: ['vitest/vitest.mjs', 'run'],
    worker: 'VITEST_POOL_ID',
    update: '--update',
  },
  Jest: {
    convert: (code) => transformSync(code, { format: 'cjs' }).code,
    config: {
      'package.json': JSON.stringify({
        jest: {
          transform: {},
          setupFilesAfterEnv: ['./set-up.js'],
          moduleNameMapper: { '^deepwith$': join(root, 'dist/index.cjs') },
        },
      }),
    },
    args: ['jest/bin/jest.js', '--ci=false'],
    worker: 'JEST_WORKER_ID',
    update: '--updateSnapshot',
  },
};

// One database for all the processes, as a server on this machine.
const db = new PGlite();
const server = createServer(async (request, response) => {
  const answer = await db.query(await text(request)).catch(({ message }) => ({ error: message }));
  response.end(JSON.stringify(answer));
});
beforeAll(() => new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve)));
afterAll(() => (server.close(), db.close()));

describe.each(Object.entries(RUNNERS))(
  '%s',
  (name, { convert, config, args: [bin, ...args], worker, update }) => {
    function project(files: Record<string, string>) {
      const folder = scratch(`set-up-${name}`, config);
      const write = (file, code) => writeFileSync(join(folder, file), convert(code));
      for (const [file, code] of Object.entries(files)) write(file, code);
      const run = (...more) =>
        new Promise<{ passed: boolean; output: string }>((resolve) => {
          const command = [join(root, 'node_modules', bin), ...args, '--maxWorkers=2', ...more];
          execFile(
            process.execPath,
            command,
            { cwd: folder, env: { PATH: process.env.PATH } },
            (error, stdout, stderr) => resolve({ passed: !error, output: stdout + stderr }),
          );
        });
      return { write, run };
    }

    test('files that share a database keep apart, which worker ids cannot do', async () => {
      const file = `
      import { createBuilder, random, sequence } from 'deepwith';
      import { query } from './db.js';
      const user = createBuilder({ email: sequence((n) => 'u' + n), token: random.uuid() }, { name: 'user' })
        .onCreate(({ email, token }) => query("INSERT INTO users VALUES ('" + email + "', '" + token + "')"));
      for (const title of ['one', 'two']) test(title, () => user.createList(2));`;
      const { write, run } = project({
        ...Object.fromEntries([1, 2, 3, 4].map((n) => [`${n}.test.js`, file])),
        'set-up.js': recipeIn('databases.md'),
        'db.js': `export async function query(body) {
        const answer = await (await fetch('http://127.0.0.1:${(server.address() as any).port}', { method: 'POST', body })).json();
        if (answer.error) throw new Error(answer.error);
        return answer.rows;
      }`,
      });
      await db.exec(`DROP SCHEMA public CASCADE; CREATE SCHEMA public; CREATE SEQUENCE fixture_blocks;
      CREATE TABLE users (email text UNIQUE, token text UNIQUE)`);
      expect(await run()).toMatchObject({ passed: true });
      expect((await db.query('SELECT * FROM users')).rows).toHaveLength(16);

      write(
        'set-up.js',
        `import { resetBuilders } from 'deepwith'; resetBuilders({ start: process.env.${worker} * 1_000_000 });`,
      );
      expect(await run()).toMatchObject({ passed: false, output: expect.stringContaining('duplicate key') });
    });

    test('snapshots hold when a test runs alone and another factory is defined, given a name and the reset', async () => {
      const factories = (before, options) => `
      import { createBuilder, random, sequence } from 'deepwith';
      ${before}
      export const user = createBuilder({ id: sequence(), token: random.uuid() }, ${options});`;
      const file = `import { user } from './factories.js';
      for (const title of ['first', 'second']) test(title, () => expect(user.build()).toMatchSnapshot());`;
      const recipe = recipeIn('random-values.md');
      const { write, run } = project({ 'a.test.js': file, 'b.test.js': file });
      const holds = async (setUp, options) => {
        write('set-up.js', setUp);
        write('factories.js', factories('', options));
        expect(await run(update)).toMatchObject({ passed: true });
        write('factories.js', factories('createBuilder({});', options));
        return (await run('-t', 'second')).passed;
      };
      const named = "{ name: 'user' }";
      expect([await holds(recipe, named), await holds('', named), await holds(recipe, '{}')]).toEqual([
        true,
        false,
        false,
      ]);
    });
  },
);
