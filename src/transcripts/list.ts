import { posix } from 'node:path';
import type { TranscriptEntry } from '../config/keys/transcripts.js';
import type { Config } from '../config/schema.js';
import { ConfigError } from '../core/errors.js';
import { compareText } from '../core/finding.js';
import { globMatcher } from '../core/globs.js';
import { folderOf, joinPath, stemOf } from '../core/paths.js';
import type { Snapshot } from '../git/snapshot.js';

/** The extensions of a runner's recordings and of their AsciiDoc forms, where an entry gives none. */
const RUNNER_EXTENSIONS = { alan: { output: '.a3t', asciidoc: '.a3t-adoc' } } as const;

/** One input, and the files that are made from it. */
export interface Transcript {
  readonly input: string;
  readonly recording: string;
  /** The path of its AsciiDoc form, where it has one. */
  readonly asciidoc?: string;
  readonly entry: TranscriptEntry;
  /** The entry's line in the configuration. */
  readonly line: number;
}

/** Every transcript, by the path of its input. Where two entries give an input one recording, the last wins. */
export function listTranscripts(snapshot: Snapshot, config: Config): Transcript[] {
  const all = config.transcripts.flatMap((entry, index) =>
    transcriptsOf(snapshot, entry, config.origin.lines[`transcripts.${index}`] ?? 1),
  );
  const transcripts = [
    ...new Map(
      all.map((transcript) => [`${transcript.input}\0${transcript.recording}`, transcript]),
    ).values(),
  ];
  assertNoPathClashes(transcripts, config);
  return transcripts.sort((a, b) => compareText(a.input, b.input));
}

/** The extensions of an entry's recordings, and of their AsciiDoc forms where it makes any. */
export function extensionsOf(entry: TranscriptEntry): {
  output: string;
  asciidoc: string | false | undefined;
} {
  const defaults = entry.runner && RUNNER_EXTENSIONS[entry.runner];
  return {
    output: entry.output ?? defaults?.output ?? '.out',
    asciidoc: entry.asciidoc ?? defaults?.asciidoc,
  };
}

function transcriptsOf(snapshot: Snapshot, entry: TranscriptEntry, line: number): Transcript[] {
  const { output, asciidoc } = extensionsOf(entry);
  const matches = globMatcher(entry.inputs, entry.exclude);
  // A glob such as `tests/*` takes in the recordings too.
  const isOutput = (path: string): boolean =>
    path.endsWith(output) || (!!asciidoc && path.endsWith(asciidoc));
  return [...snapshot.entries.values()]
    .filter(({ path, mode }) => mode !== 'submodule' && matches(path) && !isOutput(path))
    .map(({ path }) => ({
      input: path,
      recording: joinPath(folderOf(path), stemOf(path) + output),
      asciidoc: asciidoc ? joinPath(entry.to ?? folderOf(path), stemOf(path) + asciidoc) : undefined,
      entry,
      line,
    }));
}

function assertNoPathClashes(transcripts: readonly Transcript[], config: Config): void {
  const uses = new Map(transcripts.map(({ input }) => [input, 'an input']));
  for (const { input, recording, asciidoc, line } of transcripts) {
    for (const [kind, path] of Object.entries({ recording, 'AsciiDoc form': asciidoc })) {
      if (path === undefined) continue;
      const use = `the ${kind} of ${input}`;
      if (uses.has(path)) {
        const advice = `Rename ${posix.basename(input)}, or change the entry's extensions.`;
        throw new ConfigError(
          config.origin.path,
          line,
          `${path} would be both ${uses.get(path)} and ${use}. ${advice}`,
        );
      }
      uses.set(path, use);
    }
  }
}
