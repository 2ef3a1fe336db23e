import { type AbstractNode, type Document, Extensions, load, type Registry } from '@asciidoctor/core';
import { GalleyError } from '../core/errors.js';
import type { Place } from '../core/finding.js';
import { folderOf } from '../core/paths.js';
import { type ApiAttributes, attributesFor } from './attributes.js';
import { Budget } from './budget.js';
import { translateCaptions } from './captions.js';
import { clearDateAttributes, DateSupplier } from './dates.js';
import { openDialect } from './dialects/index.js';
import { DOCINFO_LOCATIONS, Docinfo } from './docinfo.js';
import type { ConvertedManual } from './events.js';
import { findExtensionIds, guessSectionIds } from './extension-ids.js';
import { parseIncludableFile } from './includable-file.js';
import { addIncludeCode } from './include-code.js';
import { type Include, Includer, isUnknownText } from './includes.js';
import { ConversionRecorder } from './inspect/conversion-recorder.js';
import { findAbsentMedia } from './inspect/images.js';
import { classify } from './inspect/lines.js';
import { idsIn } from './inspect/markup.js';
import { anchorsOf, findUnresolvedXrefs } from './inspect/xrefs.js';
import { linkToIncludedChapters } from './internals/chapter-xrefs.js';
import { Counters } from './internals/counters.js';
import { forbidDiskReads } from './internals/document.js';
import { guardMarkup } from './internals/performance-patches.js';
import { SourceMapReader } from './internals/source-map-reader.js';
import type { RenderJob } from './job.js';
import './internals/ruby-parity.js';
import { listen } from './log.js';
import type { SourceLine } from './source-line.js';
import { resolveTarget, virtualPath } from './targets.js';
import { withoutTitleStyle } from './title-style.js';

interface LoadOptions {
  /** Whether this is the reading that `check` makes. */
  readonly isAnalysis?: boolean;
  readonly backend?: string;
  /** Whether diagrams and formulas stay literal text. They are checked all the same. */
  readonly figuresAsSource?: boolean;
  /** A converter's class, or an instance that serves this manual alone. */
  readonly converter?: unknown;
  /** The format's own. The manual's override those that end in `@`. */
  readonly attributes?: ApiAttributes;
  /** What follows `docinfo` in the names of docinfo files. Default: the backend's file extension. */
  readonly docinfoSuffix?: string;
  /** Further options of Asciidoctor's `load`. */
  readonly options?: Readonly<Record<string, unknown>>;
  extend?(registry: Registry): void;
}

export interface LoadedManual {
  readonly document: Document;
  readonly includes: readonly Include[];
  /** Whether a conditional asks which format is being built. */
  readonly asksForBackend: boolean;
  /** Where a node starts, in the file that the author edits. An inline node has its block's place. */
  placeOf(node: AbstractNode): Place;
  /** The manual with its includes and conditionals resolved, and where a node starts in it, counting from 1. */
  readonly expandedLines: readonly SourceLine[];
  positionOf(node: AbstractNode): number;
  /** Converts the document, and reports its faults to the job. */
  convert(): Promise<string>;
  /** What `convert` saw. */
  inspection(): ConvertedManual;
}

