import { DocinfoProcessor, type Document } from '@asciidoctor/core';
import { folderOf, stemOf } from '../core/paths.js';
import type { DateSupplier } from './dates.js';
import { parseIncludableFile } from './includable-file.js';
import { applyNamedSubstitutions } from './internals/nodes.js';
import type { RenderJob } from './job.js';
import { resolveTarget } from './targets.js';

export const DOCINFO_LOCATIONS = ['head', 'header', 'footer'] as const;

/** Serves one location's docinfo files, which Asciidoctor does not read in secure mode. */
export class Docinfo extends DocinfoProcessor {
  readonly #location: string;
  #content = '';

  constructor(location: string) {
    super({ location });
    this.#location = location;
  }

  /** Asciidoctor asks for the content synchronously, so it is read beforehand. */
  async read(job: RenderJob, document: Document, suffix: string, dates: DateSupplier): Promise<void> {
    const folder = resolveTarget(folderOf(job.manual.source), String(document.attributes.docinfodir ?? '.'));
    const name = `docinfo${this.#location === 'head' ? '' : `-${this.#location}`}${suffix}`;
    const names = { shared: name, private: `${stemOf(job.manual.source)}-${name}` };
    const scopes = scopesOf(document);
    const parts: string[] = [];
    for (const [scope, file] of Object.entries(names)) {
      const isWanted = scopes.includes(scope) || scopes.includes(`${scope}-${this.#location}`);
      const path = isWanted && folder !== undefined ? resolveTarget(folder, file) : undefined;
      const source = path === undefined ? undefined : await job.files.text(path);
      if (!source) continue;
      const { lines } = parseIncludableFile(source);
      await dates.supply(document, lines);
      const content = lines.map(({ text }) => text.trimEnd()).join('\n');
      const substitutions = String(document.attributes.docinfosubs ?? 'attributes');
      parts.push(await applyNamedSubstitutions(document, content, substitutions));
    }
    this.#content = parts.join('\n');
  }

  override process(): string {
    return this.#content;
  }
}

function scopesOf({ attributes }: Document): string[] {
  if (attributes.docinfo)
    return String(attributes.docinfo)
      .split(',')
      .map((scope) => scope.trim());
  if ('docinfo2' in attributes) return ['private', 'shared'];
  if ('docinfo1' in attributes) return ['shared'];
  return 'docinfo' in attributes ? ['private'] : [];
}
