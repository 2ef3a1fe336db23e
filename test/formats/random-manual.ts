import fc from 'fast-check';

const INLINES = [
  '[x] a',
  '*b* _c_ `d`',
  'e footnote:[f ((g))]',
  'footnote:same[h]',
  '(((i,j))) k',
  '{empty} +\nl',
  '<<top>>',
  'stem:[a/b]',
  'image:a.png[m]',
  '#n o#',
  '{empty}',
];

/** Blocks of every kind within each other. Each has a word of its own, `W` and a number, that must not be lost. */
export function randomManual(seed: number, count: number): { source: string; words: string[] } {
  const choices = fc.sample(fc.nat(), { seed, numRuns: 40 * count, unbiased: true });
  const pick = <T>(options: readonly T[]): T => options[(choices.pop() ?? 0) % options.length];
  const words: string[] = [];
  const word = () => words[words.push(`W${words.length}x`) - 1];
  const text = () => `${pick(INLINES)} ${word()}`;

  function block(depth: number, tables: number): string {
    const inner = (more = 0) =>
      Array.from({ length: pick([1, 1, 2]) }, () => block(depth + 1, tables + more)).join('\n\n');
    const fenced = (sign: string, body: string) =>
      `${sign.repeat(4 + depth)}\n${body}\n${sign.repeat(4 + depth)}`;
    const open = () => fenced('~', inner());
    const bar = '|!'[tables];
    const leaves = [
      text,
      () => `[.text-center]\n${text()}`,
      () => `[source,js,subs=+macros]\n${fenced('-', `\n  let ${word()} footnote:[p]`)}`,
      () => `image::a.png[]`,
      () => `[discrete]\n=== ${word()} footnote:[q]`,
      () => `[stem]\n${fenced('+', 'x^2')}`,
      () => `[verse]\n${word()}\n  r`,
      () => `${word()}::`,
      () => "'''",
      () => '<<<',
    ];
    const boxes = [
      () => fenced('=', inner()),
      () => fenced('*', inner()),
      () => `[NOTE]\n${fenced('=', inner())}`,
      () => `[quote,s]\n${fenced('_', inner())}`,
      () => `${pick(['*', '.', '* [x]', 't::'])} ${pick([text, () => '{empty}'])()}\n+\n${open()}`,
      () =>
        bar
          ? `[cols="1,3"]\n${bar}===\n${bar}${word()} ${pick(['', '^'])}a${bar}\n${inner(1)}\n2+a${bar}\n${inner(1)}\n${bar}===`
          : text(),
    ];
    const start = pick(['', '', '', `[[id${choices.length}]]\n`, '.Title footnote:[u]\n']);
    // A comment keeps one list from running on into the next.
    return `${start}${pick(depth < 4 ? [...leaves, ...boxes, ...boxes] : leaves)()}\n\n//`;
  }
  const blocks = Array.from({ length: count }, () => block(0, 0));
  return { source: `= Random\n:stem:\n\n[[top]]\n== Top\n\n${blocks.join('\n\n')}\n`, words };
}
