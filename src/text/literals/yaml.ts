import { parseAllDocuments, visit } from 'yaml';
import { type Literals, locateLines, type Range } from './literals.js';

/** The scalars of a YAML file. Its structure is their values, which a comment or a blank line after one can change. */
export function scanYaml(text: string): Literals {
  const documents = parseAllDocuments(text, { uniqueKeys: false, prettyErrors: false });
  if (documents.some(({ errors }) => errors.length > 0))
    return { ranges: findBlockScalars(text), isComplete: false };
  const ranges: Range[] = [];
  const values: string[] = [];
  for (const document of documents) {
    visit(document, {
      Scalar(_, { range, source }, ancestors) {
        if (range) ranges.push({ start: range[0], end: range[1] });
        values.push(`${ancestors.length} ${source}`);
      },
    });
  }
  return { ranges, isComplete: true, structure: JSON.stringify(values) };
}

/** A template, such as a Helm chart, does not parse. Its block scalars still show by their indentation. */
function findBlockScalars(text: string): Range[] {
  const ranges: Range[] = [];
  let open: { start: number; keyIndent: number; indent?: number } | undefined;
  for (const line of locateLines(text)) {
    const indent = line.text.search(/\S/);
    if (indent < 0 || line.text.startsWith('{{', indent)) continue;
    if (open && indent > open.keyIndent && indent >= (open.indent ?? 0)) {
      open.indent ??= indent;
      ranges.push({ start: open.start, end: line.end });
    } else {
      const opens = /[:-] +[|>][-+\d]{0,2}(?: +#.*| *)$/.test(line.text);
      open = opens ? { start: line.end, keyIndent: indent } : undefined;
    }
  }
  return ranges;
}
