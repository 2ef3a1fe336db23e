import { createHash } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { getOrCreate } from '../core/collections.js';
import { messageOf } from '../core/errors.js';
import { sortFindings } from '../core/finding.js';
import { pathBelow } from '../core/paths.js';
import type { ReportedFinding } from '../report/report.js';
import { openTaskQueue } from './task-queue.js';
import type { PreviewSettings, Rendering, Route } from './tasks.js';

/** A manual as the preview shows it now. */
export interface View {
  /** Undefined until the manual has been read once. */
  readonly route: Route | undefined;
  /** Its files by path. While the manual cannot be read, they are the last that could be made. */
  readonly files: ReadonlyMap<string, Buffer>;
  /** Changes whenever the files do. */
  readonly version: string;
  readonly findings: readonly ReportedFinding[];
  /** Why the manual cannot be read. */
  readonly error?: unknown;
}

/** What is known about the work tree between two edits. Each part is worked out when it is first asked for. */
interface State {
  readonly outdated: AbortController;
  readonly views: Map<string, Promise<View>>;
  routes?: Promise<readonly Route[]>;
}

/** Renders manuals on demand, and remembers them until the next edit. */
export class Session extends EventEmitter<{ change: []; rendered: [source: string, view: View] }> {
  readonly settings: PreviewSettings;
  readonly #renderer = openTaskQueue({ stopsOutdated: true });
  /** A full check has a worker of its own, so that it never delays a page. */
  readonly #checker = openTaskQueue({ stopsOutdated: false });
  readonly #latest = new Map<string, View>();
  readonly #checked = new Map<string, readonly ReportedFinding[]>();
  readonly #folders = new Map<string, readonly string[]>();
  /** The pages that are gone, each with the page that took its place. */
  readonly #moved = new Map<string, string>();
  #state: State = { outdated: new AbortController(), views: new Map() };

  constructor(settings: PreviewSettings) {
    super();
    this.settings = settings;
    this.setMaxListeners(0);
  }

  /** Forgets all that was rendered, because a file has changed. */
  invalidate(): void {
    const old = this.#state;
    this.#state = { outdated: new AbortController(), views: new Map() };
    old.outdated.abort();
    this.emit('change');
  }

  /** The folders that the manuals have read. */
  folders(): string[] {
    return [...this.#folders.values()].flat();
  }

  routes(): Promise<readonly Route[]> {
    const state = this.#state;
    state.routes ??= this.#renderer
      .run('listRoutes', this.settings, state.outdated.signal)
      .catch((error: unknown) => (state === this.#state ? Promise.reject(error) : this.routes()));
    return state.routes;
  }

  /** The main file of the manual that a path belongs to. */
  async sourceAt(path: string): Promise<string | undefined> {
    const owns = (route: Route | undefined): boolean =>
      route !== undefined &&
      (path === route.mainFile ||
        path === route.linkedAs ||
        (route.folder !== undefined && pathBelow(route.folder, path) !== undefined));
    // Finding all the manuals of a large repository takes longer than rendering one.
    const known = [...this.#latest.values()].find(({ route }) => owns(route))?.route;
    return (known ?? (await this.routes()).find(owns))?.source;
  }

  async isManual(source: string): Promise<boolean> {
    if (source === this.settings.manual || this.#latest.has(source)) return true;
    return (await this.routes().catch(() => [])).some((route) => route.source === source);
  }

  view(source: string): Promise<View> {
    const state = this.#state;
    return getOrCreate(state.views, source, () => this.#render(source, state));
  }

  /** The page that took the place of one that is gone, as when a chapter's title is edited. */
  successorOf(path: string): string | undefined {
    return this.#moved.get(path);
  }

  readFile(path: string): Promise<Buffer | undefined> {
    return this.#renderer.run('readFile', { ...this.settings, path }, new AbortController().signal);
  }

  close(): void {
    this.#renderer.close();
    this.#checker.close();
  }

  async #render(source: string, state: State): Promise<View> {
    const result = await this.#renderer
      .run('renderManual', { ...this.settings, source }, state.outdated.signal)
      .catch((error: unknown) => ({ error }));
    if ('error' in result && state !== this.#state) return this.view(source);

    const previous = this.#latest.get(source) ?? { route: undefined, files: new Map(), version: '' };
    let view: View;
    let shown: View | undefined;
    if ('error' in result) view = { ...previous, findings: [], error: result.error };
    else if (result.files.length === 0) {
      const error = new Error(`${source} cannot be read.`);
      view = { ...previous, route: result.route, findings: result.findings, error };
    } else {
      view = viewOf(result);
      // A save that changes no page keeps the last check's findings until the next has ended, so they do not flicker.
      const checked = view.version === previous.version ? (this.#checked.get(source) ?? []) : [];
      shown = { ...view, findings: sortFindings([...view.findings, ...checked]) };
    }

    if (!('error' in result)) this.#folders.set(source, result.folders);
    this.#noteMovedPages(previous.files, view.files);
    this.#latest.set(source, view);
    this.emit('rendered', source, view);
    if (!('error' in result) && !view.error) void this.#check(source, view, result.sources, state);
    return shown ?? view;
  }

  async #check(source: string, view: View, paths: readonly string[], state: State): Promise<void> {
    const found = await this.#checker
      .run('checkFiles', { ...this.settings, paths }, state.outdated.signal)
      .catch((error: unknown): ReportedFinding[] => {
        const problem = `The full check failed, so only what rendering found is shown. ${messageOf(error)}`;
        return [{ rule: 'asciidoc', severity: 'notice', problem, message: problem }];
      });
    if (state !== this.#state) return;
    this.#checked.set(source, found);
    const findings = sortFindings([...view.findings, ...found]);
    state.views.set(source, Promise.resolve({ ...view, findings }));
    this.emit('change');
  }

  #noteMovedPages(before: ReadonlyMap<string, Buffer>, after: ReadonlyMap<string, Buffer>): void {
    const pagesIn = (files: ReadonlyMap<string, Buffer>): string[] =>
      [...files.keys()].filter((path) => path.endsWith('.html'));
    const [old, now] = [pagesIn(before), pagesIn(after)];
    let kept = 0;
    for (const page of old) {
      if (after.has(page)) kept = now.indexOf(page);
      else {
        // A renamed page is the new one after the last that stayed. A deleted page leads to the one before it.
        const next = now[kept + 1];
        if (next !== undefined && !before.has(next)) kept += 1;
        const successor = now[kept] ?? '';
        for (const [from, to] of this.#moved) if (to === page) this.#moved.set(from, successor);
        this.#moved.set(page, successor);
      }
    }
    for (const page of now) this.#moved.delete(page);
  }
}

function viewOf({ route, files, findings }: Rendering): View {
  const hash = createHash('sha1');
  for (const { path, bytes } of files) hash.update(path).update(bytes);
  return {
    route,
    files: new Map(files.map(({ path, bytes }) => [path, bytes])),
    version: hash.digest('hex'),
    findings,
  };
}
