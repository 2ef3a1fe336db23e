/** The formats that a manual can be built in. */
export const FORMATS = [
  'html',
  'xhtml',
  'chunked',
  'pdf',
  'epub',
  'docbook',
  'text',
  'slides',
  'manpage',
] as const;

export type FormatName = (typeof FORMATS)[number];

export function isFormat(name: string): name is FormatName {
  return (FORMATS as readonly string[]).includes(name);
}
