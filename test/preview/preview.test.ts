import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { type PreviewOptions, runPreview } from '../../src/preview/preview.js';
import { openWorkspace } from '../../src/project/workspace.js';
import { eventually, openPage } from '../formats/chunked/open-page.js';
import {
  CONFIG,
  createRepository,
  GALLEY,
  type TestRepository,
  temporaryFolder,
} from '../support/repository.js';

async function startPreview(
  { root }: TestRepository,
  options: Partial<PreviewOptions> = {},
): Promise<string> {
  const stop = new AbortController();
  const workspace = await openWorkspace({ cache: false }, root);
  return new Promise((onListening, reject) => {
    const settings = { cache: false, cwd: root, port: 0, signal: stop.signal, onListening, ...options };
    const running = runPreview(workspace, settings).catch(reject);
    onTestFinished(() => {
      stop.abort();
      return running;
    });
  });
}

/** Unlike `fetch`, this sends the path and the headers as they are written. */
async function ask(url: string, path: string, options = {}) {
  const [response] = (await once(request(url, { path, ...options }).end(), 'response')) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const pageAt = async (url: string) => (await fetch(url)).text();
const paragraphs = (from: number, to: number) =>
  Array.from({ length: to - from }, (_, index) => `Paragraph ${from + index}.\n\n`).join('');

test("reloads at each edit, keeps the reader's place, and shows findings", async (context) => {
  const chapter = (title: string, start = '') =>
    `== ${title}\n\n${start}${paragraphs(0, 80)}----\ninclude::lib.c[]\n----\n`;
  const repository = createRepository({
    [CONFIG]: 'manuals: [{ source: m.adoc, formats: [pdf, chunked] }]',
    '.editorconfig': '[*.c]\ntrim_trailing_whitespace = true\n',
    'm.adoc': '= M\n\ninclude::one.adoc[]\n\n== Last\n',
    'one.adoc': chapter('Lamps'),
    'lib.c': 'int first;\n',
  });
  const { page } = await openPage(context, await startPreview(repository));
  await page.click('[rel=next]');
  const reading = page.getByText('Paragraph 40.');
  await reading.evaluate((element) => element.scrollIntoView({ block: 'center' }));
  const { y } = (await reading.boundingBox())!;
  const isInPlace = () =>
    eventually(async () => Math.abs(((await reading.boundingBox())?.y ?? 0) - y)).toBeLessThan(2);
  const findings = page.locator('#galley-findings');

  repository.write({ 'one.adoc': chapter('Lamps', `${paragraphs(100, 130)}See <<gone>>.\n\n`) });
  await page.getByText('Paragraph 129.').waitFor();
  await isInPlace();
  expect(await findings.innerText()).toMatch(/1 error.*one\.adoc:63:5 · xref-unresolved.*See <<gone>>\./s);

  // A new title gives the page a new address.
  repository.write({ 'one.adoc': chapter('Lanterns') });
  await page.waitForURL(/lanterns\.html$/);
  await isInPlace();
  expect(await findings.count()).toBe(0);

  // Only the full check finds this fault.
  repository.write({ 'lib.c': 'int second; \n' });
  await findings.getByText('lib.c:1:12 · trailing-whitespace').waitFor();
  await page.locator('#content pre', { hasText: 'int second;' }).waitFor();

  repository.write({ [CONFIG]: 'manuals: [' });
  await findings.getByText('The manual cannot be read').waitFor();
  expect(await findings.innerText()).toContain(`${CONFIG}:1:`);
  await isInPlace();
  repository.write({ [CONFIG]: null });
  await page.waitForURL(/\/m\.html$/);
  expect(repository.git('status', '--porcelain', '--ignored')).toBe(` D ${CONFIG}\n M lib.c\n M one.adoc`);
});

test('serves only the snapshot, only to be read, and only under its own name', async () => {
  const outside = temporaryFolder();
  writeFileSync(join(outside, 'secret.txt'), 'SECRET');
  const repository = createRepository({
    '.gitignore': '*.env\n',
    'local.env': '= SECRET\n\n<<SECRET>>\n',
    'a.adoc': '= A\n\nlink:café.html[] xref:b.adoc[]\n',
    'b.adoc': '= B\n',
    'café.html': '<p>Mine</p>',
  });
  symlinkSync(join(outside, 'secret.txt'), repository.path('link.txt'));
  symlinkSync(outside, repository.path('folder'));
  symlinkSync('local.env', repository.path('ignored.txt'));
  symlinkSync('.git/config', repository.path('git.txt'));
  const url = await startPreview(repository);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await pageAt(url)).match(/(?<=href=")[^"]*/g)).toEqual(['/a.html', '/b.html']);
  expect(await pageAt(`${url}b.html`)).toContain('<h1>B</h1>');
  expect(await ask(url, '/caf%C3%A9.html')).toMatchObject({
    body: '<p>Mine</p>',
    headers: { 'content-security-policy': 'sandbox' },
  });

  const up = `${outside.split(/[\\/]/).at(-1)}/secret.txt`;
  const paths = [
    'local.env',
    'link.txt',
    'folder/secret.txt',
    'ignored.txt',
    'git.txt',
    '.git/config',
    '.GIT/config',
  ];
  for (const path of [
    ...paths,
    `../${up}`,
    `%2e%2e%2f${up}`,
    `..%5c${up}`,
    join(outside, 'secret.txt'),
    '%00',
    '%ff%',
  ])
    expect([path, (await ask(url, `/${path}`)).status]).toEqual([path, 404]);
  let events = '';
  for await (const chunk of (await fetch(`${url}.galley/events?manual=local.env`)).body!) {
    events += Buffer.from(chunk);
    if (events.includes('data:')) break;
  }
  expect(events).toContain('"panel":""');

  const statusWith = async (options: object) => (await ask(url, '/a.html', options)).status;
  for (const host of ['evil.example', 'localhost.evil.example', '127.0.0.1.evil.example:80'])
    expect(await statusWith({ headers: { host } })).toBe(403);
  expect(await statusWith({ headers: { host: 'localhost:8080' } })).toBe(200);
  expect(await statusWith({ headers: { 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'no-cors' } })).toBe(
    403,
  );
  expect(await statusWith({ method: 'POST' })).toBe(405);

  const port = Number(new URL(url).port);
  await expect(startPreview(repository, { port })).rejects.toThrow(`Port ${port} is in use.`);
});

