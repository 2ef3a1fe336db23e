import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

// Repositories for the benchmark, in two shapes.

const WORDS =
  'lamp cellar door key river bridge takes opens lights under behind slowly every the a of and in'.split(' ');

function sentence(seed: number) {
  const words = Array.from(
    { length: 14 },
    (_, index) => WORDS[(seed * 7 + index * index * 3 + index) % WORDS.length],
  );
  return `The ${words.join(' ')} has *weight* and \`code ${seed}\`.`;
}

function library(name: string) {
  const verbs = Array.from(
    { length: 10 },
    (_, n) => `-- tag::v${n}[]\nVerb ${name}_${n}\n  Does "Déjà vu ${n}."\nEnd Verb.\n-- end::v${n}[]\n`,
  );
  return Buffer.from(verbs.join('\n'), 'latin1');
}

function chapter(name: string) {
  const sections = Array.from({ length: 10 }, (_, n) => {
    const prose = Array.from(
      { length: 6 },
      (_, line) => `${sentence(n + line)}\n${sentence(n * line)}\n`,
    ).join('\n');
    const listing = `[source,alan]\n----\ninclude::../../lib/${name}.i[tag=v${n},encoding=iso-8859-1]\n----\n`;
    const note = n === 0 ? '// TODO: say more\n' : '';
    return `[[${name}-${n}]]\n=== Part ${n} of ${name}\n\n${note}${prose}\n* ${sentence(n)}\n* See <<${name}-0>>.\n\n${listing}`;
  });
  return `== Chapter ${name}\n\n${sections.join('\n')}`;
}

type Write = (path: string, content: string | Buffer) => void;

/** Nine manuals, one of them large, that quote a library. */
function writeBooks(write: Write, scale: number) {
  for (let manual = 0; manual < 9 * scale; manual++) {
    const names = Array.from({ length: manual % 9 === 0 ? 24 : 3 }, (_, index) => `m${manual}c${index}`);
    for (const name of names) {
      write(`lib/${name}.i`, library(name));
      write(`docs/m${manual}/${name}.adoc`, chapter(name));
    }
    write(
      `docs/m${manual}/manual.adoc`,
      `= Manual ${manual}\n:toc:\n:doctype: book\n\n${names.map((name) => `include::${name}.adoc[]\n`).join('\n')}`,
    );
  }
  for (let file = 0; file < 400 * scale; file++)
    write(`notes/${file % 50}/${file}.txt`, `${sentence(file)}${file % 20 ? '' : ' '}\n`);
}

/** 300 short documents in one folder. Each includes a shared file, and links to the next. */
function writePages(write: Write, scale: number) {
  const count = 300 * scale;
  write('docs/shared.adoc', `${sentence(0)}\n`);
  for (let page = 0; page < count; page++) {
    const sections = Array.from(
      { length: 4 },
      (_, n) => `[[part-${n}]]\n== Part ${n}\n\n${sentence(page + n)}\n${sentence(n)}\n`,
    );
    const link = `See xref:page-${(page + 1) % count}.adoc#part-1[the next page].`;
    write(
      `docs/page-${page}.adoc`,
      `= Page ${page}\n\n${sections.join('\n')}\ninclude::shared.adoc[]\n\n${link}\n`,
    );
  }
}

export const SHAPES = { books: writeBooks, pages: writePages };
export type Shape = keyof typeof SHAPES;

/** Writes a repository, with `scale` times the manuals, files, findings and commits. */
export function generate(root: string, shape: Shape, scale: number) {
  const write: Write = (path, content) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  };
  const git = (args: string[], input?: string) => execFileSync('git', args, { cwd: root, input });

  write(
    '.editorconfig',
    '[*]\ntrim_trailing_whitespace = true\ninsert_final_newline = true\n\n[*.i]\ncharset = latin1\n',
  );
  SHAPES[shape](write, scale);

  git(['init', '-q', '-b', 'main']);
  const commits = Array.from({ length: 200 * scale }, (_, index) => {
    const file = `M 644 inline NEWS\ndata ${String(index).length + 1}\n${index}\n`;
    return `commit refs/heads/main\ncommitter Bench <bench@example.com> ${1e9 + index} +0000\ndata 4\nNews\n${file}\n`;
  });
  git(['fast-import', '--quiet'], commits.join(''));
}
