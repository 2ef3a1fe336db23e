import type { AbstractBlock, AbstractNode, Document } from '@asciidoctor/core';
import { type Place, spanOf } from '../../../core/finding.js';
import { bareLines, columnAt, expandTabs } from '../../../text/lines.js';
import type { ApiAttributes } from '../../attributes.js';
import { hookSubstitutions, readDirectivesIn } from '../../internals/substitution-hooks.js';
import type { RenderJob } from '../../job.js';
import { type SourceLine, wholeLine } from '../../source-line.js';
import type { Dialect, Inclusion, ParseContext } from '../index.js';
import { readConfiguration } from './conf.js';
import { escapeDirective } from './directives.js';
import { generatedId } from './inline-macros.js';
import { PatternMatcher } from './python-pattern.js';
import { substituteQuotes } from './quotes.js';
import { DROPPED, expandReferences, firstUndefinedName, type ReferenceContext } from './references.js';
import { type Surroundings, type Translation, translateFile } from './translator.js';
import type { Unsupported } from './unsupported.js';

/** What AsciiDoc.py defines and Asciidoctor does not. */
const DEFAULTS: Readonly<Record<string, string>> = {
  'asciidoc-version': '10.2.0',
  'compat-mode': '',
  encoding: 'UTF-8',
  tabsize: '8',
  two_colons: '::',
  two_semicolons: ';;',
};

/** Asciidoctor substitutes these, though they are not among a document's attributes. */
const BUILT_IN = new Set(
  `amp apos asterisk backslash backtick blank brvbar caret cpp cxx deg empty endsb gt ldquo lsquo lt nbsp plus pp
  quot rdquo rsquo sp startsb tilde two-colons two-semicolons vbar wj zwsp`.split(/\s+/),
);

/** AsciiDoc.py's names for the backends that it shares with Asciidoctor. */
const BACKEND_NAMES: Readonly<Record<string, readonly string[]>> = {
  xhtml5: ['backend-xhtml11'],
  docbook5: ['backend-docbook', 'backend-docbook45'],
  revealjs: ['backend-slidy'],
};

/** In a listing, directives count only in files with these endings, as in Asciidoctor. */
const HAS_DIRECTIVES = /\.(?:adoc|asciidoc|asc|ad|txt)$/;

const keyOf = ({ path, line }: Pick<SourceLine, 'path' | 'line'>): string => `${line} ${path}`;

export async function openAsciiDocPy(job: RenderJob, backend: string): Promise<Dialect> {
  const defaults = new Map(Object.entries(DEFAULTS));
  for (const name of BACKEND_NAMES[backend] ?? []) defaults.set(name, '');
  const configured = await readConfiguration(job, await earlyAttributes(job, backend), (line, unsupported) =>
    reportUnsupported(job, wholeLine(line), unsupported),
  );
  configured.delete('backend');
  const soft = [...defaults, ...configured].map(([name, value]) => [
    name,
    value === null ? false : `${value}@`,
  ]);
  return new AsciiDocPy(job, Object.fromEntries(soft), !/html|revealjs/.test(backend));
}

/** What AsciiDoc.py knows when it reads a configuration file: the backend, the options and the manual's header. */
async function earlyAttributes({ manual, files }: RenderJob, backend: string): Promise<Map<string, string>> {
  const known = new Map<string, string>([['doctype', 'article']]);
  const text = (await files.text(manual.source))?.text ?? '';
  // The header ends at the first blank line below the title.
  let hasTitle = false;
  for (const line of bareLines(text)) {
    const [, name, value = ''] = /^:([\w-]+):(.*)$/.exec(line) ?? [];
    if (name) known.set(name.toLowerCase(), value.trim());
    else if (line.trim() === '' && hasTitle) break;
    else hasTitle ||= /^=+(?:\s|$)/.test(line);
  }
  for (const [name, value] of Object.entries(manual.attributes)) {
    if (value === null) known.delete(name);
    else known.set(name, value.replace(/@$/, ''));
  }
  const base = backend === 'docbook5' ? 'docbook' : 'html';
  const flags = [`backend-${backend}`, `basebackend-${base}`, `doctype-${known.get('doctype')}`];
  for (const name of [...flags, ...(BACKEND_NAMES[backend] ?? [])]) known.set(name, '');
  return known.set('backend', backend).set('basebackend', base);
}

function reportUnsupported(job: RenderJob, place: Place, unsupported: Unsupported): void {
  job.report({ rule: 'dialect-unsupported', place, ...unsupported });
}

class AsciiDocPy implements Dialect {
  readonly attributes: ApiAttributes;
  readonly #job: RenderJob;
  readonly #translation: Translation;
  readonly #includes = new Map<string, Surroundings>();
  /** These are reported only if the parser reads their lines, since a conditional may leave them out. */
  readonly #unsupported = new Map<string, Unsupported>();
  readonly #patterns = new PatternMatcher();
  /** Whether the lines that were last included are AsciiDoc, whatever the name of their file. */
  #isTranslated = false;
  #parse: { readonly document: Document; readonly context: ParseContext } | undefined;

