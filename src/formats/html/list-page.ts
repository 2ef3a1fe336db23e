import { escapeAttribute, escapeText } from 'entities/escape';
import { siteCss } from './site-files.js';

interface ListPage {
  readonly title: string;
  /** HTML. */
  readonly body: string;
  readonly language?: string;
  readonly direction?: 'ltr' | 'rtl';
}

/** A page of Galley's own in the look of a site, such as a list of manuals. It needs no other file. */
export function listPage({ title, body, language = 'en', direction }: ListPage): string {
  return `<!DOCTYPE html>
<html${direction === 'rtl' ? ' dir="rtl"' : ''} lang="${escapeAttribute(language)}">
<head>
<meta charset="UTF-8">
<meta name="viewport" content="width=device-width, initial-scale=1.0">
<title>${escapeText(title)}</title>
<style>
${siteCss('theme', 'list')}</style>
</head>
<body>
<main>
<h1>${escapeText(title)}</h1>
${body}</main>
</body>
</html>
`;
}
