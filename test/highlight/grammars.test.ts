import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { parseGrammar } from '../../src/config/highlight-files.js';
import { loadGrammars } from '../../src/highlight/grammars.js';
import { CONFIG, type Files } from '../support/repository.js';
import { block, brief, jobFor, page } from './page.js';

const coloured = async (language: string, code: string, files: Files = {}) =>
  brief((await page(block(language, code), files)).code[0]);

const withGrammar = (grammar: string | Buffer, language = 'recipe'): Files => ({
  [CONFIG]: `highlight:\n  grammars:\n    ${language}: g.yml\n`,
  'g.yml': grammar,
});

describe('the shipped grammars', () => {
  test("are valid as a repository's would be", () => {
    const files = readdirSync('config/grammars', { recursive: true, encoding: 'utf8' });
    for (const file of files.filter((name) => name.endsWith('.json'))) {
      const text = readFileSync(`config/grammars/${file}`, 'utf8');
      expect(parseGrammar(text, file)).toEqual(JSON.parse(text));
    }
  });

  test.each([
    ['alan', 'EVERY door isa object', '‹keyword EVERY› ‹class-name door› ‹keyword isa› ‹class-name object›'],
    [
      'alan',
      'Verb take_1 theé éthe the_x 12',
      '‹keyword Verb› ‹function take_1› theé éthe the_x ‹number 12›',
    ],
    ['alan', '"a -- b" -- "c\nEnd', '‹string "a -- b"› ‹comment -- "c›\n‹keyword End›'],
    ['alan', `'the "' "it's" 'it''s'`, `‹variable 'the "'› ‹string "it's"› ‹variable 'it''s'›`],
    ['alan', '"a""b\n$P$+1$z"', '‹string "a›‹escape ""›‹string b›\n‹escape $P$+1›‹string $z"›'],
    ['alan', '"" """a"""', '‹string ""› ‹string "›‹escape ""›‹string a›‹escape ""›‹string "›'],
    [
      'alan',
      '//// "\n//// x\n/////\nIf',
      '‹comment //// "›\n‹comment //// x›\n‹comment /////›\n‹keyword If›',
    ],
    ['bnf', "a = 'B' [c]", "‹function a› ‹keyword =› ‹string 'B'› ‹keyword [›c‹keyword ]›"],
    [
      'bnf',
      '<a> ::= <b> | "("',
      '‹function &lt;a&gt;› ‹keyword ::=› ‹variable &lt;b&gt;› ‹keyword |› ‹string "("›',
    ],
  ])('%s reads %j', async (language, code, expected) => {
    expect(await coloured(language, code)).toBe(expected);
  });
});

describe("Prism's languages", () => {
  test.each([
    ['C++', 'class A', '‹keyword class›'],
    ['golang', 'func a()', '‹keyword func›'],
    ['console', '$ echo a', '‹builtin echo›'],
    ['console?prompt=$', '$ echo a', '‹builtin echo›'],
    ['yml', 'a: 1', '‹property a›'],
    ['python3', 'def a():', '‹keyword def›'],
    ['html', '<script>let a</script>', '‹keyword let› a'],
    ['php', '<p><?php echo 1 ?></p>', '‹keyword echo›'],
    ['js', '`a${b}`', '‹escape ${›b‹escape }›'],
    ['patch', '+a', '‹inserted +a›'],
  ])('include %s', async (language, code, expected) => {
    expect(await coloured(language, code)).toContain(expected);
  });

  test.each(['nope', 'text', 'constructor', '__proto__', 'extend', 'meta', 'core', '../x', 'js-extras'])(
    'leave %s plain',
    async (language) => {
      expect(await coloured(language, 'if (a) 1')).toBe('if (a) 1');
    },
  );

  test('all load, and give tokens in order and within the code', { tags: ['slow'] }, async () => {
    const grammars = await loadGrammars(await jobFor());
    const ids = Object.keys(createRequire(import.meta.url)('prismjs/components.json').languages);
    const code = 'if (a < 1) { b = "c"; } // d\n';
    const lacking = ids.filter((id) => {
      const edges = grammars
        .named(id)
        ?.tokenize(code)
        .flatMap(({ start, end }) => [start, end]);
      const all = [0, ...(edges ?? []), code.length];
      expect(all, id).toEqual(all.toSorted((a, b) => a - b));
      return !edges;
    });
    expect(lacking.filter((id) => !/-(extras|templates|templating|doc)$/.test(id))).toEqual(['meta']);
    expect('Prism' in globalThis).toBe(false);
  });

  test('do not change one another', async () => {
    const code = 'constexpr float4 a = CL_TRUE;';
    const before = await coloured('c', code);
    expect(await coloured('opencl', code)).not.toBe(before);
    expect(await coloured('c', code)).toBe(before);
  });
});

