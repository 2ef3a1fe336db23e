import { zipSync } from 'fflate';

/** The container that EPUB and OpenDocument share. The same files give the same bytes in any time zone. */
export function zipDocument(
  mediaType: string,
  files: readonly (readonly [name: string, bytes: Buffer])[],
): Buffer {
  const zip = zipSync(
    // A reader knows the kind of document by this entry, first and uncompressed.
    { mimetype: [Buffer.from(mediaType), { level: 0 }], ...Object.fromEntries(files) },
    // Zip times are local, so the date is made from local fields.
    { mtime: new Date(2000, 0, 1, 12) },
  );
  return Buffer.from(zip);
}
