import fc from 'fast-check';

// Small files in each language, full of the places where white space or a comment line means something. In the
// templates, `@` stands for a line that is a marker or nothing, `~` for trailing white space, and `→` for indentation.

export interface Sample {
  text: string;
  encoding: 'utf8' | 'latin1';
}

function samples(
  comment: (marker: string) => string,
  pieces: string[],
  frame = (body: string, _: string) => body,
) {
  return fc
    .record({
      chosen: fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }),
      random: fc.infiniteStream(fc.nat(99)),
      indent: fc.constantFrom('\t', '    ', '  '),
      lineEnd: fc.constantFrom('\n', '\n', '\n', '\r\n'),
      hasFinalNewline: fc.boolean(),
      encoding: fc.constantFrom('utf8', 'latin1'),
    })
    .map(({ chosen, random, indent, lineEnd, hasFinalNewline, encoding }): Sample => {
      const pick = (...options: string[]) => options[random.next().value % options.length]!;
      const text = frame(chosen.join('\n'), encoding)
        .replace(/^(.*)@\n/gm, (_, before) => pick('', `${before}${comment(pick('tag::a[]', 'end::a[]'))}\n`))
        .replaceAll('~', () => pick('', '', ' ', '  ', '\t'))
        .replaceAll('→', indent);
      return { text: (hasFinalNewline ? `${text}\n` : text).replaceAll('\n', lineEnd), encoding };
    });
}

const hash = (marker: string) => `# ${marker}`;
const named = (encoding: string) => (encoding === 'utf8' ? 'UTF-8' : 'ISO-8859-1');
const utf8Only = (sample: Sample): Sample => ({ ...sample, encoding: 'utf8' });

