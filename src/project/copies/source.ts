import type { Files } from '../../asciidoc/job.js';
import type { FileSettings } from '../../config/file-settings.js';
import type { Config } from '../../config/schema.js';
import { isMarkedBinary } from '../../git/attributes.js';
import type { Entry, Snapshot } from '../../git/snapshot.js';
import type { UnsafeMarker } from '../../rules/support/source-file.js';
import { type Decoded, isBinary } from '../../text/decode.js';
import { decodeFile } from '../../text/decode-file.js';

/** What it takes to derive one file from another. */
export interface CopyContext {
  readonly snapshot: Snapshot;
  readonly config: Config;
  readonly fileSettings: FileSettings;
  readonly files: Files;
}

export interface Content {
  readonly bytes: Buffer;
  /** Known where Galley wrote the text itself. Else the origin's declared encoding holds. */
  readonly encoding?: string;
  /** The origin's line behind each line, where lines were taken out. */
  readonly originLines?: readonly number[];
  /** Markers that stripping had to leave, at the origin's lines. */
  readonly unsafe?: readonly UnsafeMarker[];
}

/** A file that can be read: one of the snapshot's, or one derived from those. */
export interface Source {
  /** Changes whenever the content does. */
  readonly id: string;
  /** The file that the author edits. */
  readonly origin: string;
  readonly executable: boolean;
  read(): Promise<Content>;
}

export function sourceOf(snapshot: Snapshot, entry: Entry): Source {
  return {
    id: entry.id,
    origin: entry.path,
    executable: entry.mode === 'executable',
    read: async () => ({ bytes: await snapshot.read(entry) }),
  };
}

/** Whether a file is copied byte for byte, because of its content or because `.gitattributes` marks it `binary`. */
export function isBinaryContent({ snapshot }: CopyContext, origin: string, { bytes }: Content): boolean {
  return isMarkedBinary(snapshot.attributes(origin)) || isBinary(bytes);
}

export async function decodeContent(
  { fileSettings }: Pick<CopyContext, 'fileSettings'>,
  origin: string,
  { bytes, encoding }: Content,
  onInclude?: string,
): Promise<Decoded> {
  return decodeFile(origin, bytes, encoding ?? (await fileSettings.encodingOf(origin, onInclude))?.encoding);
}
