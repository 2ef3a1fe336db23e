import type { TranscriptEntry } from '../../config/keys/transcripts.js';
import type { Finding } from '../../core/finding.js';
import { UTF_8 } from '../../text/encodings.js';
import { toAsciiDoc } from '../../transcripts/asciidoc.js';
import { listTranscripts } from '../../transcripts/list.js';
import { type CopyContext, decodeContent, type Source } from './source.js';

/** A recording's AsciiDoc form. It keeps the recording's lines, so a finding in it stands at the recording. */
export function asciiDocForm(context: CopyContext, entry: TranscriptEntry, recording: Source): Source {
  return {
    id: `${recording.id}+asciidoc`,
    origin: recording.origin,
    executable: false,
    async read() {
      const { text } = await decodeContent(context, recording.origin, await recording.read());
      return { bytes: Buffer.from(toAsciiDoc(text, entry)), encoding: UTF_8 };
    },
  };
}

/** Where a manual includes a transcript that has no recording, says how to get one. */
export function withRunAdvice({ snapshot, config }: CopyContext, findings: readonly Finding[]): Finding[] {
  const byPath = new Map(
    listTranscripts(snapshot, config).flatMap((transcript) =>
      [transcript.recording, transcript.asciidoc].flatMap((path) =>
        path ? [[path, transcript] as const] : [],
      ),
    ),
  );
  return findings.map((finding) => {
    const isAbsent = finding.rule === 'include-missing' || finding.rule === 'include-generated';
    const transcript = isAbsent ? byPath.get(finding.subject ?? '') : undefined;
    if (!transcript) return finding;
    const advice = `Build with --run, or commit the ${transcript.recording} that "galley transcripts update" writes.`;
    return {
      ...finding,
      message: `The transcript of ${transcript.input} has no recording in git. ${advice}`,
    };
  });
}
