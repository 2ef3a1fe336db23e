import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { planBuild } from '../../../src/build/plan-build.js';
import { memoryProject } from '../../support/memory.js';
import { needProgram } from '../../support/programs.js';

const PLUSES = 'Kiln\n====\n\nC++ has `++n`, undefined++ and [role]++x++, \\++y++ or `a++b`.\n';
const TILDES = '= Kiln\n\n== Clay\n\nWedging\n~~~~~~~~~\nKnead it.\n\n== Glaze\n\nDip it.\n';
const VERSE =
  '= Kiln\n\nfire::\n\n--hot;;\n\tHeat.\n+\n[verse]\ncone 6\n+\nThen *cool* it.\n+\n----\nx\n\ny\n----\n';

async function convert(source: string) {
  const project = await memoryProject({
    '.github/galley.yml': 'manuals: [{ source: m.adoc, dialect: asciidoctor }]',
    'm.adoc': source,
  });
  const { files, findings } = await planBuild(project);
  return {
    html: String(files[0].bytes).replace(/^.*?<div id="content">\n|\n<\/div>\n<div id="footer">.*/gs, ''),
    findings,
  };
}

test('C++ and ++n under a two-line title gain no "undefined"', async () => {
  expect((await convert('Kiln\n====\n\nC++ has `++n`.\n')).html).toContain(
    '<p>C++ has <code>++n</code>.</p>',
  );
  expect((await convert(PLUSES)).html.match(/undefined|\0/g)).toEqual(['undefined']);
});

test('an underline of tildes that is too long opens no block', async () => {
  const { html, findings } = await convert(TILDES);
  expect(html).toContain('<h2 id="_glaze">');
  expect(findings).toEqual([]);
});

test('a verse in a list item ends at the next +', async () => {
  expect((await convert(VERSE)).html).toContain('<pre class="content">cone 6</pre>');
});

test('tildes still delimit an open block', async () => {
  const { html } = await convert('= Kiln\n\nAs follows:\n~~~~\nOne.\n~~~~\n\n~~~~~\nTwo.\n~~~~~\n');
  expect(html.match(/class="openblock"/g)).toHaveLength(2);
});

test.for([PLUSES, TILDES])('Ruby Asciidoctor gives the same for %j', async (input, context) => {
  const { stdout } = spawnSync(needProgram(context, 'asciidoctor'), ['-e', '-o', '-', '-'], {
    input,
    encoding: 'utf8',
  });
  expect((await convert(input)).html).toBe(stdout.trimEnd());
});

// In a process of its own, Asciidoctor is as it was published. If this fails, delete the patch in question.
test('the patches are still needed, and the hooks still have their methods', () => {
  const script = `import { AbstractNode, convert } from '@asciidoctor/core';
    const [pluses, tildes, verse] = await Promise.all(${JSON.stringify([PLUSES, TILDES, VERSE])}.map((text) => convert(text)));
    const hooked = ['subAttributes', 'subQuotes', 'subReplacements', 'convertQuotedText'].every((name) => name in AbstractNode.prototype);
    console.log(pluses.includes('Cundefined'), tildes.includes('openblock'), !verse.includes('cone 6</pre>'), hooked);`;
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
  expect(stdout.trim().split('\n').at(-1)).toBe('true true true true');
});
