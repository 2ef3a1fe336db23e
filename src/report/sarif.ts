import { digest } from '../core/digest.js';
import { LimitError } from '../core/errors.js';
import type { Finding } from '../core/finding.js';
import { LIMITS } from '../core/limits.js';
import { encodePath } from '../core/links.js';
import { packageVersion } from '../core/package.js';
import { isRegular, type Snapshot } from '../git/snapshot.js';
import { RULES } from '../rules/index.js';
import { toJson } from './json.js';
import type { Report } from './report.js';
import { ruleUrl } from './rule-links.js';
import { hashLines } from './sarif-line-hashes.js';

const LEVELS = { error: 'error', warning: 'warning', notice: 'note', off: 'none' } as const;

/** The fingerprints of the lines of each file that has a finding. */
type LineHashes = ReadonlyMap<string | undefined, readonly string[]>;

async function readLineHashes({ findings }: Report, snapshot: Snapshot): Promise<LineHashes> {
  const hashes = new Map<string, string[]>();
  for (const path of new Set(findings.flatMap(({ path }) => path ?? []))) {
    const entry = snapshot.entries.get(path);
    if (!entry || !isRegular(entry)) continue;
    try {
      // GitHub reads every file as UTF-8, whatever its encoding is.
      hashes.set(path, hashLines((await snapshot.read(entry, LIMITS.fileSize)).toString()));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  }
  return hashes;
}

/** SARIF 2.1.0, as GitHub's code scanning reads it. */
export async function renderSarifWithLineHashes(report: Report, snapshot: Snapshot): Promise<string> {
  return writeSarif(report, await readLineHashes(report, snapshot));
}

/** The same without the files at hand. Galley's own fingerprint then stands in for each line's hash. */
export function renderSarif(report: Report): string {
  return writeSarif(report, new Map());
}

function writeSarif({ findings, compared }: Report, lineHashes: LineHashes): string {
  const ruleIds: string[] = RULES.map(({ id }) => id);
  const rules = RULES.map(({ id, level, summary }) => ({
    id,
    shortDescription: { text: summary },
    helpUri: ruleUrl(id),
    defaultConfiguration: { level: LEVELS[level] },
  }));
  const repeats = new Map<string, number>();
  const usedLines = new Set<string>();
  const results = findings.map((finding) => {
    // It leaves the line out, so that an alert stays the same one when the text above it changes.
    const identity = digest(finding.rule, finding.path, finding.subject ?? finding.message);
    repeats.set(identity, (repeats.get(identity) ?? 0) + 1);
    const fingerprint = `${identity}:${repeats.get(identity)}`;
    // Code scanning reads only the line's hash, and would take two findings of a rule on one line for one alert.
    const place = digest(finding.rule, finding.path, finding.line);
    const lineHash = usedLines.has(place)
      ? undefined
      : lineHashes.get(finding.path)?.[(finding.line ?? 1) - 1];
    usedLines.add(place);
    return {
      ruleId: finding.rule,
      ruleIndex: ruleIds.indexOf(finding.rule),
      level: LEVELS[finding.severity],
      message: { text: finding.message },
      locations: locationsOf(finding),
      partialFingerprints: { 'galley/v1': fingerprint, primaryLocationLineHash: lineHash ?? fingerprint },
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
