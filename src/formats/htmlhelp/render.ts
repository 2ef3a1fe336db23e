import { render as serialize } from 'dom-serializer';
import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { compareText } from '../../core/finding.js';
import { folderOf, joinPath, stemOf } from '../../core/paths.js';
import { titleOf } from '../html/chapters.js';
import { languageOf } from '../html/language.js';
import { convertPage } from '../html/page.js';
import { encodeHtml, encodeText, helpLanguage, lackingIn } from './code-pages.js';
import { writePages } from './pages.js';
import { findTargets, writeContents, writeIndex } from './sitemaps.js';

/** A compiled help file is read with no network, and has its own contents. */
const ATTRIBUTES = { webfonts: null, toc: null };

/** What a help compiler needs to make a `.chm` file: the project, the contents, the index and the pages. */
export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const stem = stemOf(path);
  const folderName = `${stem}.htmlhelp`;
  const beside = (name: string): string => joinPath(folderOf(path), name);
  const page = await convertPage(job, {
    backend: 'html5',
    attributes: ATTRIBUTES,
    split: true,
    anchorTerms: true,
    plainImages: true,
  });
  const { option, charset } = helpLanguage(languageOf(page.document));
  const written = await writePages(job, page, beside(folderName), charset);
  const inFolder = [
    ...[...written.pages].map(
      ([name, root]) => [name, encodeHtml(serialize(root, { encodeEntities: 'utf8' }), charset)] as const,
    ),
    ...[...written.copies]
      .sort(([a], [b]) => compareText(a, b))
      .map(([name, bytes]) => [name, name.endsWith('.css') ? asciiCss(bytes) : bytes] as const),
  ].map(([name, bytes]) => [`${folderName}/${name}`, bytes] as const);

  const title = titleOf(page) || stem;
  const start = `${folderName}/index.html`;
  const targets = findTargets(written, folderName);
  const contents = writeContents(page, [title, start], targets);
  const index = writeIndex(page, targets);
  const options = {
    Compatibility: '1.1 or later',
    'Compiled file': `${stem}.chm`,
    'Contents file': `${stem}.hhc`,
    'Index file': `${stem}.hhk`,
    'Default topic': start,
    'Display compile progress': 'No',
    'Full-text search': 'Yes',
    Language: option,
    Title: title,
  };
  const settings = Object.entries(options).map(([name, value]) => `${name}=${value}`);
  const lines = ['[OPTIONS]', ...settings, '', '[FILES]', ...inFolder.map(([name]) => name), ''];
  const project = lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
  reportLacking(job, lackingIn(project + contents + index, charset), charset);

  const forWindows = (text: string): string => text.replaceAll('\n', '\r\n');
  const files = [
    [`${stem}.hhp`, encodeText(forWindows(project), charset, nearestAscii)],
    [`${stem}.hhc`, encodeHtml(forWindows(contents), charset)],
    [`${stem}.hhk`, encodeHtml(forWindows(index), charset)],
    ...inFolder,
  ] as const;
  return { files: files.map(([name, bytes]) => ({ path: beside(name), bytes })) };
}

/** A stylesheet would be read in the code page of its page. */
function asciiCss(css: Buffer): Buffer {
  const escapeSign = (sign: string): string => `\\${sign.codePointAt(0)?.toString(16).padStart(6, '0')} `;
  return Buffer.from(css.toString().replace(/[^\0-\x7f]/gu, escapeSign));
}

/** The project file has no way to name a character by its number. */
function nearestAscii(character: string): string {
  return character.normalize('NFKD').replace(/[^ -~]/g, '') || '?';
}

function reportLacking(job: RenderJob, lacking: readonly string[], charset: string): void {
  const visible = lacking.filter((character) => !/[\p{Cf}\p{Zs}]/u.test(character));
  if (visible.length === 0) return;
  job.report({
    rule: 'format-unsupported',
    place: { path: job.manual.source },
    subject: 'characters that HTML Help lacks',
    problem: `The help viewer may not show ${visible.slice(0, 8).join(' ')} in the title, the contents or the index, since the code page ${charset} lacks them.`,
    advice: 'Set :lang: to the language of the manual, or use other characters in titles and index terms.',
  });
}
