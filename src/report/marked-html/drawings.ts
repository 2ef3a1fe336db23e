import render from 'dom-serializer';
import { type ChildNode, type Element, Text } from 'domhandler';
import { getOrCreate } from '../../core/collections.js';

const FIRST_CHARACTER = 0xf0000;
const PRIVATE_USE = /([\u{f0000}-\u{10fffd}])/u;

/** Lets an SVG, such as a formula, be compared as one word: each different one gets a private-use character. */
export class Drawings {
  readonly #characters = new Map<string, string>();
  readonly #elements = new Map<string, Element>();

  characterFor(svg: Element): string {
    // A formula's ids may depend on its place in the page, so they are left out.
    const key = render(svg).replace(/\s(?:id|(?:xlink:)?href)="[^"]*"/g, '');
    const character = getOrCreate(this.#characters, key, () =>
      String.fromCodePoint(FIRST_CHARACTER + this.#characters.size),
    );
    this.#elements.set(character, svg);
    return character;
  }

  /** Text as nodes, with each drawing back in its place. */
  nodesOf(text: string): ChildNode[] {
    const parts = text.split(PRIVATE_USE).filter(Boolean);
    return parts.map((part) => this.#elements.get(part)?.cloneNode(true) ?? new Text(part));
  }
}
