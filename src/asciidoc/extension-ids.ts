import { type AbstractBlock, type Document, Section } from '@asciidoctor/core';
import { folderOf } from '../core/paths.js';
import { findFirst } from './files.js';
import type { ManualLine } from './inspect/lines.js';
import type { Anchor } from './inspect/xrefs.js';
import type { RenderJob } from './job.js';
import { resolveTarget } from './targets.js';

/** The ids that common extensions add when the project's own build runs, and that cross-references may name. */
export async function findExtensionIds(
  job: RenderJob,
  document: Document,
  lines: readonly ManualLine[],
): Promise<string[]> {
  return [...(await findBibtexKeys(job, document, lines)), ...findTabIds(document, lines)];
}

/** Where the build may set `idprefix` and `idseparator` out of Galley's sight: the ids that the usual values give. */
export function guessSectionIds({ manual: { build } }: RenderJob, document: Document): Anchor[] {
  const isUnknown =
    build?.unknownAttributes.includes('idprefix') ||
    (build?.mayHaveMore && !document.hasAttribute('idprefix'));
  if (!isUnknown || document.hasAttribute('idprefix')) return [];
  const styles = [
    { idprefix: '', idseparator: '-' },
    { idprefix: '', idseparator: '_' },
    { idprefix: '_', idseparator: '-' },
  ];
  const generated = document.findBy(
    {},
    ({ context, id }: AbstractBlock) => /^(?:section|floating_title)$/.test(context) && /^_/.test(id ?? ''),
  );
  return generated.flatMap(({ title }) =>
    styles.map((attributes) => ({
      id: Section.generateId(title ?? '', { attributes, catalog: { refs: {} } }),
      isGuess: true,
    })),
  );
}

/** asciidoctor-bibtex gives each entry of the bibliography its key as an id. */
async function findBibtexKeys(
  { manual, files }: RenderJob,
  document: Document,
  lines: readonly ManualLine[],
): Promise<string[]> {
  const macro = lines.find(({ text, kind }) => kind === 'prose' && text.startsWith('bibliography::'));
  const named: string | undefined =
    document.getAttribute('bibtex-file') || /::([^[]+)\[/.exec(macro?.text ?? '')?.[1];
  if (!named && !macro) return [];

  const folder = folderOf(manual.source);
  // The extension reads the file from the folder that the build runs in, and else takes any that it finds.
  const candidates = named
    ? [folder, ...(manual.build?.searchFolders ?? []), '', folderOf(folder)].map((start) =>
        resolveTarget(start, named),
      )
    : (await files.list(folder)).filter((path) => path.endsWith('.bib'));
  const found = await findFirst(files, candidates);
  const text = found.kind === 'file' ? ((await files.text(found.path))?.text ?? '') : '';
  return Array.from(text.matchAll(/^\s*@\w+\s*[{(]\s*([^\s,{}]+)\s*,/gm), ([, key = '']) => key);
}

/** Asciidoctor Tabs gives an id to each `[tabs]` block, and to each of its tabs. */
function findTabIds(document: Document, lines: readonly ManualLine[]): string[] {
  if (!lines.some(({ text }) => text.startsWith('[tabs'))) return [];
  const separator: string = document.getAttribute('idseparator', '_');
  const isTabs = ({ attributes }: AbstractBlock): boolean => /^tabs\b/.test(attributes[1] ?? '');
  return document.findBy({ context: 'example' }, isTabs).flatMap((block, index) => {
    const id = block.id ?? `${document.getAttribute('idprefix', '_')}tabs${separator}${index + 1}`;
    const labels = block.findBy({ context: 'list_item' }).filter(({ parent }) => parent === block.blocks[0]);
    const toId = (label: AbstractBlock & { text?: string }): string =>
      `${id} ${label.text ?? ''}`
        .toLowerCase()
        .replace(/<[^>]*>|&[^;]+;|[^\p{L}\p{N} ._-]/gu, '')
        .trim()
        .replace(/[ .]+/g, separator);
    return [id, ...labels.map(toId)];
  });
}
