import { UTF_8 } from '../text/encodings.js';
import { toAsciiDoc } from '../transcripts/asciidoc.js';
import type { Transcript } from '../transcripts/list.js';
import { decodeContent, type Source, type Workshop } from './source.js';

/** A recording's AsciiDoc form. It keeps the recording's lines, so a finding in it stands at the recording. */
export function asciiDocForm(workshop: Workshop, { entry }: Transcript, recording: Source): Source {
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
