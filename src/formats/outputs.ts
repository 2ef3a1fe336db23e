import type { Manual } from '../asciidoc/job.js';
import type { FormatName } from '../core/formats.js';
import { folderOf, joinPath, pathBelow, stemOf } from '../core/paths.js';

const ENDINGS = {
  html: '.html',
  xhtml: '.xhtml',
  chunked: '.chunked/index.html',
  pdf: '.pdf',
  epub: '.epub',
  docbook: '.xml',
  text: '.text',
  slides: '.slides.html',
} as const satisfies Record<Exclude<FormatName, 'manpage'>, string>;

/** The main file of a manual in a format. A man page is named by its title, which only rendering tells. */
export function outputPath({ source, to }: Manual, format: keyof typeof ENDINGS): string {
  return joinPath(to, stemOf(source) + ENDINGS[format]);
}

/** Whether a path is one that the manual is built to in a format, as far as its name can tell. */
export function isOutputOf(manual: Manual, format: FormatName, path: string): boolean {
  if (format === 'manpage') return folderOf(path) === manual.to && /[^\d]\.[1-9][a-z]*$/.test(path);
  const main = outputPath(manual, format);
  return format === 'chunked' ? pathBelow(folderOf(main), path) !== undefined : path === main;
}
