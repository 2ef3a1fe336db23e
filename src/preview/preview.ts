import { dirname, resolve } from 'node:path';
import { ConfigError, GalleyError, LimitError } from '../core/errors.js';
import { resolveCommit } from '../git/repository.js';
import type { Workspace } from '../project/workspace.js';
import { startServer } from './server.js';
import { Session, type View } from './session.js';
import type { PreviewSettings } from './tasks.js';
import { type FileWatcher, watchFiles } from './watch-files.js';

export interface PreviewOptions extends PreviewSettings {
  readonly port?: number;
  /** Stops the preview. */
  readonly signal: AbortSignal;
  onListening(url: string): void;
  onRendered?(source: string, view: View): void;
}

/** Serves the manuals of a work tree on loopback, and renders them again at each edit, until it is stopped. */
export async function runPreview(workspace: Workspace, options: PreviewOptions): Promise<void> {
  const { port, signal, onListening, onRendered, ...settings } = options;
  if (settings.base !== undefined) await resolveCommit(workspace.needRepository('--base'), settings.base);
  const session = new Session(settings);
  const server = await startServer(session, port);
  let watcher: FileWatcher | undefined;
  const stop = async (): Promise<void> => {
    server.close();
    session.close();
    await watcher?.close();
  };
  signal.addEventListener('abort', stop);
  try {
    watcher = await watchFiles(workspace);
    const configFolder =
      settings.config === undefined ? [] : [dirname(resolve(settings.cwd, settings.config))];
    const watchReadFolders = (): void => watcher?.setReadFolders([...configFolder, ...session.folders()]);
    watchReadFolders();
    session.on('rendered', watchReadFolders);
    const missing = await findMissingManual(session);
    if (signal.aborted) return;
    if (missing) throw missing;
    onListening(server.url);
    if (onRendered) session.on('rendered', onRendered);
    while (!signal.aborted) {
      await watcher.nextChange();
      session.invalidate();
    }
  } finally {
    await stop();
  }
}

/** A wrong name on the command line ends the preview. A fault in a file does not, since an edit can fix it. */
async function findMissingManual(session: Session): Promise<GalleyError | undefined> {
  const { manual } = session.settings;
  if (manual === undefined) {
    const routes = await session.routes().catch(() => undefined);
    if (routes?.length !== 0) return undefined;
    return new GalleyError('There is no manual to preview. Name its main file: galley preview FILE.');
  }
  const { error } = await session.view(manual);
  const isFixable = error instanceof ConfigError || error instanceof LimitError;
  return error instanceof GalleyError && !isFixable ? error : undefined;
}
