import picomatch from 'picomatch';
import type { RenderJob } from '../../asciidoc/job.js';
import { getOrCreate } from '../../core/collections.js';
import { globMatcher } from '../../core/globs.js';
import { resolvePath } from '../../core/paths.js';
import { familyOf, withFamily } from './font-file.js';

export interface Fonts {
  readonly files: readonly Buffer[];
  /** For each use, the families to try in turn. */
  readonly families: Readonly<Record<'body' | 'headings' | 'code', readonly string[]>>;
}

/** The fonts that come with Typst. */
const SERIF = 'Libertinus Serif';
const MONO = 'DejaVu Sans Mono';
const SYMBOLS = 'New Computer Modern Math';

const FONT_FILE = /\.(?:[to]t[fc])$/i;

/**
 * Each family of the repository gets a generated name. So the configuration need name only files,
 * whatever Typst would make of their own names, and no other font can replace it.
 */
export async function loadFonts(job: RenderJob): Promise<Fonts> {
  const names = new Map<string, string>();
  const files = new Map<string, Buffer>();

  async function familiesIn(entries: readonly string[]): Promise<string[]> {
    const families = new Set<string>();
    for (const path of await pathsOf(entries, job)) {
      const bytes = await job.files.bytes(path);
      const family = bytes && familyOf(bytes);
      if (!bytes || family === undefined) {
        warn(
          job,
          `${path} is not a TrueType or OpenType font, so the PDF does without it. Give a .ttf, .otf or .ttc file.`,
        );
        continue;
      }
      const name = getOrCreate(names, family, () => `Galley ${names.size + 1}`);
      getOrCreate(files, path, () => withFamily(bytes, name));
      families.add(name);
    }
    return [...families];
  }

  const configured = job.config.pdf.fonts;
  const body = await familiesIn(configured.body);
  const headings = await familiesIn(configured.headings);
  const code = await familiesIn(configured.code);
  const fallback = await familiesIn(configured.fallback);
  // Every list ends in all the fonts, so a character that one of them has can appear anywhere.
  const text = [...body, SERIF, ...fallback, SYMBOLS, ...code, MONO, ...headings];
  return {
    files: [...files.values()],
    families: { body: text, headings: [...headings, ...text], code: [...code, MONO, ...text] },
  };
}

async function pathsOf(entries: readonly string[], job: RenderJob): Promise<string[]> {
  const paths: string[] = [];
  for (const entry of entries) {
    const found = await filesAt(resolvePath('', entry), job);
    if (found.length === 0)
      warn(
        job,
        `No font is at "${entry}", so the PDF does without it. Give a path from the repository's root.`,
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

function warn({ config: { origin }, report }: RenderJob, message: string): void {
  report({
    rule: 'format-unsupported',
    place: { path: origin.path, line: origin.lines.pdf ?? 1 },
    problem: message,
  });
}
