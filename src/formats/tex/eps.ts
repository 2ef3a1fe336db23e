// `latex` takes only EPS images. PostScript can decode JPEG and zlib data by itself.
import { zlibSync } from 'fflate';
import { imageSize } from 'image-size';
import { PNG } from 'pngjs';

/** Decoding needs four bytes for each. */
const MAX_PIXELS = 50_000_000;
const COLOR_SPACES: Readonly<Record<number, readonly [name: string, decode: string]>> = {
  1: ['DeviceGray', '0 1'],
  3: ['DeviceRGB', '0 1 0 1 0 1'],
  // Adobe's programs, which write nearly all such JPEG files, store the inks inverted.
  4: ['DeviceCMYK', '1 0 1 0 1 0 1 0'],
};

/** Undefined for a damaged or a huge file. Transparent parts become white. */
export function pngToEps(bytes: Buffer): Buffer | undefined {
  const png = decodePng(bytes);
  if (!png) return undefined;
  const { width, height, data } = png;
  const pixels = new Uint8Array(width * height * 3);
  for (let pixel = 0; pixel < width * height; pixel += 1) {
    const alpha = (data[4 * pixel + 3] ?? 255) / 255;
    for (let channel = 0; channel < 3; channel += 1)
      pixels[3 * pixel + channel] = Math.round((data[4 * pixel + channel] ?? 0) * alpha + 255 * (1 - alpha));
  }
  return writeEps({ width, height, channels: 3 }, 'FlateDecode', zlibSync(pixels, { level: 4 }));
}

function decodePng(bytes: Buffer): PNG | undefined {
  try {
    const { width, height } = imageSize(bytes);
    return width * height <= MAX_PIXELS ? PNG.sync.read(bytes) : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined for a file that has no frame header. */
export function jpegToEps(bytes: Buffer): Buffer | undefined {
  for (let at = 2; at + 10 <= bytes.length && bytes[at] === 0xff; at += 2 + bytes.readUInt16BE(at + 2)) {
    // Baseline, extended and progressive frames.
    if (![0xc0, 0xc1, 0xc2].includes(bytes[at + 1] ?? 0)) continue;
    const frame = {
      height: bytes.readUInt16BE(at + 5),
      width: bytes.readUInt16BE(at + 7),
      channels: bytes[at + 9] ?? 0,
    };
    return frame.channels in COLOR_SPACES ? writeEps(frame, 'DCTDecode', bytes) : undefined;
  }
  return undefined;
}

function writeEps(
  { width, height, channels }: { width: number; height: number; channels: number },
  filter: string,
  data: Uint8Array,
): Buffer {
  const [space, decode] = COLOR_SPACES[channels] ?? [];
  const hex = Buffer.from(data)
    .toString('hex')
    .replace(/.{1,240}/g, '$&\n');
  return Buffer.from(`%!PS-Adobe-3.0 EPSF-3.0
%%BoundingBox: 0 0 ${width} ${height}
%%LanguageLevel: 3
%%EndComments
save /encoded currentfile /ASCIIHexDecode filter def
${width} ${height} scale /${space} setcolorspace
{ << /ImageType 1 /Width ${width} /Height ${height} /BitsPerComponent 8 /Decode [${decode}]
/ImageMatrix [${width} 0 0 -${height} 0 ${height}] /DataSource encoded /${filter} filter >> image
encoded flushfile } exec
${hex}>
restore showpage
%%EOF
`);
}
