import type { OutputLayout } from '../format.js';
import { fileWithFolder } from '../format.js';

/** The folder of images beside a file, such as `manual.tex-images`. TeX must read its name, so that has only plain signs. */
export function imageFolderName(fileName: string): string {
  const plain = fileName.replace(/[^a-z\d.-]/giu, (sign) =>
    sign === '_' ? sign : `+${sign.codePointAt(0)?.toString(16)}`,
  );
  return `${plain.replace(/^\./, '+2e')}-images`;
}

export function fileWithImages(ending: string): OutputLayout {
  return fileWithFolder(ending, imageFolderName);
}
