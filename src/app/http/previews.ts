import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { PreviewStore } from '../store/store.js';
import type { Route } from './server.js';

/** A preview is a stranger's HTML. It gets no origin, script or form, and can load nothing from anywhere. */
const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy':
    "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; media-src data:; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  // The address is the only key to a private manual, so a link must not pass it on.
  'referrer-policy': 'no-referrer',
  'x-robots-tag': 'noindex, nofollow',
  'cache-control': 'private, no-store',
};

export function previewRoute(previews: PreviewStore): Route {
  return {
    method: 'GET',
    path: /^\/previews\/([0-9a-f]{1,64})$/,
    async answer(request, id) {
      const page = await previews.get(id);
      if (!page)
        return {
          status: 404,
          body: 'This preview has expired. Re-run the check of its pull request for a new one.\n',
        };
      if (/\bgzip\b(?!;\s*q=0(?:\.0*)?(?:,|$))/.test(String(request.headers['accept-encoding'])))
        return { status: 200, body: page, headers: { ...HEADERS, 'content-encoding': 'gzip' } };
      return { status: 200, body: await promisify(gunzip)(page), headers: HEADERS };
    },
  };
}
