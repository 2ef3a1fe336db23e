/** A library in ISO-8859-1, whose one marked line the manual quotes. */
export const library = (text: string, tag = 'menu') =>
  Buffer.from(`-- tag::${tag}[]\n${text}\n-- end::${tag}[]\n`, 'latin1');

export const manual = (text = 'Welcome to the house.') =>
  `= Guide\n:revnumber: 1.0.0\n\n== Menu\n\n${text}\n\n----\ninclude::../lib/menu.i[tag=menu]\n----\n`;

export const CONFIG = '.github/galley.yml';
export const MANUAL = 'docs/guide.adoc';
export const MIRRORS = 'mirrors: [{ from: lib, to: utf8, commit: true }]\n';

export const FILES = {
  '.editorconfig': '[*]\ntrim_trailing_whitespace = true\n\n[lib/*]\ncharset = latin1\n',
  [CONFIG]: 'release: {}\n',
  [MANUAL]: manual(),
  'lib/menu.i': library('café'),
};

export const BROKEN = { [MANUAL]: manual('See <<nowhere>>.') };
/** Asciidoctor takes quadratic time over equal titles, so this takes minutes. */
export const ENDLESS = { [MANUAL]: `= Guide\n\n${'== Same\n\n'.repeat(60_000)}` };
export const FIXABLE = { 'lib/menu.i': library('café crème  ') };

export const RELEASE_PULL = {
  [CONFIG]: 'release: { pullRequest: true, revnumber: true, changelog: CHANGELOG.md }\n',
  'CHANGELOG.md': '# Changelog\n\n## 1.0.0\n\n- The first release.\n',
};
