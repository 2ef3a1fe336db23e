import { readStored, writeStored } from '../../formats/chunked/browser/dom.js';
import { EVENTS_PATH, PANEL_ID, type PreviewEvent } from '../protocol.js';
import { restorePlace, savePlace } from './reading-place.js';

// Reloads a page of the preview when it is out of date, and keeps its panel of findings current.

const CLOSED_KEY = 'galley-preview-closed';
const { manual = '', version } = document.currentScript?.dataset ?? {};
let events: EventSource | undefined;
let shownPanel: string | undefined;

function onEvent({ data }: MessageEvent<string>): void {
  const event: PreviewEvent = JSON.parse(data);
  if (event.version !== version) {
    disconnect();
    savePlace();
    location.reload();
  } else if (event.panel !== shownPanel) {
    shownPanel = event.panel;
    document.getElementById(PANEL_ID)?.remove();
    document.body.insertAdjacentHTML('beforeend', event.panel);
    rememberClosing();
  }
}

/** A panel that the author has closed stays closed, until it has more findings than it had then. */
function rememberClosing(): void {
  const panel = document.getElementById(PANEL_ID);
  if (!(panel instanceof HTMLDetailsElement)) return;
  const count = Number(panel.dataset.count);
  if (count <= Number(readStored('sessionStorage', CLOSED_KEY))) panel.open = false;
  panel.querySelector('summary')?.addEventListener('click', () => {
    writeStored('sessionStorage', CLOSED_KEY, panel.open ? String(count) : undefined);
  });
}

function disconnect(): void {
  events?.close();
  events = undefined;
}

/** A browser opens only six connections to a server, so a tab in the background gives up its own. */
function connectIfVisible(): void {
  if (document.hidden) disconnect();
  else if (!events) {
    events = new EventSource(`${EVENTS_PATH}?${new URLSearchParams({ manual })}`);
    events.addEventListener('message', onEvent);
  }
}

restorePlace();
rememberClosing();
connectIfVisible();
document.addEventListener('visibilitychange', connectIfVisible);
addEventListener('pageshow', connectIfVisible);
addEventListener('pagehide', disconnect);
