import { createRequire } from 'node:module';
import { posix } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { resolveReference } from '../../src/project/kinds/index.js';
import { checkInMemory, expectFindings, memoryProject } from '../support/memory.js';

const ROOT = 'docs/modules/ROOT';
const KILN = {
  'antora-playbook.yml': 'asciidoc:\n  attributes:\n    maker: Ash\n',
  'docs/antora.yml':
    "name: kiln\nversion: '1.10'\nnav:\n- modules/ROOT/nav.adoc\nasciidoc:\n  attributes:\n    code: example$src\n",
  [`${ROOT}/nav.adoc`]: '* xref:index.adoc[]\n',
  [`${ROOT}/pages/index.adoc`]: '= Kiln\n',
  [`${ROOT}/pages/firing/cones.adoc`]: '= Cones\n:page-aliases: old-cones.adoc\n\n[#bend]\n== Bending\n',
  [`${ROOT}/partials/warning.adoc`]: 'It is hot.\n',
  [`${ROOT}/examples/src/Kiln.java`]: '// tag::fire[]\nfire();\n// end::fire[]\n',
  [`${ROOT}/images/kiln.svg`]: '<svg/>',
  'docs/modules/glaze/pages/index.adoc': '= Glazes\n',
  'clay/antora.yml': 'name: clay\nversion: ~\n',
  'clay/modules/ROOT/pages/index.adoc': '= Clay\n\n== Wedging\n',
};
const withPage = (text: string, others = {}) => ({
  ...KILN,
  [`${ROOT}/pages/index.adoc`]: `= Kiln\n\n${text}\n`,
  ...others,
});

describe('a page', () => {
  test('reaches every kind of resource', async () => {
    const { coverage } = await expectFindings(
      withPage(`Made by {maker}.

include::partial$warning.adoc[]

----
include::{code}/Kiln.java[tag=fire]
include::1.10@kiln:ROOT:example$src/Kiln.java[tag=fire]
----

image::kiln.svg[]

xref:firing/cones.adoc#bend[] xref:./firing/cones.adoc[] xref:old-cones.adoc#bend[]
xref:glaze:index.adoc[] xref:clay::index.adoc#_wedging[]

xref:_@clay::index.adoc[]`),
    );
    expect(coverage).toEqual({ read: 6, unread: [] });
  });

  test('gets an error for each resource that is missing', () =>
    expectFindings(
      withPage(`include::partial$warnings.adoc[] «error include-missing: warning.adoc»

include::example$src/Kiln.java[tags=fire;cool] «error include-tag-missing»

image::oven.svg[] «error image-missing»

xref:cones.adoc[] «error xref-unresolved»
xref:firing/cones.adoc#melt[] «error xref-unresolved: melt»
xref:clay::gone.adoc[] «error xref-unresolved»
<<nowhere>> «error xref-unresolved»`),
    ));

  test('gets one notice for each component or version that is not here', () =>
    expectFindings(
      withPage(`xref:wheel::index.adoc[] «notice reference-unknown: "wheel"»
xref:wheel:throw:bowl.adoc[]
xref:0.9@index.adoc[] «notice reference-unknown: "0.9@kiln"»`),
    ));

  test('quotes an example through a symlink, and fails once the source is deleted', async () => {
    const files = withPage('----\ninclude::example$app/Main.java[]\n----', {
      [`${ROOT}/examples/app`]: { symlink: '../../../../app' },
      'app/Main.java': 'run();\n',
      'app/Other.java': 'rest();\n',
    });
    await expectFindings(files);
    const { brief } = await checkInMemory(files, { 'app/Main.java': null });
    expect(brief).toEqual([`${ROOT}/pages/index.adoc:4 error include-missing`]);
  });

  test('changes for readers with the example that it quotes', async () => {
    const { changes } = await checkInMemory(withPage('----\ninclude::{code}/Kiln.java[tag=fire]\n----'), {
      [`${ROOT}/examples/src/Kiln.java`]: '// tag::fire[]\nfire(1200);\n// end::fire[]\n',
    });
    expect(changes).toMatchObject([
      { manual: `${ROOT}/pages/index.adoc`, causes: [`${ROOT}/examples/src/Kiln.java`] },
    ]);
  });

  test('is not built unless it is named', async () => {
    expect(await (await memoryProject(KILN)).manuals()).toEqual([]);
  });
});

