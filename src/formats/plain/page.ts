import type { ApiAttributes } from '../../asciidoc/attributes.js';
import type { RenderJob } from '../../asciidoc/job.js';
import { convertPage, type Page } from '../html/page.js';

/** The manual as HTML that needs no styles: labels stand in for icons, and formulas are their source. */
export function convertPlainly(job: RenderJob, backend: string, attributes: ApiAttributes): Promise<Page> {
  return convertPage(job, {
    backend,
    attributes: { icons: null, nofooter: '', ...attributes },
    docinfoSuffix: `-${backend}.html`,
    formulasAsSource: true,
    plainImages: true,
    unstyled: true,
  });
}
