import { type ChildNode, type Element, isTag, isText } from 'domhandler';
import { become, childElements, element, rewriteChildren, setChildren } from '../../html/dom.js';

// AsciiDoc lets a special section or list stand anywhere, and be empty. DocBook does not.

const HEAD = /^(?:info|title|subtitle|attribution)$/;
const SECTIONS =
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

const contentOf = (one: Element): Element[] => childElements(one).filter(({ name }) => !HEAD.test(name));

/** Makes the children of an element fit it, from the top down. */
export function mendStructure(one: Element): void {
  liftAbstract(one);
  if (one.name === 'book')
    wrapRuns(one, (child) => !HEAD.test(child.name) && !SECTIONS.test(child.name), untitledPreface);
  if (SECTIONS.test(one.name) || one.name === 'book' || one.name === 'article') placeSections(one);
  if (NEEDS_BLOCK.test(one.name) || FLAT.test(one.name)) wrapText(one);
  placeEntries(one);
  if (NEEDS_BLOCK.test(one.name) && contentOf(one).length === 0)
    setChildren(one, [...one.children, element('simpara')]);
  for (const child of childElements(one)) mendStructure(child);
}

function untitledPreface(blocks: ChildNode[]): Element {
  return element('preface', {}, [element('title'), ...blocks]);
}

/** An abstract belongs in `info`, and holds only paragraphs. Any other becomes a sidebar. */
function liftAbstract(one: Element): void {
  const asSidebar = (abstract: Element): Element =>
    element('sidebar', { role: 'abstract', ...abstract.attribs }, abstract.children);
  if (one.name === 'info' || childElements(one, 'info', 'abstract').length === 0) return;
  const children = one.children.flatMap((child): ChildNode[] => {
    if (!isTag(child)) return [child];
    if (child.name === 'abstract') {
      const followsSection = one.children
        .slice(0, one.children.indexOf(child))
        .some((other) => isTag(other) && SECTIONS.test(other.name));
      return [followsSection ? element('section', child.attribs, child.children) : asSidebar(child)];
    }
    const unfit = childElements(child, 'abstract').filter(
      (abstract) => child.name === 'info' && !contentOf(abstract).every(({ name }) => name.endsWith('para')),
    );
    rewriteChildren(child, (other) => (unfit.includes(other) ? [] : undefined));
    return [child, ...unfit.map(asSidebar)];
  });
  setChildren(one, children);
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
    // A part with no chapters has only its introduction.
    rewriteChildren(child, (own) =>
      own.name === 'partintro' && plain === 'chapter' ? introOf(own) : undefined,
    );
  }
  // Such endings alone do not make a division.
  const content = contentOf(parent);
  if (!isBook && content.length > 0 && content.every(({ name }) => endings?.test(name))) {
    const start = parent.children.indexOf(content[0] as Element);
    setChildren(parent, parent.children.toSpliced(start, 0, element('simpara')));
  }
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

/** Entries stand bare only at the end of their own kind of section. */
function placeEntries(one: Element): void {
  if (one.name === 'glosslist') return;
  wrapRuns(
    one,
    ({ name }) => name === 'glossentry',
    (entries) => element('glosslist', {}, entries),
  );
  const last = contentOf(one).at(-1);
  const isOwn = `${one.name} ${last?.name}`;
  if (!last || (isOwn !== 'glossary glosslist' && isOwn !== 'bibliography bibliolist')) return;
  if (childElements(last, 'title').length > 0) last.name = 'bibliodiv';
  else {
    const id = last.attribs['xml:id'];
    const entries = [...(id ? [element('anchor', { 'xml:id': id })] : []), ...last.children];
    rewriteChildren(one, (child) => (child === last ? entries : undefined));
  }
}

/** A passthrough may leave text where only blocks can be. */
function wrapText(one: Element): void {
  const isLoose = (child: ChildNode): boolean =>
    isText(child) ? /\S/.test(child.data) : isTag(child) && INLINES.test(child.name);
  if (one.children.some(isLoose)) wrapNodes(one, isLoose, (nodes) => element('simpara', {}, nodes));
}

function wrapRuns(
  parent: Element,
  belongs: (child: Element) => boolean,
  wrap: (run: ChildNode[]) => Element,
): void {
  wrapNodes(parent, (child) => isTag(child) && belongs(child), wrap);
}

/** Wraps each run of children that belong, with the white space between them. */
function wrapNodes(
  parent: Element,
  belongs: (child: ChildNode) => boolean,
  wrap: (run: ChildNode[]) => Element,
): void {
  if (!parent.children.some(belongs)) return;
  const groups: (ChildNode | ChildNode[])[] = [];
  for (const child of parent.children) {
    const run = groups.at(-1);
    if (Array.isArray(run) && (belongs(child) || !isTag(child))) run.push(child);
    else groups.push(belongs(child) ? [child] : child);
  }
  setChildren(
    parent,
    groups.map((group) => (Array.isArray(group) ? wrap(group) : group)),
  );
}
