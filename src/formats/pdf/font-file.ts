// Reads and changes the family name and style of an OpenType file. Offsets are those of the OpenType specification.
import { findTableEntry, tableAt } from '../../figures/font-metrics.js';

const NAME_ID = { family: 1, typographicFamily: 16 } as const;
const WINDOWS = 3;
/** Italic, bold, regular and oblique, in `fsSelection`. */
const STYLE_BITS = 0x261;

/** The family of the first face, or undefined where the bytes are not a TrueType or OpenType font. */
export function familyOf(font: Buffer): string | undefined {
  const entry = findTableEntry(font, 'name');
  if (entry === undefined) return undefined;
  const table = tableAt(font, entry);
  const records = recordsOf(table);
  const record = [NAME_ID.typographicFamily, NAME_ID.family]
    .map((id) => records.find((at) => table.readUInt16BE(at + 6) === id))
    .find((at) => at !== undefined);
  if (record === undefined) return undefined;
  const start = table.readUInt16BE(4) + table.readUInt16BE(record + 10);
  return table.toString('latin1', start, start + table.readUInt16BE(record + 8)).replaceAll('\0', '');
}

/** The font with its first face under another family name. `familyOf` must have accepted it. */
export function withFamily(font: Buffer, family: string): Buffer {
  const entry = findTableEntry(font, 'name') ?? 0;
  const name = Buffer.from(family, 'utf16le').swap16();
  const old = tableAt(font, entry);
  const storage = old.readUInt16BE(4);
  // The new name goes first among the strings, since a 16-bit offset may not reach their end.
  const table = Buffer.concat([old.subarray(0, storage), name, old.subarray(storage)]);
  for (const at of recordsOf(table)) {
    const isFamily = table.readUInt16BE(at + 6) === NAME_ID.family;
    table.writeUInt16BE(isFamily ? 0 : (table.readUInt16BE(at + 10) + name.length) % 0x10000, at + 10);
    if (!isFamily) continue;
    table.writeUInt16BE(WINDOWS, at);
    table.writeUInt16BE(1, at + 2);
    table.writeUInt16BE(name.length, at + 8);
  }
  const renamed = Buffer.concat([font, table]);
  renamed.writeUInt32BE(font.length, entry + 8);
  renamed.writeUInt32BE(table.length, entry + 12);
  return renamed;
}

function recordsOf(table: Buffer): number[] {
  const count = table.length < 6 ? 0 : table.readUInt16BE(2);
  return Array.from({ length: count }, (_, index) => 6 + 12 * index).filter((at) => at + 12 <= table.length);
}

export type FontStyle = 'normal' | 'bold' | 'italic' | 'bold_italic';

/** The font, marked as one style of its family. A theme may use a Medium font as its bold, for example. */
export function withStyle(font: Buffer, style: FontStyle): Buffer {
  const entry = findTableEntry(font, 'OS/2');
  if (entry === undefined || tableAt(font, entry).length < 64) return font;
  const marked = Buffer.from(font);
  const table = tableAt(marked, entry);
  const [isBold, isItalic] = [style.startsWith('bold'), style.endsWith('italic')];
  table.writeUInt16BE(isBold ? 700 : 400, 4);
  table.writeUInt16BE(
    (table.readUInt16BE(62) & ~STYLE_BITS) | (isBold ? 0x20 : 0) | (isItalic ? 0x01 : 0),
    62,
  );
  return marked;
}
