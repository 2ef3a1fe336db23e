import { printable, shortened } from '../../core/printable.js';
import type { Project } from '../../project/project.js';

/** Work that ends sooner than this shows nothing, so that a quick command does not flicker. */
const QUIET_SECONDS = 0.3;
const ERASE_LINE = '\r\x1b[K';

let isShown = false;

/** Shows what is under way, on one line of a terminal and never in a pipe. With no text, clears that line. */
export function progress(text?: string): void {
  if (text === undefined) {
    if (isShown) process.stderr.write(ERASE_LINE);
    isShown = false;
  } else if (process.stderr.isTTY && process.env.TERM !== 'dumb' && process.uptime() > QUIET_SECONDS) {
    process.stderr.write(ERASE_LINE + shortened(printable(text), (process.stderr.columns || 80) - 1));
    isShown = true;
  }
}

/** The project, showing each manual as it is read. */
export function withProgress(project: Project): Project {
  return {
    ...project,
    async analyze(manual) {
      progress(`Reading ${manual.source}`);
      return project.analyze(manual).finally(progress);
    },
    async render(manual, format, standalone) {
      progress(`Building ${manual.source} as ${format}`);
      return project.render(manual, format, standalone).finally(progress);
    },
  };
}
