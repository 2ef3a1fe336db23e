import { expect, test } from 'vitest';
import { parseConfig } from '../../src/project/parse-config.js';
import { CONFIG, createRepository } from '../support/repository.js';

const parse = (text: string) => parseConfig(text, 'galley.yml');

test.each(['', '# only a comment\n', '---\n', 'mirrors:\nrules:\n'])('%j gives the defaults', (text) => {
  expect(parse(text)).toMatchObject({ mirrors: [], stripped: [], rules: {}, ignore: [] });
  expect(parse(text).manuals ?? parse(text).release).toBeUndefined();
});

test.each([
  ['rules: {}\nmirror: []', '2: Unknown key "mirror". Did you mean "mirrors"?'],
  ['mirrors:\n  - to: b\n    form: a', '3: Unknown key "form". Did you mean "from"?'],
  ['rules:\n  xref-unresolve: off', '2: Unknown key "xref-unresolve". Did you mean "xref-unresolved"?'],
  ['rules:\n  spelling: warn', '2: "rules.spelling" is "warn", but must be error, warning, notice or off.'],
  ['mirrors:\n  - from: a', '2: "mirrors[0].to" is missing.'],
  ['mirrors: { from: a, to: b }', '1: "mirrors" is a mapping, but must be a list.'],
  ['mirrors:\n  - from: 2.0\n    to: b', '2: "mirrors[0].from" is 2, but must be text. Put it in quotes.'],
  ['mirrors:\n  - from: a\n    to: a/b', '3: "mirrors[0].to" is "a/b", which overlaps its "from", "a".'],
  ['stripped: [{ from: a/b, to: . }]', '1: "stripped[0].to" is ".", which overlaps'],
  [
    'mirrors: [{ from: a, to: b/../../c }]',
    '1: "mirrors[0].to" is "b/../../c", which leaves the repository.',
  ],
  ['mirrors: [{ from: a, to: /tmp }]', '1: "mirrors[0].to" is "/tmp", which leaves the repository.'],
  [
    'manuals: [{ source: a.adoc, to: .GIT/hooks }]',
    '1: "manuals[0].to" is ".GIT/hooks", which points into .git.',
  ],
  ['manuals:\n  - source: a.adoc\n    formats: [htm]', 'Did you mean "html"?'],
  ['encodings:\n  "*.i": latin-99', '2: "encodings.*.i" names the unknown encoding "latin-99".'],
  ['ignore: 3', '1: "ignore" is 3, but must be a list or text.'],
  ['ignore:\n  - *.log', '2: YAML takes *.log for an alias. Put a glob that starts with * in quotes.'],
  ['rules: {}\nignore: [a\n', 'This is not valid YAML.'],
  ['rules: {}\nrules: {}', '2: This is not valid YAML. Map keys must be unique.'],
  ['- a', '1: The configuration is a list, but must be a mapping of keys.'],
])('%j is refused with %j', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test('a fault gives one message and exit status 2, and nothing is written', () => {
  const repository = createRepository({ 'm.adoc': '= M\n', [CONFIG]: 'manual: []\n' });
  const stderr = `galley: ${CONFIG}:1: Unknown key "manual". Did you mean "manuals"?\n`;
  for (const command of ['check', 'build'])
    expect(repository.galley(command)).toEqual({ status: 2, stdout: '', stderr });
  expect(repository.git('status', '--porcelain', '--ignored')).toBe('');
});
