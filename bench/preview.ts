import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { chromium } from 'playwright-core';
import { packagePath } from '../src/core/package.js';
import { findProgram } from '../test/support/programs.js';
import { median } from './measure.js';
import { openSubject } from './subject.js';

// npm run bench:preview -- [CLONE [MANUAL]] [--runs N]
// Times `galley preview` from the save of a chapter until Chromium has loaded the page with the new text.

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '9' } },
});
const executablePath = findProgram('chromium');
if (!executablePath) throw new Error('This benchmark needs chromium.');

/** An author's pause between two saves. The full check of the last save runs meanwhile. */
const PAUSE_MS = 2500;

const scratch = mkdtempSync(join(tmpdir(), 'galley-bench-'));
const browser = await chromium.launch({ executablePath });

async function timeEdits(root: string, source: string, chapter: string, options: string[]) {
  const command = [packagePath('dist/galley.cjs'), 'preview', source, '--port', '0', ...options];
  const preview = spawn(process.execPath, command, { cwd: root, stdio: ['ignore', 'pipe', 'ignore'] });
  const path = join(root, chapter);
  const original = readFileSync(path, 'latin1');
  const save = (text: string) => writeFileSync(path, `${original}\n\n${text}\n`, 'latin1');
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  try {
    save('Benchmark edit');
    const [line] = await once(preview.stdout, 'data');
    await page.route(
      ({ hostname }: URL) => hostname !== '127.0.0.1',
      (route) => route.abort(),
    );
    await page.goto(/http\S+/.exec(String(line))![0]);
    // In a site, the edit is on one of the later pages.
    while ((await page.getByText('Benchmark edit').count()) === 0)
      await page.goto(new URL((await page.getAttribute('[rel=next]', 'href'))!, page.url()).href);

    const times: number[] = [];
    for (let run = 0; run < Number(values.runs); run++) {
      await setTimeout(PAUSE_MS);
      const loaded = page.waitForEvent('load');
      const start = performance.now();
      save(`Benchmark edit ${run}`);
      await loaded;
      times.push((performance.now() - start) / 1000);
      await page.getByText(`Benchmark edit ${run}`).waitFor();
    }
    return times;
  } finally {
    await page.close();
    preview.kill();
    await once(preview, 'exit');
    writeFileSync(path, original, 'latin1');
  }
}

try {
  const { root, largest } = await openSubject(
    join(scratch, 'repository'),
    positionals[0],
    positionals.slice(1),
    1,
  );
  console.log(`${largest.source}, on ${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}\n`);
  console.log('| Preview | Median | Slowest |\n|---|---|---|');
  for (const options of [
    ['--format', 'chunked'],
    ['--format', 'html'],
    ['--base', 'HEAD'],
  ]) {
    const times = await timeEdits(root, largest.source, largest.chapter, options);
    console.log(
      `| \`${options.join(' ')}\` | ${median(times).toFixed(2)} s | ${Math.max(...times).toFixed(2)} s |`,
    );
  }
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true, force: true });
}
