import type { Config } from '../../config/schema.js';
import { type Finding, sortFindings } from '../../core/finding.js';
import { globMatcher } from '../../core/globs.js';
import { foldersAbove } from '../../core/paths.js';
import { RULES, type Rule } from '../../core/rules.js';

export function isOn(config: Config, rule: Rule): boolean {
  return (config.rules[rule] ?? RULES[rule].level) !== 'off';
}

/** Matches the files that get no findings. A folder's name stands for all that is in it. */
export function ignoredBy({ ignore }: Config): (path: string) => boolean {
  if (ignore.length === 0) return () => false;
  const matches = globMatcher(ignore);
  const folders = new Set(ignore.map((glob) => glob.replace(/\/$/, '')));
  return (path) => matches(path) || foldersAbove(path).some((folder) => folders.has(folder));
}

/** The findings that the configuration wants, each at its configured level, in reading order. */
export function applyPolicy(config: Config, findings: readonly Finding[]): Finding[] {
  const isIgnored = ignoredBy(config);
  return sortFindings(findings).flatMap((finding) => {
    const level = config.rules[finding.rule];
    if (
      level === 'off' ||
      !isOn(config, finding.rule) ||
      (finding.path !== undefined && isIgnored(finding.path))
    )
      return [];
    return level ? { ...finding, severity: level } : finding;
  });
}
