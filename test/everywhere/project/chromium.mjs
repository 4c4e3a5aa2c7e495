import { buildSync } from 'esbuild';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
if (!executablePath) throw new Error('Chromium is not on the PATH. Install it, or set CHROMIUM to its file.');

const [script] = buildSync({
  entryPoints: ['plain-runner.mjs'],
  bundle: true,
  format: 'esm',
  write: false,
}).outputFiles;
const server = createServer(({ url }, response) => {
  if (url === '/checks.js')
    return response.setHeader('content-type', 'text/javascript; charset=utf-8').end(script.text);
  if (url === '/forbidden') response.setHeader('content-security-policy', "default-src 'self'");
  response.setHeader('content-type', 'text/html').end('<script type="module" src="/checks.js"></script>');
});
await new Promise((listening) => server.listen(0, '127.0.0.1', listening));

const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
try {
  for (const evaluation of ['allowed', 'forbidden']) {
    const page = await browser.newPage();
    const failed = new Promise((_, reject) => page.on('pageerror', reject));
    const passed = page.waitForEvent('console', (message) =>
      message.text().endsWith(`passed, eval ${evaluation}`),
    );
    await page.goto(`http://127.0.0.1:${server.address().port}/${evaluation}`);
    console.log((await Promise.race([passed, failed])).text());
  }
} finally {
  await browser.close();
  server.close();
}
