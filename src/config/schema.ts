import { z } from 'zod';
import { filterKeys } from './keys/filters.js';
import { highlightKeys } from './keys/highlight.js';
import { pdfKeys } from './keys/pdf.js';
import { policyKeys } from './keys/policy.js';
import { refuseIdleStreams, releaseKeys } from './keys/release.js';
import { sourceKeys } from './keys/sources.js';
import { transcriptKeys } from './keys/transcripts.js';

export const presetName = z.enum(['alan']);

/** The rules and the formats that a configuration may name. */
interface Catalog {
  readonly rules: readonly { readonly id: string; readonly summary: string }[];
  readonly formats: readonly string[];
}

export const createConfigSchema = ({ rules, formats }: Catalog) =>
  z
    .strictObject({
      preset: presetName.optional().describe("A ready set of keys, which this file's own keys override."),
      ...sourceKeys(z.enum(formats)),
      ...pdfKeys,
      ...releaseKeys(z.enum(formats)),
      ...transcriptKeys,
      ...highlightKeys,
      ...filterKeys,
      ...policyKeys(rules),
    })
    .superRefine(refuseIdleStreams)
    .meta({ title: 'Galley configuration' });

export type ConfigSchema = ReturnType<typeof createConfigSchema>;

/** The configuration with its defaults filled in. It is plain data, since it is cached and sent to workers. */
export type Config = Readonly<z.output<ConfigSchema>> & {
  /** The file that it came from, and the line of each key and list item, such as `release.versions.0`. */
  readonly origin: { readonly path: string; readonly lines: Readonly<Record<string, number>> };
};

export type CopyEntry = Config['mirrors'][number];
