/** The lines that stand for one of AsciiDoc.py's own block macros. Undefined for any other line. */
export function translateBlockMacro(text: string): string[] | undefined {
  const [, name, subs = '', content = ''] =
    /^(pass|unfloat|asciimath|latexmath)::(\S*?)\[(.*)\]$/.exec(text) ?? [];
  if (name === undefined) return undefined;
  const unescaped = content.replaceAll('\\]', ']');
  // An empty block with this role makes the text after it start below any floating image.
  if (name === 'unfloat') return ['ifdef::basebackend-html[]', '[.float-group]', '--', '--', 'endif::[]'];
  if (name === 'pass') return [`[subs="${subs || 'none'}"]`, '++++', unescaped, '++++'];
  return [`[${name}]`, '++++', content, '++++'];
}
