import { type LineEnd, positionAt } from '../text/lines.js';
import { defineRule } from './support/rule.js';

/** For each value of `end_of_line`: the line end that it asks for, and a pattern for any other. */
const LINE_ENDS = new Map<string | undefined, { readonly wanted: LineEnd; readonly wrong: RegExp }>([
  ['lf', { wanted: '\n', wrong: /\r/ }],
  ['crlf', { wanted: '\r\n', wrong: /\r(?!\n)|(?<!\r)\n/ }],
  ['cr', { wanted: '\r', wrong: /\r?\n/ }],
]);

export const endOfLine = defineRule({
  id: 'end-of-line',
  level: 'error',
  summary: 'Line ends are not as .editorconfig asks.',
  isStyle: true,

  /** One finding for the file, at its first wrong line end. */
  checkFile({ path, text, style: { end_of_line: name }, attributes }) {
    const { wanted, wrong } = LINE_ENDS.get(name) ?? {};
    const index = wrong ? text.search(wrong) : -1;
    if (!name || !wanted || index < 0) return [];
    const found = text.startsWith('\r\n', index) ? 'CRLF' : text[index] === '\r' ? 'CR' : 'LF';
    const isConverted = attributes.text !== false && Boolean(attributes.text ?? attributes.eol);
    // Git checks the file out with the line ends that `eol` names, whatever an editor saved.
    if (isConverted && attributes.eol === found.toLowerCase()) return [];
    // Git stores LF, so no edit of the file can change what it checks out.
    const isFromGit = isConverted && found === 'LF' && wanted === '\r\n' && attributes.eol !== 'crlf';
    return [
      {
        place: { path, ...positionAt(text, index) },
        problem: `This line ends in ${found}, and .editorconfig asks for ${name.toUpperCase()}.`,
        advice: isFromGit
          ? `Git checks it out that way: set eol=${name} for it in .gitattributes.`
          : 'Convert the file.',
        subject: name,
        fix: isFromGit ? undefined : { kind: 'line-ends', to: wanted },
      },
    ];
  },
});
