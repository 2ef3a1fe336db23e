import type { Report } from './report.js';

/** The shape that scripts depend on. A finding about the whole repository has `null` for its place. */
export function renderJson({ findings, existing, changes, coverage }: Report): string {
  return toJson({
    findings: findings.map(({ rule, severity, path = null, line = null, column = null, message }) => ({
      rule,
      severity,
      path,
      line,
      column,
      message,
    })),
    existing,
    changes: changes.map(({ manual, section, causes }) => ({ manual, section, causes })),
    unread: coverage?.unread,
  });
}

/** JSON that is also safe to print: what could drive a terminal or a CI runner is written as an escape. */
export function toJson(value: unknown): string {
  const json = JSON.stringify(value, undefined, 2).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]|#(?=#\[)/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `${json}\n`;
}
