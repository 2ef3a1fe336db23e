// AsciiDoc.py's configuration files. Galley reads their attributes, and reports the other sections.
import { folderOf, joinPath, stemOf } from '../../../core/paths.js';
import { bareLines } from '../../../text/lines.js';
import type { RenderJob } from '../../job.js';
import type { SourceLine } from '../../source-line.js';
import { resolveTarget } from '../../targets.js';
import { type AttributeEntry, checkEntry, equivalentEntries } from './attribute-entries.js';
import { readDirective } from './directives.js';
import { PatternMatcher } from './python-pattern.js';
import { DROPPED, expandReferences, type ReferenceContext } from './references.js';
import type { Unsupported } from './unsupported.js';

type Report = (line: SourceLine, unsupported: Unsupported) => void;

const MAX_INCLUDE_DEPTH = 10;

/** What is lost with each kind of section. Any other is a template for some output. */
const EFFECTS: readonly (readonly [RegExp, string])[] = [
  [/^macros$|-(?:inline|block)macro$/, 'its macros are shown as they are written'],
  [/^(?:quotes|tags)$/, 'its quotes are not applied'],
  [/^specialwords$/, 'its words get no special style'],
  [/^(?:replacements\d?|specialcharacters)$/, 'its replacements are not made'],
  [/^(?:titles|specialsections)$/, 'titles are read in the usual way'],
  [/^(?:block|list|para|(?:old_)?table)def-|-styles?$/, 'its blocks and filters are read in the usual way'],
];

/** Reads asciidoc.conf and NAME.conf beside a manual. `known` are the attributes that their conditions may ask for. */
export async function readConfiguration(
  job: RenderJob,
  known: ReadonlyMap<string, string>,
  report: Report,
): Promise<Map<string, string | null>> {
  const { source } = job.manual;
  const reader = new ConfigurationReader(job, known, report);
  for (const name of new Set(['asciidoc', stemOf(source)]))
    await reader.read(joinPath(folderOf(source), `${name}.conf`), []);
  return reader.attributes;
}

class ConfigurationReader {
  readonly attributes = new Map<string, string | null>();
  readonly #job: RenderJob;
  readonly #known: ReadonlyMap<string, string>;
  readonly #report: Report;
  readonly #patterns = new PatternMatcher();
  readonly #seen = new Set<string>();
  /** For each open conditional, whether it holds. */
  #conditions: boolean[] = [];
  #section = '';

  constructor(job: RenderJob, known: ReadonlyMap<string, string>, report: Report) {
    this.#job = job;
    this.#known = known;
    this.#report = report;
  }

