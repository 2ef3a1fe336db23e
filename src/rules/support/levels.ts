import type { Config } from '../../config/schema.js';
import { type Finding, sortFindings } from '../../core/finding.js';
import { ruleNamed } from '../index.js';
import { ignoredBy } from './ignored.js';

export function isOn(config: Config, rule: string): boolean {
  return (config.rules[rule] ?? ruleNamed(rule).level) !== 'off';
}

/** The findings that the configuration wants, each at its configured level, in reading order. */
export function applyLevels(config: Config, findings: readonly Finding[]): Finding[] {
  const isIgnored = ignoredBy(config);
  const causes = new Set<string>();
  return sortFindings(findings).flatMap((finding) => {
    const level = config.rules[finding.rule];
    if (level === 'off' || !isOn(config, finding.rule)) return [];
    if (finding.path !== undefined && isIgnored(finding.path)) return [];
    if (finding.oncePer !== undefined) {
      const cause = `${finding.rule} ${finding.oncePer}`;
      if (causes.has(cause)) return [];
      causes.add(cause);
    }
    return level ? { ...finding, severity: level } : finding;
  });
}
