import { type AnyNode, type ChildNode, Element, isTag, type ParentNode, Text } from 'domhandler';
import { findAll, textContent } from 'domutils';
import { parseDocument } from 'htmlparser2';

export function parseHtml(html: string): ParentNode {
  return parseDocument(html, { recognizeSelfClosing: true, recognizeCDATA: true });
}

/** The elements below a node that pass a test, or that have one of some names, in document order. */
export function elementsIn(
  node: ParentNode,
  test?: readonly string[] | ((element: Element) => boolean),
): Element[] {
  return findAll(
    typeof test === 'function' ? test : ({ name }) => test?.includes(name) ?? true,
    node.children,
  );
}

export function childElements(node: ParentNode, ...names: readonly string[]): Element[] {
  return node.children.filter(isTag).filter(({ name }) => names.length === 0 || names.includes(name));
}

export function hasClass({ attribs }: Element, name: string): boolean {
  return attribs.class?.split(/\s+/).includes(name) ?? false;
}

export function element(
  name: string,
  attributes: Record<string, string> = {},
  children: readonly (ChildNode | string)[] = [],
): Element {
  return setChildren(new Element(name, attributes), children);
}

export function setChildren<T extends ParentNode>(parent: T, children: readonly (ChildNode | string)[]): T {
  parent.children = children.map((child) => (typeof child === 'string' ? new Text(child) : child));
  parent.children.forEach((child, index, all) => {
    Object.assign(child, { parent, prev: all[index - 1] ?? null, next: all[index + 1] ?? null });
  });
  return parent;
}

/** Makes an element into another, in its place. */
export function become(
  element: Element,
  name: string,
  attributes: Record<string, string>,
  children: readonly (ChildNode | string)[] = element.children,
): void {
  setChildren(Object.assign(element, { name, attribs: attributes }), children);
}

/** What takes an element's place. Undefined keeps it. */
type Replace = (element: Element) => readonly (ChildNode | string)[] | undefined;

export function rewriteChildren(node: ParentNode, replace: Replace): void {
  setChildren(
    node,
    node.children.flatMap((child) => (isTag(child) && replace(child)) || [child]),
  );
}

/** Offers each element below a node for replacement, innermost first. */
export function rewrite(node: ParentNode, replace: Replace): void {
  rewriteChildren(node, (child) => {
    rewrite(child, replace);
    return replace(child);
  });
}

/** Wraps each run of children that belong, with the text between them. */
export function wrapRuns(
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

/** The words of a node, on one line. */
export function wordsOf(node: AnyNode | AnyNode[]): string {
  return textContent(node)
    .replace(/[ \t\r\n]+/g, ' ')
    .trim();
}
