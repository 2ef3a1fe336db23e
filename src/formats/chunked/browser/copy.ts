import { create, label, selectAll } from './dom.js';

const FEEDBACK_MS = 2000;

/** Private-use characters that stand for a callout, without and with the comment that hid it in the source. */
const [CALLOUT, GUARDED_CALLOUT] = ['\ue000', '\ue001'];
const CALLOUTS =
  /[ \t]*(?:<!--\ue001-->|(?:\/\/|#|--|;;) ?\ue001|[\ue000\ue001])(?:[ \t]*(?:<!--\ue001-->|[\ue000\ue001]))*/g;

export function addCopyButtons(): void {
  for (const pre of selectAll('.listingblock > .content > pre, .literalblock > .content > pre')) {
    const name = label('copy');
    const attributes = { type: 'button', class: 'galley-icon', title: name, 'aria-live': 'polite' };
    const button = create('button', { ...attributes, 'aria-label': name });
    button.addEventListener('click', async () => {
      if (!(await copyText(codeOf(pre)))) return;
      button.textContent = button.ariaLabel = label('copied');
      setTimeout(() => Object.assign(button, { textContent: '', ariaLabel: name }), FEEDBACK_MS);
    });
    pre.after(create('div', { class: 'galley-ui galley-copy' }, button));
  }
}

/** A listing's text without callouts and footnote marks. Line numbers are drawn by CSS, and so are not in it. */
function codeOf(pre: HTMLElement): string {
  const copy = pre.cloneNode(true) as HTMLElement;
  for (const mark of selectAll('i.conum + b, sup.footnote, sup.footnoteref', copy)) mark.remove();
  for (const callout of selectAll('.conum, img[src*="callouts/"]', copy))
    callout.replaceWith(callout.localName === 'b' ? GUARDED_CALLOUT : CALLOUT);
  return (copy.textContent ?? '').replace(CALLOUTS, '');
}

async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page that is served without HTTPS has no clipboard API.
    const onCopy = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', onCopy);
    const isCopied = document.execCommand('copy');
    document.removeEventListener('copy', onCopy);
    return isCopied;
  }
}
