// Turns an asciidoctor-pdf theme into the values that Galley's template reads.
import type { Document } from '@asciidoctor/core';
import type { RenderJob } from '../../../asciidoc/job.js';
import { parsePaper } from '../../../config/paper.js';
import type { Place, Wording } from '../../../core/finding.js';
import type { Fonts } from '../fonts.js';
import { type ThemeFont, ThemeFonts } from './fonts.js';
import { parseStyleValue, type StyleValue } from './keys.js';
import { loadThemeFile, ThemeError, type ThemeFile } from './load.js';

export interface PdfTheme {
  /** The folder of its images. */
  readonly folder: string;
  /** By flat key, such as `heading-h2-font-size`. */
  readonly style: Readonly<Record<string, StyleValue | undefined>>;
  /** The font of each category that names one. */
  readonly fonts: Readonly<Record<string, ThemeFont | undefined>>;
}

/** What a theme that extends no other gets from asciidoctor-pdf. */
const FALLBACKS: Readonly<Record<string, StyleValue>> = {
  'page-margin': [36, 36, 36, 36],
  'base-font-family': 'Helvetica',
  'base-font-size': 12,
  'base-font-color': '#000000',
  'base-line-height': 1,
  'base-text-align': 'left',
};

/** Undefined where the manual has no theme that can be read. `warn` reports at the `pdf-theme` attribute. */
export async function loadPdfTheme(
  job: RenderJob,
  document: Document,
  fonts: Fonts,
  warn: (wording: Wording) => void,
): Promise<PdfTheme | undefined> {
  const report = (wording: Wording, place: Partial<Place> | undefined, severity?: 'notice'): void =>
    place?.path === undefined
      ? warn(wording)
      : job.report({ rule: 'format-unsupported', place, severity, ...wording });
  let file: ThemeFile | undefined;
  try {
    file = await loadThemeFile(job, document);
  } catch (error) {
    if (!(error instanceof ThemeError)) throw error;
    report(error.wording, error.place);
  }
  if (!file) return undefined;

  const { style, passedOver } = parseStyle(file);
  for (const key of keysOfConfiguration(job)) if (!file.ownKeys.has(key)) delete style[key];
  const themeFonts = new ThemeFonts(job, document, file, fonts);
  const byCategory = await loadFonts(style, file, themeFonts, fonts);
  if (themeFonts.missing.length > 0) {
    const problem = `The theme names fonts that are not in the repository, so the PDF has similar ones: ${themeFonts.missing.join(', ')}.`;
    report(
      {
        problem,
        advice: 'List TrueType or OpenType files under font.catalog, and their folder in pdf-fontsdir.',
      },
      { path: file.path },
    );
  }
  if (passedOver.length > 0)
    report(
      { problem: `The PDF passes over these keys of the theme: ${passedOver.join(', ')}.` },
      { path: file.path },
      'notice',
    );
  return { folder: file.folder, style, fonts: byCategory };
}

function parseStyle({ values, ownKeys, variables }: ThemeFile): {
  style: Record<string, StyleValue>;
  passedOver: string[];
} {
  const style = { ...FALLBACKS };
  const passedOver: string[] = [];
  for (const [key, value] of values) {
    // `~` takes back what an extended theme has set.
    if (value === null || key === 'font-fallbacks') continue;
    const parsed = parseStyleValue(key, value);
    if (parsed !== undefined && (key !== 'page-size' || parsePaper(String(parsed)))) style[key] = parsed;
    else if (ownKeys.has(key) && !variables.has(key)) passedOver.push(key);
  }
  style['code-font-family'] ??= style['codespan-font-family'] ?? 'Courier';
  return { style, passedOver };
}

/** What the configuration sets comes before what a theme merely inherits from asciidoctor-pdf. */
function keysOfConfiguration({ config: { pdf } }: RenderJob): string[] {
  return Object.entries({
    'page-size': pdf.paper !== 'a4',
    'page-margin': pdf.margins !== undefined,
    'base-font-size': pdf.fontSize !== 11,
    'base-font-family': pdf.fonts.body.length > 0,
    'code-font-family': pdf.fonts.code.length > 0,
    'codespan-font-family': pdf.fonts.code.length > 0,
  }).flatMap(([key, isSet]) => (isSet ? key : []));
}

async function loadFonts(
  style: Readonly<Record<string, StyleValue>>,
  file: ThemeFile,
  themeFonts: ThemeFonts,
  fonts: Fonts,
): Promise<Record<string, ThemeFont>> {
  const byCategory: Record<string, ThemeFont> = {};
  for (const [key, family] of Object.entries(style)) {
    if (key.endsWith('-font-family'))
      byCategory[key.replace(/-font-family$/, '')] = await themeFonts.find(String(family));
  }
  for (const family of [file.values.get('font-fallbacks') ?? []].flat().reverse()) {
    const font = await themeFonts.findInRepository(String(family));
    if (font) fonts.prefer('fallback', font.name);
  }
  for (const [use, category] of [
    ['body', 'base'],
    ['headings', 'heading'],
    ['code', 'code'],
  ] as const) {
    if (byCategory[category]) fonts.prefer(use, byCategory[category].name);
  }
  return byCategory;
}
