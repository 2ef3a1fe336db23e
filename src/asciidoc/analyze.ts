import { Section } from '@asciidoctor/core';
import { getOrCreate, groupBy } from '../core/collections.js';
import { digest } from '../core/digest.js';
import type { Place } from '../core/finding.js';

import type { SkippedInclude } from './events.js';
import type { Include } from './includes.js';
import { plainText } from './inspect/markup.js';

import type { Anchor, Xref } from './inspect/xrefs.js';
import type { RenderJob } from './job.js';
import { type LoadedManual, loadManual } from './load.js';
import { readerText, SectionConverter } from './sections.js';
import { type SourceLine, wholeLine } from './source-line.js';

/** For each file, a digest of what it puts into some part of a manual. */
export type Contributions = Readonly<Record<string, string>>;

export interface AnalyzedSection {
  /** The part before the first section has the manual's title, level -1 and no id. */
  readonly title: string;
  readonly id?: string;
  readonly level: number;
  /** Its own text, without that of the sections inside it. */
  readonly text: string;
  /** Where that text starts and ends among the manual's expanded lines. The end is not part of it. */
  readonly positions: readonly [start: number, end: number];
  readonly contributions: Contributions;
}

/** What the checks need to know of a manual. It is plain data, since it is cached. */
export interface ManualAnalysis {
  /** As they are at the end of the header. */
  readonly attributes: Readonly<Record<string, string>>;
  /** Where `:revnumber:` or the revision line is. */
  readonly revisionPlace?: Place;
  readonly includes: readonly Include[];
  readonly skippedIncludes: readonly SkippedInclude[];
  /** Whether it includes AsciiDoc that Galley could not see, which may define ids and attributes. */
  readonly hasUnknownText: boolean;
  /** For each file, the first and the last line of each stretch that the parser read. */
  readonly lineRanges: ReadonlyMap<string, readonly (readonly [number, number])[]>;
  readonly anchors: readonly Anchor[];
  readonly xrefs: readonly Xref[];
  readonly sections: readonly AnalyzedSection[];
  /** Attributes, titles and ids, which can change the text of a section that they are not in. */
  readonly definitions: Contributions;
  /** The lines that are neither code nor comment. They are kept only where the `spelling` rule is on. */
  readonly prose: readonly SourceLine[];
}

interface AnalysisOptions {
  readonly keepProse: boolean;
  /** The backends, other than HTML's, that the manual is built with. */
  readonly otherBackends: readonly string[];
}

/** Reads a manual as its HTML would show it, and reports its faults to the job. */
export async function analyzeManual(
  job: RenderJob,
  { keepProse, otherBackends }: AnalysisOptions,
): Promise<ManualAnalysis> {
  const converter = new SectionConverter(job);
  const loaded = await loadManual(job, { converter, isAnalysis: true, figuresAsSource: true });
  const header = Object.entries(loaded.document.attributes).map(([name, value]) => [name, String(value)]);
  const attributes: ManualAnalysis['attributes'] = Object.fromEntries(header);
  await loaded.convert();
  const { lines, anchors, xrefs, skippedIncludes, hasUnknownText } = loaded.inspection();

  const editions = loaded.asksForBackend ? await loadForOtherBackends(job, otherBackends) : [];

  const prose = lines.filter(({ kind, text }) => kind === 'prose' && text !== '');
  const { revnumber } = attributes;
  const revision =
    prose.find(({ text }) => text.startsWith(':revnumber:')) ??
    prose.find(({ text }) => revnumber && text.includes(revnumber));
  return {
    attributes,
    revisionPlace: revision && wholeLine(revision),
    includes: [loaded, ...editions].flatMap(({ includes }) => includes),
    skippedIncludes,
    hasUnknownText,
    lineRanges: findLineRanges([loaded, ...editions].flatMap(({ expandedLines }) => expandedLines)),
    anchors,
    xrefs,
    sections: sectionsOf(job, loaded, converter),
    definitions: contributionsOf(prose.filter(({ text }) => /^(?::!?\w|[=#]+ |\[[[#]|\.[^\s.])/.test(text))),
    prose: keepProse ? prose : [],
  };
}

/** Reads the manual again for each other backend that it is built with, since it has parts for that one alone. */
async function loadForOtherBackends(job: RenderJob, backends: readonly string[]): Promise<LoadedManual[]> {
  const editions: LoadedManual[] = [];
  for (const backend of backends) {
    const edition = await loadManual(job, {
      backend,
      figuresAsSource: true,
      converter: new SectionConverter(job),
    });
    await edition.convert();
    editions.push(edition);
  }
  return editions;
}

function sectionsOf(
  { manual }: RenderJob,
  loaded: LoadedManual,
  converter: SectionConverter,
): AnalyzedSection[] {
  const { lines, recorder } = loaded.inspection();
  const positionOf = recorder.positionOf.bind(recorder);
  const parts = [...converter.own].map(([node, html]) => ({
    node,
    html,
    start: node instanceof Section ? positionOf(node) : 1,
  }));
  // An include directive or a picture stands among the lines too, since an edit to either changes the section.
  const others = groupBy(
    [
      ...loaded.includes.map(({ directive, position }) => ({ ...directive, position })),
      ...converter.pictures.map(({ node, path, id }) => ({ path, text: id, position: positionOf(node) })),
    ],
    ({ position }) => position,
  );
  const contributing = (from: number, to: number): Pick<SourceLine, 'path' | 'text'>[] => {
    const all: Pick<SourceLine, 'path' | 'text'>[] = [];
    for (let position = from; position < to; position++) {
      const line = lines[position - 1];
      if (line && (line.kind === 'code' || (line.kind === 'prose' && line.text !== ''))) all.push(line);
      for (const other of others.get(position) ?? []) all.push(other);
    }
    return all;
  };

  return parts.map(({ node, html, start }, index) => {
    const positions = [start, parts[index + 1]?.start ?? lines.length + 1] as const;
    const content = {
      text: readerText(html),
      positions,
      contributions: contributionsOf(contributing(...positions)),
    };
    if (node instanceof Section)
      return { title: plainText(node.title ?? ''), id: node.id ?? undefined, level: node.level, ...content };
    return { title: plainText(node.attributes.doctitle ?? manual.source), level: -1, ...content };
  });
}

function findLineRanges(lines: readonly SourceLine[]): Map<string, [number, number][]> {
  const byFile = new Map<string, [number, number][]>();
  for (const { path, line } of lines) {
    const ranges = getOrCreate(byFile, path, () => []);
    const last = ranges.at(-1);
    if (last?.[1] === line - 1) last[1] = line;
    else ranges.push([line, line]);
  }
  return byFile;
}

function contributionsOf(lines: readonly Pick<SourceLine, 'path' | 'text'>[]): Contributions {
  const byFile = [...groupBy(lines, ({ path }) => path)];
  return Object.fromEntries(byFile.map(([path, own]) => [path, digest(own.map(({ text }) => text))]));
}
