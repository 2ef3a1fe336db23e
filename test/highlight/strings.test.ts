import { expect, test } from 'vitest';
import { loadSyntax } from '../../src/highlight/strings.js';
import { createOverlapTest, locateLines } from '../../src/text/literals/literals.js';
import { CONFIG, type Files } from '../support/repository.js';
import { jobFor } from './page.js';

/** The lines that start inside a string. */
async function inside(path: string, text: string, own: Files = {}) {
  const { scan } = await loadSyntax(await jobFor(own), path, text);
  const overlaps = createOverlapTest(scan(text).ranges);
  return locateLines(text).flatMap(({ start }, index) =>
    overlaps(start - 1) && overlaps(start) ? index + 1 : [],
  );
}

test.each([
  ['a.alan', '"one\n-- tag::a[]\ntwo"\n-- end::a[]\n', [2, 3]],
  ['lib/A.I', '"one\n\n$p""\n"\n', [2, 3, 4]],
  ['a.alan', '"one"\n-- tag::a[]\n"two"\n', []],
  ['a.alan', '-- a "quote\n-- tag::a[]\n"two"\n', []],
  ['a.alan', `Name '"'\n-- tag::a[]\n"it's"\n-- end::a[]\n"'"\n`, []],
  ['a.alan', '////\n"\n////\n-- tag::a[]\n"two"\n', []],
  ['a.alan', '"never closed\n-- tag::a[]\n', []],
  ['swig.i', '%module a\nchar *a = "\\"";\n// tag::a[]\nchar *b = "";\n', []],
  ['a.py', 'a = """\n# tag::a[]\n"""\n# end::a[]\nb = 1 # """\n# tag::b[]\n"""b"""\n', [2, 3]],
  ['a.ts', 'a = `\n// tag::a[]\n${f(\n// tag::b[]\n)}`\n// it`s\n// end::b[]\nb = ``\n', [2]],
  ['a.sh', "cat <<-'EOF'\n# tag::a[]\n\tEOF\n# it's\n# end::a[]\necho 'a\nb'\n", [2, 3, 7]],
  [
    'a.sh',
    `echo 'a ("-") '"$b"' c' it\\'s $# "$(d "'")"\n# tag::a[]\necho '' $((1<<b))\n# end::a[]\nb\n`,
    [],
  ],
  ['a.sh', 'cat <<A\n# tag::a[]\ncat <<B\n', [2, 3]],
  ['a.sh', 'a=$(((1 + b) << c))\n# tag::a[]\n', []],
  ['a.rb', 'a<<B\nclass <<C\n# tag::a[]\nd = <<D\n# end::a[]\n', [5]],
  ['a.php', '<?php $a = <<<A\n// tag::a[]\n', [2]],
  ['a.rb', 'a = <<~TEXT\n  # tag::a[]\nTEXT\nb if /%s/ =~ c\n# end::a[]\nd = "\n"\n', [2, 3, 7]],
  ['a.php', `<p>it's</p><?php // it's\n// tag::a[]\n$a = <<<'A'\n// end::a[]\nA;\n`, [4, 5]],
  ['a.rs', `fn a<'a>() { '"';\n// tag::a[]\nr#"\n"// end::a[]\n"#; }\n`, [4, 5]],
  ['a.sql', "-- it's\n-- tag::a[]\nselect 'it''s\n-- end::a[]\n';\n", [4, 5]],
  ['a.go', 'a := `\n// tag::a[]\n`\n// end::a[]\n', [2, 3]],
  ['a.java', 'a = """\n// tag::a[]\n""";\n// end::a[]\n', [2, 3]],
  ['a.kt', 'a = """\n// tag::a[]\n"""\n// end::a[]\n', [2, 3]],
  ['a.scala', 'a = """\n// tag::a[]\n"""\n// end::a[]\n', [2, 3]],
  ['a.swift', 'a = """\n// tag::a[]\n"""\n// end::a[]\n', [2, 3]],
  ['a.dart', 'a = """\n// tag::a[]\n""";\n// end::a[]\n', [2, 3]],
  ['a.jl', 'a = """\n# tag::a[]\n"""\n# end::a[]\n', [2, 3]],
  ['a.ex', 'a = """\n# tag::a[]\n"""\n# end::a[]\n', [2, 3]],
  ['a.toml', 'a = """\n# tag::a[]\n"""\n# end::a[]\n', [2, 3]],
  ['a.cpp', 'a = R"(\n// tag::a[]\n)";\n// end::a[]\n', [2, 3]],
  ['a.cs', 'a = @"\n// tag::a[]\n";\n// end::a[]\n', [2, 3]],
  ['a.lua', 'a = [[\n-- tag::a[]\n]]\n-- end::a[]\n', [2, 3]],
  ['a.ps1', '$a = @"\n# tag::a[]\n"@\n# end::a[]\n', [2, 3]],
  ['a.tf', 'a = <<EOF\n# tag::a[]\nEOF\n# end::a[]\n', [2, 3]],
  ['a.yml', "# tag::a[]\nrun: |\n  a\n\n  # tag::b[]\n# end::a[]\nb: it's\n# end::b[]\nc: it's\n", [3, 4, 5]],
  ['a.yml', 'a:\n  run: |\n    b\n  # end::a[]\n  c: 1\n', [3]],
  ['a.txt', '"one\n-- tag::a[]\ntwo"\n', []],
])('%s: %j', async (path, text, lines) => {
  expect(await inside(path, text)).toEqual(lines);
  expect(await inside(path, text.replaceAll('\n', '\r\n'))).toEqual(lines);
});

test("a repository's grammar speaks for the files that it names, or that the grammar it replaces named", async () => {
  const own = {
    [CONFIG]: 'highlight:\n  grammars: { verse: verse.yml, alan: alan.yml }\n',
    'verse.yml': 'files: "poems/*.txt"\nrules: [{ token: string, match: "«[^»]*»" }]\n',
    'alan.yml': 'rules: [{ token: string, match: "«[^»]*»" }]\n',
  };
  const text = '«a\nb» "c\nd"\n';
  expect(await inside('poems/a.txt', text, own)).toEqual([2]);
  expect(await inside('a.txt', text, own)).toEqual([]);
  expect(await inside('a.alan', text, own)).toEqual([2]);
  expect(await inside('a.alan', text)).toEqual([3]);
});
