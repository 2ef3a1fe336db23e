import { expect, test } from 'vitest';
import { build } from '../formats/build.js';

test('shows a diagram as its source, with a notice, however it is written', async () => {
  const source = `= T
:dir: art

[plantuml#flow,name,svg]
----
a -> b
----

[ditaa]
+--+ *x*

graphviz::{dir}/g.dot[]

mermaid::gone.mmd[]

[source,mermaid]
----
c
----
`;
  const { text, findings } = await build('html', {
    'docs/m.adoc': source,
    'docs/art/g.dot': 'digraph { <g> }\n',
  });
  expect(text.match(/(?<=<pre>).*(?=<\/pre>)/g)).toEqual(['a -&gt; b', '+--+ *x*', 'digraph { &lt;g&gt; }']);
  const notices = [5, 10, 12].map((line) => `${line} notice format-unsupported`);
  expect(findings).toEqual([...notices, '14 error image-missing']);
});
