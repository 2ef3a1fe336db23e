import { Logger, LoggerManager, Severity } from '@asciidoctor/core';

export interface Message {
  readonly text: string;
  readonly isError: boolean;
  readonly cursor?: { readonly lineno: number };
}

interface Logged {
  readonly text: string;
  readonly source_location?: Message['cursor'] | null;
}

type Listener = (message: Message) => void;

class ListeningLogger extends Logger {
  readonly #listener: Listener;

  constructor(listener: Listener) {
    super();
    this.#listener = listener;
  }

  override add(severity: number, message: unknown): true {
    if (severity < Severity.WARN) return true;
    const { text, source_location } = (typeof message === 'string' ? { text: message } : message) as Logged;
    this.#listener({ text, isError: severity >= Severity.ERROR, cursor: source_location ?? undefined });
    return true;
  }
}

/**
 * Takes Asciidoctor's warnings from now on. Its parser knows only one global logger, so manuals are rendered
 * in turn: see `inTurn`. AsyncLocalStorage would let them overlap, but it taxes every promise on Node 20.
 */
export function listen(listener: Listener): void {
  LoggerManager.logger = new ListeningLogger(listener);
}
