import { execFileSync, spawnSync } from 'node:child_process';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, type TestContext, test } from 'vitest';
import { check } from '../../src/check/check.js';
import { planFixes } from '../../src/check/fixes.js';
import { decode } from '../../src/text/decode.js';
import { memoryProject } from '../support/memory.js';
import { findProgram, needProgram } from '../support/programs.js';
import { CONFIG, TestRepository, temporaryFolder } from '../support/repository.js';
import { GENERATORS } from './meaning/generators.js';

// A language's own parser or interpreter must give the same result before and after fixing, mirroring and stripping.
// MEANING_RUNS=2000 MEANING_SEED=7 searches further.

const RUNS = Number(process.env.MEANING_RUNS ?? 80);
const SEED = Number(process.env.MEANING_SEED ?? 8859);

const STYLES = [
  'indent_style = space\nindent_size = 4\nend_of_line = lf\ninsert_final_newline = true\ncharset = utf-8',
  'indent_style = tab\ntab_width = 4\nend_of_line = crlf\ninsert_final_newline = false\ncharset = latin1',
  'indent_style = tab\ntab_width = 2\ninsert_final_newline = true\ncharset = utf-8-bom',
];

/** The result for each file, or null where the file is not valid. */
type Oracle = (context: TestContext, paths: string[]) => (string | null)[];

const parsedBy =
  (program: 'python3' | 'ruby', language: string): Oracle =>
  (context, paths) => {
    const script = new URL(`meaning/parse.${program === 'ruby' ? 'rb' : 'py'}`, import.meta.url);
    if (language === 'asciidoc') needProgram(context, 'asciidoctor');
    // A system's own Python is the one that has its packages.
    const system = language === 'yaml' && spawnSync('/usr/bin/python3', ['-c', 'import yaml']).status === 0;
    const path = system ? '/usr/bin/python3' : needProgram(context, program);
    if (language === 'yaml' && spawnSync(path, ['-c', 'import yaml']).status !== 0)
      needProgram(context, 'PyYAML');
    const options = { input: paths.join('\n'), encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
    return JSON.parse(execFileSync(path, [fileURLToPath(script), language], options));
  };

const runBy =
  (program: string, ...args: string[]): Oracle =>
  (context, paths) => {
    const command = needProgram(context, program);
    return paths.map((path) => {
      const { status, stdout } = spawnSync(command, [...args, path], { cwd: dirname(path), input: '' });
      return status === 0 ? decode(stdout).text : null;
    });
  };

const CASES: [language: string, name: keyof typeof GENERATORS, oracle: Oracle, afterStripping?: Oracle][] = [
  ['YAML', 'a.yml', parsedBy('python3', 'yaml')],
  ['JSON', 'a.json', parsedBy('python3', 'json')],
  ['XML', 'a.xml', parsedBy('python3', 'xml'), parsedBy('python3', 'xml-content')],
  ['shell', 'script', runBy(findProgram('dash') ? 'dash' : 'sh')],
  ['Bash', 'script', runBy('bash')],
  ['Python', 'a.py', parsedBy('python3', 'python')],
  ['Ruby', 'a.rb', parsedBy('ruby', 'ruby')],
  ['make', 'Makefile', runBy('make', '--no-print-directory', '-f')],
  ['AsciiDoc', 'a.adoc', parsedBy('ruby', 'asciidoc')],
];

type Files = Record<string, Buffer>;

async function fixInMemory(files: Files): Promise<Files> {
  const settings = {
    [CONFIG]: 'manuals: []',
    '.editorconfig': STYLES.map(
      (style, index) => `[src/${index}/**]\ntrim_trailing_whitespace = true\n${style}\n`,
    ).join(''),
  };
  const fixed = { ...files };
  for (let round = 0; round < 3; round++) {
    const project = await memoryProject({ ...settings, ...fixed });
    for (const { path, bytes } of (await planFixes(project, (await check(project)).findings)).files)
      fixed[path] = bytes;
  }
  return fixed;
}

async function copyInMemory(files: Files, key: string): Promise<Files> {
  const { copies } = await memoryProject({ ...files, [CONFIG]: `${key}: [{ from: src, to: copy }]` });
  const read = [...copies.byPath.values()].map(async (copy) => [copy.origin, (await copy.read()).bytes]);
  return Object.fromEntries(await Promise.all(read));
}

test.for(CASES)('%s means the same after fixing, mirroring and stripping', async (row, context) => {
  const [language, name, oracle, afterStripping = oracle] = row;
  const originals: Files = Object.fromEntries(
    fc
      .sample(GENERATORS[name], { numRuns: RUNS, seed: SEED })
      .map(({ text, encoding }, index) => [
        `src/${index % STYLES.length}/${index}/${name}`,
        Buffer.from(text, encoding),
      ]),
  );
  const folder = new TestRepository(temporaryFolder());
  const evaluate = (evaluator: Oracle, step: string, files: Files, paths: string[]) => {
    for (const path of paths) folder.write({ [`${step}/${path}`]: files[path]! });
    const results = evaluator(
      context,
      paths.map((path) => folder.path(`${step}/${path}`)),
    );
    return new Map(paths.map((path, index) => [path, results[index]]));
  };
  const paths = Object.keys(originals);
  const before = evaluate(oracle, 'before', originals, paths);
  const valid = paths.filter((path) => before.get(path) !== null);
  expect(valid.length).toBeGreaterThan(RUNS / 3);

  const steps = [
    ['fixing', await fixInMemory(originals), oracle],
    ['mirroring', await copyInMemory(originals, 'mirrors'), oracle],
    ['stripping', await copyInMemory(originals, 'stripped'), afterStripping],
  ] as const;
  for (const [step, files, evaluator] of steps) {
    const changed = valid.filter((path) => !files[path]!.equals(originals[path]!));
    const expected = evaluator === oracle ? before : evaluate(evaluator, 'before', originals, changed);
    const after = evaluate(evaluator, step, files, changed);
    for (const path of changed) {
      const [old, fresh] = [originals, files].map((side) => JSON.stringify(side[path]!.toString('latin1')));
      expect(after.get(path), `${step} ${path}\n${old}\n${fresh}\n`).toBe(expected.get(path));
    }
    // Leaving every file alone would pass too. JSON has no comments, and some languages are always UTF-8.
    const isIdle =
      (step === 'stripping' && language === 'JSON') ||
      (step === 'mirroring' && ['YAML', 'JSON', 'Ruby', 'AsciiDoc'].includes(language));
    if (!isIdle) expect(changed.length, `files changed by ${step}`).toBeGreaterThan(RUNS / 40);
  }
});
