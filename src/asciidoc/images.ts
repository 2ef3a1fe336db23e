import type { AbstractNode } from '@asciidoctor/core';
import { decodeHTML } from 'entities/decode';
import type { Resolution } from './files.js';
import type { RenderJob } from './job.js';
import { isAddress } from './targets.js';

/** The address of a node's image, as the page would have it. It must be asked while the node is converted. */
export function imageAddress(node: AbstractNode, target: string, folderAttribute = 'imagesdir'): string {
  const folder: unknown = node.getAttribute(folderAttribute, null, true);
  return isAddress(target)
    ? target
    : node.normalizeWebPath(target, typeof folder === 'string' ? folder : null);
}

/** Where an image's address leads: to a file of the repository, to nothing, or to the web. */
export function findImage(job: RenderJob, address: string): Promise<Resolution> {
  return job.resolve({ kind: 'image', target: decodeHTML(address), from: job.manual.source });
}
