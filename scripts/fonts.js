import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { writeFile } from './parts.js';

/** These packages hold every weight of their font, 150 MB in all. Galley ships a few weights, compressed. */
const FILES = [
  'arimo/400Regular/Arimo_400Regular.ttf',
  'arimo/400Regular_Italic/Arimo_400Regular_Italic.ttf',
  'arimo/700Bold/Arimo_700Bold.ttf',
  'arimo/700Bold_Italic/Arimo_700Bold_Italic.ttf',
  'noto-sans-jp/400Regular/NotoSansJP_400Regular.ttf',
  'noto-sans-jp/700Bold/NotoSansJP_700Bold.ttf',
  'noto-sans-sc/400Regular/NotoSansSC_400Regular.ttf',
  'noto-sans-sc/700Bold/NotoSansSC_700Bold.ttf',
].map((path) => `node_modules/@expo-google-fonts/${path}`);

export const FONTS = {
  name: 'fonts',
  usedBy: /^dist\/(?:fonts|figures|typst)\b/,
  async build() {
    const compress = async (file) =>
      writeFile(`dist/fonts/${basename(file)}.gz`, await promisify(gzip)(readFileSync(file)));
    return { inputs: FILES, outputs: await Promise.all(FILES.map(compress)) };
  },
};
