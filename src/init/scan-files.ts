import { isAscii } from 'node:buffer';
import { mapInBatches } from '../core/collections.js';
import { hasCode, LimitError } from '../core/errors.js';
import { MIB } from '../core/limits.js';
import { isAsciiDoc } from '../core/paths.js';
import { isMarkedBinary } from '../git/attributes.js';
import { isRegular } from '../git/snapshot.js';
import type { Project } from '../project/project.js';
import { decode, isBinary } from '../text/decode.js';
import { CODE_PAGE, detectEncodingMismatch } from '../text/detect-encoding-mismatch.js';
import { UTF_8 } from '../text/encodings.js';
import { bareLines } from '../text/lines.js';
import { findMarkers } from '../text/markers.js';

/** What one look at the repository gives: sentences for the user, and lines for the configuration. */
export interface Suggestion {
  readonly found: readonly string[];
  readonly yaml: readonly string[];
}

export interface TextFile {
  readonly path: string;
  /** Plain ASCII, which fits every encoding, has none. */
  readonly encoding: string | undefined;
  readonly isDeclared: boolean;
  readonly hasMarkers: boolean;
}

/** Larger files are data, not sources. */
const MAX_SIZE = 2 * MIB;

export async function scanFiles({ snapshot, fileSettings }: Project): Promise<TextFile[]> {
  const files = await mapInBatches([...snapshot.entries.values()].filter(isRegular), async (entry) => {
    const bytes = await snapshot.read(entry, MAX_SIZE).catch((error: unknown) => {
      if (error instanceof LimitError || hasCode(error, 'EACCES', 'EPERM')) return undefined;
      throw error;
    });
    const { path } = entry;
    if (!bytes || isBinary(bytes) || isMarkedBinary(snapshot.attributes(path))) return [];
    const declared = await fileSettings.encodingOf(path);
    const decoded = decode(bytes, declared?.encoding);
    const { text } = decoded;
    const isForeign = detectEncodingMismatch(bytes, decoded, declared?.encoding)?.subject === CODE_PAGE;
    const encoding = isForeign ? CODE_PAGE : decoded.encoding;
    const mayHaveMarkers = !isAsciiDoc(path) && text.includes('tag::');
    return {
      path,
      encoding: isAscii(bytes) ? undefined : encoding,
      isDeclared: declared !== undefined,
      hasMarkers: mayHaveMarkers && findMarkers(bareLines(text)).some(({ alone }) => alone),
    };
  });
  return files.flat();
}

export function isLegacy({ encoding }: TextFile): boolean {
  return encoding !== undefined && encoding !== UTF_8;
}
