import { escapeAttribute, escapeText } from 'entities/escape';
import { messageOf } from '../core/errors.js';
import { SEVERITIES } from '../core/finding.js';
import { encodePath } from '../core/links.js';
import { count } from '../core/words.js';
import { listPage } from '../formats/html/list-page.js';
import { siteCss } from '../formats/html/site-files.js';
import type { ReportedFinding } from '../report/report.js';
import { PANEL_ID, type PreviewEvent, SCRIPT_PATH } from './protocol.js';
import type { View } from './session.js';
import type { Route } from './tasks.js';

/** A page with thousands of findings would be slow to show, and nobody reads that far. */
const MAX_FINDINGS = 200;

/** Adds the script that reloads a page, and its findings. */
export function withPreview(page: string, manual: string, { version, panel }: PreviewEvent): string {
  const script = `<script defer src="${SCRIPT_PATH}" data-manual="${escapeAttribute(manual)}" data-version="${version}"></script>`;
  // Both go as early as they can, where no tag or comment that the manual leaves open can swallow them.
  return page
    .replace('</title>\n', (end) => `${end}${script}\n<style>\n${siteCss('findings')}</style>\n`)
    .replace(/<\/head>\n<body[^>]*>/, (start) => start + panel);
}

export function findingsPanel({ findings, error }: Pick<View, 'findings' | 'error'>): string {
  const failure = error
    ? `<li><b class="galley-error">error</b><p>${escapeText(messageOf(error))}</p></li>`
    : '';
  if (!failure && findings.length === 0) return '';
  const bySeverity = SEVERITIES.map((severity) =>
    findings.filter((finding) => finding.severity === severity),
  );
  const counts = SEVERITIES.flatMap((severity, index) => {
    const amount = bySeverity[index]?.length;
    return amount ? `<span class="galley-${severity}">${count(amount, severity)}</span>` : [];
  });
  const summary = failure ? '<span class="galley-error">The manual cannot be read</span>' : counts.join(', ');
  const items = bySeverity.flat().slice(0, MAX_FINDINGS).map(findingItem);
  const more =
    findings.length > MAX_FINDINGS ? '<li>Run <code>galley check</code> to see the rest.</li>' : '';
  const open = failure || findings.some(({ severity }) => severity !== 'notice') ? ' open' : '';
  const total = failure ? Infinity : findings.length;
  return `<details id="${PANEL_ID}" lang="en" data-count="${total}"${open}><summary>${summary}</summary><ul tabindex="0">${failure}${items.join('')}${more}</ul></details>`;
}

function findingItem({ severity, path, line, column, rule, message, excerpt }: ReportedFinding): string {
  const place = path === undefined ? '' : `${path}:${line}:${column} · `;
  const quoted = excerpt ? `<pre>${escapeText(excerpt.text)}</pre>` : '';
  return `<li><b class="galley-${severity}">${severity}</b> <code>${escapeText(place + rule)}</code><p>${escapeText(message)}</p>${quoted}</li>`;
}

export function manualList(routes: readonly Route[]): string {
  const items = routes.map(
    ({ source, mainFile }) => `<li><a href="/${encodePath(mainFile)}">${escapeText(source)}</a></li>\n`,
  );
  const body = items.length > 0 ? `<ul>\n${items.join('')}</ul>\n` : '<p>There is no manual.</p>\n';
  return listPage({ title: 'Manuals', body });
}

/** Stands in for a manual that has not been read yet. The panel of findings says why. */
export function failurePage(): string {
  const body = '<p>This page reloads as soon as you have fixed the problem below.</p>\n';
  return listPage({ title: 'The manual cannot be read', body });
}
