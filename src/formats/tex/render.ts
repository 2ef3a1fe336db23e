import { posix } from 'node:path';
import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { folderOf, joinPath } from '../../core/paths.js';
import { count } from '../../core/words.js';
import { readDocument } from '../document/read.js';
import { writeBlocks } from './blocks.js';
import { type CharacterSetup, declareCharacters } from './characters.js';
import type { TexContext } from './context.js';
import { nameLabels } from './escape.js';
import { imageFolderName } from './image-folder.js';
import { convertImages } from './images.js';
import { writePreamble, writeTitle } from './preamble.js';

export interface TexSource {
  readonly text: string;
  /** By their path from the source. */
  readonly images: ReadonlyMap<string, Buffer>;
  readonly characters: CharacterSetup;
}

/** LaTeX that a person could go on editing, with its images in a folder beside it. */
export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const { text, images, characters } = await writeTex(job, imageFolderName(posix.basename(path)));
  reportCharacters(
    job,
    characters,
    'Compile it with lualatex or xelatex, and name a font that has them in its preamble.',
  );
  const beside = [...images].map(([name, bytes]) => ({ path: joinPath(folderOf(path), name), bytes }));
  return { files: [{ path, bytes: Buffer.from(text) }, ...beside] };
}

export async function writeTex(job: RenderJob, imageFolder: string): Promise<TexSource> {
  const document = await readDocument(job, {
    backend: 'latex',
    output: 'The LaTeX file',
    // A link to another manual leads to what LaTeX makes of it.
    attributes: { outfilesuffix: '.pdf' },
  });
  const images = await convertImages(job, document.images, imageFolder);
  const context: TexContext = {
    state: {
      document,
      images,
      labels: nameLabels(document.ids),
      placed: new Set(),
      footnotes: new Map(),
      counters: new Map(),
      roles: new Set(),
    },
    depth: 0,
    itemizeDepth: 0,
    enumerateDepth: 0,
  };
  // Without any text, LaTeX would write no file.
  const isSureOfText = document.title || document.blocks.some(({ kind }) => kind === 'section');
  const body = [writeTitle(context), writeBlocks(document.blocks, context), isSureOfText ? '' : '\\mbox{}']
    .filter(Boolean)
    .join('\n\n');
  const preamble = writePreamble(document, context.state.roles);
  const characters = declareCharacters(preamble + body);
  const text = [
    preamble,
    ...characters.declarations,
    '',
    '\\begin{document}',
    '',
    body,
    '\\end{document}',
    '',
  ].join('\n');
  return { text, images: images.files, characters };
}

export function reportCharacters(
  job: RenderJob,
  { missing, hasCyrillic }: CharacterSetup,
  advice: string,
): void {
  const place = { path: job.manual.source };
  if (hasCyrillic)
    job.report({
      rule: 'format-unsupported',
      severity: 'notice',
      place,
      problem: 'LaTeX shows Cyrillic letters as their codes unless its Cyrillic fonts are installed.',
      advice: 'On Debian and Ubuntu, install texlive-lang-cyrillic.',
    });
  if (missing.length === 0) return;
  job.report({
    rule: 'format-unsupported',
    place,
    subject: 'characters that LaTeX lacks',
    problem: `LaTeX's own fonts lack ${count(missing.length, 'character')} of this manual (${missing.slice(0, 8).join(' ')}), so it shows their codes.`,
    advice,
  });
}
