import { found } from '../http.js';
import { created, type Operations, ok } from './operation.js';

export interface PagesSite {
  branch: string;
  /** "workflow" where a workflow deploys the site. */
  build_type?: string;
  status?: string;
}

export const pages: Operations = {
  'repos/get-pages': [
    'pages:read',
    ({ repo }) => {
      const { branch, build_type = 'legacy', status = 'built' } = found(repo.pages);
      const html_url = `https://${repo.owner}.pages.example/${repo.name}/`;
      return ok({ status, build_type, html_url, source: { branch, path: '/' } });
    },
  ],

  'repos/get-latest-pages-build': [
    'pages:read',
    ({ repo }) => ok({ status: 'built', commit: found(repo.pagesBuilds.at(-1)) }),
  ],

  'repos/request-pages-build': [
    'pages:write',
    ({ repo }) => {
      repo.pagesBuilds.push(found(repo.head(found(repo.pages).branch)));
      return created({ status: 'queued' });
    },
  ],
};
