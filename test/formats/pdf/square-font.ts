const words = (...values: number[]) => Buffer.from(Int16Array.from(values).buffer).swap16();
const longs = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();

/** A TrueType font that draws each of the characters as a square, so that no test needs a font of the machine. */
export function squareFont(family: string, characters: string): Buffer {
  const points = [...new Set(characters)].map((one) => one.codePointAt(0)!).sort((a, b) => a - b);
  const count = points.length + 1;
  const square = (side: number) =>
    Buffer.concat([
      words(1, 0, 0, side, side, 3, 0),
      Buffer.of(1, 1, 1, 1),
      words(0, 0, side, 0, 0, side, 0, -side),
    ]);
  const glyphs = [square(300), ...points.map(() => square(700))];
  const names = [family, family.replaceAll(' ', '')].map((name) => Buffer.from(name, 'utf16le').swap16());
  const tables = Object.entries({
    cmap: [
      words(0, 1, 3, 10, 0, 12, 12, 0),
      longs(16 + 12 * points.length, 0, points.length),
      ...points.map((point, index) => longs(point, point, index + 1)),
    ],
    glyf: glyphs,
    head: [
      longs(0x10000, 0x10000, 0, 0x5f0f3cf5),
      words(0, 1000),
      longs(0, 0, 0, 0),
      words(0, 0, 700, 700, 0, 8, 2, 1, 0),
    ],
    hhea: [longs(0x10000), words(800, -200, 0, 800, 0, 0, 700, 1, 0, 0, 0, 0, 0, 0, 0, count)],
    hmtx: glyphs.map(() => words(800, 0)),
    loca: [longs(...Array.from({ length: count + 1 }, (_, index) => index * glyphs[0].length))],
    maxp: [longs(0x10000), words(count, 4, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0)],
    name: [
      words(0, 2, 30, 3, 1, 0x409, 1, names[0].length, 0, 3, 1, 0x409, 6, names[1].length, names[0].length),
      ...names,
    ],
    post: [longs(0x30000, 0, 0, 0, 0, 0, 0, 0)],
  }).map(([tag, parts]) => ({ tag, bytes: Buffer.concat(parts) }));

  let offset = 12 + 16 * tables.length;
  const directory = tables.flatMap(({ tag, bytes }) => {
    offset += bytes.length;
    return [Buffer.from(tag), longs(0, offset - bytes.length, bytes.length)];
  });
  return Buffer.concat([
    longs(0x10000),
    words(tables.length, 0, 0, 0),
    ...directory,
    ...tables.map(({ bytes }) => bytes),
  ]);
}
