import type { TranscriptEntry } from '../../config/keys/transcripts.js';
import type { Finding } from '../../core/finding.js';
import { UTF_8 } from '../../text/encodings.js';
import { toAsciiDoc } from '../../transcripts/asciidoc.js';
import { listTranscripts } from '../../transcripts/list.js';
import { decodeContent, type Source, type Workshop } from './source.js';

/** A recording's AsciiDoc form. It keeps the recording's lines, so a finding in it stands at the recording. */
export function asciiDocForm(workshop: Workshop, entry: TranscriptEntry, recording: Source): Source {
  return {
    id: `${recording.id}+asciidoc`,
    origin: recording.origin,
    executable: false,
    async read() {
      const { text } = await decodeContent(workshop, recording.origin, await recording.read());
      return { bytes: Buffer.from(toAsciiDoc(text, entry)), encoding: UTF_8 };
    },
  };
}

/** Where a manual includes a transcript that has no recording, says how to get one. */
export function withRunAdvice({ snapshot, config }: Workshop, findings: readonly Finding[]): Finding[] {
  const byPath = new Map(
    listTranscripts(snapshot, config).flatMap((one) =>
      [one.recording, one.asciidoc].flatMap((path) => (path ? [[path, one] as const] : [])),
    ),
  );
  return findings.map((one) => {
    const isAbsent = one.rule === 'include-missing' || one.rule === 'include-generated';
    const transcript = isAbsent ? byPath.get(one.subject ?? '') : undefined;
    if (!transcript) return one;
    const advice = `Build with --run, or commit the ${transcript.recording} that "galley transcripts update" writes.`;
    return { ...one, message: `The transcript of ${transcript.input} has no recording in git. ${advice}` };
  });
}
