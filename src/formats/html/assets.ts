import { decodeHTMLAttribute } from 'entities/decode';
import { escapeAttribute } from 'entities/escape';
import { findImage } from '../../asciidoc/images.js';
import type { RenderJob } from '../../asciidoc/job.js';
import { virtualPath } from '../../asciidoc/targets.js';
import { mapInBatches } from '../../core/collections.js';

/** Gives a file that a page needs its new address, or undefined to leave the address as it is.
 * `isLink` says that the file is not shown, but is the larger image that a click on one leads to. */
export type AssetStrategy = (path: string, url: string, isLink?: boolean) => Promise<string | undefined>;

// The converter escapes `<` in text, so tags can be found without a parser. That keeps the single page
// fast to build, and leaves every other byte as Asciidoctor wrote it.
const REST_OF_TAG = /(?:"[^"]*"|'[^']*'|[^'"<>])*>/.source;
const TAG_WITH_ASSET = new RegExp(
  [
    '<!--.*?(?:-->|$)',
    '(<style\\b[^>]*>)(.*?)(?=</style|$)',
    `(<script\\b${REST_OF_TAG})(.*?)(?=</script|$)`,
    `<(?:img|image|object|embed|video|audio|source|track|link|a class="image")\\s${REST_OF_TAG}`,
  ].join('|'),
  'gis',
);
const ATTRIBUTE = /(\s)([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/g;
const URL_ATTRIBUTE = /^(?:src|data|poster|href|xlink:href)$/i;
const CSS_URL =
  /\/\*.*?(?:\*\/|$)|(@import\s*)?(?:url\(\s*("[^"]*"|'[^']*'|[^\s)]*)\s*\)|("[^"\n]*"|'[^'\n]*'))/gis;

/** Whether an address is relative to the page, as opposed to a full URL, a server's root or a fragment. */
export function isRelative(url: string): boolean {
  return !/^(?:$|[#/?]|[a-z][a-z\d+.-]*:)/i.test(url);
}

/** The file of the repository that an address means: as seen from a folder, or else from the manual. */
export async function findAsset(job: RenderJob, url: string, folder?: string): Promise<string | undefined> {
  // An absolute path may still be in the repository, because `{docdir}` is absolute.
  if (!isRelative(url) && !url.startsWith('/')) return undefined;
  const isFromFolder = folder !== undefined && isRelative(url);
  const found = await findImage(job, isFromFolder ? `${virtualPath(folder)}/${url}` : url);
  return found.kind === 'file' ? found.path : undefined;
}

/** Gives each image, stylesheet, script, video and audio file of a page the address that the strategy picks. */
export function rewriteAssetUrls(job: RenderJob, html: string, strategy: AssetStrategy): Promise<string> {
  return replaceEach(html, TAG_WITH_ASSET, async ([match, style, css = '', script, code]) => {
    if (style) return style + (await rewriteCssAssetUrls(job, css, strategy));
    if (script) return (await rewriteTag(job, script, strategy)) + code;
    return match.startsWith('<!--') ? match : rewriteTag(job, match, strategy);
  });
}

async function rewriteTag(job: RenderJob, tag: string, strategy: AssetStrategy): Promise<string> {
  if (/^<link/i.test(tag) && !/\srel\s*=[^=]*(?:stylesheet|icon)/i.test(tag)) return tag;
  const isImageLink = tag.startsWith('<a ');
  return replaceEach(tag, ATTRIBUTE, async ([match, space, name = '', double, single, bare]) => {
    if (!URL_ATTRIBUTE.test(name)) return match;
    const url = decodeHTMLAttribute(double ?? single ?? bare ?? '');
    if (isImageLink && !isImage(url)) return match;
    const address = await rewriteUrl(job, url, (path) => strategy(path, url, isImageLink));
    return address === undefined ? match : `${space}${name}="${escapeAttribute(address)}"`;
  });
}

export function isImage(path: string): boolean {
  return /\.(?:a?png|avif|bmp|gif|ico|jpe?g|svg|tiff?|webp)$/i.test(path);
}

export function rewriteCssAssetUrls(
  job: RenderJob,
  css: string,
  strategy: AssetStrategy,
  folder?: string,
): Promise<string> {
  if (!/url\(|@import/i.test(css)) return Promise.resolve(css);
  return replaceEach(css, CSS_URL, async ([match, atImport = '', url, text]) => {
    const written = url ?? (atImport ? text : undefined);
    const address = written && (await rewriteUrl(job, written.replace(/^["']|["']$/g, ''), strategy, folder));
    return address ? `${atImport}url("${address}")` : match;
  });
}

async function rewriteUrl(
  job: RenderJob,
  url: string,
  strategy: AssetStrategy,
  folder?: string,
): Promise<string | undefined> {
  const path = await findAsset(job, url, folder);
  if (path === undefined) return undefined;
  const address = await strategy(path, url);
  // A fragment picks a recording's start, or one view of an SVG.
  return address && address + (path.includes('#') ? '' : (/#.*/.exec(url)?.[0] ?? ''));
}

/** `String.replace` with a replacer that reads files. The reads overlap. */
export async function replaceEach(
  text: string,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => Promise<string>,
): Promise<string> {
  const replacements = await mapInBatches([...text.matchAll(pattern)], replace);
  let next = 0;
  return text.replace(pattern, () => replacements[next++] ?? '');
}

/** The text of a file that `findAsset` found. */
export async function assetText(job: RenderJob, path: string): Promise<string> {
  return (await job.files.text(path))?.text.replaceAll('\r\n', '\n') ?? '';
}

/** Escapes a path for use in a link. */
export function urlOf(path: string): string {
  return path.replace(
    /[%#?"'()<>\\ ]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