  /** Whether there is such a file. `includers` are the files that lead to it. */
  async read(path: string, includers: readonly string[]): Promise<boolean> {
    if (this.#seen.has(path) || includers.length > MAX_INCLUDE_DEPTH) return true;
    this.#seen.add(path);
    const source = await this.#job.files.text(path);
    if (!source) return false;
    if (includers.length === 0) [this.#conditions, this.#section] = [[], ''];
    for (const [index, text] of bareLines(source.text).entries()) {
      const line = { text: text.trimEnd(), path: source.origin, line: source.originLine(index + 1) };
      await this.#readLine(line, [...includers, path]);
    }
    return true;
  }

  async #readLine(line: SourceLine, files: readonly string[]): Promise<void> {
    const directive = readDirective(line.text);
    const isActive = !this.#conditions.includes(false);
    if (directive?.kind === 'conditional') {
      if (directive.text.startsWith('endif')) this.#conditions.pop();
      else this.#conditions.push(isActive && this.#holds(directive.text, line));
    } else if (directive?.kind === 'one-line') {
      if (this.#holds(directive.start, line))
        await this.#readLine({ ...line, text: directive.content }, files);
    } else if (directive?.kind === 'command') {
      this.#report(line, directive.unsupported);
    } else if (directive?.kind === 'include') {
      if (isActive && /^(?:attributes)?$/.test(this.#section))
        await this.#include(directive.text, line, files);
    } else if (/^\[\+?[\p{L}_][\p{L}\p{N}_-]*\]$/u.test(line.text)) {
      this.#startSection(line);
    } else if (isActive && line.text !== '' && !line.text.startsWith('#')) {
      this.#readEntry(line);
    }
  }

  async #include(text: string, line: SourceLine, files: readonly string[]): Promise<void> {
    const target = this.#expand(text.slice('include::'.length, text.indexOf('[')), line);
    const path = target && resolveTarget(folderOf(files.at(-1) ?? ''), target);
    if ((path && (await this.read(path, files))) || text.includes('opts=optional')) return;
    this.#report(line, {
      subject: text,
      problem: `The configuration file ${target ?? text} is not in the repository, so Galley does not read it.`,
      advice: 'Copy its [attributes] into this file.',
    });
  }

  #holds(condition: string, line: SourceLine): boolean {
    const [, name, names] = /^(ifn?def)::([^[]*)/.exec(condition) ?? [];
    if (name) return (this.#expand(`{${names}?yes}`, line) === 'yes') === (name === 'ifdef');
    return this.#expand(condition, line)?.startsWith('ifeval::["true"') ?? false;
  }

  /** A section is reported whatever its condition, since a2x reads it for one format or another. */
  #startSection(line: SourceLine): void {
    const section = line.text.replace(/^\[\+?|\]$/g, '').toLowerCase();
    this.#section = section;
    if (section === 'attributes' || section === 'miscellaneous') return;
    const effect = EFFECTS.find(([pattern]) => pattern.test(section))?.[1] ?? 'its template is not used';
    this.#report(line, {
      subject: `[${section}]`,
      problem: `Galley does not read the section [${section}], so ${effect}.`,
      advice: 'Only [attributes] is read. Check that the manuals do not depend on this section.',
    });
  }

  #readEntry(line: SourceLine): void {
    if (this.#section !== 'attributes' && this.#section !== 'miscellaneous') return;
    const entry = parseEntry(line.text);
    if (this.#section === 'miscellaneous' && entry.name !== 'tabsize') {
      const problem = `Galley does not read the setting "${entry.name}" of [miscellaneous].`;
      this.#report(line, { subject: entry.name, problem, advice: 'Of that section, only tabsize is read.' });
      return;
    }
    const unsupported = checkEntry(entry);
    if (unsupported) this.#report(line, unsupported);
    const value = entry.value === null ? null : this.#expand(entry.value, line);
    if (value === undefined || !/^[\p{L}\p{N}_][\p{L}\p{N}_-]*$/u.test(entry.name)) return;
    for (const each of equivalentEntries({ ...entry, value }, true))
      this.attributes.set(each.name, each.value);
  }

  #expand(text: string, line: SourceLine): string | undefined {
    const context: ReferenceContext = {
      valueOf: (name) =>
        this.#known.get(name.toLowerCase()) ?? this.attributes.get(name.toLowerCase()) ?? undefined,
      patterns: this.#patterns,
      report: (_, unsupported) => this.#report(line, unsupported),
    };
    const expanded = expandReferences(text, context);
    if (expanded === DROPPED) return undefined;
    // A value that repeats the one before it could double on each line.
    const substitute = (reference: string, name: string): string => {
      const value = context.valueOf(name);
      return value === undefined || value.length * text.length > 1e6 ? reference : value;
    };
    return expanded.replace(/\{([\w-]+)\}/g, substitute);
  }
}

/** `name=value`, `name="value"`, `name` or `name!`. */
function parseEntry(text: string): AttributeEntry {
  const [written = '', ...rest] = text.split('=');
  const name = written.trim().toLowerCase();
  if (rest.length === 0 && name.endsWith('!')) return { name: name.slice(0, -1), value: null };
  return {
    name,
    value: rest
      .join('=')
      .trim()
      .replace(/^"(.*)"$/, '$1'),
  };
}
