import { expect, test } from 'vitest';
import { planBuild } from '../../src/build/plan-build.js';
import { NO_CACHE } from '../../src/cache/cache.js';
import { openProject } from '../../src/project/project.js';
import { buildOf, checkOf, projectOf } from '../support/engine.js';
import { CONFIG, createRepository, type TestRepository } from '../support/repository.js';
import { diagramsIn, memoryCache, textsIn } from './support.js';

const SCRIPT = `const fs = require('fs');
const source = fs.readFileSync(0, 'utf8').trim();
fs.appendFileSync('runs.log', '.');
if (source === 'endless') process.stdout.write('x'.repeat(9e6));
if (source === 'wrong') { console.error('no such note'); process.exit(1); }
console.log('<svg viewBox="0 0 40 20" onload="run()"><script>run()</script><text y="15">' + source + '</text></svg>');
`;

function repositoryWith(body: string, config = {}) {
  return createRepository({
    [CONFIG]: JSON.stringify({ filters: { music: [process.execPath, 'draw.cjs'] }, ...config }),
    '.gitignore': 'runs.log\n',
    'draw.cjs': SCRIPT,
    'm.adoc': `= T\n\n[music]\n----\n${body}\n----\n`,
  }).write({ 'runs.log': '' });
}

async function buildAndRun(repository: TestRepository, cache = NO_CACHE) {
  const { snapshot, config } = await projectOf(repository);
  const plan = await planBuild(
    await openProject(snapshot, config, { cache, commandFolder: repository.root }),
    {},
  );
  return { html: String(plan.files[0].bytes), findings: plan.findings };
}

const countRuns = (repository: TestRepository) => repository.read('runs.log').length;

test('a filter runs only with --run, and its SVG is cleaned', { tags: ['slow'] }, async () => {
  const repository = repositoryWith('do re mi');
  expect((await checkOf(repository)).messages).toEqual([
    expect.stringMatching(/its filter was not run. Build with --run/),
  ]);
  expect(String((await buildOf(repository)).bytes['m.html'])).toContain('<pre>do re mi</pre>');
  expect(countRuns(repository)).toBe(0);

  expect(repository.run(['build', '--run']).status).toBe(0);
  const [svg] = diagramsIn(String(repository.read('m.html')));
  expect(textsIn(svg)).toEqual(['do re mi']);
  expect(svg).not.toContain('run()');
});

test('a filter runs again only for a new source or a new script', { tags: ['slow'] }, async () => {
  const [repository, cache] = [repositoryWith('do'), memoryCache()];
  await buildAndRun(repository, cache);
  await buildAndRun(repository.write({ 'm.adoc': '= Other\n\n[music]\n----\ndo\n----\n' }), cache);
  expect(countRuns(repository)).toBe(1);
  await buildAndRun(repository.write({ 'draw.cjs': `${SCRIPT}\n` }), cache);
  expect(countRuns(repository)).toBe(2);
});

test('a filter that fails is quoted, and one that is missing stops the build', {
  tags: ['slow'],
}, async () => {
  const { findings, html } = await buildAndRun(repositoryWith('wrong'));
  expect(findings).toMatchObject([
    { rule: 'diagram-invalid', line: 3, message: expect.stringContaining('no such note') },
  ]);
  expect(html).toContain('<pre>wrong</pre>');
  expect((await buildAndRun(repositoryWith('endless'))).findings).toMatchObject([{ rule: 'limit-exceeded' }]);
  await expect(
    buildAndRun(repositoryWith('do', { filters: { music: ['no-such-program'] } })),
  ).rejects.toThrow(/"no-such-program" was not found/);
});

test('a committed manual keeps its pictures where the filter is not run', { tags: ['slow'] }, async () => {
  const repository = repositoryWith('do', { manuals: [{ source: 'm.adoc', commit: true }] });
  const { html } = await buildAndRun(repository);
  repository.write({ 'm.html': html }).git('add', 'm.html');
  expect((await checkOf(repository)).brief).toEqual(['m.adoc:3:1 format-unsupported']);
  repository.run(['build']);
  expect(String(repository.read('m.html'))).toBe(html);
});