/** Parses a manual in Asciidoctor's secure mode, with all that it reads served from the job's files. */
export async function loadManual(job: RenderJob, options: LoadOptions = {}): Promise<LoadedManual> {
  const budget = new Budget();
  const dates = new DateSupplier(job);
  const dialect = await openDialect(job, options.backend ?? 'html5');
  const includer = new Includer({ job, budget, dates, dialect, mainReader: () => reader });
  const docinfos = DOCINFO_LOCATIONS.map((location) => new Docinfo(location));
  const registry = Extensions.create();
  registry.includeProcessor(includer);
  for (const docinfo of docinfos) registry.docinfoProcessor(docinfo);
  const counters = new Counters(() => reader.expandedLines);
  registry.treeProcessor(counters);
  addIncludeCode(registry, includer, () => reader.expandedLines);
  options.extend?.(registry);
  const watchFigures = job.addFigures(registry, options.figuresAsSource ?? false);

  const lines = dialect.translate(await sourceLines(job));
  const document = await emptyDocument(job, options, registry, dialect.attributes);
  await dates.supply(document, lines);
  const reader: SourceMapReader = new SourceMapReader(
    document,
    lines,
    virtualPath(job.manual.source),
    budget,
  );
  document.reader = reader;
  const recorder = new ConversionRecorder(job.manual.source, document, reader);
  watchFigures({ document, lines: reader.expandedLines, positionOf: (node) => recorder.positionOf(node) });
  listen((message) => recorder.recordMessage(message));
  guardMarkup((node, text) => budget.spendOnMarkup(recorder.placeOf(node), text));

  linkToIncludedChapters(document, (name, node) => {
    const { path } = recorder.placeOf(node);
    const stem = resolveTarget(folderOf(job.manual.source), name);
    return includer.followed.some(
      ({ target, origin }) => origin === path && target.replace(/\.[^./]*$/, '') === stem,
    );
  });
  translateCaptions(job.manual, document);
  dialect.attach(document, {
    lines: () => reader.expandedLines,
    placeOf: (node) => recorder.placeOf(node),
    directive: () => reader.directive,
  });
  await document.parse();
  dialect.finish();
  await counters.recountCells();

  for (const docinfo of docinfos)
    await docinfo.read(job, document, options.docinfoSuffix ?? document.outfilesuffix, dates);

  let inspection: ConvertedManual | undefined;
  return {
    document,
    includes: includer.followed,
    asksForBackend: reader.asksForBackend,
    placeOf: (node) => recorder.placeOf(node),
    expandedLines: reader.expandedLines,
    positionOf: (node) => recorder.positionOf(node),
    async convert() {
      const output = String((await document.convert()) ?? '');
      const expanded = classify([...reader.expandedLines, ...includer.tableCellLines], recorder);
      const ids = idsIn(output);
      const anchors = [
        ...anchorsOf(recorder, [...ids, ...(await findExtensionIds(job, document, expanded))]),
        ...guessSectionIds(job, document),
      ];
      inspection = {
        source: job.manual.source,
        isCommitted: job.manual.commit,
        isAnalysis: options.isAnalysis ?? false,
        lines: expanded,
        output,
        ids,
        anchors,
        xrefs: findUnresolvedXrefs(recorder, expanded, anchors, output),

        skippedIncludes: includer.skipped,
        hasUnknownText: includer.skipped.some(isUnknownText),
        build: job.manual.build,
        unknownDates: dates.unknown,
        recorder,
      };
      job.onConverted(inspection);
      for (const media of await findAbsentMedia(job, recorder, expanded)) job.onAbsentMedia(media);
      return output;
    },
    inspection() {
      if (!inspection) throw new Error('The manual has not been converted.');
      return inspection;
    },
  };
}

async function sourceLines({ manual, files }: RenderJob): Promise<readonly SourceLine[]> {
  const source = await files.text(manual.source);
  if (!source) throw new GalleyError(`There is no manual ${manual.source}.`);
  return withoutTitleStyle(parseIncludableFile(source).lines);
}

async function emptyDocument(
  job: RenderJob,
  options: LoadOptions,
  registry: Registry,
  ofDialect: ApiAttributes,
): Promise<Document> {
  const { source } = job.manual;
  const document = await load('', {
    standalone: true,
    ...options.options,
    ...(options.converter !== undefined && { converter: options.converter }),
    backend: options.backend ?? 'html5',
    attributes: attributesFor(job.manual, options.attributes ?? {}, ofDialect),
    base_dir: virtualPath(folderOf(source)),
    extension_registry: registry,
    parse: false,
    safe: 'secure',
    sourcemap: true,
  });
  // A manual asks for the safe mode to learn whether includes work. It gets what Asciidoctor's command gives it.
  delete document.attributes['safe-mode-secure'];
  Object.assign(document.attributes, {
    docdir: virtualPath(folderOf(source)),
    docfile: virtualPath(source),
    'safe-mode-level': 0,
    'safe-mode-name': 'unsafe',
    'safe-mode-unsafe': '',
  });
  forbidDiskReads(document);
  clearDateAttributes(job, document);
  return document;
}
