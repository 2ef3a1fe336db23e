// PlantUML's JavaScript build is written for browsers. This is the small part of one that it uses.
import { crc32, deflateSync } from 'node:zlib';
import { instance } from '@viz-js/viz';
import { Element, Text } from 'domhandler';
import { appendChild } from 'domutils';
import { ASCENT, DESCENT, measureText } from '../measure-text.js';
import { cleanSvg, parseSvg } from '../svg.js';

class BrowserElement {
  readonly style = {};
  readonly ownerDocument = document;

  constructor(readonly node: Element) {}

  get tagName(): string {
    return this.node.name;
  }

  set textContent(text: string) {
    this.node.children = [new Text(text)];
  }

  setAttribute(name: string, value: unknown): void {
    this.node.attribs[name] = String(value);
  }

  setAttributeNS(_: string, name: string, value: unknown): void {
    this.setAttribute(name, value);
  }

  getAttribute(name: string): string | null {
    return this.node.attribs[name] ?? null;
  }

  appendChild(child: BrowserElement | undefined): BrowserElement | undefined {
    if (child) appendChild(this.node, child.node);
    return child;
  }

  getBBox(): { x: number; y: number; width: number; height: number } {
    const { attribs, children } = this.node;
    const size = Number.parseFloat(attribs['font-size'] ?? '14');
    const text = children.map((child) => ('data' in child ? child.data : '')).join('');
    const width = size * measureText(text, attribs['font-family']);
    return { x: 0, y: -ASCENT * size, width, height: (ASCENT + DESCENT) * size };
  }
}

/** PlantUML measures text on a canvas, and turns sprites into PNG with one. */
class Canvas {
  font = '14px sans-serif';
  width = 0;
  height = 0;
  #pixels = new Uint8ClampedArray();

  getContext(): Canvas {
    return this;
  }

  measureText(text: string): Record<string, number> {
    const [, style = '', points = '14', family] = /^(.*?)([\d.]+)px (.*)$/s.exec(this.font) ?? [];
    const size = Number(points);
    const [ascent, descent] = [ASCENT * size, DESCENT * size];
    return {
      width: size * measureText(text, family, /bold|[6-9]00/.test(style)),
      actualBoundingBoxAscent: ascent,
      actualBoundingBoxDescent: descent,
      fontBoundingBoxAscent: ascent,
      fontBoundingBoxDescent: descent,
    };
  }

  createImageData(width: number, height: number): { data: Uint8ClampedArray } {
    this.#pixels = new Uint8ClampedArray(4 * width * height);
    return { data: this.#pixels };
  }

  /** The pixels were written in place. */
  putImageData(): void {}

  toDataURL(): string {
    return `data:image/png;base64,${encodePng(this.width, this.height, this.#pixels).toString('base64')}`;
  }
}

function encodePng(width: number, height: number, rgba: Uint8ClampedArray): Buffer {
  const uint32 = (value: number): Buffer => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  function chunk(type: string, data: Buffer): Buffer {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
  }
  // Each row starts with its filter type, which is none.
  const rows = Buffer.alloc(height * (1 + 4 * width));
  for (let y = 0; y < height; y++)
    rows.set(rgba.subarray(4 * width * y, 4 * width * (y + 1)), y * (1 + 4 * width) + 1);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.concat([uint32(width), uint32(height), Buffer.of(8, 6, 0, 0, 0)])),
    // Without compression, the bytes do not depend on Node's version of zlib.
    chunk('IDAT', deflateSync(rows, { level: 0 })),
    chunk('IEND', Buffer.of()),
  ]);
}

const document: object = {
  body: { appendChild: () => undefined, removeChild: () => undefined },
  createElement: () => new Canvas(),
  createElementNS: (_: string, name: string) => new BrowserElement(new Element(name, {})),
  createProcessingInstruction: () => undefined,
  getElementById: () => null,
  importNode: (element: BrowserElement) => element,
};

/** The engine asks for these files when a diagram needs them. Galley has none of the standard library's. */
const DATA_FILES = new Map<string, () => Promise<unknown>>([
  ['emoji.js', () => import('@plantuml/core/emoji.js')],
  ['openiconic.js', () => import('@plantuml/core/openiconic.js')],
  ['themes.js', () => import('@plantuml/core/themes.js')],
]);

const GLOBALS = {
  window: globalThis,
  document,
  DOMParser: class {
    parseFromString(source: string): { documentElement: BrowserElement | undefined } {
      const root = parseSvg(source);
      return { documentElement: root && new BrowserElement(root) };
    }
  },
  XMLSerializer: class {
    serializeToString({ node }: BrowserElement): string {
      return cleanSvg(node);
    }
  },
  PLANTUML_STDLIB_LOADER(name: string, done: () => void, fail: (message: string) => void): void {
    const load = DATA_FILES.get(name) ?? (() => Promise.reject(new Error(`Galley does not have ${name}`)));
    load().then(done, ({ message }: Error) => fail(message));
  },
};

/** The globals exist only while the work runs, since the other renderers would take them for a real browser. */
export async function withBrowserGlobals<T>(work: () => Promise<T>): Promise<T> {
  const viz = await instance();
  const globals = { ...GLOBALS, Viz: { instance: async () => viz } };
  Object.assign(globalThis, globals);
  try {
    return await work();
  } finally {
    for (const name of Object.keys(globals)) Reflect.deleteProperty(globalThis, name);
  }
}
