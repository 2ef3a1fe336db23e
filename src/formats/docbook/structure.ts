import { type ChildNode, type Element, isTag, isText } from 'domhandler';
import { become, childElements, element, rewriteChildren, setChildren, wrapRuns } from '../html/dom.js';

// AsciiDoc lets a special section or list stand anywhere, and be empty. DocBook does not.

const HEAD = /^(?:info|title|subtitle|attribution)$/;
export const SECTIONS: RegExp =
  /^(?:part|chapter|section|preface|appendix|dedication|colophon|acknowledgements|glossary|bibliography|index|refentry|refsection|refsynopsisdiv|partintro)$/;
const NEEDS_BLOCK =
  /^(?:article|chapter|section|preface|appendix|dedication|colophon|acknowledgements|partintro|refsection|refsynopsisdiv|listitem|answer|glossdef|example|informalexample|sidebar|blockquote|abstract|note|tip|important|caution|warning)$/;
const INLINES = /^(?:emphasis|phrase|link|literal|subscript|superscript)$/;
const FLAT = /^(?:dedication|colophon|acknowledgements|glossary|bibliography|index)$/;

/** The special sections that may end each kind of division. A book takes them in any order. */
const ENDINGS: ReadonlyMap<string, RegExp> = new Map([
  ['article', /^(?:appendix|glossary|bibliography|index|colophon|acknowledgements)$/],
  ['division', /^(?:glossary|bibliography|index)$/],
]);

const ENTRY_LISTS: ReadonlyMap<string, string> = new Map([
  ['glossary', 'glosslist'],
  ['bibliography', 'bibliolist'],
]);

const contentOf = (element: Element): Element[] =>
  childElements(element).filter(({ name }) => !HEAD.test(name));

const isBlock = (node: ChildNode): boolean =>
  isTag(node) && !HEAD.test(node.name) && !SECTIONS.test(node.name);

/** Makes the children of an element fit it, from the top down. */
export function fixStructure(node: Element): void {
  placeIntro(node);
  liftAbstract(node);
  if (node.name === 'book') wrapRuns(node, isBlock, untitledPreface);
  if (SECTIONS.test(node.name) || node.name === 'book' || node.name === 'article') placeSections(node);
  if (NEEDS_BLOCK.test(node.name) || FLAT.test(node.name)) wrapText(node);
  placeEntries(node);
  if (NEEDS_BLOCK.test(node.name) && contentOf(node).length === 0)
    setChildren(node, [...node.children, element('simpara')]);
  for (const child of childElements(node)) fixStructure(child);
}

function untitledPreface(blocks: ChildNode[]): Element {
  return element('preface', {}, [element('title'), ...blocks]);
}

/** An abstract belongs in `info`, and holds only paragraphs. Any other becomes a sidebar. */
function liftAbstract(node: Element): void {
  if (node.name === 'info') return;
  const asSidebar = (abstract: Element): Element =>
    element('sidebar', { role: 'abstract', ...abstract.attribs }, abstract.children);
  rewriteChildren(node, (child) => {
    if (child.name !== 'info') return child.name === 'abstract' ? [asSidebar(child)] : undefined;
    const unfit = childElements(child, 'abstract').filter(
      (abstract) => !contentOf(abstract).every(({ name }) => name.endsWith('para')),
    );
    rewriteChildren(child, (other) => (unfit.includes(other) ? [] : undefined));
    return [child, ...unfit.map(asSidebar)];
  });
}

/** A special section that cannot stand where it does, or hold what it does, becomes a plain one with a role. */
function placeSections(parent: Element): void {
  const isBook = parent.name === 'book' || parent.name === 'part';
  const endings = ENDINGS.get(parent.name === 'article' ? 'article' : 'division');
  const plain = isBook ? 'chapter' : parent.name.startsWith('ref') ? 'refsection' : 'section';
  let isAtEnd = true;
  for (const child of contentOf(parent).reverse()) {
    if (!SECTIONS.test(child.name) || /^(?:refentry|refsynopsisdiv|partintro)$/.test(child.name)) continue;
    const isPlaced = isBook
      ? child.name !== 'section'
      : isAtEnd && plain === 'section' && endings?.test(child.name);
    if (isPlaced && canHoldContent(child)) continue;
    isAtEnd = false;
    if (child.name !== plain) become(child, plain, { role: child.name, ...child.attribs });
  }
  // Such endings alone do not make a division.
  const content = contentOf(parent);
  if (!isBook && content.length > 0 && content.every(({ name }) => endings?.test(name))) {
    const start = parent.children.indexOf(content[0] as Element);
    setChildren(parent, parent.children.toSpliced(start, 0, element('simpara')));
  }
}

/** All that comes before a part's chapters is its introduction. A part with none has become a chapter. */
function placeIntro(node: Element): void {
  if (node.name === 'part' && !node.children.some(isBlock)) return;
  rewriteChildren(node, (child) => (child.name === 'partintro' ? introOf(child) : undefined));
  if (node.name === 'part') wrapRuns(node, isBlock, (blocks) => element('partintro', {}, blocks));
}

function introOf(intro: Element): ChildNode[] {
  return childElements(intro).map((own) =>
    own.name === 'title' ? element('bridgehead', {}, own.children) : own,
  );
}

function canHoldContent(section: Element): boolean {
  const content = contentOf(section);
  const hasSections = content.some(({ name }) => SECTIONS.test(name) && name !== 'partintro');
  if (section.name === 'part') return hasSections;
  if (section.name === 'bibliography' && content.at(-1)?.name !== 'bibliolist') return false;
  return !FLAT.test(section.name) || !hasSections;
}

/** At the end of their own kind of section, entries stand bare, or in a division if they have a title. */
function placeEntries(node: Element): void {
  const list = contentOf(node).at(-1);
  if (!list || list.name !== ENTRY_LISTS.get(node.name)) return;
  if (childElements(list, 'title').length > 0) {
    list.name = list.name.replace('list', 'div');
    return;
  }
  const id = list.attribs['xml:id'];
  const entries = [...(id ? [element('anchor', { 'xml:id': id })] : []), ...list.children];
  rewriteChildren(node, (child) => (child === list ? entries : undefined));
}

/** A passthrough may leave text where only blocks can be. */
function wrapText(node: Element): void {
  const isLoose = (child: ChildNode): boolean =>
    isText(child) ? /\S/.test(child.data) : isTag(child) && INLINES.test(child.name);
  wrapRuns(node, isLoose, (nodes) => element('simpara', {}, nodes));
}
