// PlantUML's renderer can read no file and open no address. Its includes are expanded here, from the snapshot.
import { readFileSync } from 'node:fs';
import type { Resolution } from '../asciidoc/files.js';
import { parseIncludableFile } from '../asciidoc/includable-file.js';
import type { RenderJob } from '../asciidoc/job.js';
import type { SourceLine } from '../asciidoc/source-line.js';
import { isAddress } from '../asciidoc/targets.js';
import { LIMITS } from '../core/limits.js';
import { packagePath } from '../core/package.js';
import type { Failure, RendererName } from './drawing.js';

export interface DiagramLine extends SourceLine {
  /** What to report if the renderer stops at this line. */
  readonly failure?: Failure | undefined;
}

export interface ExpandedSource {
  readonly renderer: RendererName;
  readonly lines: readonly DiagramLine[];
  /** The lines that came from other files of the repository. */
  readonly included?: readonly SourceLine[];
}

interface Options {
  readonly style: string;
  /** A file that is included before the diagram's first line. */
  readonly config?: string;
  /** One more folder in which includes are looked for. */
  readonly includedir?: string;
}

const INCLUDE = /^\s*!(include(?:url|sub|def|_many|_once)?|import)\s+(.+?)\s*$/;
const THEME_FROM_FOLDER = /^\s*!theme\s+([\w-]+)\s+from\s+(.+?)\s*$/;
const CONSTANT = /^\s*!(?:define\s+(\w+)\s+(\S+)|(?:global\s+)?(\$\w+)\s*\??=\s*"([^"]*)")\s*$/;
const C4_LIBRARY =
  /(?:^<c4\/|\/C4-PlantUML\/.*)C4(?:_(?:Context|Container|Component|Dynamic|Deployment))?(?:\.puml)?>?$/i;
const MOST_LINES = 200_000;

/** The file that a diagram names: as seen from the file that names it, or else from the manual. */
export async function findDiagramFile(job: RenderJob, from: string, target: string): Promise<Resolution> {
  const near = await job.resolve({ kind: 'include', target, from });
  if (near.kind !== 'absent') return near;
  const far = await job.resolve({ kind: 'include', target, from: job.manual.source });
  return far.kind === 'file' ? far : near;
}

