import { createHash } from 'node:crypto';
import { escapeUTF8 as escapeHtml } from 'entities';
import type { Answer } from '../app/http/server.js';
import { accessLabel, type Manifest, settingLabel, WEBHOOK_PATH } from './manifest.js';

// The pages that `galley setup` serves on loopback.

export interface RegistrationForm {
  readonly manifest: Manifest;
  readonly webUrl: string;
  readonly state: string;
  readonly publicUrl: string | undefined;
  readonly organization: string | undefined;
}

export interface RegisteredApp {
  readonly name: string;
  readonly installUrl: string;
  readonly settingsPath: string;
}

/** The pattern is also that of the form's field, so it is written for the `v` flag. */
export const ORGANIZATION_PATTERN = '[A-Za-z0-9][A-Za-z0-9_\\-]*';

const STYLE = `
:root { color-scheme: light dark; --muted: light-dark(#59636e, #9198a1); --line: light-dark(#d1d9e0, #3d444d); }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 36rem; margin: 3rem auto; padding: 0 1.25rem; }
h1 { font-size: 1.6rem; line-height: 1.25; } h2 { font-size: 1rem; margin-top: 2.5rem; }
label { display: block; font-weight: 600; margin-top: 1.25rem; }
input { box-sizing: border-box; width: 100%; font: inherit; padding: .45rem .6rem; border: 1px solid var(--muted); border-radius: 6px; }
small { display: block; color: var(--muted); font-size: .875rem; margin-top: .2rem; }
button, .button { display: inline-block; margin-top: 1.5rem; font: inherit; font-weight: 600; padding: .55rem 1.1rem; border: 0; border-radius: 6px; background: #1f883d; color: #fff; text-decoration: none; cursor: pointer; }
table { width: 100%; border-collapse: collapse; } th, td { text-align: left; font-weight: 400; padding: .3rem 0; border-top: 1px solid var(--line); }
td { color: var(--muted); } code { font-size: .9em; overflow-wrap: anywhere; } li { margin: .4rem 0; }`;

/** The browser posts the manifest straight to GitHub, so the fields are copied into it there. */
const SCRIPT = `
const form = document.forms[0];
form.addEventListener('submit', () => {
  const url = document.getElementById('url').value.trim().replace(/(${WEBHOOK_PATH.replaceAll('/', '\\/')})?\\/*$/, '');
  const organization = document.getElementById('organization').value.trim();
  const manifest = { ...JSON.parse(form.manifest.value), url, hook_attributes: { url: url + '${WEBHOOK_PATH}', active: true } };
  form.manifest.value = JSON.stringify(manifest);
  const action = new URL(form.action);
  action.pathname = (organization ? '/organizations/' + organization : '') + '/settings/apps/new';
  form.action = action;
});`;

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

function page(status: number, title: string, content: string): Answer {
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>${escapeHtml(title)}</title><style>${STYLE}</style>`;
  return {
    status,
    body: `<!doctype html>\n<html lang="en"><head>${head}</head><body><main>\n<h1>${escapeHtml(title)}</h1>\n${content}\n</main></body></html>\n`,
    headers: {
      'content-type': 'text/html; charset=utf-8',
      // It has no form-action, which would also stop GitHub's redirects to a single sign-on.
      'content-security-policy': `default-src 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}; base-uri 'none'; frame-ancestors 'none'`,
      // The address of the last page holds the code for the App's secrets.
      'referrer-policy': 'strict-origin',
    },
  };
}

export function formPage({
  manifest,
  webUrl,
  state,
  publicUrl = '',
  organization = '',
}: RegistrationForm): Answer {
  const action = `${webUrl}${organization && `/organizations/${organization}`}/settings/apps/new?state=${state}`;
  const host = escapeHtml(new URL(webUrl).host);
  const rows = Object.entries(manifest.default_permissions).map(
    ([name, level]) => `<tr><th scope="row">${settingLabel(name)}</th><td>${accessLabel(level)}</td></tr>`,
  );
  return page(
    200,
    'Register Galley as a GitHub App',
    `<p>This creates a private App on ${host}, which only its owner can install. GitHub lets you change its name, and then sends you back here.</p>
<form method="post" action="${escapeHtml(action)}">
<input type="hidden" name="manifest" value="${escapeHtml(JSON.stringify(manifest))}">
<label for="url">Address of your Galley server</label>
<input id="url" type="url" required pattern="https?://[^?#]+" placeholder="https://galley.example.com" value="${escapeHtml(publicUrl)}" aria-describedby="url-help">
<small id="url-help">GitHub sends its events there, so it must be able to reach it. The server need not be running yet.</small>
<label for="organization">Organisation</label>
<input id="organization" pattern="${ORGANIZATION_PATTERN}" value="${escapeHtml(organization)}" autocapitalize="off" spellcheck="false" aria-describedby="organization-help">
<small id="organization-help">The organisation that owns your repositories. Leave it empty for your personal account.</small>
<button>Register on ${host}</button>
</form>
<h2>The App asks for these repository permissions</h2>
<table>${rows.join('')}</table>
<script>${SCRIPT}</script>`,
  );
}

export function successPage({ name, installUrl, settingsPath }: RegisteredApp): Answer {
  return page(
    200,
    `${name} is registered`,
    `<p>Its key and its webhook secret are in <code>${escapeHtml(settingsPath)}</code>, which only you can read.</p>
<ol>
<li>Run <code>galley serve</code>.</li>
<li>Install the App on your repositories. It then checks their open pull requests.</li>
<li>Run <code>galley setup --check</code> to test that everything works.</li>
</ol>
<a class="button" href="${escapeHtml(installUrl)}">Install ${escapeHtml(name)}</a>`,
  );
}

export function errorPage(status: number, message: string): Answer {
  return page(status, 'The App is not set up yet', `<p>${escapeHtml(message)}</p>`);
}
