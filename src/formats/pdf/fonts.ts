import picomatch from 'picomatch';
import type { RenderJob } from '../../asciidoc/job.js';
import { getOrCreate } from '../../core/collections.js';
import { globMatcher } from '../../core/globs.js';
import { resolvePath } from '../../core/paths.js';
import { type FontMetrics, readFontMetrics } from '../../figures/font-metrics.js';
import { readBundledFont, SANS_FONTS } from '../../figures/fonts.js';
import { type FontStyle, familyOf, withFamily, withStyle } from './font-file.js';

/** For each use, the families to try in turn. */
export type FontFamilies = Readonly<Record<'body' | 'headings' | 'code', readonly string[]>>;

/** The fonts that come with Typst. */
export const SERIF = 'Libertinus Serif';
export const MONO = 'DejaVu Sans Mono';
const SYMBOLS = 'New Computer Modern Math';
/** It ships with Galley, and is loaded where a diagram or a theme needs it. */
export const SANS = 'Arimo';

const FONT_FILE = /\.(?:[to]t[fc])$/i;
const EAST_ASIAN = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Bopo}\u3000-\u33ff\ufe30-\ufe4f\uff00-\uffef]/u;
const KANA = /[\p{sc=Hira}\p{sc=Kana}]/u;

export function isEastAsian(character: string): boolean {
  return EAST_ASIAN.test(character);
}

/**
 * The fonts of one PDF. Each family of the repository gets a generated name. So the configuration need name only
 * files, whatever Typst would make of their own names, and no font of the machine can replace one.
 */
export class Fonts {
  readonly #job: RenderJob;
  readonly #names = new Map<string, string>();
  readonly #files = new Map<string, Buffer>();
  readonly #metrics = new Map<string, FontMetrics | undefined>();
  readonly #chosen = {
    body: [] as string[],
    headings: [] as string[],
    code: [] as string[],
    fallback: [] as string[],
  };

  constructor(job: RenderJob) {
    this.#job = job;
  }

  /** With the fonts that the configuration names. */
  static async load(job: RenderJob): Promise<Fonts> {
    const fonts = new Fonts(job);
    for (const use of ['body', 'headings', 'code', 'fallback'] as const)
      fonts.#chosen[use] = await fonts.#addConfigured(job.config.pdf.fonts[use]);
    return fonts;
  }

  get files(): Buffer[] {
    return [...this.#files.values()];
  }

  /** Every list ends in all the fonts, so a character that one of them has can appear anywhere. */
  get families(): FontFamilies {
    const { body, headings, code, fallback } = this.#chosen;
    const text = [...body, SERIF, ...fallback, SYMBOLS, ...code, MONO, ...headings];
    return { body: text, headings: [...headings, ...text], code: [...code, MONO, ...text] };
  }

  /** Puts a family before those that the configuration names for a use. */
  prefer(use: keyof FontFamilies | 'fallback', family: string): void {
    this.#chosen[use].unshift(family);
  }

  /** Undefined for a font that Galley does not hold as a file. */
  metricsOf(family: string): FontMetrics | undefined {
    return this.#metrics.get(family);
  }

  /** Adds a file to the family that `key` stands for, and gives that family's name. */
  addFile(key: string, path: string, bytes: Buffer, style?: FontStyle): string {
    const name = getOrCreate(this.#names, key, () => `Galley ${this.#names.size + 1}`);
    getOrCreate(this.#files, `${name} ${path}`, () =>
      withFamily(style ? withStyle(bytes, style) : bytes, name),
    );
    getOrCreate(this.#metrics, name, () => readFontMetrics(bytes));
    return name;
  }

  addSans(): string {
    for (const name of Object.values(SANS_FONTS)) getOrCreate(this.#files, name, () => readBundledFont(name));
    return SANS;
  }

  /**
   * Adds Galley's Chinese and Japanese fonts, if a text needs them. The two draw some shared characters differently,
   * so the language decides which comes first.
   */
  addEastAsian(characters: Iterable<string>, language: string): void {
    let needed = [...characters].filter(isEastAsian);
    const isJapanese =
      language === 'ja' || (language !== 'zh' && needed.some((character) => KANA.test(character)));
    for (const font of isJapanese ? ['NotoSansJP', 'NotoSansSC'] : ['NotoSansSC', 'NotoSansJP']) {
      const known = this.families.body.flatMap((family) => this.metricsOf(family) ?? []);
      needed = needed.filter(
        (character) => !known.some((metrics) => metrics.has(character.codePointAt(0) ?? 0)),
      );
      if (needed.length === 0) return;
      this.addFile(font, 'bold', readBundledFont(`${font}_700Bold`), 'bold');
      this.#chosen.fallback.push(
        this.addFile(font, 'normal', readBundledFont(`${font}_400Regular`), 'normal'),
      );
    }
  }

  async #addConfigured(entries: readonly string[]): Promise<string[]> {
    const families = new Set<string>();
    for (const path of await findFontFiles(entries, this.#job)) {
      const bytes = await this.#job.files.bytes(path);
      const family = bytes && familyOf(bytes);
      if (bytes && family !== undefined) families.add(this.addFile(`configured ${family}`, path, bytes));
      else
        warn(
          this.#job,
          `${path} is not a TrueType or OpenType font, so the PDF does without it.`,
          'Give a .ttf, .otf or .ttc file.',
        );
    }
    return [...families];
  }
}

async function findFontFiles(entries: readonly string[], job: RenderJob): Promise<string[]> {
  const paths: string[] = [];
  for (const entry of entries) {
    const found = await filesAt(resolvePath('', entry), job);
    if (found.length === 0)
      warn(
        job,
        `No font is at "${entry}", so the PDF does without it.`,
        "Give a path from the repository's root.",
      );
    paths.push(...found);
  }
  return paths;
}

/** A file, the fonts in a folder, or those that a glob matches. */
async function filesAt(entry: string | undefined, { files }: RenderJob): Promise<string[]> {
  if (entry === undefined) return [];
  if ((await files.find(entry)).kind === 'file') return [entry];
  const { base, isGlob } = picomatch.scan(entry);
  const matches = isGlob ? globMatcher([entry]) : () => true;
  return (await files.list(base)).filter((path) => FONT_FILE.test(path) && matches(path));
}

function warn({ config: { origin }, report }: RenderJob, problem: string, advice: string): void {
  report({
    rule: 'format-unsupported',
    place: { path: origin.path, line: origin.lines.pdf ?? 1 },
    problem,
    advice,
  });
}
