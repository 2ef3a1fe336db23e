import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { needProgram } from '../support/programs.js';
import { CONFIG, createRepository } from '../support/repository.js';
import { block, brief, codeIn } from './page.js';

test('a browser shows themes, marks, roles and numbers, and copies only the code', async (context) => {
  const executablePath = needProgram(context, 'chromium');
  const repository = createRepository({
    'm.adoc': [
      '= Manual\n:source-highlighter: highlight.js\n:icons: font\n',
      block(
        'alan,linenums,role=lib,start=9,highlight=10,subs=+quotes',
        '#The# lamp <1>\n  [.red]#IsA# object\n\nEnd The.',
      ),
      '<1> One\n\n[example,role=gametranscript]\n====\n&gt; _look_\n====\n',
    ].join('\n'),
  });
  expect(repository.galley('build').status).toBe(0);
  expect(repository.text('m.html')).not.toMatch(/<script|highlight\.js/);

  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  await page.goto(pathToFileURL(repository.path('m.html')).href);
  const style = (selector: string, name: string, pseudo = '') =>
    page.evaluate(`getComputedStyle(document.querySelector('${selector}'), '${pseudo}')['${name}']`);

  expect(await style('pre', 'background-color')).toBe('rgb(30, 36, 48)');
  expect(await style('.keyword', 'color')).toBe('rgb(255, 156, 189)');
  expect(await style('.red .keyword', 'color')).toBe('rgb(255, 154, 145)');
  expect(await style('mark', 'color')).toBe('rgb(227, 231, 238)');
  expect(await style('.line-highlight', 'background-color')).toBe('rgb(50, 61, 82)');
  expect(await style('.line-number', 'content', '::before')).toBe('counter(line)');
  expect(await style('pre', 'counter-reset')).toBe('line 8');
  expect(await style('.gametranscript em', 'color')).toBe('rgb(11, 79, 158)');
  expect(
    await page.evaluate(
      "getSelection().selectAllChildren(document.querySelector('pre')), String(getSelection())",
    ),
  ).toBe('The lamp \n  IsA object\n\nEnd The.');
});

test('a change to a grammar file reaches the next build, and a fault in it is named', () => {
  const repository = createRepository({
    [CONFIG]: 'highlight:\n  grammars: { recipe: g.yml }\n',
    'g.yml': 'rules: [{ token: keyword, words: mix }]\n',
    'm.adoc': `= Manual\n\n${block('recipe', 'mix bake')}`,
  });
  const built = () => {
    expect(repository.galley('build').status).toBe(0);
    return brief(codeIn(repository.text('m.html'))[0]);
  };
  expect(built()).toBe('‹keyword mix› bake');
  repository.write({ 'g.yml': 'rules: [{ token: keyword, words: bake }]\n' });
  expect(built()).toBe('mix ‹keyword bake›');

  repository.write({ 'g.yml': 'rules:\n  - match: "(a"\n' });
  for (const command of ['build', 'check']) {
    expect(repository.galley(command)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('g.yml:2: "rules[0].match" is no regular expression'),
    });
  }
});

test('a change can add a grammar, or mend one, and stripping then follows it', () => {
  const poem = '«a\n# tag::a[]\nb»\n# end::a[]\n';
  const keys = 'stripped: [{ from: poems, to: out, commit: true }]\n';
  const repository = createRepository({ [CONFIG]: keys, 'poems/a.txt': poem });
  repository.galley('build');
  expect(repository.text('out/a.txt')).toBe('«a\nb»\n');
  const without = repository.commit();
  const broken = repository.commit({
    [CONFIG]: `${keys}highlight: { grammars: { verse: g.yml } }\n`,
    'g.yml': 'rules: 1',
  });
  repository.commit({ 'g.yml': 'files: "*.txt"\nrules: [{ token: string, match: "«[^»]*»" }]\n' });

  for (const base of [without, broken])
    expect(repository.check('--base', base).brief).toContain('poems/a.txt:2 tag-unsafe');
  repository.galley('build');
  expect(repository.text('out/a.txt')).toBe('«a\n# tag::a[]\nb»\n');
});
