import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { needProgram } from '../support/programs.js';
import { build, PNG } from './build.js';

const DECK = `= Deck
:icons: font
:stem:

== First

[.incremental]
* one
* two

<<deep,Jump>>

== Second

image::a.png[]

[#deep]
=== Inside

stem:[x]
`;

test('steps forward in a browser, with no network and no other file', async (context) => {
  const executablePath = needProgram(context, 'chromium');
  const { path } = await build('slides', { 'docs/m.adoc': DECK, 'docs/a.png': PNG });
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  const troubles: string[] = [];
  page.on('request', (request) => request.isNavigationRequest() || troubles.push(request.url()));
  page.on('pageerror', ({ message }) => troubles.push(message));
  await page.goto(pathToFileURL(path).href);
  await page.waitForSelector('.reveal.ready');

  const state = async () =>
    `${await page.locator('.present :is(h1, h2)').textContent()} ${await page.locator('.present .visible').count()}`;
  const seen = [await state()];
  for (let step = 0; step < 5; step++) {
    await page.keyboard.press('ArrowRight');
    seen.push(await state());
  }
  expect(seen).toEqual(['Deck 0', 'First 0', 'First 1', 'First 2', 'Second 0', 'Second 0']);
  expect(await page.locator('img').evaluate((image: any) => image.naturalWidth)).toBe(160);

  await page.keyboard.press('ArrowLeft');
  await page.getByRole('link', { name: 'Jump' }).click();
  await expect.poll(state, { timeout: 30_000 }).toBe('Second 0');
  expect(troubles).toEqual([]);
});

test.for([
  ['* a\n* b', 0],
  [':incremental:\n\n* a\n* b\n\n:!incremental:\n\n. c', 2],
  [':incremental:\n\n[.nonincremental]\n* a', 0],
  ['[%incremental]\n. a\n. b', 2],
  ['[incremental]\n* a', 1],
  ['[%step]\nA paragraph.', 1],
  ['[.incremental]\n== Lists\n\n* a\n\nText.\n\n. b', 2],
] as const)('counts the steps of %j', async ([body, steps]) => {
  const { text } = await build('slides', `= T\n\n== S\n\n${body}\n`);
  expect(text.match(/<\w+ class="[^"]*\bfragment"/g) ?? []).toHaveLength(steps);
});
