// Reads and changes the family name of an OpenType file. Offsets are those of the OpenType specification.

const NAME_ID = { family: 1, typographicFamily: 16 } as const;
const WINDOWS = 3;

/** The family of the first face, or undefined where the bytes are not a TrueType or OpenType font. */
export function familyOf(font: Buffer): string | undefined {
  const entry = nameTableEntry(font);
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
  const entry = nameTableEntry(font) ?? 0;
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

/** Where the table directory describes the `name` table. */
function nameTableEntry(font: Buffer): number | undefined {
  if (font.length < 16) return undefined;
  const face = font.toString('latin1', 0, 4) === 'ttcf' ? font.readUInt32BE(12) : 0;
  const isFont = ['\0\x01\0\0', 'OTTO', 'true'].includes(font.toString('latin1', face, face + 4));
  if (!isFont || face + 12 > font.length) return undefined;
  const entries = Array.from({ length: font.readUInt16BE(face + 4) }, (_, index) => face + 12 + 16 * index);
  return entries.find((at) => at + 16 <= font.length && font.toString('latin1', at, at + 4) === 'name');
}

function tableAt(font: Buffer, entry: number): Buffer {
  const start = font.readUInt32BE(entry + 8);
  return font.subarray(start, start + font.readUInt32BE(entry + 12));
}

function recordsOf(table: Buffer): number[] {
  const count = table.length < 6 ? 0 : table.readUInt16BE(2);
  return Array.from({ length: count }, (_, index) => 6 + 12 * index).filter((at) => at + 12 <= table.length);
}
