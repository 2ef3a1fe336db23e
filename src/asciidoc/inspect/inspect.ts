import type { AbstractNode } from '@asciidoctor/core';
import type { SourceLine } from '../internals/source-map-reader.js';
import type { RenderJob } from '../job.js';
import { missingAttributes } from './attributes.js';
import type { ConversionRecorder } from './conversion-recorder.js';
import { duplicateIds } from './ids.js';
import { missingImages } from './images.js';
import { classify, type ManualLine } from './lines.js';
import { idsIn } from './markup.js';
import { reportMessages } from './messages.js';
import { unresolvedAmong } from './unresolved.js';
import { type Anchor, anchorsOf, findUnresolvedXrefs, type Xref } from './xrefs.js';

export interface Inspection {
  /** The manual with its includes and conditionals resolved. */
  readonly lines: readonly ManualLine[];
  readonly anchors: readonly Anchor[];
  /** References to other documents, and those that lead nowhere in this one. */
  readonly xrefs: readonly Xref[];
  /** Where a node starts in `lines`, counting from 1. */
  positionOf(node: AbstractNode): number;
}

/** Reports the faults that one converted manual shows by itself. */
export async function inspect(
  job: RenderJob,
  recorder: ConversionRecorder,
  source: readonly SourceLine[],
  output: string,
): Promise<Inspection> {
  const lines = classify(source, recorder);
  const ids = idsIn(output);
  const anchors = anchorsOf(recorder, ids);
  const xrefs = findUnresolvedXrefs(recorder, lines, anchors, output);
  reportMessages(job, recorder, lines);
  const dead = xrefs.filter(({ document }) => document === undefined);
  const findings = [
    ...(dead.length > 0 ? dead.map(unresolvedAmong(anchors)) : []),
    ...duplicateIds(recorder, lines, ids),
    ...missingAttributes(recorder, lines, output),
    ...(await missingImages(job, recorder, lines)),
  ];
  for (const finding of findings) job.report(finding);
  return { lines, anchors, xrefs, positionOf: (node) => recorder.positionOf(node) };
}
