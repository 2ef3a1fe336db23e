import { z } from 'zod';
import { highlightKeys } from './keys/highlight.js';
import { pdfKeys } from './keys/pdf.js';
import { policyKeys } from './keys/policy.js';
import { refuseIdleStreams, releaseKeys } from './keys/release.js';
import { sourceKeys } from './keys/sources.js';
import { transcriptKeys } from './keys/transcripts.js';

export const presetName = z.enum(['alan']);

export const configSchema = z
  .strictObject({
    preset: presetName.optional().describe("A ready set of keys, which this file's own keys override."),
    ...sourceKeys,
    ...pdfKeys,
    ...releaseKeys,
    ...transcriptKeys,
    ...highlightKeys,
    ...policyKeys,
  })
  .superRefine(refuseIdleStreams)
  .meta({ title: 'Galley configuration' });

/** The configuration with its defaults filled in. It is plain data, since it is cached and sent to workers. */
export type Config = Readonly<z.output<typeof configSchema>> & {
  /** The file that it came from, and the line of each top-level key and list item, such as `manuals.0`. */
  readonly origin: { readonly path: string; readonly lines: Readonly<Record<string, number>> };
};

export type CopyEntry = Config['mirrors'][number];
