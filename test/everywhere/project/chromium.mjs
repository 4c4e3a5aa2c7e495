import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { bundleAll } from './bundles.mjs';

const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
if (!executablePath) throw new Error('Chromium is not on the PATH. Install it, or set CHROMIUM to its file.');

const scripts = await bundleAll();
const server = createServer(({ url }, response) => {
  const [, bundle, page] = url.split('/');
  if (page === 'checks.js')
    return response.setHeader('content-type', 'text/javascript; charset=utf-8').end(scripts[bundle]);
  if (page === 'forbidden') response.setHeader('content-security-policy', "default-src 'self'");
  response.setHeader('content-type', 'text/html').end('<script type="module" src="checks.js"></script>');
});
await new Promise((listening) => server.listen(0, '127.0.0.1', listening));

const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
try {
  const pages = [['esbuild', 'forbidden'], ...Object.keys(scripts).map((bundle) => [bundle, 'allowed'])];
  for (const [bundle, evaluation] of pages) {
    const page = await browser.newPage();
    const failed = new Promise((_, reject) => page.on('pageerror', reject));
    const passed = page.waitForEvent('console', (message) =>
      message.text().endsWith(`passed, eval ${evaluation}`),
    );
    await page.goto(`http://127.0.0.1:${server.address().port}/${bundle}/${evaluation}`);
    console.log((await Promise.race([passed, failed])).text());
  }
} finally {
  await browser.close();
  server.close();
}