describe("a repository's grammar", () => {
  const MIX = 'rules:\n  - { token: keyword, words: mix }\n';

  test('works as the manual shows it', async () => {
    const [, grammar] = /```yaml\n(files:.*?)```/s.exec(
      readFileSync('docs/reference/highlighting.md', 'utf8'),
    )!;
    expect(await coloured('recipe', 'Mix 2 "a {b} # c" # "d', withGrammar(grammar!))).toBe(
      '‹keyword Mix› ‹number 2› ‹string "a ›‹escape {b}›‹string  # c"› ‹comment # "d›',
    );
  });

  test("replaces a language under all its names, and never reaches another repository's manual", async () => {
    expect(await coloured('py', 'mix def', withGrammar(MIX, 'python'))).toBe('‹keyword mix› def');
    expect(await coloured('alan', 'mix End', withGrammar(MIX, 'ALAN'))).toBe('‹keyword mix› End');
    expect(await coloured('recipe', 'mix', withGrammar(MIX))).toBe('‹keyword mix›');
    expect(await coloured('py', 'mix def')).toBe('mix ‹keyword def›');
    expect(await coloured('alan', 'mix End')).toBe('mix ‹keyword End›');
    expect(await coloured('recipe', 'mix')).toBe('mix');
  });

  test('may be JSON, or saved with a BOM and CRLF', async () => {
    const json = '\ufeff{\r\n\t"rules": [{ "token": "keyword", "words": ["mix"] }]\r\n}\r\n';
    expect(await coloured('recipe', 'mix', withGrammar(Buffer.from(json, 'utf16le')))).toBe('‹keyword mix›');
  });

  test('takes words that YAML or a pattern would read otherwise, and patterns that match nothing', async () => {
    const grammar = `rules:\n  - { token: constant, words: [true, c++] }\n  - { token: tag, match: '\\p{Lu}*' }\n`;
    expect(await coloured('recipe', 'true 😀 c++ É', withGrammar(grammar))).toBe(
      '‹constant true› 😀 ‹constant c++› ‹tag É›',
    );
  });

  test('can be given another name', async () => {
    const files = { [CONFIG]: 'highlight:\n  aliases: { Game: alan, js: text }\n' };
    expect(await coloured('game', 'End', files)).toBe('‹keyword End›');
    expect(await coloured('js', 'let', files)).toBe('let');
  });

  test.each([
    [`${MIX}  - match: '(a'\n`, 'g.yml:3: "rules[1].match" is no regular expression: unterminated group.'],
    [
      `${MIX}  - { token: keywrod, words: a }\n`,
      /^g.yml:3: "rules\[1\].token" is "keywrod".*Did you mean "keyword"/,
    ],
    [`${MIX}  - token: string\n`, 'g.yml:3: "rules[1]" needs either "match" or "words".'],
    [`${MIX}ignorecase: true\n`, 'g.yml:3: Unknown key "ignorecase". Did you mean "ignoreCase"?'],
    [`${MIX}  - match: !!js/regexp /a/\n`, 'g.yml:3: This is not valid YAML.'],
    ['rules: &a\n  - { match: a, inside: *a }\n', /^g.yml:\d: /],
    ['', 'g.yml:1: "rules" is missing.'],
  ])('that reads %j is refused', async (grammar, message) => {
    await expect(coloured('recipe', 'a', withGrammar(grammar))).rejects.toThrow(message);
  });

  test.each([
    ['grammars: { a: a.js }', '"highlight.grammars.a" is "a.js", but a grammar is data'],
    ['grammars: { a: a.yml }', '"highlight.grammars.a" is "a.yml", but the repository has no such file.'],
    ['grammars: { a: ../a.yml }', 'leaves the repository'],
    ['aliases: { a: allan }', '"highlight.aliases.a" is "allan", which has no grammar. Did you mean "alan"?'],
  ])('that is configured as %j is refused', async (keys, message) => {
    await expect(coloured('a', 'a', { [CONFIG]: `highlight:\n  ${keys}\n` })).rejects.toThrow(message);
  });
});
