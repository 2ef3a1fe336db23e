import { isBinary } from '../../text/decode.js';
import { UTF_8 } from '../../text/encodings.js';
import { type Content, type CopyContext, decodeContent } from './source.js';

/** The text as UTF-8 with no BOM. Markers and line ends are kept, and a binary file is copied as it is. */
export async function mirror(context: CopyContext, origin: string, content: Content): Promise<Content> {
  if (isBinary(content.bytes)) return content;
  const { text } = await decodeContent(context, origin, content);
  return { bytes: Buffer.from(text), encoding: UTF_8, originLines: content.originLines };
}
