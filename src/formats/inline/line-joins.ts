const IDEOGRAPH = '[\\p{scx=Han}\\p{scx=Hira}\\p{scx=Kana}\\uff00-\\uff60]';
const LINE_END = new RegExp(`(?<=${IDEOGRAPH})\\n[ \\t]*(?=${IDEOGRAPH})`, 'gu');

/** Chinese and Japanese put no space between words, so a line end within them is no space either. */
export function joinIdeographicLines(text: string): string {
  return text.replace(LINE_END, '');
}