/** A whole diagram, from `@start` to `@end`. PlantUML hands ditaa and Graphviz on to their own renderers. */
export async function expandPlantUml(
  job: RenderJob,
  written: readonly SourceLine[],
  opening: SourceLine,
  { style, config, includedir }: Options,
): Promise<ExpandedSource> {
  const [part] = splitDiagrams(written);
  const body = part?.body ?? written;
  const declared = part?.kind ?? (style === 'salt' ? 'salt' : 'uml');
  const kind = declared === 'uml' && /^\s*nwdiag\s*\{/.test(body[0]?.text ?? '') ? 'nwdiag' : declared;
  if (kind === 'ditaa') return { renderer: 'ditaa', lines: body };
  if (kind === 'dot') return { renderer: 'graphviz', lines: body };
  if (/^ditaa\b/.test(body[0]?.text ?? '')) return { renderer: 'ditaa', lines: body.slice(1) };
  if (/^(?:strict\s+)?digraph\b.*\{/.test(body[0]?.text ?? '')) return { renderer: 'graphviz', lines: body };

  const includer = new Includer(job, includedir);
  const first = config ? [{ ...opening, text: `!include ${config}` }] : [];
  const lines = await includer.expand([...first, ...body], 0);
  return {
    renderer: 'plantuml',
    included: includer.lines.flat(),
    lines: [
      { ...opening, text: `@start${kind}` },
      ...lines.map((line) => includer.excuse(line)),
      { ...(body.at(-1) ?? opening), text: `@end${kind}` },
    ],
  };
}

interface Part {
  readonly kind: string;
  readonly id: string | undefined;
  readonly body: SourceLine[];
}

function splitDiagrams(lines: readonly SourceLine[]): Part[] {
  const parts: Part[] = [];
  let open: Part | undefined;
  for (const line of lines) {
    const [, kind, id] = /^\s*@start([a-z]+)(?:\s*\(\s*id\s*=\s*(\w+))?/.exec(line.text) ?? [];
    if (kind && !open) {
      open = { kind, id, body: [] };
      parts.push(open);
    } else if (/^\s*@end[a-z]+\s*$/.test(line.text)) open = undefined;
    else open?.body.push(line);
  }
  return parts;
}

class Includer {
  /** What each include brought. */
  readonly lines: (readonly SourceLine[])[] = [];
  readonly #folder: string | undefined;
  readonly #job: RenderJob;
  readonly #included = new Set<string>();
  readonly #constants = new Map<string, string>();
  #count = 0;
  #c4: string | undefined;

  constructor(job: RenderJob, folder: string | undefined) {
    this.#folder = folder;
    this.#job = job;
  }

  async expand(lines: readonly SourceLine[], depth: number): Promise<DiagramLine[]> {
    const expanded: DiagramLine[][] = [];
    this.#count += lines.length;
    let isInComment = false;
    for (const line of lines) {
      const { text } = line;
      if (/^\s*\/'/.test(text)) isInComment = true;
      const live = isInComment ? '' : text;
      if (/'\/\s*$/.test(text)) isInComment = false;
      const [, name, value, variable, quoted] = CONSTANT.exec(live) ?? [];
      if (name ?? variable) this.#constants.set(name ?? variable ?? '', value ?? quoted ?? '');
      const [, theme, folder] = THEME_FROM_FOLDER.exec(live) ?? [];
      const [, directive, target] = theme
        ? ['', 'include', `${folder}/puml-theme-${theme}.puml`]
        : (INCLUDE.exec(live) ?? []);
      expanded.push(directive && target ? await this.#include(line, directive, target, depth) : [line]);
    }
    return expanded.flat();
  }

  /** A call that Galley's C4 macros lack may exist in the real library. */
  excuse(line: DiagramLine): DiagramLine {
    const calls = this.#c4 ? [...line.text.replace(/"[^"]*"/g, '').matchAll(/(?<![\w%$])([A-Z]\w*)\(/g)] : [];
    const unknown = calls.find(([call]) => !this.#c4?.includes(`procedure ${call}`))?.[1];
    if (!unknown || line.failure) return line;
    return {
      ...line,
      failure: { failure: 'unsupported', reason: `Galley's C4 macros do not include ${unknown}` },
    };
  }

  async #include(
    line: SourceLine,
    directive: string,
    written: string,
    depth: number,
  ): Promise<DiagramLine[]> {
    // The include may be in a branch that is not taken, so PlantUML decides whether this line stops it.
    const refuse = (failure: Failure['failure'], reason: string): DiagramLine[] => [
      { ...line, text: '!assert 0', failure: { failure, reason } },
    ];
    const target = written
      .replace(/^"(.*)"$/, '$1')
      .replace(/\$?\w+/g, (word) => this.#constants.get(word) ?? word);
    if (C4_LIBRARY.test(target)) return this.#includeC4(line);
    if (isAddress(target))
      return refuse('unsupported', `Galley fetches nothing, so it cannot include ${target}`);
    if (target.startsWith('<')) return refuse('unsupported', `Galley does not have the library ${target}`);
    if (/[$%]/.test(target) || directive === 'import' || directive === 'includedef')
      return refuse('unsupported', `Galley cannot follow "!${directive} ${written}"`);
    if (depth >= LIMITS.includeDepth || this.#count > MOST_LINES)
      return refuse('limit', 'its includes are nested too deep, or are too long');

    const [name = '', selector] = target.split('!');
    const near = await findDiagramFile(this.#job, line.path, name);
    const far =
      near.kind !== 'file' &&
      this.#folder &&
      (await findDiagramFile(this.#job, line.path, `${this.#folder}/${name}`));
    const found = far && far.kind === 'file' ? far : near;
    const source = found.kind === 'file' ? await this.#job.files.text(found.path) : undefined;
    if (found.kind === 'absent' && found.absence?.kind === 'missing')
      return refuse('invalid', `the included file ${found.absence.path} does not exist`);
    if (!source)
      return refuse('unsupported', `Galley reads only the repository's own files, and ${name} is not one`);
    const key = `${source.origin}!${selector}`;
    if (this.#included.has(key) && directive !== 'include_many' && directive !== 'includesub') return [];
    this.#included.add(key);
    const all = withoutFrontMatter(parseIncludableFile(source).lines);
    const selected = directive === 'includesub' ? selectSub(all, selector) : selectDiagram(all, selector);
    this.lines.push(selected ?? []);
    return selected
      ? this.expand(selected, depth + 1)
      : refuse('invalid', `${name} has no part "${selector}"`);
  }

  #includeC4(line: SourceLine): DiagramLine[] {
    if (this.#c4) return [];
    this.#c4 = readFileSync(packagePath('config/figures/c4.puml'), 'utf8');
    const failure: Failure = { failure: 'unsupported', reason: "Galley's C4 macros cannot draw it" };
    return this.#c4.split(/\r?\n/).map((text) => ({ ...line, text, failure }));
  }
}

/** A theme starts with its name and licence in YAML. */
function withoutFrontMatter(lines: readonly SourceLine[]): readonly SourceLine[] {
  const end =
    lines[0]?.text === '---' ? lines.findIndex(({ text }, index) => index > 0 && text === '---') : -1;
  return lines.slice(end + 1);
}

/** `file!1` is the second diagram of a file, and `file!NAME` the one with that id. */
function selectDiagram(
  lines: readonly SourceLine[],
  selector: string | undefined,
): readonly SourceLine[] | undefined {
  const parts = splitDiagrams(lines);
  if (selector === undefined) return parts[0]?.body ?? lines;
  return (parts.find(({ id }) => id === selector) ?? parts[Number(selector)])?.body;
}

function selectSub(
  lines: readonly SourceLine[],
  name: string | undefined,
): readonly SourceLine[] | undefined {
  const selected: SourceLine[] = [];
  let isInside = false;
  for (const line of lines) {
    const [, edge, found] = /^\s*!(start|end)sub\b\s*(\w*)/.exec(line.text) ?? [];
    if (edge) isInside = edge === 'start' && found === name;
    else if (isInside) selected.push(line);
  }
  return selected.length > 0 ? selected : undefined;
}
