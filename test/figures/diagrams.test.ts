import { describe, expect, test } from 'vitest';
import { markChanges } from '../../src/report/marked-html/mark.js';
import { build } from '../formats/build.js';
import { buildOf } from '../support/engine.js';
import { checkInMemory, expectFindings } from '../support/memory.js';
import { createRepository } from '../support/repository.js';
import { diagramsIn, memoryCache, textsIn } from './support.js';

test('draws a diagram however it is written', async () => {
  const source = `= T
:dir: art
:who: pilot

[graphviz#flow,name,svg]
----
digraph { listing }
----

[ditaa]
+--+ *x*

graphviz::{dir}/g.dot[]

mermaid::gone.mmd[]

[source,mermaid]
----
c
----

* Item
+
[graphviz,subs=+attributes]
--
digraph { {who} }
--

|===
a|
[graphviz]
....
digraph { cell }
....
|===
`;
  const { text, findings } = await build('html', {
    'docs/m.adoc': source,
    'docs/art/g.dot': 'digraph { file }\n',
  });
  expect(diagramsIn(text).flatMap(textsIn)).toEqual(['listing', '*x*', 'file', 'pilot', 'cell']);
  expect(text).toContain('<div id="flow" class="imageblock diagram">');
  expect(findings).toEqual(['15 error image-missing']);
});

test('shows a kind that it cannot draw as its source, with a notice, however it is written', async () => {
  const source =
    '= T\n\n[d2#flow,name,svg]\n----\na -> b\n----\n\n[svgbob]\n+--+ *x*\n\nblockdiag::g.diag[]\n';
  const { text, findings } = await build('html', {
    'docs/m.adoc': source,
    'docs/g.diag': 'blockdiag { <g> }\n',
  });
  expect(text.match(/(?<=<pre>).*(?=<\/pre>)/g)).toEqual([
    'a -&gt; b',
    '+--+ *x*',
    'blockdiag { &lt;g&gt; }',
  ]);
  expect(findings).toEqual([3, 8, 11].map((line) => `${line} notice format-unsupported`));
});

