import type { Document, Section } from '@asciidoctor/core';
import type { Element } from 'domhandler';
import { decodeHTMLStrict } from 'entities/decode';
import { parseDocument } from 'htmlparser2';
import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { loadManual } from '../../asciidoc/load.js';
import { mapInBatches } from '../../core/collections.js';
import { compareText } from '../../core/finding.js';
import { folderOf, relativePath } from '../../core/paths.js';
import { embedder } from '../html/asset-strategies.js';
import { findAsset, isRelative, urlOf } from '../html/assets.js';
import { childElements, element, elementsIn, rewrite, setChildren } from '../html/dom.js';
import { titleText } from '../html/titles.js';
import { toXml, xmlText } from '../html/xml.js';
import { fixBlock } from './blocks.js';
import { docbookConverter } from './converter.js';
import { fixIds } from './ids.js';
import { fixInline } from './inlines.js';
import { fixStructure, SECTIONS } from './structure.js';

/** Asciidoctor's DocBook 5, corrected wherever it would fail the schema. */
export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const { document, convert } = await loadManual(job, {
    backend: 'docbook5',
    converter: await docbookConverter(),
  });
  nameSections(document);
  const tree = parseDocument(withoutNamedEntities(await convert()), { xmlMode: true });
  rewrite(tree, (element) => fixInline(element) ?? fixBlock(element));
  for (const root of childElements(tree)) {
    completeInfo(root, document);
    fixStructure(root);
    fixIds(root);
  }
  const linked = await rewriteMediaUrls(
    job,
    elementsIn(tree, ({ attribs }) => 'fileref' in attribs),
  );
  const bytes = Buffer.from(`${toXml(tree, 'xml')}\n`);
  return { files: [{ path, bytes }], linked };
}

/** Asciidoctor uses a section's style as the name of its element, whether or not DocBook has one there. */
function nameSections(document: Document): void {
  for (const section of document.findBy({ context: 'section' }) as Section[]) {
    if (section.sectname === 'acknowledgments') section.sectname = 'acknowledgements';
    const isAbstract =
      section.sectname === 'abstract' && section === document.blocks[0] && !section.hasSections();
    if (!isAbstract && !SECTIONS.test(section.sectname) && !/^(?:header|synopsis)$/.test(section.sectname)) {
      section.addRole(section.sectname);
      section.sectname = 'section';
    }
  }
}

/** Authors may write any of HTML's entities, of which XML knows five. */
function withoutNamedEntities(xml: string): string {
  return xml.replace(/<!\[CDATA\[.*?\]\]>|&(?!(?:amp|lt|gt|quot|apos);)[a-z]\w*;/gis, (match) =>
    match.startsWith('&') ? xmlText(decodeHTMLStrict(match)) : match,
  );
}

/** The schema wants a title, and Asciidoctor leaves out a revision that has no date. */
function completeInfo(root: Element, document: Document): void {
  const [info = element('info')] = childElements(root, 'info');
  const title = childElements(info, 'title').length > 0 ? [] : [element('title')];
  const revision = childElements(info, 'revhistory').length > 0 ? [] : ['revnumber', 'revremark'];
  const releases = revision
    .filter((name) => document.hasAttribute(name))
    .map((name) => element('releaseinfo', {}, [titleText(document.getAttribute(name))]));
  setChildren(info, [...title, ...info.children, ...releases]);
  if (!info.parent) setChildren(root, [info, ...root.children]);
}

/** Points each image and recording at its file from where the XML is written, and gives those files. */
async function rewriteMediaUrls(job: RenderJob, media: readonly Element[]): Promise<string[]> {
  const { source, to } = job.manual;
  const embed = embedder(job);
  const linked = new Set<string>();
  await mapInBatches(media, async ({ attribs }) => {
    const url = attribs.fileref ?? '';
    const path = await findAsset(job, url);
    if (path === undefined) return;
    if (job.standalone) attribs.fileref = (await embed(path, url)) ?? url;
    else linked.add(path);
    if (!job.standalone && (to !== folderOf(source) || !isRelative(url)))
      attribs.fileref = urlOf(relativePath(to, path));
  });
  return [...linked].sort(compareText);
}
