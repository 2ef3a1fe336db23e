import type { AbstractNode } from '@asciidoctor/core';
import { decodeHTML } from 'entities/decode';
import { folderOf } from '../core/paths.js';
import type { Absence } from './absent.js';
import type { RenderJob } from './job.js';
import { isAddress, resolveTarget } from './targets.js';

/** Where an image's address leads: to a file of the repository, to nothing, or to the web. */
type ImageSource =
  | { readonly kind: 'file'; readonly path: string; readonly id: string }
  | { readonly kind: 'absent'; readonly absence: Absence }
  | { readonly kind: 'remote' };

/** The address of a node's image, as the page would have it. It must be asked while the node is converted. */
export function imageAddress(node: AbstractNode, target: string, folderAttribute = 'imagesdir'): string {
  const folder: unknown = node.getAttribute(folderAttribute, null, true);
  return isAddress(target)
    ? target
    : node.normalizeWebPath(target, typeof folder === 'string' ? folder : null);
}

/** Authors write an image's address as seen from the source or from the output, so both are tried. */
export async function findImage({ manual, files }: RenderJob, address: string): Promise<ImageSource> {
  const written = decodeHTML(address);
  const isOnSite = written.startsWith('/') && resolveTarget('', written) === undefined;
  if (isAddress(written) || isOnSite) return { kind: 'remote' };
  const absences: Absence[] = [];
  for (const folder of new Set([folderOf(manual.source), manual.to])) {
    for (const name of new Set([unescaped(written.replace(/[?#].*/, '')), written.replaceAll('%20', ' ')])) {
      const path = resolveTarget(folder, name);
      const found = path === undefined ? undefined : await files.find(path);
      if (path !== undefined && found?.kind === 'file') return { kind: 'file', path, id: found.id };
      absences.push(found as Absence);
    }
  }
  return { kind: 'absent', absence: absences[0] };
}

function unescaped(address: string): string {
  return address.replace(/(?:%[\da-f]{2})+/gi, (codes) =>
    Buffer.from(codes.replaceAll('%', ''), 'hex').toString(),
  );
}
