import { finding } from '../../text/finding.js';
import type { RenderJob } from '../job.js';
import type { Page } from './page.js';

/** Formulas are set by MathJax, from the web, which a file that must work offline cannot use. */
export function noticeFormulas(job: RenderJob, page: Page, format: string): void {
  const [block] = page.document.findBy({ context: 'stem' });
  if (!block && !page.document.hasAttribute('stem')) return;
  const place = block ? page.placeOf(block) : { path: job.manual.source };
  const message = `Formulas are shown as their source in ${format}. Include an image where one must be typeset.`;
  job.report(finding('format-unsupported', place, message, { severity: 'notice' }));
}