export const GENERATORS = {
  'a.yml': samples(hash, [
    '@\n- a: 1~\n  @\n  b: café~',
    '- |~\n  one~\n  @\n  →two~\n~\n  three~',
    '- |+\n  kept\n@\n\n@\n~',
    '- |\n  text\n@\n  # a comment',
    '- >-\n  folded~\n  lines\n\n    indented~',
    '- "quoted~\n  @\n  over \\~\n  lines"~',
    "- 'single~\n\n  quoted'",
    '- plain~\n  over lines~\n  @\n- next',
    '- [1,~\n  @\n    2]',
    '- a:~\n    @\n    - b~\n    -   c: d\n        e: f',
    '- |2\n      deep\n  shallow~',
  ]).map(utf8Only),

  'a.json': samples(
    hash,
    [
      '→"a b  ",~',
      '→{~\n→→"é": "\\t",~\n→→"b": [ ]\n→},',
      '~',
      '→"# tag::a[] ",',
      '→"tag::a[] "\n→,',
      ' →1.5,~',
    ],
    (body) => `[~\n${body}\n→null\n]~`,
  ).map(utf8Only),

  'a.xml': samples(
    (marker) => `<!-- ${marker} -->`,
    [
      '→@\n→<a>café</a>~\n@\n→<b/>',
      '→<p>one~\n→@\n→two <i>\n@\n<j/></i>~\n</p>',
      '→<c><![CDATA[~\n@\n→x~\n]]></c>',
      '→<d xml:space="preserve">~\n@\n→→<e/>\n→</d>',
      '→<f g="1~\n→2"~\n→→h="é"/>',
      '→<!-- open~\n→tag::a[] -->',
      '→<?pi one~\n→two?>',
      '→<k>~\n→</k>',
      '→<l>\n→→@\n→→<m/>~\n→</l>',
    ],
    (body, encoding) => `<?xml version="1.0" encoding="${named(encoding)}"?>~\n@\n<r>~\n${body}\n</r>~`,
  ),

  script: samples(
    hash,
    [
      '@\necho café~',
      'echo one \\\n@\necho two~',
      'echo one\\~\n→echo two',
      'cat <<EOF~\n→a~\n@\nEOF \nEOF',
      "cat <<-'E O'\n\tb~\n\t@\n\tE O",
      'cat <<A; cat <<\\B\none\nA\n@\n→two~\nB',
      'cat <<1 | cat\n@\n→x\n1',
      'echo "a~\n→@\n→b"~',
      "echo 'a~\n@\n→b' it\\'s",
      'echo "$(\n→@\n→echo "in~\n@\n side"~\n)"',
      'x=$(cat <<E\n→it is~\n@\nE\n)\necho "$x"',
      'echo "$(case a in\n→a) echo "b~\n@\n c";;\nesac)"',
      'echo "${none:-a~\n@\n→b}"',
      'if true; then~\n→@\n→echo $((1<<2)) $#~\nfi',
      "# it's~\necho a#b 'c\rd'",
      'echo "`echo "a~\n@\nb"`"',
      'echo a |~\n@\n→cat',
    ],
    (body) => `#!/bin/sh\necho é\n${body}`,
  ),

  'a.py': samples(
    hash,
    [
      '@\na = "café"~',
      'if a:~\n→@\n→b = 1~\n→if b:\n→→c = 2\n~\n→d = 3',
      'if a:\n  b = 1\n  if b:\n    c = 2\n      \n  d = 3',
      'if a:\n\tb = 1\n\tif b:\n\t  c = 2',
      'def f():\n→"""One~\n→@\n→two é~\n→"""~',
      "b = r'''\\'''~\n@\n→'''",
      'b = "one \\\n→two"~',
      'b = 1 + \\\n→2',
      'b = 1 \\\n@\n~',
      'b = [~\n→@\n→1, # "~\n      2]',
      'b = (\n→"tag::a[] "\n)',
      'b = f"""{a}~\n@\n→{a!r}"""',
    ],
    (body, encoding) => `# -*- coding: ${named(encoding)} -*-\n${body}`,
  ),

  'a.rb': samples(hash, [
    '@\np "one"~',
    'p(<<A, <<-B)~\n→a~\n@\nA\n@\n→b\n→B',
    'p "a~\n→@\n→#{"b"} c"',
    "p %q(a (b)~\n@\n→c), 'd~\n→e'",
    'p %w[a~\n@\n→b]',
    'p(/a~\n@\n→b/)',
    'if true~\n→@\n→p 4 / 2, ?", 6 / 3~\nend',
    "=begin\nit's\n=end",
    'p 1 \\\n@\n+2',
    'p DATA.read\n__END__\n→a~\n@\nb',
  ]).map(utf8Only),

  Makefile: samples(
    hash,
    [
      '@\nA = café~',
      'A = one \\\n@\nB = two~',
      'B := x~ # comment~',
      'define C~\n→a~\n@\nendef~',
      'all::~\n\techo one~\n\t@\n@\n\techo "two \\\n\t  three"',
      'all::\n\techo a \\\n@\n\techo b',
      '# comment \\\n@\nA = three',
      'ifdef A~\n    B = four~\nendif',
      '~',
    ],
    (body) => `all::~\n\techo "[$(A)] [$(B)]" $(info [$(C)])\n${body}`,
  ),

  'a.adoc': samples(
    (marker) => `// ${marker}`,
    [
      '',
      '',
      '@\n',
      '@\nText, café.~\n@\nMore.~',
      '== Section~\n@\n',
      'Title\n@\n-----\n',
      '[source,make]\n----~\nall:\n\techo~\n@\n    spaces\n----',
      '....\n→literal\n@\n....',
      '[source]\n@\nfirst\n@\n→second\n',
      '→literal paragraph\n@\n→* goes on\n',
      '[format=tsv]\n|===\na\tb\n\tc\n@\nd\te~\n|===',
      '|===\n|a\n@\n→b\n|===',
      '* one~\n@\n→** two\n→* three',
      '\n@\n* item',
      '. step\n+\n@\n----\n→code\n----',
      '. step\n@\n→goes on',
      'Term::\n@\n\n@\nDescription',
      'Term:: text\n@\nOther::\n→more',
      '====\n@\nInside.\n\n→literal\n====',
      '[verse]\n____\nline\n@\n→line\n____',
      '++++\n@\n→<b>x</b>\n++++',
      '////\n@\n----\n////',
      ':name: one \\\n@\n→two\n\n{name}',
      '.Title\n@\n[NOTE]\n@\nNote.',
      '+\n@\nAttached.',
    ],
    (body) => `= Document\n@\n\n${body}`,
  ).map(utf8Only),
};
