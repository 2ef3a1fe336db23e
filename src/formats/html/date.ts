import type { Document } from '@asciidoctor/core';
import type { RenderJob } from '../../asciidoc/job.js';

/**
 * A day as YYYY-MM-DD, for the formats that are invalid without one. It is the manual's own date, or else that of
 * its last commit. A committed output cannot hold the date of its own commit, and gets the start of Unix time.
 */
export async function dateOf(job: RenderJob, document: Document): Promise<string> {
  const own = dayIn(document.getAttribute('revdate', '')) ?? dayIn(document.getAttribute('docdate', ''));
  if (own) return own;
  const changed = job.manual.commit ? undefined : await job.files.changedAt(job.manual.source);
  return changed?.slice(0, 10) ?? '1970-01-01';
}

/** Reads 2024-03-09, and English dates such as "March 9, 2024". 03/09/2024 could be either of two days. */
function dayIn(text: string): string | undefined {
  const iso = /^\d{4}-\d\d-\d\d/.exec(text)?.[0];
  const hasMonth = /\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b.*\d{4}/i.test(text);
  const time = Date.parse(iso ?? (hasMonth ? `${text} UTC` : ''));
  return Number.isNaN(time) ? undefined : new Date(time).toISOString().slice(0, 10);
}
