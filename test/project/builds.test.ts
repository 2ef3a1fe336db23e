import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkInMemory, expectFindings, memoryProject } from '../support/memory.js';

const GUIDE = 'guide/src/docs/asciidoc/index.adoc';
// Two folders hold the quoted file, so nothing can be inferred: only the build file can tell which one is meant.
const PROJECT = {
  [GUIDE]: '= Guide\n\n----\ninclude::{code}/Kiln.java[tag=fire]\n----\n',
  'guide/src/test/java/Kiln.java': '// tag::fire[]\nfire();\n// end::fire[]\n',
  'other/Kiln.java': 'class Kiln {}\n',
};

const plugin = (body: string) =>
  `<plugins><plugin><artifactId>asciidoctor-maven-plugin</artifactId>${body}</plugin></plugins>`;
const setting = (value: string) =>
  `<configuration><attributes><code>${value}</code></attributes></configuration>`;
const property = (name: string) => `\${${name}}`;

const BUILDS: Record<string, Record<string, string>> = {
  'a pom': {
    'guide/pom.xml': `<project><build>${plugin(setting(`${property('basedir')}/src/test/java`))}</build></project>`,
  },
  "a pom's execution, with a property of its parent": {
    'pom.xml': `<project><artifactId>all</artifactId><properties><tests>${property('project.build.testSourceDirectory')}</tests></properties></project>`,
    'guide/pom.xml': `<project><parent><artifactId>all</artifactId></parent><build>${plugin(
      `${setting('wrong')}<executions><execution>${setting(property('tests'))}</execution></executions>`,
    )}</build></project>`,
  },
  "a parent's pluginManagement": {
    'pom.xml': `<project><artifactId>all</artifactId><build><pluginManagement>${plugin(setting('../../test/java'))}</pluginManagement></build></project>`,
    'guide/pom.xml': '<project><parent><artifactId>all</artifactId></parent></project>',
  },
  'Groovy, with a template': {
    'guide/build.gradle': `// attributes code: 'wrong'\nasciidoctor {\n  attributes 'code': "${property('projectDir')}/src/test/java",\n    toc: 'left'\n}\n`,
  },
  'Groovy, with a variable and a source set': {
    'guide/build.gradle':
      'def shared = [code: sourceSets.test.java.srcDirs[0]]\nasciidoctorj {\n  attributes shared\n}\n',
  },
  "Groovy, with a variable that has a function's name": {
    'guide/build.gradle': 'def dir = "src/test/java"\nasciidoctor {\n  attributes code: file(dir)\n}\n',
  },
  'Kotlin, with gradle.properties': {
    'settings.gradle.kts': 'include("guide")\n',
    'gradle.properties': 'tests = guide/src/test/java\n',
    'guide/build.gradle.kts':
      'tasks.withType<AsciidoctorTask>().configureEach {\n  attributes(mapOf("code" to rootProject.file(property("tests")).absolutePath))\n}\n',
  },
  'a makefile': {
    Makefile: `include flags.mk\nout/index.html: ${GUIDE}\n\t$(ADOC) $(FLAGS) \\\n\t  -o $@ $<\n`,
    'flags.mk': 'ADOC ?= asciidoctor\nFLAGS = -a toc\nFLAGS += -a code=$(CURDIR)/guide/src/test/java\n',
  },
  'a shell script': {
    'guide/build.sh':
      '#!/bin/sh\ncd "$(dirname "$0")"\nCODE=../../test/java\nbundle exec asciidoctor --attribute "code=$CODE" src/docs/asciidoc/index.adoc\n',
  },
  'a Rakefile': {
    Rakefile: `flags = "-a code=../../test/java"\ntask :html do\n  sh "asciidoctor #{flags} ${GUIDE}"\nend\n`,
  },
  'a workflow': {
    '.github/workflows/docs.yml': `env:\n  CODE: ../../test/java\njobs:\n  docs:\n    steps:\n    - run: asciidoctor -a code=$CODE src/docs/asciidoc/index.adoc\n      working-directory: guide\n`,
  },
  '.asciidoctorconfig': { 'guide/.asciidoctorconfig': ':code: {asciidoctorconfigdir}/src/test/java\n' },
};

describe.each(Object.entries(BUILDS))('an attribute from %s', (_, build) => {
  test('makes the include resolve', () => expectFindings({ ...PROJECT, ...build }));

  test('makes a deleted source an error', async () => {
    const { brief } = await checkInMemory(
      { ...PROJECT, ...build },
      { 'guide/src/test/java/Kiln.java': null },
    );
    expect(brief).toEqual([`${GUIDE}:4 error include-missing`]);
  });
});

test('the configuration outranks a build file', async () => {
  const { brief } = await checkInMemory({
    ...PROJECT,
    ...BUILDS['a pom'],
    '.github/galley.yml': 'attributes: { code: ../../../../other }\n',
  });
  expect(brief).toEqual([`${GUIDE}:4 error include-tag-missing`]);
});