test('marks what has changed since the base', async () => {
  const repository = createRepository({
    [CONFIG]: 'manuals: [{ source: m.adoc, formats: [chunked] }]',
    'm.adoc': '= M\n\n== A\n\nThe lamp is red today.\n',
  });
  repository.write({ 'm.adoc': '= M\n\n== A\n\nThe lamp is green today.\n' });
  const page = await pageAt(await startPreview(repository, { base: 'main' }));
  expect(page).toContain('<del class="galley">red</del><ins class="galley">green</ins>');
  expect(page).toContain('Compared with main · 1 change');
  await expect(startPreview(repository, { base: 'gone' })).rejects.toThrow('Unknown revision "gone"');
});

test("lists Antora's pages, and leads from one to another", async () => {
  const url = await startPreview(
    createRepository({
      'antora.yml': 'name: lamps\nversion: ~\n',
      'modules/ROOT/pages/index.adoc':
        '= Start\n\nxref:care:oil.adoc#fill[Oil] xref:other::a.adoc[Elsewhere]\n',
      'modules/care/pages/oil.adoc': '= Oil\n\n[#fill]\n== Fill\n\ninclude::partial$tip.adoc[]\n',
      'modules/care/partials/tip.adoc': 'Pour slowly.\n',
    }),
  );
  const start = `${url}modules/ROOT/pages/index.html`;
  expect(await pageAt(url)).toContain(`href="${new URL(start).pathname}"`);
  const [, link] = /<a href="([^"]*#fill)">Oil<\/a> <a>Elsewhere/.exec(await pageAt(start))!;
  expect(await pageAt(new URL(link!, start).href)).toContain('Pour slowly.');
});

test('starts on a manual that cannot be read, and follows files wherever they come and go', async () => {
  const repository = createRepository({
    [CONFIG]: 'manuals: [',
    '.gitignore': 'made/\n',
    'm.adoc': '= M\n\ninclude::made/deep/a.txt[]\n\ninclude::parts/b.txt[]\n',
    'parts/b.txt': 'Original\n',
  });
  const url = await startPreview(repository, { manual: 'm.adoc' });
  const shows = (words: string) => eventually(() => pageAt(url)).toContain(words);
  await shows('The manual cannot be read');
  repository.write({ [CONFIG]: null });
  await shows('Original');
  for (const word of ['Generated', 'Regenerated']) {
    repository.write({ 'made/deep/a.txt': `${word}\n` });
    await shows(word);
  }

  // As a checkout replaces a folder, and then as an editor saves a file.
  rmSync(repository.path('parts'), { recursive: true });
  mkdirSync(repository.path('parts'));
  await shows('include-missing');
  repository.write({ 'parts/b.txt~': 'Saved\n' });
  renameSync(repository.path('parts/b.txt~'), repository.path('parts/b.txt'));
  await shows('Saved');

  repository.write({ 'm.adoc': null });
  await shows('There is no manual m.adoc.');
  expect(await pageAt(url)).toContain('Saved');
});

test('the command prints its address, ends at Ctrl-C, and refuses a manual that does not exist', async () => {
  const repository = createRepository({ 'docs/manual.adoc': '= M\n\n{edition}\n\n== A\n' });
  expect(repository.galley('preview', '--port', '0', 'docs/manul.adoc')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "docs/manual.adoc"?'),
  });
  const args = ['preview', 'manual.adoc', '--port', '0', '--format', 'chunked', '-a', 'edition=Draft'];
  const child = spawn(process.execPath, [GALLEY, ...args], { cwd: repository.path('docs') });
  onTestFinished(() => void child.kill());
  const [line] = await once(child.stdout, 'data');
  const response = await fetch(/^The preview is at (\S+)\n$/.exec(String(line))![1]!);
  expect([new URL(response.url).pathname, await response.text()]).toEqual([
    '/docs/manual.chunked/index.html',
    expect.stringContaining('<p>Draft</p>'),
  ]);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