test('a navigation file of which most pages are missing gets warnings, unless a change deleted them', async () => {
  const names = Array.from('abcdefgh', (letter) => `${letter}.adoc`);
  const files = { ...KILN, [`${ROOT}/nav.adoc`]: names.map((name) => `* xref:${name}[]\n`).join('') };
  const withPages = (text: string | null) =>
    Object.fromEntries(names.map((name) => [`${ROOT}/pages/${name}`, text]));
  const levelsOf = ({ findings }) => findings.map(({ severity }) => severity);
  expect(levelsOf(await checkInMemory(files))).toEqual(names.map(() => 'warning'));
  const deletion = await checkInMemory({ ...files, ...withPages('= Page\n') }, withPages(null));
  expect(levelsOf(deletion)).toEqual(names.map(() => 'error'));
});

test("a component that repackages a book's chapters gets warnings, and they are checked in the book", () =>
  expectFindings({
    'book.adoc': '= Book\n\ninclude::a.adoc[]\n\ninclude::b.adoc[]\n',
    'a.adoc': '== A\n\nSee <<_b>>.\n',
    'b.adoc': '== B\n',
    'antora.yml': 'name: kiln\nversion: ~\nnav: [modules/ROOT/nav.adoc]\n',
    'modules/ROOT/nav.adoc': '* xref:a.adoc[]\n* xref:c.adoc[] «warning xref-unresolved»\n',
    'modules/ROOT/pages/a.adoc': { symlink: '../../../a.adoc' },
    'modules/ROOT/pages/b.adoc': { symlink: '../../../b.adoc' },
  }));

describe('antora.yml', () => {
  test('names a navigation file and a start page, which must exist', () =>
    expectFindings({
      ...KILN,
      'docs/antora.yml': `name: kiln
version: ~
start_page: home.adoc «error xref-unresolved»
nav:
- modules/ROOT/nav.adoc
- modules/glaze/nav.adoc «error include-missing»
`,
      [`${ROOT}/nav.adoc`]: '* xref:index.adoc[]\n* xref:gone.adoc[] «error xref-unresolved»\n',
    }));

  test('gets a notice where it cannot be parsed, and its pages get no errors', () =>
    expectFindings({
      'antora.yml': 'name: kiln\nnav: a: b «notice build-unreadable: not valid YAML»\n',
      'modules/ROOT/pages/index.adoc': '= Kiln\n\ninclude::partial$a.adoc[]\n',
    }));

  test('may have a collector generate some examples, and copy others', () =>
    expectFindings({
      'antora.yml': `name: kiln
version: ~
ext:
  collector:
  - run: { command: make logs }
    scan: { dir: build/logs, into: modules/ROOT/examples/logs }
  - scan: { dir: src, into: modules/ROOT/examples/src }
`,
      'src/Kiln.java': 'fire();\n',
      'modules/ROOT/pages/index.adoc': `= Kiln

----
include::example$logs/firing.txt[] «notice reference-unknown: collector»
include::example$src/Kiln.java[]
include::example$src/Oven.java[] «error include-missing»
----
`,
    }));
});

test('include-code quotes a class from the package of its section, in each language that has it', async () => {
  const files = {
    'docs/antora.yml': 'name: kiln\nversion: true\n',
    [`${ROOT}/pages/index.adoc`]: '= Kiln\n\n[[slow-firing.ramp]]\n== Ramp\n\ninclude-code::Ramp[]\n',
    'docs/src/java/org/kiln/slowfiring/ramp/Ramp.java': 'class Ramp {}\n',
    'docs/src/kotlin/org/kiln/slowfiring/ramp/Ramp.kt': 'class Ramp\n',
  };
  await expectFindings(files);
  const withoutJava = { 'docs/src/java/org/kiln/slowfiring/ramp/Ramp.java': null };
  expect((await checkInMemory(files, withoutJava)).brief).toEqual([]);
  const withoutBoth = { ...withoutJava, 'docs/src/kotlin/org/kiln/slowfiring/ramp/Ramp.kt': null };
  expect((await checkInMemory(files, withoutBoth)).brief).toEqual([
    `${ROOT}/pages/index.adoc:6 error include-missing`,
  ]);
});

