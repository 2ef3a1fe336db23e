import type { RenderJob } from '../../src/asciidoc/job.js';
import { loadManual } from '../../src/asciidoc/load.js';
import { openFolder } from '../../src/git/work-tree.js';
import { highlightHtml } from '../../src/highlight/html.js';
import { validateHighlighting } from '../../src/project/highlighting.js';
import { loadConfig } from '../../src/project/load-config.js';
import { openProject } from '../../src/project/project.js';
import { type Files, TestRepository, temporaryFolder } from '../support/repository.js';

/** A job for `m.adoc` in a folder of these files. */
export async function jobFor(files: Files = {}, attributes = {}): Promise<RenderJob> {
  const snapshot = await openFolder(new TestRepository(temporaryFolder()).write(files).root);
  const config = await loadConfig(snapshot);
  const project = await openProject(snapshot, config);
  await validateHighlighting(project);
  const manual = { source: 'm.adoc', to: '', formats: ['html'], attributes, commit: false };
  return {
    manual,
    config,
    standalone: false,
    files: project.files,
    report: () => undefined,
    resolve: (reference) => project.resolve(manual, reference),
    cache: project.cache,
    commandFolder: undefined,
    onAbsentMedia: () => undefined,
    onInclude: () => undefined,
    onConverted: () => undefined,
    addFigures: () => () => undefined,
  };
}

/** The body of the manual as HTML, with its CSS. */
export async function page(source: string, files: Files = {}, attributes = {}) {
  const job = await jobFor({ ...files, 'm.adoc': source }, attributes);
  const manual = await loadManual(job, { options: { standalone: false } });
  const css = await highlightHtml(job, manual.document);
  const html = await manual.convert();
  return { html, css, code: codeIn(html) };
}

export const block = (attributes: string, code: string) => `[source,${attributes}]\n----\n${code}\n----\n`;

export const codeIn = (html: string) =>
  [...html.matchAll(/<pre[^>]*><code[^>]*>(.*?)<\/code><\/pre>/gs)].map(([, code]) => code!);

/** Highlighted HTML with each token written as `‹kind text›`. */
export const brief = (html = '') => html.replace(/<span class="token ([\w-]+)">(.*?)<\/span>/gs, '‹$1 $2›');

/** The HTML less the spans that highlighting added. */
export function withoutHighlighting(html: string) {
  const added: boolean[] = [];
  return html.replace(/<span\b[^<>]*>|<\/span>/g, (tag) => {
    if (tag === '</span>') return added.pop() ? '' : tag;
    added.push(/^<span class="(token |line-)/.test(tag));
    return added.at(-1) ? '' : tag;
  });
}
