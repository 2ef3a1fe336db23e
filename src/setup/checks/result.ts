/** One line of `galley setup --check`. */
export interface CheckResult {
  readonly topic: string;
  /** A warning is something that Galley could not test, or that does not stop the App. */
  readonly status: 'ok' | 'warning' | 'fault';
  readonly text: string;
  readonly repair?: string;
}

export function ok(topic: string, text: string): CheckResult {
  return { topic, status: 'ok', text };
}

export function warning(topic: string, text: string, repair?: string): CheckResult {
  return { topic, status: 'warning', text, repair };
}

export function fault(topic: string, text: string, repair?: string): CheckResult {
  return { topic, status: 'fault', text, repair };
}
