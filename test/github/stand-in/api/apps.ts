import { APP_ID, APP_LOGIN, allows, userOf } from '../auth.js';
import { found, page, Refusal, Violation } from '../http.js';
import type { StandIn } from '../index.js';
import type { Repository } from '../repository.js';
import { created, type Operations, ok } from './operation.js';

const HOUR = 3_600_000;

const installed = (github: StandIn) => [...github.repositories.values()].filter((repo) => repo.installation);

const installationOf = (repo: Repository) => ({
  ...found(repo.installation),
  app_id: APP_ID,
  account: userOf(repo.owner),
  suspended_at: null,
});

/** GitHub keeps deliveries for three days. The newest comes first. */
const recent = (github: StandIn) =>
  github.webhooks.deliveries
    .filter(({ delivered_at }) => Date.parse(delivered_at) > github.now() - 72 * HOUR)
    .toReversed();

export const apps: Operations = {
  'apps/get-authenticated': [
    'app',
    ({ github: { permissions, events } }) =>
      ok({ id: APP_ID, slug: 'galley', name: 'Galley', permissions, events }),
  ],

  'apps/list-installations': ['app', ({ github, url }) => page(url, installed(github).map(installationOf))],

  'apps/get-repo-installation': ['app', ({ repo }) => ok(installationOf(repo))],

  'apps/create-installation-access-token': [
    'app',
    ({ github, params, body }) => {
      const repo = found(installed(github).find((one) => one.installation?.id === params.installation_id));
      const permissions = body.permissions ?? github.permissions;
      if (!Object.entries(permissions).every((need) => allows(github.permissions, need.join(':'))))
        throw new Violation(422, 'The permissions requested are not granted to this installation.');
      const named = [...(body.repositories ?? []), ...(body.repository_ids ?? [])];
      if (named.some((name) => name !== repo.name && name !== repo.id))
        throw new Refusal(
          422,
          'There is at least one repository that is not accessible to the installation.',
        );
      const expires = github.now() + HOUR;
      const actor = { login: APP_LOGIN, permissions, installation: params.installation_id, expires };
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
