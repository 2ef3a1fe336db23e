import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, utimesSync } from 'node:fs';
import { createServer } from 'node:http';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { needProgram } from '../support/programs.js';
import { sharedApp } from './support/fixture.js';
import { freePort } from './support/redis.js';
import { BROKEN, MANUAL, manual } from './support/sample.js';

const shared = sharedApp();
const { repository, after } = shared;

async function post(body: string | ReadableStream, secret = shared.github.webhooks.secret, event = 'ping') {
  const signature = createHmac('sha256', secret).update(String(body)).digest('hex');
  const headers = {
    'x-github-event': event,
    'x-github-delivery': '1',
    'x-hub-signature-256': `sha256=${signature}`,
  };
  const url = `${shared.app.url}/api/github/webhooks`;
  return (await fetch(url, { method: 'POST', headers, body, duplex: 'half' })).status;
}

async function previewOf(text: string) {
  const pull = await after((await repository()).openPull({ [MANUAL]: manual(text) }));
  return /http:[^\s)]+\/previews\/\w+/.exec(pull.comments[0]!.body)![0];
}

test('a webhook must be signed, be JSON, and fit the limit', async () => {
  const large = JSON.stringify({ zen: 'x'.repeat(25 * 2 ** 20) });
  expect(await post('{"zen":"é"}')).toBe(200);
  expect(await post('{}', undefined, 'an_event_of_next_year')).toBe(200);
  expect(await post('{}', 'another secret')).toBe(401);
  expect(await post('payload=%7B%7D')).toBe(400);
  expect(await post(large)).toBe(413);
  expect(await post(new Blob([large]).stream())).toBe(413);
  expect(await shared.app.metric('galley_webhooks_total{status="413"}')).toBe(2);
});

test('other addresses and methods say what to do', async () => {
  const [root, webhooks] = await Promise.all(
    ['/', '/api/github/webhooks'].map((path) => fetch(shared.app.url + path)),
  );
  expect([root!.status, await root!.text()]).toEqual([404, expect.stringContaining('/api/github/webhooks')]);
  expect([webhooks!.status, webhooks!.headers.get('allow')]).toEqual([405, 'POST']);
});

test('a preview is sandboxed, has an address of its own, and expires', async () => {
  const [address, other] = [await previewOf('Welcome to the bar.'), await previewOf('Welcome to the bar.')];
  expect(address).toMatch(/\/[0-9a-f]{40}$/);
  expect(address).not.toBe(other);
  const reply = await fetch(address, { headers: { 'accept-encoding': 'identity' } });
  expect(reply.headers.get('content-security-policy')).toMatch(/^sandbox; default-src 'none';/);
  expect(reply.headers.get('referrer-policy')).toBe('no-referrer');
  expect(await reply.text()).toContain('<del class="galley">house</del><ins class="galley">bar</ins>');

  const eightDaysAgo = new Date(Date.now() - 8 * 24 * 3600_000);
  utimesSync(shared.app.path('previews', address.slice(-40)), eightDaysAgo, eightDaysAgo);
  expect((await fetch(address)).status).toBe(404);
});

test("in Chromium a preview shows its marks, runs none of the manual's scripts, and loads nothing", async (context) => {
  const executablePath = needProgram(context, 'chromium');
  const asked: unknown[] = [];
  const port = await freePort();
  const elsewhere = createServer((request, response) => response.end(String(asked.push(request.url))));
  await once(elsewhere.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => void elsewhere.close());
  const address = await previewOf(
    `Welcome to the bar.\n\n++++\n<script>document.title = 'ran'</script>\n<img src="http://127.0.0.1:${port}/pixel">\n++++`,
  );

  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(address);
  await page.click('#galley-bar a');
  expect(page.url()).toBe(`${address}#galley-change-1`);
  expect(await page.locator('ins.galley').first().innerText()).toBe('bar');
  expect([await page.title(), await page.evaluate('origin'), asked]).toEqual(['Guide', 'null', []]);
});

test('removing the App from a repository removes its clone', async () => {
  const repo = await repository();
  await after(repo.openPull(BROKEN));
  const clone = shared.app.path('clones', `${repo.id}.git`);
  expect(existsSync(clone)).toBe(true);
  const payload = { action: 'deleted', installation: repo.installation, repositories: [repo.toJSON()] };
  await after(shared.github.webhooks.send('installation', payload));
  expect(existsSync(clone)).toBe(false);
});
