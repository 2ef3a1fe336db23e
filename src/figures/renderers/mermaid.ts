import { createMermaid, MermaidError } from 'mermaid';
import type { Drawing, DrawRequest, Failure } from '../drawing.js';
import { fitText } from '../measure-text.js';
import { toPicture } from '../svg.js';

const mermaid = createMermaid();

const FAILURES: Partial<Record<MermaidError['code'], Failure['failure']>> = {
  SYNTAX: 'invalid',
  SEMANTIC: 'invalid',
  UNSUPPORTED_DIAGRAM: 'invalid',
};

export async function draw({ source, options }: DrawRequest): Promise<Drawing> {
  mermaid.initialize({
    deterministic: true,
    // Typst and e-book readers do not know CSS variables.
    output: { cssVariables: false },
    fontFamily: 'Arial',
    ...(options.theme && { theme: options.theme as 'default' }),
  });
  try {
    return toPicture(fitText((await mermaid.render('diagram', source)).svg));
  } catch (error) {
    if (!(error instanceof MermaidError)) throw error;
    return { failure: FAILURES[error.code] ?? 'unsupported', reason: error.shortMessage, line: error.line };
  }
}