test("a file in the build's own folder is generated", () =>
  expectFindings({
    'build.gradle': "asciidoctor {\n  attributes snippets: file('build/snippets')\n}\n",
    'src/docs/asciidoc/api.adoc':
      '= API\n\ninclude::{snippets}/list.adoc[] «notice include-generated»\n\nSee <<list>>.\n\ninclude::../../../build/a.c[] «notice include-generated: the build fills»\n',
  }));

test('beside generated text, a lost target is an error unless the change may have moved it there', async () => {
  const manual = (anchor: string) => `= M\n\ninclude::{generated}/api.adoc[]\n\n${anchor}See <<a>>.\n`;
  const [files, edit] = [{ 'm.adoc': manual('[[a]]') }, { 'm.adoc': manual('') }];
  expect((await checkInMemory(files, edit)).brief).toEqual(['m.adoc:5 error xref-unresolved']);
  expect((await checkInMemory(files, { ...edit, 'api.xml': '<a/>' })).brief).toEqual([
    'm.adoc:5 warning xref-unresolved',
  ]);
});

test.each([
  ['pom.xml', '<project>\n<asciidoctor> «notice build-unreadable: never closed»\n</project>\n'],
  ['build.gradle', '\nasciidoctor { «notice build-unreadable»\n'],
  ['build.sh', "\nasciidoctor 'a.adoc «notice build-unreadable»\n"],
])('a broken %s gets a notice at its line, and the check goes on', (path, text) =>
  expectFindings({ [path]: text, 'README.adoc': '= Kiln\n\n<<gone>> «error xref-unresolved»\n' }),
);

describe('where no build file gives the value', () => {
  const quoting = (...names: string[]) =>
    `= Guide\n\n${names.map((name) => `include::{code}/${name}\n\n`).join('')}`;
  const SOURCES = { 'app/src/A.java': 'a\n', 'app/src/B.java': 'b\n' };

  test('the folder that holds most targets is inferred, and the rest are errors', () =>
    expectFindings({
      ...SOURCES,
      'guide.adoc': quoting('A.java[]', 'B.java[]', 'C.java[] «error include-missing»'),
    }));

  test('a kind of file that the folder lacks altogether stays unknown', () =>
    expectFindings({
      ...SOURCES,
      'app/src/C.java': 'c\n',
      'guide.adoc': quoting(
        'A.java[]',
        'B.java[]',
        'C.java[]',
        'A.log[] «notice reference-unknown»',
        'B.log[]',
      ),
    }));

  test('two such folders leave it unknown, with one notice and no follow-on finding', () =>
    expectFindings({
      ...SOURCES,
      'copy/A.java': 'a\n',
      'copy/B.java': 'b\n',
      'guide.adoc': `${quoting('A.java[] «notice reference-unknown: "code"»', 'B.java[]', 'c.adoc[]')}See <<in-there>>.\n`,
    }));

  test('what was inferred in the base holds once the files are gone', async () => {
    const { brief } = await checkInMemory(
      { ...SOURCES, 'guide.adoc': quoting('A.java[]', 'B.java[]') },
      { 'app/src/A.java': null, 'app/src/B.java': null },
    );
    expect(brief).toEqual(['guide.adoc:3 error include-missing', 'guide.adoc:5 error include-missing']);
  });

  test('a misspelt attribute is an error', () =>
    expectFindings({
      ...SOURCES,
      'guide.adoc': '= Guide\n:sourcedir: app/src\n\ninclude::{sourcdir}/A.java[] «error include-missing»\n',
    }));

  test('imagesdir is inferred from where the images are', () =>
    expectFindings({
      'guide.adoc': '= Guide\n\nimage::a.svg[]\n\nimage::b.svg[]\n\nimage::c.svg[] «error image-missing»\n',
      'art/a.svg': '<svg/>',
      'art/b.svg': '<svg/>',
    }));
});

test('no damage to a build file makes Galley fail', { tags: ['slow'] }, async () => {
  const piece = fc.constantFrom(
    '',
    '"',
    "'",
    '$(',
    '${',
    '{',
    '}',
    '(',
    ')',
    '<',
    '</',
    '\\',
    '\n',
    '\0',
    '*',
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(8), piece), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...Object.values(BUILDS)), edits, async (build, changes) => {
      const damage = (text: string) =>
        changes.reduce((result, [place, length, inserted]) => {
          const start = place % (result.length + 1);
          return result.slice(0, start) + inserted + result.slice(start + length);
        }, text);
      const damaged = Object.entries(build).map(([path, text]) => [path, damage(text)]);
      const project = await memoryProject({ ...PROJECT, ...Object.fromEntries(damaged) });
      expect((await project.documents()).map(({ source }) => source)).toEqual([GUIDE]);
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 400) },
  );
});
