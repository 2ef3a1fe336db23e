import { bomLength, hasControls } from '../../text/decode.js';
import { findOwnEncoding, renameOwnEncoding } from '../../text/decode-file.js';
import { isUtf8Name, UTF_8 } from '../../text/encodings.js';
import { type Content, type CopyContext, decodeContent, isBinaryContent } from './source.js';

/**
 * The text as UTF-8 with no BOM. Markers and line ends are kept, and a file that names its own encoding gets the
 * new name. A binary file is copied as it is.
 */
export async function mirror(context: CopyContext, origin: string, content: Content): Promise<Content> {
  if (isBinaryContent(context, origin, content)) return content;
  const { text } = await decodeContent(context, origin, content);
  const converted = { bytes: Buffer.from(text), encoding: UTF_8, originLines: content.originLines };
  if (converted.bytes.equals(content.bytes)) return converted;

  const own = findOwnEncoding(origin, text);
  const isUtf8WithBom = converted.bytes.equals(content.bytes.subarray(bomLength(content.bytes)));
  // Ruby's `binary` is such a name: the file's strings are bytes.
  if (own && !own.encoding && !isUtf8WithBom) return content;
  // A key or another short binary file may have no NUL.
  const { encoding: declared = UTF_8 } = (await context.fileSettings.encodingOf(origin)) ?? {};
  if (!own && isUtf8Name(declared) && !isUtf8WithBom && hasControls(text)) return content;
  return { ...converted, bytes: Buffer.from(renameOwnEncoding(origin, text, UTF_8)) };
}
