import type { Document } from '@asciidoctor/core';
import type { RenderJob } from '../../asciidoc/job.js';

/** The attributes that shape a site. */
export interface SiteSettings {
  /** The deepest level of section that gets a page of its own. */
  readonly chunkLevel: number;
  /** The only theme, where readers have no choice. */
  readonly theme: string | undefined;
  /** The width of the text, as a CSS length. */
  readonly maxWidth: string | undefined;
}

export function readSiteSettings(job: RenderJob, document: Document): SiteSettings {
  function read(name: string, valid: RegExp, advice: string): string | undefined {
    const value: string | null = document.getAttribute(name);
    if (value === null || value === undefined) return undefined;
    if (valid.test(value)) return value;
    const problem = `The attribute "${name}" is "${value}", which the site cannot use.`;
    job.report({ rule: 'asciidoc', place: { path: job.manual.source }, problem, advice, subject: name });
    return undefined;
  }
  const theme = read('site-theme', /^(?:auto|light|dark)$/, 'Use auto, light or dark.');
  return {
    chunkLevel: Number(
      read('chunk-level', /^[1-5]$/, 'Use 1 for a page for each chapter, or a number up to 5.') ?? 1,
    ),
    theme: theme === 'auto' ? undefined : theme,
    maxWidth: /^[\d.]+[a-z%]+$|^none$/.exec(document.getAttribute('max-width', ''))?.[0],
  };
}
