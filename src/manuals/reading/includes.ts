import { type Document, IncludeProcessor, type PreprocessorReader } from '@asciidoctor/core';
import { encodingNamed } from '../../text/encodings.js';
import { LimitError } from '../../text/errors.js';
import { finding, type Place } from '../../text/finding.js';
import { LIMITS } from '../../text/limits.js';
import { bareLines, expandTabs } from '../../text/lines.js';
import { folderOf, isAsciiDoc, relativePath } from '../../text/paths.js';
import type { RenderJob, SourceText } from '../job.js';
import { type Absence, absent } from './absent.js';
import type { Budget } from './budget.js';
import { supplyDates } from './dates.js';
import { excerptOf, type IncludeAttributes } from './excerpt.js';
import { MappingReader, type SourceLine, startOf } from './reader.js';
import { isAddress, resolveTarget, virtualPath } from './targets.js';

/** An include directive that was followed. */
export interface Include {
  readonly directive: SourceLine;
  /** Its position among the delivered lines. */
  readonly position: number;
  /** The file that it names, and the one that the author edits. They differ for a mirror. */
  readonly target: string;
  readonly origin: string;
  readonly encoding?: string;
  readonly lines?: string;
  readonly tags: readonly string[];
}

interface Directive {
  readonly document: Document;
  readonly reader: PreprocessorReader;
  readonly line: SourceLine;
  readonly place: Place;
  readonly target: string;
  readonly attributes: IncludeAttributes;
}

/** Serves every include from the job's files. */
export class Includer extends IncludeProcessor {
  readonly followed: Include[] = [];
  /** Lines that a table cell included. They pass through a reader of the cell's own, and have no position. */
  readonly aside: SourceLine[] = [];
  readonly #job: RenderJob;
  readonly #budget: Budget;
  readonly #mainReader: () => MappingReader;
  #isHalted = false;

  constructor(job: RenderJob, budget: Budget, mainReader: () => MappingReader) {
    super();
    this.#job = job;
    this.#budget = budget;
    this.#mainReader = mainReader;
  }

  override handles(): boolean {
    return true;
  }

