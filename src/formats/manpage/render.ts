import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { loadManual } from '../../asciidoc/load.js';
import { joinPath, stemOf } from '../../core/paths.js';
import { titleOf } from '../html/chapters.js';
import { dateOf } from '../html/date.js';
import { footnoteList } from '../html/footnotes.js';
import type { Page } from '../html/page.js';
import { titleText } from '../html/titles.js';
import type { PlainBlock } from '../plain/blocks.js';
import { convertPlainly } from '../plain/page.js';
import { plainBlocks } from '../plain/read.js';
import { quoted } from './escape.js';
import { roffLines } from './write.js';

/** The title that Asciidoctor asks of a man page, such as `git-log(1)`. */
const MAN_TITLE = /^\S.*?\( *\d\w* *\)$/;

/** A manual that is not written as a man page still makes one, named after its file. */
export async function render(job: RenderJob): Promise<Rendered> {
  const backend = await backendOf(job);
  const isManPage = backend === 'manpage';
  const page = await convertPlainly(job, backend, { toc: null });
  const attribute = (name: string, fallback = ''): string =>
    titleText(String(page.document.getAttribute(name, fallback)));
  const name = attribute('manname', stemOf(job.manual.source)).replace(/^\.+|[\s/\\:]+/g, '-');
  const section = /^\d\w*$/.exec(attribute('manvolnum'))?.[0] ?? '1';
  if (!isManPage) {
    const problem = `The title does not name a command and a section, as "= ${name}(1)" would, so the man page is ${name}.${section}.`;
    job.report({
      rule: 'format-unsupported',
      place: { path: job.manual.source },
      problem,
      severity: 'notice',
    });
  }

  const version = attribute('revnumber') && `${name} ${attribute('revnumber')}`;
  const title = [name.toUpperCase(), section].map(quoted).join(' ');
  const origin = [attribute('mansource', version), attribute('manmanual')].map(quoted).join(' ');
  const names: string[] = page.document.getAttribute('mannames', [name]);
  const summary = `${names.map(titleText).join(', ')} - ${attribute('manpurpose') || titleOf(page)}`;
  const lines = [
    `'\\" t -*- coding: UTF-8 -*-`,
    `.TH ${title} "${await dateOf(job, page.document)}" ${origin}`,
    '.nh',
    '.ad l',
    ...roffLines([
      ...sectionOf(attribute('manname-title', 'Name'), [{ kind: 'paragraph', runs: [{ text: summary }] }]),
      ...bodyOf(page),
    ]),
  ];
  return {
    files: [
      { path: joinPath(job.manual.to, `${name}.${section}`), bytes: Buffer.from(`${lines.join('\n')}\n`) },
    ],
  };
}

/** The backend `manpage` insists on a man page's title, and on a NAME section. */
export async function backendOf(job: RenderJob): Promise<string> {
  return (await isWrittenAsManPage(job)) ? 'manpage' : 'text';
}

async function isWrittenAsManPage(job: RenderJob): Promise<boolean> {
  const quiet = { ...job, report: (): void => undefined, reportHole: (): void => undefined };
  const { document } = await loadManual(quiet, { options: { parse_header_only: true } });
  return document.doctype === 'manpage' || MAN_TITLE.test(document.getAttribute('doctitle', ''));
}

function sectionOf(title: string, blocks: readonly PlainBlock[]): PlainBlock[] {
  return blocks.length > 0 ? [{ kind: 'heading', level: 1, runs: [{ text: title }] }, ...blocks] : [];
}

function bodyOf({ document, parts }: Page): PlainBlock[] {
  const [preamble = [], ...sections] = parts.map(({ html }) => plainBlocks(html));
  const notes = footnoteList(parts.map((part) => part.notes).join(''), 'class="footnotes"');
  const authors = document
    .authors()
    .map(({ name, email }) => `<p>${name}${email ? ` &lt;${email}&gt;` : ''}</p>`);
  return [
    ...sectionOf('Description', preamble),
    ...sections.flat(),
    ...sectionOf('Notes', plainBlocks(notes)),
    ...sectionOf('History', plainBlocks(document.getAttribute('revremark', ''))),
    ...sectionOf(authors.length > 1 ? 'Authors' : 'Author', plainBlocks(authors.join(''))),
  ];
}