  constructor(job: RenderJob, attributes: ApiAttributes, hasSpecialSections: boolean) {
    this.attributes = attributes;
    this.#job = job;
    this.#translation = {
      hasSpecialSections,
      configuredFilters: Object.keys(job.config.filters ?? {}),
      targets: new Set(),
      noteInclude: (directive, surroundings) => this.#includes.set(keyOf(directive), surroundings),
      noteUnsupported: (line, unsupported) => this.#unsupported.set(keyOf(line), unsupported),
    };
  }

  translate(lines: readonly SourceLine[], inclusion?: Inclusion): readonly SourceLine[] {
    const surroundings = inclusion && this.#includes.get(keyOf(inclusion.directive));
    const expanded = withoutTabs(lines, Number(inclusion?.attributes.tabsize ?? 0));
    if (!inclusion) return translateFile(expanded, this.#translation);
    this.#isTranslated = false;
    const hasDirectives = HAS_DIRECTIVES.test(inclusion.path);
    if (surroundings?.content === 'raw')
      return hasDirectives ? lines.map((line) => ({ ...line, text: escapeDirective(line.text) })) : lines;
    if (!surroundings || (surroundings.content === 'verbatim' && !hasDirectives)) return expanded;
    this.#isTranslated = true;
    return translateFile(expanded, this.#translation, surroundings);
  }

  attach(document: Document, context: ParseContext): void {
    this.#parse = { document, context };
    // Manuals ask for this one to tell the two processors apart.
    if (!('asciidoctor' in this.#job.manual.attributes)) delete document.attributes.asciidoctor;
    document.attributes.infile ??= document.attributes.docfile;
    document.attributes.indir ??= document.attributes.docdir;
    readDirectivesIn(document, () => this.#isTranslated);
    hookSubstitutions(document, {
      attributes: (text, node, standard) => this.#substituteAttributes(text, node, standard),
      quotes: substituteQuotes,
      // Only Asciidoctor puts a zero-width space after a dash or an ellipsis.
      replacements: (replaced) => replaced.replace(/(?<=&#82(?:12|30);)&#8203;/g, ''),
    });
  }

  finish(): void {
    if (!this.#parse) return;
    const { document, context } = this.#parse;
    for (const line of this.#unsupported.size > 0 ? context.lines() : []) {
      const unsupported = this.#unsupported.get(keyOf(line));
      if (unsupported) reportUnsupported(this.#job, wholeLine(line), unsupported);
      this.#unsupported.delete(keyOf(line));
    }
    adoptGeneratedIds(document, this.#translation.targets);
  }

  #substituteAttributes(text: string, node: AbstractNode, standard: (text: string) => string): string {
    const { attributes } = node.document;
    const context: ReferenceContext = {
      valueOf(name) {
        const key = name.toLowerCase();
        if (Object.hasOwn(attributes, key)) return String(attributes[key]);
        return BUILT_IN.has(key) ? standard(`{${key}}`) : undefined;
      },
      patterns: this.#patterns,
      report: (start, unsupported) => reportUnsupported(this.#job, this.#find(start, node), unsupported),
    };
    const lines = text.split('\n').flatMap((line) => {
      const expanded = expandReferences(line, context);
      if (expanded === DROPPED) return [];
      const substituted = standard(expanded);
      if (substituted !== '') return [substituted];
      // Asciidoctor gives no text for a line that it drops.
      return /\{(?:set|counter2):/.test(expanded) || firstUndefinedName(expanded, context) ? [] : [''];
    });
    return lines.join('\n');
  }

  /** The place of some text that is being substituted for a node. */
  #find(start: string, node: AbstractNode): Place {
    const { context } = this.#parse ?? {};
    if (!context) return { path: this.#job.manual.source, line: 1, column: 1 };
    const directive = context.directive();
    if (directive) return wholeLine(directive);
    const lines = context.lines();
    const block = context.placeOf(node);
    const holdsIt = ({ text }: SourceLine): boolean => text.includes(start);
    // The title and the attributes of a block are a little above it, and an attribute entry is the last line read.
    const first = lines.findIndex((line) => keyOf(line) === keyOf(block));
    const line =
      node === node.document
        ? lines.findLast(holdsIt)
        : (lines.slice(Math.max(0, first)).find(holdsIt) ?? lines.findLast(holdsIt));
    if (!line) return block;
    return spanOf({ ...line, column: columnAt(line.text, line.text.indexOf(start)) }, start);
  }
}

function withoutTabs(lines: readonly SourceLine[], size: number): readonly SourceLine[] {
  if (!(size >= 1)) return lines;
  return lines.map((line) => ({ ...line, text: expandTabs(line.text, Math.min(64, Math.floor(size))) }));
}

/** Gives a section the id that AsciiDoc.py makes from its title, where a cross-reference asks for that one. */
function adoptGeneratedIds(document: Document, targets: ReadonlySet<string>): void {
  const { refs } = document.catalog;
  const wanted = new Set([...targets].filter((id) => !Object.hasOwn(refs, id)));
  if (wanted.size === 0) return;
  const prefix = String(document.getAttribute('idprefix', '_'));
  for (const section of document.findBy({ context: 'section' }) as AbstractBlock[]) {
    const id = generatedId(section.title ?? '', prefix);
    if (targets.has(section.id ?? '') || !wanted.delete(id)) continue;
    delete refs[section.id ?? ''];
    section.id = id;
    document.register('refs', [id, section]);
  }
}