test('takes a title, a size and a description, and is numbered with the images', async () => {
  const source = `= T
:xrefstyle: short

* See <<second>>.

.Photo
image::https://example.org/a.png[]

.Second
[graphviz#second.wide,the-way_in,width=120,align=center]
....
digraph { a }
....

[ditaa,alt="A \\"box\\"",scale=2]
....
+-+
+-+
....
`;
  const { text } = await build('html', source);
  expect(text).toContain('See <a href="#second">Figure 2</a>');
  expect(text).toContain('<div class="title">Figure 2. Second</div>');
  expect(text).toContain('class="imageblock text-center wide diagram"');
  expect(text.match(/(?<=base64,[\w+/=]+" ).*(?=>)/g)).toEqual([
    'alt="the way in" width="120"',
    'alt="A &quot;box&quot;" width="100"',
  ]);
});

describe('a broken diagram is an error at its own line', () => {
  test('in each language', { tags: ['slow'] }, () =>
    expectFindings({
      'm.adoc': `= T

[graphviz]
....
digraph {
  a -> -> b «error diagram-invalid: The graphviz diagram is invalid: syntax error near '->'.»
}
....

[mermaid]
....
flowchart LR

  A -->> [[ «error diagram-invalid: mermaid»
....

[plantuml]
....
A -> B
this is wrong ->-> «error diagram-invalid: syntax error»
B -> A
....

[wavedrom]
....
{ signal: [
  { name: 'a' wave: '01' } «error diagram-invalid: invalid character»
]}
....
`,
    }),
  );

  test('in a list, a table, an included file and a macro, and not at a listing of the same source', () =>
    expectFindings({
      'm.adoc': `= T

----
digraph { -> }
----

[graphviz]
----
digraph { -> } «error diagram-invalid»
----

* Item
+
[graphviz]
----
digraph {

  list -> ; «error diagram-invalid»
}
----

|===
a|
[graphviz]
----
digraph {

  cell -> ; «error diagram-invalid»
}
----

[graphviz,layout=none] «warning format-unsupported»
----
graph { first }
----

[graphviz]
----
graph { last }
----
|===

[graphviz]
----
digraph {
include::part.dot[]
}
----

graphviz::whole.dot[]
`,
      'part.dot': 'a -> b\nc -> ; «error diagram-invalid»\n',
      'whole.dot': 'digraph {\n  d -> ; «error diagram-invalid»\n}\n',
    }));

  test('only on the change that breaks it', async () => {
    const manual = (before: string, body: string) => ({
      'm.adoc': `= T\n\n${before}[graphviz]\n....\n${body}\n....\n`,
    });
    const [good, bad] = ['digraph { a }', 'digraph { -> }'];
    expect((await checkInMemory(manual('', good), manual('', bad))).brief).toEqual([
      'm.adoc:5 error diagram-invalid',
    ]);
    expect((await checkInMemory(manual('', bad), manual('More.\n\n', bad))).brief).toEqual([]);
  });
});

test('what a renderer lacks is a warning, and the source is shown', { tags: ['slow'] }, async () => {
  const source = `= T

[plantuml]
....
!include <awslib/AWSCommon>
A -> B
....

[plantuml]
....
!include https://example.org/style.puml
....

[salt]
....
{ [OK] }
....

[wavedrom]
....
{ signal: [{ wave: 'p'.padEnd(4, '.') }] }
....
`;
  const { text, findings } = await build('html', source);
  expect(findings).toEqual([5, 11, 14, 21].map((line) => `${line} warning format-unsupported`));
  expect(text.match(/<pre>/g)).toHaveLength(4);
  expect(text).toContain('!include &lt;awslib/AWSCommon&gt;');
});

describe("PlantUML's includes", () => {
  test('come from the snapshot, in parts too', async () => {
    const { text, findings } = await build('html', {
      'docs/m.adoc': `[plantuml]
....
!define PARTS parts
!include PARTS/first.puml
!include parts/first.puml
!includesub parts/more.puml!SUB
!include parts/more.puml!TWO
!if 0
!include gone.puml
!endif
....
`,
      'docs/parts/first.puml': '@startuml\nA -> B : first\n!include inner.iuml\n@enduml\n',
      'docs/parts/inner.iuml': 'A -> B : inner\n',
      'docs/parts/more.puml':
        '@startuml\nA -> B : no\n!startsub SUB\nA -> B : sub\n!endsub\n@enduml\n@startuml(id=TWO)\nA -> B : two\n@enduml\n',
    });
    expect(findings).toEqual([]);
    expect(textsIn(diagramsIn(text)[0]).filter((word) => word.length > 1)).toEqual([
      'first',
      'inner',
      'sub',
      'two',
    ]);
  });

  test('have their faults at their own lines, and never leave the repository', () =>
    expectFindings({
      'm.adoc': `= T

plantuml::a.puml[]

[plantuml]
....
!include gone.puml «error diagram-invalid: gone.puml does not exist»
....

[plantuml]
....
!include ../outside.puml «warning format-unsupported: only the repository's own files»
....

[plantuml]
....
!include_many again.puml
....
`,
      'a.puml': '@startuml\nA -> B\n!include b.puml\n@enduml\n',
      'b.puml': 'B -> C\nwrong ->-> «error diagram-invalid»\n',
      'again.puml': '!include_many again.puml «error limit-exceeded»\n',
    }));

  test("of the C4 library get Galley's own macros", { tags: ['slow'] }, async () => {
    const c4 = (body: string) => `[plantuml]\n....\n!include <C4/C4_Container>\n${body}\n....\n`;
    const { text, findings } = await build(
      'html',
      c4(
        'Person(p, "Pilot")\nSystem_Boundary(h, "Harbour") {\nContainerDb(l, "Log", "SQL")\n}\nRel_R(p, l, "writes")',
      ) + c4('UpdateLegendTitle("Key")'),
    );
    expect(textsIn(diagramsIn(text)[0])).toEqual(
      expect.arrayContaining(['Pilot', 'Harbour', 'Log', '[SQL]', 'writes']),
    );
    expect(findings).toEqual(['13 warning format-unsupported']);
  });
});

test('a rebuild draws only the diagram that changed', async () => {
  const manual = (word: string, node: string) => ({
    'm.adoc': `= T\n\n${word} stem:[x]\n\n[graphviz]\n....\ndigraph { a }\n....\n\n[graphviz]\n....\ndigraph { ${node} }\n....\n`,
  });
  const cache = memoryCache();
  const repository = createRepository(manual('One', 'b'));
  const countDrawn = async () => {
    await buildOf(repository, { cache });
    return cache.written.splice(0).filter((key) => key.startsWith('figure')).length;
  };
  expect(await countDrawn()).toBe(3);
  repository.write(manual('Two', 'b'));
  expect(await countDrawn()).toBe(0);
  repository.write(manual('Two', 'c'));
  expect(await countDrawn()).toBe(1);
});

test('a diagram that Galley could not read in full is not called invalid', () =>
  expectFindings({
    'm.adoc': `= T

[graphviz]
....
include::gone.dot[] «error include-missing»
....

[plantuml,config=style/first.puml,includedir=style]
....
!include second.puml
greet(B)
....
`,
    'style/first.puml': '!unquoted procedure greet($who)\nA -> $who\n!endprocedure\n',
    'style/second.puml': 'participant A\n',
  }));

test('an edit to a diagram is a change to its section', async () => {
  const files = { 'm.adoc': '= T\n\n== Way in\n\ngraphviz::a.dot[]\n', 'a.dot': 'digraph { sea }\n' };
  const { changes } = await checkInMemory(files, { 'a.dot': 'digraph { quay }\n' });
  expect(changes).toMatchObject([
    { section: 'Way in', causes: ['a.dot'], after: expect.stringContaining('quay') },
  ]);
});

test('so is an edit to a file that a diagram includes', { tags: ['slow'] }, async () => {
  const files = { 'm.adoc': '= T\n\n== Way in\n\n[plantuml]\n!include a.puml\n', 'a.puml': 'A -> B\n' };
  const { changes } = await checkInMemory(files, { 'a.puml': 'A -> C\n' });
  expect(changes).toMatchObject([{ section: 'Way in', causes: ['a.puml'] }]);
});

test('a preview shows a changed diagram before and after', async () => {
  const [before, after] = await Promise.all(
    ['sea', 'quay'].map((node) => build('html', `= T\n\n[graphviz]\n....\ndigraph { ${node} }\n....\n`)),
  );
  expect(diagramsIn(markChanges(before.text, after.text, 'Preview')).flatMap(textsIn)).toEqual([
    'sea',
    'quay',
  ]);
});