test('no text in a resource id makes Galley fail, or leads outside the component', {
  tags: ['slow'],
}, async () => {
  const project = await memoryProject({ ...KILN, 'secret.adoc': '= Secret\n' });
  const page = await project.manualAt(`${ROOT}/pages/index.adoc`);
  const piece = fc.constantFrom(
    '@',
    ':',
    '$',
    '/',
    '.',
    '..',
    '../',
    '_',
    'kiln',
    'page',
    'secret.adoc',
    '\0',
    '%',
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 12 }), async (pieces) => {
      const target = `page$${pieces.join('')}`.slice(pieces.length % 2 ? 0 : 'page$'.length);
      const result = await resolveReference(project.files, page, { kind: 'xref', target, from: page.source });
      expect(result).not.toMatchObject({ kind: 'file', path: 'secret.adoc' });
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 2000) },
  );
});

test('a resource id resolves to the file that Antora finds', { tags: ['slow'] }, async () => {
  const classifyContent = createRequire(import.meta.url)('@antora/content-classifier');
  const places = ['ROOT', 'glaze'].flatMap((module) =>
    ['pages', 'pages/_partials', 'partials', 'examples', 'images', 'assets/attachments'].flatMap((family) =>
      (family === 'partials' ? ['p.adoc'] : ['a.adoc', 'sub/a.adoc', 'sub/b.adoc']).map(
        (name) => `modules/${module}/${family}/${name}`,
      ),
    ),
  );
  const components = [
    { name: 'kiln', version: '1.9' },
    { name: 'kiln', version: '1.10' },
    { name: 'kiln', version: '2.0', prerelease: true },
    { name: 'clay', version: '' },
    { name: 'clay', version: '3' },
  ].map((component, index) => ({
    ...component,
    root: `c${index}`,
    own: places.filter((_, place) => (place + index) % 5 !== 4),
  }));
  const catalog = classifyContent(
    { site: {}, urls: {} },
    components.map(({ root, own, ...descriptor }) => ({
      ...descriptor,
      files: own.map((path) => ({
        path,
        contents: Buffer.alloc(0),
        src: { path: `${root}/${path}`, basename: posix.basename(path), extname: '.adoc' },
      })),
    })),
  );
  const project = await memoryProject(
    Object.fromEntries(
      components.flatMap(({ name, version, prerelease = false, root, own }) => [
        [`${root}/antora.yml`, JSON.stringify({ name, version: version || null, prerelease })],
        ...own.map((path) => [`${root}/${path}`, '= Title\n']),
      ]),
    ),
  );

  const pages = await project.documents();
  const antoraPages = catalog.getPages();
  expect(pages.map(({ source }) => source).sort()).toEqual(antoraPages.map(({ src }) => src.path).sort());
  const id = fc
    .tuple(
      fc.constantFrom('', '', '', '1.9@', '2.0@', '_@', '7@'),
      fc.constantFrom('', '', 'glaze:', 'ROOT:', 'kiln::', 'kiln:glaze:', 'clay::', 'wheel::', ':'),
      fc.constantFrom('', 'page$', 'partial$', 'example$', 'image$', 'attachment$', 'other$'),
      fc.constantFrom(
        'a.adoc',
        'p.adoc',
        './a.adoc',
        './b.adoc',
        'sub/b.adoc',
        'sub/../a.adoc',
        'sub//a.adoc',
      ),
    )
    .map((parts) => parts.join(''));
  let resolved = 0;
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...pages), id, async (page, target) => {
      const context = antoraPages.find(({ src }) => src.path === page.source).src;
      const theirs = catalog.resolveResource(target, context, 'page')?.src?.path;
      const ours = await resolveReference(project.files, page, { kind: 'xref', target, from: page.source });
      expect(ours.kind === 'file' ? ours.path : undefined).toBe(theirs);
      resolved += Number(theirs !== undefined);
    }),
    { numRuns: 3000 },
  );
  expect(resolved).toBeGreaterThan(300);
});
