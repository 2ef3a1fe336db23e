import type { Format } from '../formats/format.js';

const SAMPLE = { source: 'manual.adoc', to: '', formats: [], attributes: {}, commit: false };

/** Whether a format makes HTML pages, which the preview can show and reload. */
export function isPreviewable(format: Format): boolean {
  return format.mainFile?.(SAMPLE).endsWith('.html') ?? false;
}
