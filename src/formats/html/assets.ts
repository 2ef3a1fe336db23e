import { decodeHTMLAttribute } from 'entities/decode';
import { escapeAttribute } from 'entities/escape';
import { findImage } from '../../asciidoc/images.js';
import type { RenderJob } from '../../asciidoc/job.js';
import { virtualPath } from '../../asciidoc/targets.js';
import { mapInBatches } from '../../core/collections.js';

/** Gives a file that a page needs its new address, or undefined to leave the address as it is.
 * `isLink` says that the file is not shown, but is the larger image that a click on one leads to. */
export type AssetStrategy = (path: string, url: string, isLink?: boolean) => Promise<string | undefined>;

// The converter escapes `<` in text, so tags can be found with no parser. This is the path of every build.
const REST_OF_TAG = /(?:"[^"]*"|'[^']*'|[^'"<>])*>/.source;
const NEEDS_FILES = new RegExp(
  [
    '<!--.*?(?:-->|$)',
    '(<style\\b[^>]*>)(.*?)(?=</style|$)',
    `(<script\\b${REST_OF_TAG})(.*?)(?=</script|$)`,
    `<(?:img|image|object|embed|video|audio|source|track|link|a class="image")\\s${REST_OF_TAG}`,
  ].join('|'),
  'gis',
);
const ATTRIBUTE = /(\s)([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/g;
const ADDRESSES = /^(?:src|data|poster|href|xlink:href)$/i;
const CSS_URL =
  /\/\*.*?(?:\*\/|$)|(@import\s*)?(?:url\(\s*("[^"]*"|'[^']*'|[^\s)]*)\s*\)|("[^"\n]*"|'[^'\n]*'))/gis;

/** Whether an address is relative to the page, as opposed to a full URL, a server's root or a fragment. */
export function isRelative(url: string): boolean {
  return !/^(?:$|[#/?]|[a-z][a-z\d+.-]*:)/i.test(url);
}

/** The file of the repository that an address means: as seen from a folder, or else from the manual. */
export async function findAsset(job: RenderJob, url: string, folder?: string): Promise<string | undefined> {
  // A path from the root may still be one of ours: `{docdir}` starts so.
  if (!isRelative(url) && !url.startsWith('/')) return undefined;
  const isFromFolder = folder !== undefined && isRelative(url);
  const found = await findImage(job, isFromFolder ? `${virtualPath(folder)}/${url}` : url);
  return found.kind === 'file' ? found.path : undefined;
}

/** Hands each image, stylesheet, script and recording of a page to the carrier. */
export function rewriteAssetUrls(job: RenderJob, html: string, carry: AssetStrategy): Promise<string> {
  return replaceEach(html, NEEDS_FILES, async ([match, style, css = '', script, code]) => {
    if (style) return style + (await rewriteCssAssetUrls(job, css, carry));
    if (script) return (await carryTag(job, script, carry)) + code;
    return match.startsWith('<!--') ? match : carryTag(job, match, carry);
  });
}

async function carryTag(job: RenderJob, tag: string, carry: AssetStrategy): Promise<string> {
  if (/^<link/i.test(tag) && !/\srel\s*=[^=]*(?:stylesheet|icon)/i.test(tag)) return tag;
  const isImageLink = tag.startsWith('<a ');
  return replaceEach(tag, ATTRIBUTE, async ([match, space, name = '', double, single, bare]) => {
    if (!ADDRESSES.test(name)) return match;
    const url = decodeHTMLAttribute(double ?? single ?? bare ?? '');
    if (isImageLink && !isImage(url)) return match;
    const carried = await carryUrl(job, url, (path) => carry(path, url, isImageLink));
    return carried === undefined ? match : `${space}${name}="${escapeAttribute(carried)}"`;
  });
}

export function isImage(path: string): boolean {
  return /\.(?:a?png|avif|bmp|gif|ico|jpe?g|svg|tiff?|webp)$/i.test(path);
}

export function rewriteCssAssetUrls(
  job: RenderJob,
  css: string,
  carry: AssetStrategy,
  folder?: string,
): Promise<string> {
  if (!/url\(|@import/i.test(css)) return Promise.resolve(css);
  return replaceEach(css, CSS_URL, async ([match, atImport = '', url, text]) => {
    const written = url ?? (atImport ? text : undefined);
    const carried = written && (await carryUrl(job, written.replace(/^["']|["']$/g, ''), carry, folder));
    return carried ? `${atImport}url("${carried}")` : match;
  });
}

async function carryUrl(
  job: RenderJob,
  url: string,
  carry: AssetStrategy,
  folder?: string,
): Promise<string | undefined> {
  const path = await findAsset(job, url, folder);
  if (path === undefined) return undefined;
  const carried = await carry(path, url);
  // A fragment picks a recording's start, or one view of an SVG.
  return carried && carried + (path.includes('#') ? '' : (/#.*/.exec(url)?.[0] ?? ''));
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

/** A path as a link gives it. */
export function urlOf(path: string): string {
  return path.replace(/[%#?"'()<>\\ ]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
}
