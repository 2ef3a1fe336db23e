import type { FindingWithMessage } from '../core/finding.js';
import { SEVERITIES } from '../core/finding.js';
import { printable } from '../core/printable.js';
import { fitBytes, GITHUB } from './limits.js';

export interface Annotation {
  readonly path: string;
  readonly start_line: number;
  readonly end_line: number;
  readonly start_column: number;
  readonly end_column: number;
  readonly annotation_level: 'failure' | 'warning' | 'notice';
  readonly title: string;
  readonly message: string;
}

/** The findings that have a place, the gravest first, as GitHub takes them. */
export function annotationsOf(findings: readonly FindingWithMessage[]): Annotation[] {
  const annotations = SEVERITIES.flatMap((level) => findings.filter(({ severity }) => severity === level))
    .flatMap(annotationOf)
    .map((annotation) => [annotationKeyOf(annotation), annotation] as const);
  return [...new Map(annotations).values()].slice(0, GITHUB.annotationsPerRun);
}

/** What makes an annotation the same as one that GitHub already has. */
export function annotationKeyOf(annotation: { readonly [Field in keyof Annotation]?: unknown }): string {
  const { path, start_line, start_column, annotation_level, message } = annotation;
  return JSON.stringify([path, start_line, start_column, annotation_level, message]);
}

function annotationOf({
  path,
  line = 1,
  column = 1,
  severity,
  rule,
  message,
}: FindingWithMessage): Annotation[] {
  if (path === undefined) return [];
  const [row, cell] = [Math.max(1, line), Math.max(1, column)];
  return [
    {
      path: fitBytes(path, GITHUB.annotationBytes),
      start_line: row,
      end_line: row,
      start_column: cell,
      end_column: cell,
      annotation_level: severity === 'error' ? 'failure' : severity,
      title: rule,
      message: fitBytes(printable(message).trim(), GITHUB.annotationBytes),
    },
  ];
}
