import { APP_ID, APP_LOGIN, allows, keys, userOf } from '../auth.js';
import { found, page, Refusal, Violation } from '../http.js';
import type { StandIn } from '../index.js';
import type { Repository } from '../repository.js';
import { created, type Operations, ok } from './operation.js';

const HOUR = 3_600_000;

const installed = (github: StandIn) => [...github.repositories.values()].filter((repo) => repo.installation);

const installationOf = (repo: Repository) => ({
  suspended_at: null,
  permissions: repo.github.permissions,
  ...found(repo.installation),
  app_id: APP_ID,
  account: userOf(repo.owner),
  html_url: `${repo.github.url}/settings/installations/${repo.installation?.id}`,
});

function appOn({ permissions, events, registration: { name, owner, manifest }, url }: StandIn) {
  const html_url = `${url}/github-apps/galley`;
  return {
    id: APP_ID,
    slug: 'galley',
    name,
    owner,
    html_url,
    external_url: manifest?.url,
    permissions,
    events,
  };
}

/** GitHub keeps deliveries for three days. The newest comes first. */
const recent = (github: StandIn) =>
  github.webhooks.deliveries
    .filter(({ delivered_at }) => Date.parse(delivered_at) > github.now() - 72 * HOUR)
    .toReversed();

export const apps: Operations = {
  'apps/get-authenticated': ['app', ({ github }) => ok(appOn(github))],

  'apps/create-from-manifest': [
    'none',
    ({ github, params: { code } }) => {
      const { registration, webhooks } = github;
      const { manifest, organization, confirmed } = found(registration.pending.get(code));
      if (!confirmed) throw new Refusal(404, 'Not Found');
      registration.pending.delete(code);
      Object.assign(registration, { manifest, name: manifest.name });
      if (organization) registration.owner = { login: organization, type: 'Organization' };
      Object.assign(github, { permissions: manifest.default_permissions, events: manifest.default_events });
      webhooks.url = manifest.hook_attributes.active === false ? undefined : manifest.hook_attributes.url;
      return created({
        ...appOn(github),
        pem: keys().privateKey,
        webhook_secret: webhooks.secret,
        client_secret: 'unused',
      });
    },
  ],

  'apps/get-webhook-config-for-app': [
    'app',
    ({ github: { webhooks, registration } }) =>
      ok({
        url: found(webhooks.url),
        content_type: 'json',
        secret: '********',
        insecure_ssl: '0',
        ...registration.hookConfig,
      }),
  ],

  'apps/list-installations': [
    'app',
    ({ github, url }) => {
      const unique = new Map(installed(github).map((repo) => [repo.installation?.id, installationOf(repo)]));
      return page(url, [...unique.values()]);
    },
  ],

  'apps/get-repo-installation': ['app', ({ repo }) => ok(installationOf(repo))],

  'apps/create-installation-access-token': [
    'app',
    ({ github, params, body }) => {
      const repos = installed(github).filter((repo) => repo.installation?.id === params.installation_id);
      const { installation } = found(repos[0]);
      if (installation?.suspended_at) throw new Refusal(403, 'This installation has been suspended');
      const permissions = body.permissions ?? installation?.permissions ?? github.permissions;
      if (!Object.entries(permissions).every((need) => allows(github.permissions, need.join(':'))))
        throw new Violation(422, 'The permissions requested are not granted to this installation.');
      const named = [...(body.repositories ?? []), ...(body.repository_ids ?? [])];
      const chosen = repos.filter((repo) => named.includes(repo.name) || named.includes(repo.id));
      if (chosen.length < named.length)
        throw new Refusal(
          422,
          'There is at least one repository that is not accessible to the installation.',
        );
      const expires = github.now() + HOUR;
      const actor = {
        login: APP_LOGIN,
        permissions,
        installation: params.installation_id,
        expires,
        validFrom: github.now() + github.tokenLagMs,
        repositories: named.length > 0 ? chosen.map(({ id }) => id) : undefined,
      };
      return created({
        token: github.tokens.issue(actor),
        expires_at: new Date(expires).toISOString(),
        permissions,
        repository_selection: 'selected',
      });
    },
  ],

  'apps/list-repos-accessible-to-installation': [
    'metadata:read',
    ({ github, actor, url }) => {
      const repositories = installed(github).filter((repo) => repo.installation?.id === actor.installation);
      return page(url, repositories, 'repositories');
    },
  ],

  'apps/list-webhook-deliveries': [
    'app',
    ({ github, params: { cursor, status, per_page = 30 }, url }) => {
      // As described, the filter goes by status code, so it finds no delivery that got no answer.
      const [lowest, highest] = { success: [200, 399], failure: [400, 599] }[status as string] ?? [0, 999];
      const matching = recent(github)
        .filter(({ id }) => !cursor || id < Number(cursor.slice(3)))
        .filter(({ status_code }) => status_code >= lowest! && status_code <= highest!);
      const body = matching.slice(0, Math.min(100, per_page)).map(({ payload, ...delivery }) => ({
        ...delivery,
        duration: 0,
        action: payload.action ?? null,
        installation_id: payload.installation?.id ?? null,
        repository_id: payload.repository?.id ?? null,
      }));
      const next = new URL(url);
      next.searchParams.set('cursor', `v1_${body.at(-1)?.id}`);
      const headers = body.length < matching.length ? { link: `<${next}>; rel="next"` } : undefined;
      return { status: 200, body, headers };
    },
  ],

  'apps/redeliver-webhook-delivery': [
    'app',
    ({ github, params }) => {
      github.later(
        github.webhooks.redeliver(found(recent(github).find(({ id }) => id === params.delivery_id))),
      );
      return { status: 202, body: {} };
    },
  ],

  'users/get-authenticated': [
    'metadata:read',
    ({ actor }) => {
      if (userOf(actor.login).type === 'Bot')
        throw new Refusal(403, 'Resource not accessible by integration');
      return ok(userOf(actor.login));
    },
  ],

  'users/get-by-username': ['metadata:read', ({ params }) => ok(userOf(params.username))],
};