  override async process(
    document: Document,
    reader: PreprocessorReader,
    target: string,
    attributes: IncludeAttributes,
  ): Promise<void> {
    if (this.#isHalted) return;
    const line = this.#directiveOf(reader);
    const directive = { document, reader, line, place: startOf(line), target, attributes };
    try {
      await this.#follow(directive);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      const message = `${target} is too large to include: ${error.message}.`;
      this.#job.reportHole(finding('limit-exceeded', directive.place, message, { subject: target }));
    }
  }

  #directiveOf(reader: PreprocessorReader): SourceLine {
    const main = this.#mainReader();
    if (reader === main && main.directive) return main.directive;
    const [text = ''] = reader.sourceLines;
    const start = Math.max(0, reader.lineno - 3);
    const inCell = main.delivered.find((line, index) => index >= start && line.text.includes(text));
    return { ...(inCell ?? main.lineAt(reader) ?? { path: this.#job.manual.source, line: 1 }), text };
  }

  async #follow(directive: Directive): Promise<void> {
    const { reader, place, target, attributes } = directive;
    if (isAddress(target)) {
      // Asciidoctor does the same unless it is told to fetch addresses, which Galley never does.
      reader.unshiftLine(`link:${target.includes(' ') ? `pass:c[${target}]` : target}[role=include]`);
      const message = `Galley fetches nothing, so readers get a link to ${target}. Copy the file into the repository.`;
      return this.#job.report(finding('asciidoc', place, message, { subject: target }));
    }
    const depth: unknown = reader.exceedsMaxDepth();
    if (typeof depth === 'number' && reader.includeDepth < LIMITS.includeDepth) {
      reader.unshiftLine(directive.line.text);
      const message = `Maximum include depth of ${depth} exceeded. Raise the depth, or remove this include.`;
      return this.#job.report(finding('asciidoc', place, message, { severity: 'error' }));
    }
    const path = resolveTarget(folderOf(resolveTarget('', String(reader.file)) ?? ''), target);
    const found = path === undefined ? undefined : await this.#job.files.find(path);
    if (found?.kind !== 'file' || path === undefined) return this.#miss(directive, found as Absence);

    const encoding = attributes.encoding === undefined ? undefined : encodingNamed(attributes.encoding);
    if (attributes.encoding !== undefined && !encoding) {
      const message = `The encoding "${attributes.encoding}" is unknown. Use a name such as utf-8 or iso-8859-1.`;
      this.#job.report(finding('encoding-mismatch', place, message));
    }
    const source = await this.#job.files.text(path, encoding);
    if (source) await this.#push(directive, path, source, encoding);
  }

  #miss({ reader, line, place, target, attributes }: Directive, absence: Absence): void {
    const isJustAbsent = absence?.kind === 'missing' || absence?.kind === 'generated';
    if ('optional-option' in attributes && isJustAbsent) return;
    this.#job.reportHole(absent('include-missing', place, target, absence));
    const shown = `include::${target}${line.text.slice(line.text.indexOf('['))}`;
    reader.unshiftLine(`Unresolved directive in ${reader.path} - ${shown}`);
  }

  async #push(directive: Directive, path: string, source: SourceText, encoding?: string): Promise<void> {
    const { document, reader, line, place, attributes } = directive;
    const all = bareLines(source.text);
    const excerpt = excerptOf(all, attributes, source.origin);
    const chosen = (excerpt.numbers ?? all.map((_, index) => index + 1)).map(
      (number): SourceLine => ({
        text: all[number - 1] ?? '',
        path: source.origin,
        line: source.originLine(number),
      }),
    );
    for (const { rule, subject, message } of excerpt.faults) {
      const isHole = rule === 'include-tag-missing' || chosen.length === 0;
      this.#job[isHole ? 'reportHole' : 'report'](
        finding(rule, place, message, { subject: `${source.origin}#${subject}` }),
      );
    }
    const position = Math.min(reader.lineno - 1, this.#mainReader().delivered.length);
    const { lines } = attributes;
    this.followed.push({
      directive: line,
      position,
      target: path,
      origin: source.origin,
      encoding,
      lines,
      tags: excerpt.tags,
    });

    // Ruby Asciidoctor expands tabs before it applies `indent`. The JavaScript one does not.
    const tabSize = attributes.indent === undefined ? 0 : Math.min(64, Number(document.attributes.tabsize));
    const texts = chosen.map(({ text }) => (tabSize >= 1 ? expandTabs(text, Math.floor(tabSize)) : text));
    const excess = this.#budget.spendOnInclude(texts, reader.includeDepth);
    if (excess) {
      this.#isHalted = true;
      return this.#job.reportHole(finding('limit-exceeded', place, excess));
    }
    if (texts.length === 0) return;

    await supplyDates(this.#job, document, chosen);
    // Under leveloffset, Asciidoctor puts two lines of its own at each end.
    if (reader instanceof MappingReader)
      reader.expect('leveloffset' in attributes ? [line, line, ...chosen, line, line] : chosen);
    else for (const one of chosen) this.aside.push(one);
    const indent = Math.min(256, Number.parseInt(attributes.indent ?? '-1', 10) || 0);
    reader.pushInclude(texts, virtualPath(path), relativePath(folderOf(this.#job.manual.source), path), 1, {
      ...attributes,
      ...(excerpt.numbers && isPartial(attributes) && { 'partial-option': '' }),
      ...('skip-front-matter' in document.attributes &&
        isAsciiDoc(path) && { 'skip-front-matter-option': '' }),
      indent: indent < 0 ? undefined : indent,
    });
  }
}

/** A cross-reference to a file that is included whole stays within the manual. `**` alone takes it whole. */
function isPartial({ lines, tag, tags }: IncludeAttributes): boolean {
  return lines !== undefined || !/^\*\*(?:[;,]\*)?$/.test(tag ?? tags ?? '');
}
