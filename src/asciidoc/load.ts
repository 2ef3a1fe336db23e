import { type AbstractNode, type Document, Extensions, load, type Registry } from '@asciidoctor/core';
import { GalleyError } from '../core/errors.js';
import type { Place } from '../core/finding.js';
import { folderOf } from '../core/paths.js';
import { type ApiAttributes, attributesFor } from './attributes.js';
import { Budget } from './budget.js';
import { translateCaptions } from './captions.js';
import { clearDateAttributes, supplyDates } from './dates.js';
import { showDiagrams } from './diagrams.js';
import { DOCINFO_LOCATIONS, Docinfo } from './docinfo.js';
import { parseIncludableFile } from './includable-file.js';
import { type Include, Includer } from './includes.js';
import { ConversionRecorder } from './inspect/conversion-recorder.js';
import { type Inspection, inspect } from './inspect/inspect.js';
import { Counters } from './internals/counters.js';
import { guardMarkup } from './internals/performance-patches.js';
import { type SourceLine, SourceMapReader } from './internals/source-map-reader.js';
import type { RenderJob } from './job.js';
import { listen } from './log.js';
import { virtualPath } from './targets.js';

interface LoadOptions {
  readonly backend?: string;
  /** A converter's class, or an instance that serves this manual alone. */
  readonly converter?: unknown;
  /** The format's own. The manual's override those that end in `@`. */
  readonly attributes?: ApiAttributes;
  /** What follows `docinfo` in the names of docinfo files. Left out: the backend's file extension. */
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
  /** Converts the document, and reports its faults to the job. */
  convert(): Promise<string>;
  /** What `convert` saw. */
  inspection(): Inspection;
}

/** Parses a manual in Asciidoctor's secure mode, with all that it reads served from the job's files. */
export async function loadManual(job: RenderJob, options: LoadOptions = {}): Promise<LoadedManual> {
  const budget = new Budget();
  const includer = new Includer(job, budget, () => reader);
  const docinfos = DOCINFO_LOCATIONS.map((location) => new Docinfo(location));
  const registry = Extensions.create();
  registry.includeProcessor(includer);
  for (const docinfo of docinfos) registry.docinfoProcessor(docinfo);
  const counters = new Counters(() => reader.expandedLines);
  registry.treeProcessor(counters);
  options.extend?.(registry);

  const lines = await sourceLines(job);
  const document = await emptyDocument(job, options, registry);
  await supplyDates(job, document, lines);
  const reader: SourceMapReader = new SourceMapReader(
    document,
    lines,
    virtualPath(job.manual.source),
    budget,
  );
  document.reader = reader;
  const recorder = new ConversionRecorder(job.manual.source, document, reader);
  listen((message) => recorder.recordMessage(message));
  guardMarkup((node, text) => budget.spendOnMarkup(recorder.placeOf(node), text));

  translateCaptions(job.manual, document);
  await document.parse();
  await counters.recountCells();
  await showDiagrams(job, document, (node) => recorder.placeOf(node));
  for (const docinfo of docinfos)
    await docinfo.read(job, document, options.docinfoSuffix ?? document.outfilesuffix);

  let inspection: Inspection | undefined;
  return {
    document,
    includes: includer.followed,
    asksForBackend: reader.asksForBackend,
    placeOf: (node) => recorder.placeOf(node),
    async convert() {
      const output = String((await document.convert()) ?? '');
      inspection = await inspect(
        job,
        recorder,
        [...reader.expandedLines, ...includer.tableCellLines],
        output,
      );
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
  return parseIncludableFile(source).lines;
}

async function emptyDocument(job: RenderJob, options: LoadOptions, registry: Registry): Promise<Document> {
  const { source } = job.manual;
  const document = await load('', {
    standalone: true,
    ...options.options,
    ...(options.converter !== undefined && { converter: options.converter }),
    backend: options.backend ?? 'html5',
    attributes: attributesFor(job.manual, options.attributes ?? {}),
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
  // This one reads the real file system, even in secure mode.
  document.readAsset = async () => null;
  clearDateAttributes(job, document);
  return document;
}
