// Reads measurements from a TrueType or OpenType file. Offsets are those of the OpenType specification.
// fontkit would do this too, but it loads data files from its own folder, and so cannot be bundled.

/** Where the table directory describes a table of the first face. Undefined if the bytes are no font, or lack it. */
export function findTableEntry(font: Buffer, tag: string): number | undefined {
  if (font.length < 16) return undefined;
  const face = font.toString('latin1', 0, 4) === 'ttcf' ? font.readUInt32BE(12) : 0;
  const isFont = ['\0\x01\0\0', 'OTTO', 'true'].includes(font.toString('latin1', face, face + 4));
  if (!isFont || face + 12 > font.length) return undefined;
  const entries = Array.from({ length: font.readUInt16BE(face + 4) }, (_, index) => face + 12 + 16 * index);
  return entries.find((at) => at + 16 <= font.length && font.toString('latin1', at, at + 4) === tag);
}

export function tableAt(font: Buffer, entry: number): Buffer {
  const start = font.readUInt32BE(entry + 8);
  return font.subarray(start, start + font.readUInt32BE(entry + 12));
}

/** In ems. */
export interface FontMetrics {
  /** The font's own distance between baselines. */
  readonly lineHeight: number;
  has(codePoint: number): boolean;
  /** How wide a character is. One that the font lacks has the width of its "missing" glyph. */
  advanceOf(codePoint: number): number;
}

/** Undefined for a damaged font. */
export function readFontMetrics(font: Buffer): FontMetrics | undefined {
  const [head, hhea, hmtx, cmap] = ['head', 'hhea', 'hmtx', 'cmap'].map((tag) => {
    const entry = findTableEntry(font, tag);
    return entry === undefined ? undefined : tableAt(font, entry);
  });
  if (!head || !hhea || !hmtx || !cmap || hhea.length < 36) return undefined;
  const unitsPerEm = uint16(head, 18) || 1000;
  const lastAdvance = uint16(hhea, 34) - 1;
  const subtables = Array.from({ length: uint16(cmap, 2) }, (_, index) =>
    cmap.subarray(uint16(cmap, 8 + 8 * index) * 0x10000 + uint16(cmap, 10 + 8 * index)),
  );
  const segments = subtables.find((subtable) => uint16(subtable, 0) === 4) ?? Buffer.of();
  return {
    lineHeight: (hhea.readInt16BE(4) - hhea.readInt16BE(6) + hhea.readInt16BE(8)) / unitsPerEm,
    has: (codePoint) => findGlyph(segments, codePoint) !== 0,
    advanceOf: (codePoint) =>
      uint16(hmtx, 4 * Math.min(findGlyph(segments, codePoint), lastAdvance)) / unitsPerEm,
  };
}

function uint16(table: Buffer, at: number): number {
  return at >= 0 && at + 2 <= table.length ? table.readUInt16BE(at) : 0;
}

/** Looks a character up in a `cmap` subtable of format 4, which has four arrays with an item for each range. */
function findGlyph(subtable: Buffer, codePoint: number): number {
  const size = uint16(subtable, 6);
  for (let at = 14; at < 14 + size; at += 2) {
    if (uint16(subtable, at) < codePoint) continue;
    const [start = 0, delta = 0, offset = 0] = [1, 2, 3].map((array) =>
      uint16(subtable, at + 2 + array * size),
    );
    if (codePoint < start) return 0;
    if (offset === 0) return (codePoint + delta) % 0x10000;
    const glyph = uint16(subtable, at + 2 + 3 * size + offset + 2 * (codePoint - start));
    return glyph && (glyph + delta) % 0x10000;
  }
  return 0;
}
