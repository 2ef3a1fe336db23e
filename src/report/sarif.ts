import { digest } from '../core/digest.js';
import type { Finding } from '../core/finding.js';
import { encodePath } from '../core/links.js';
import { packageVersion } from '../core/package.js';
import { RULES } from '../rules/index.js';
import { toJson } from './json.js';
import type { Report } from './report.js';

const LEVELS = { error: 'error', warning: 'warning', notice: 'note', off: 'none' } as const;

/** SARIF 2.1.0, as GitHub's code scanning reads it. */
export function renderSarif({ findings, compared }: Report): string {
  const ruleIds: string[] = RULES.map(({ id }) => id);
  const rules = RULES.map(({ id, level, summary }) => ({
    id,
    shortDescription: { text: summary },
    defaultConfiguration: { level: LEVELS[level] },
  }));
  const repeats = new Map<string, number>();
  const results = findings.map((finding) => {
    // It leaves the line out, so that an alert stays the same one when the text above it changes.
    const identity = digest(finding.rule, finding.path, finding.subject ?? finding.message);
    repeats.set(identity, (repeats.get(identity) ?? 0) + 1);
    return {
      ruleId: finding.rule,
      ruleIndex: ruleIds.indexOf(finding.rule),
      level: LEVELS[finding.severity],
      message: { text: finding.message },
      locations: locationsOf(finding),
      partialFingerprints: { 'galley/v1': `${identity}:${repeats.get(identity)}` },
      baselineState: compared ? 'new' : undefined,
    };
  });
  return toJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'galley', version: packageVersion(), rules } },
        columnKind: 'unicodeCodePoints',
        results,
      },
    ],
  });
}

function locationsOf({ path, line, column }: Finding): object[] {
  if (path === undefined) return [];
  const physicalLocation = {
    artifactLocation: { uri: encodePath(path), uriBaseId: '%SRCROOT%' },
    region: { startLine: line, startColumn: column },
  };
  return [{ physicalLocation }];
}
