// What the preview's server and its script in the browser agree on. Both import this file, so it imports nothing.

export const SCRIPT_PATH = '/.galley/preview.js';
/** A stream of server-sent events. The query's `manual` names the manual, and is empty for the list of manuals. */
export const EVENTS_PATH = '/.galley/events';
export const PANEL_ID = 'galley-findings';

export interface PreviewEvent {
  /** A page that was served with another version is out of date. */
  readonly version: string;
  /** The HTML of the panel of findings, or nothing where there are none. */
  readonly panel: string;
}
