import type { TranscriptEntry } from '../../config/keys/transcripts.js';
import { UTF_8 } from '../../text/encodings.js';
import { toAsciiDoc } from '../../transcripts/asciidoc.js';
import { type CopyContext, decodeContent, type Source } from './source.js';

/** A recording's AsciiDoc form. It keeps the recording's lines, so findings are reported in the recording. */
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
