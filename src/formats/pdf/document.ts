import type { RenderJob } from '../../asciidoc/job.js';
import { loadManual } from '../../asciidoc/load.js';
import type { Wording } from '../../core/finding.js';
import { openHighlighter } from '../../highlight/highlighter.js';
import { inlineConverter } from '../inline/converter.js';
import { renderBlocks } from './blocks.js';
import { type PdfContext, placeOfAttribute, warn } from './context.js';
import type { Fonts } from './fonts.js';
import { addCover, addFrontMatter } from './front-matter.js';
import { pageSetup } from './page-setup.js';
import { addBody } from './sections.js';
import { type Settings, settingsOf } from './settings.js';
import { TypstDocument } from './typst-document.js';

/** Reads a manual, and gathers its Typst source in the context's draft. */
export async function draftManual(
  job: RenderJob,
  fonts: Fonts,
): Promise<{ context: PdfContext; settings: Settings }> {
  const draft = new TypstDocument();
  const converter = inlineConverter(async () => {
    await addFrontMatter(context);
    await addBody(node.blocks, context);
    addCover('back-cover-image', context);
    return draft.markup.join('\n');
  }, draft.figures);
  const loaded = await loadManual(job, {
    backend: 'pdf',
    converter,
    attributes: { media: 'screen@', outfilesuffix: '.pdf' },
  });
  const node = loaded.document;
  const ignored = new Map<string, Wording>();
  const hasTheme = node.hasAttribute('pdf-theme') || node.hasAttribute('pdf-style');
  const pdfTheme = hasTheme
    ? await (await import('./theme/theme.js')).loadPdfTheme(job, node, fonts, (wording) =>
        ignored.set('pdf-theme', wording),
      )
    : undefined;
  const page = pageSetup(
    node,
    job.config.pdf,
    (attribute, wording) => ignored.set(attribute, wording),
    pdfTheme,
  );
  const highlighter = await openHighlighter(job, node);
  const context: PdfContext = {
    job,
    loaded,
    highlighter,
    page,
    pdfTheme,
    draft,
    node,
    width: page.textWidth,
    isNested: false,
    renderBlocks,
  };
  const settings = settingsOf(context);
  await loaded.convert();
  for (const [attribute, wording] of ignored) warn(context, wording, placeOfAttribute(context, attribute));
  warnOfDeadLinks(context);
  return { context, settings };
}

/** A cross-reference to an unknown id has its own finding, in every format. */
function warnOfDeadLinks(context: PdfContext): void {
  const { draft, loaded } = context;
  const reported = new Set(loaded.inspection().xrefs.map(({ name }) => name));
  for (const { id, node } of draft.links) {
    if (draft.targets.has(id) || reported.has(id)) continue;
    warn(
      { ...context, node },
      {
        problem: `Nothing in the PDF has the id "${id}", so the link to it is plain text.`,
        advice: `Link to an id of the manual.`,
      },
    );
  }
}
