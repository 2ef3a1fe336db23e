import type { Document } from '@asciidoctor/core';
import { findFirst } from '../../../asciidoc/files.js';
import type { RenderJob } from '../../../asciidoc/job.js';
import { resolveTarget } from '../../../asciidoc/targets.js';
import { classifyFont } from '../../../figures/fonts.js';
import { type FontStyle, familyOf } from '../font-file.js';
import { type Fonts, MONO, SERIF } from '../fonts.js';
import { CODE_ADVANCE } from '../page-setup.js';
import { candidateFolders, type ThemeFile } from './load.js';

/** A family of a theme, as Typst knows it. Lengths are in ems. */
export interface ThemeFont {
  readonly name: string;
  /** The distance between baselines at a `line-height` of 1. */
  readonly lineHeight: number;
  readonly advance: number;
  /** What to multiply the font size by, so that a substitute takes as much room as the font that it replaces. */
  readonly scale: number;
}

const STYLES: readonly FontStyle[] = ['normal', 'bold', 'italic', 'bold_italic'];

/** asciidoctor-pdf's own fonts are not in the repository, so they get substitutes. */
const GEM_FONTS = /^GEM_FONTS_DIR\b/;

/** Loads the families of a theme's catalog, each when it is first asked for. */
export class ThemeFonts {
  /** The font files that the repository lacks, and the families that the catalog lacks. */
  readonly missing: string[] = [];
  readonly #job: RenderJob;
  readonly #theme: ThemeFile;
  readonly #fonts: Fonts;
  readonly #folders: readonly string[];
  readonly #hasGemFonts: boolean;
  readonly #known = new Map<string, ThemeFont | undefined>();

  constructor(job: RenderJob, document: Document, theme: ThemeFile, fonts: Fonts) {
    const written = String(document.getAttribute('pdf-fontsdir', '')).split(/[;,]/).filter(Boolean);
    this.#job = job;
    this.#theme = theme;
    this.#fonts = fonts;
    this.#folders =
      written.length > 0 ? written.flatMap((folder) => candidateFolders(job, folder.trim())) : [theme.folder];
    this.#hasGemFonts = written.length === 0 || written.some((folder) => GEM_FONTS.test(folder));
  }

  /** The family from the repository, or else the most similar of Galley's. */
  async find(family: string): Promise<ThemeFont> {
    const own = await this.findInRepository(family);
    if (own) return own;
    const isMplus = /^M\+ ?1mn?\b/i.test(family);
    const lineHeight = /^Noto/.test(family) ? 1.36 : 1.1;
    const kind = isMplus ? 'mono' : classifyFont(family);
    const name = kind === 'sans' ? this.#fonts.addSans() : kind === 'serif' ? SERIF : MONO;
    return { name, lineHeight, advance: CODE_ADVANCE, scale: isMplus ? 0.5 / CODE_ADVANCE : 1 };
  }

  async findInRepository(family: string): Promise<ThemeFont | undefined> {
    if (!this.#known.has(family)) this.#known.set(family, await this.#load(family));
    return this.#known.get(family);
  }

  async #load(family: string): Promise<ThemeFont | undefined> {
    const files = this.#theme.catalog.get(family);
    if (
      !files &&
      !/^(?:Helvetica|Courier|Times-Roman|Noto (?:Serif|Sans|Emoji)|M\+ 1(?:mn|p Fallback))$/.test(family)
    )
      this.missing.push(family);
    let name: string | undefined;
    for (const style of STYLES) {
      const file = files?.[style];
      if (file === undefined || GEM_FONTS.test(file)) continue;
      const found = await findFirst(
        this.#job.files,
        this.#folders.map((folder) => resolveTarget(folder, file)),
      );
      const bytes = found.kind === 'file' ? await this.#job.files.bytes(found.path) : undefined;
      if (bytes && familyOf(bytes) !== undefined)
        name = this.#fonts.addFile(`theme ${family}`, file, bytes, style);
      else if (!(this.#hasGemFonts && /^(?:noto|mplus)[\w-]+-(?:subset|fallback)\.ttf$/.test(file)))
        this.missing.push(file);
    }
    if (name === undefined) return undefined;
    const metrics = this.#fonts.metricsOf(name);
    return {
      name,
      lineHeight: metrics?.lineHeight ?? 1.2,
      advance: metrics?.advanceOf(0x30) || CODE_ADVANCE,
      scale: 1,
    };
  }
}
