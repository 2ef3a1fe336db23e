/** Something that AsciiDoc.py does and Galley does not. */
export interface Unsupported {
  /** The construct as it is written, or its start. */
  readonly subject: string;
  readonly problem: string;
  readonly advice: string;
}

const shortened = (text: string): string => (text.length > 60 ? `${text.slice(0, 59)}…` : text);

/** `sys`, `eval` and their variants, as a macro or as an attribute. */
export function notRun(written: string): Unsupported {
  return {
    subject: written,
    problem: `Galley runs no command and no Python from a document, so ${shortened(written)} is left out.`,
    advice: 'Put its output in a file or an attribute, and include that.',
  };
}

export function filterNotRun(name: string): Unsupported {
  return {
    subject: `filter ${name}`,
    problem: `Galley does not run AsciiDoc.py's filter "${shortened(name)}", so the block is shown as its source.`,
    advice: 'Replace the block with its result, or name a command for its style under "filters".',
  };
}

export function notSupported(written: string, outcome: string, advice: string): Unsupported {
  return {
    subject: written,
    problem: `Galley does not support ${shortened(written)}, so ${outcome}.`,
    advice,
  };
}
