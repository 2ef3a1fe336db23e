import { readFileSync } from 'node:fs';
import { convert, type Document } from '@asciidoctor/core';
import type { RenderJob } from '../../asciidoc/job.js';
import { once } from '../../core/collections.js';
import { packagePath } from '../../core/package.js';
import { embeddedCss } from './asset-strategies.js';
import { findAsset, isRelative } from './assets.js';

export interface Stylesheet {
  readonly href: string;
  /** The repository's file, or undefined for Asciidoctor's own. */
  readonly path: string | undefined;
  /** Undefined where it is on the web, or missing. */
  readonly css: string | undefined;
  readonly isDefault: boolean;
  /** Whether the manual asks for a link, with `linkcss`. */
  readonly isLinked: boolean;
}

// The package exports its stylesheet only as part of a page.
const defaultCss = once(async (): Promise<string> => {
  const page = await convert('', { standalone: true, attributes: { linkcss: false } });
  return /<style>\n(.*)\n<\/style>/s.exec(String(page))?.[1] ?? '';
});

/** One of the stylesheets in `config/styles`. */
export function ownCss(name: string): string {
  return readFileSync(packagePath(`config/styles/${name}.css`), 'utf8').replaceAll('\r\n', '\n');
}

export function styleElement(css: string): string {
  return css && `<style>\n${css.trimEnd().replace(/<\/style/gi, '<\\/style')}\n</style>\n`;
}

/** The stylesheet that the attributes `stylesheet`, `stylesdir` and `copycss` name. */
export async function stylesheetOf(job: RenderJob, document: Document): Promise<Stylesheet | undefined> {
  const name: string | null = document.getAttribute('stylesheet');
  if (name === null) return undefined;
  const isDefault = name === '' || name === 'DEFAULT';
  const isLinked = document.hasAttribute('linkcss');
  const href = document.normalizeWebPath(
    isDefault ? 'asciidoctor.css' : name,
    document.getAttribute('stylesdir'),
  );
  if (isDefault) return { href, path: undefined, css: await defaultCss(), isDefault, isLinked };

  const source: string = (isLinked && document.getAttribute('copycss')) || href;
  const path = await findAsset(job, source);
  const isExpected = isLinked
    ? document.hasAttribute('copycss') && isRelative(source)
    : !/^\w+:\/\//.test(source);
  if (path === undefined && isExpected) {
    job.report({
      rule: 'asciidoc',
      place: { path: job.manual.source },
      problem: `The stylesheet "${source}" is not in the repository.`,
      advice: 'Correct "stylesheet" or "stylesdir".',
    });
  }
  const css = path === undefined ? undefined : await embeddedCss(job, path);
  return { href, path, css, isDefault, isLinked };
}
