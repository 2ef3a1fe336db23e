import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, type Side, sideOf, type Work } from './measure.js';
import { type Subject, UNREAD_FILE } from './subject.js';

/** Some work of Galley's, and the program that it is compared with. */
export interface Row {
  /** What `--only` takes. */
  readonly id: string;
  readonly name: string;
  /** `program` is the `galley.cjs` to run. */
  ours(program: string): Promise<Side>;
  readonly peer: string;
  readonly theirs: readonly Command[];
}

export interface Antora {
  readonly program: string;
  readonly playbook: string;
}

export function listRows(subject: Subject, scratch: string, antora: Antora | undefined): Row[] {
  const { root, manuals, buildArguments, largest } = subject;
  const [out, peerOut] = [join(scratch, 'out'), join(scratch, 'peer')];
  const galley =
    (args: readonly string[], prepare?: Work['prepare']): Row['ours'] =>
    async (program) =>
      sideOf({ prepare, commands: [[process.execPath, program, ...args]] }, root);
  const hook = (file: string) => galley(['hook', 'run'], () => subject.stageEdit(file));
  const coldBuild = (...args: string[]) =>
    galley(['build', '--no-cache', '--out', out, ...args], () =>
      rmSync(out, { recursive: true, force: true }),
    );
  const coldHtml = coldBuild('--format', 'html', ...buildArguments);
  const coldCheck = galley(['check', '--no-cache']);

  const rouge = ['-a', 'source-highlighter=rouge', '-D', peerOut];
  const ruby = (...sources: readonly string[]): Command => ['asciidoctor', ...rouge, '-R', '.', ...sources];
  const oneRubyRun = { peer: 'One Ruby run', theirs: [ruby(...manuals)] };

  const rows: Row[] = [
    {
      id: 'hook-unread',
      name: 'Hook, on a file that no manual reads',
      ours: hook(UNREAD_FILE),
      peer: '`node -e 0`',
      theirs: [[process.execPath, '-e', '0']],
    },
    {
      id: 'hook',
      name: 'Hook, on a file of one manual',
      ours: hook(largest.chapter),
      peer: 'Ruby on that manual',
      theirs: [ruby(largest.source)],
    },
    { id: 'html', name: 'All as HTML, no cache', ours: coldHtml, ...oneRubyRun },
    {
      id: 'html-each',
      name: 'All as HTML, no cache',
      ours: coldHtml,
      peer: 'A Ruby run for each manual',
      theirs: manuals.map((source) => ruby(source)),
    },
    {
      id: 'unchanged',
      name: 'All as HTML, nothing changed',
      ours: galley(['build', '--out', out, '--format', 'html', ...buildArguments]),
      ...oneRubyRun,
    },
    { id: 'check', name: 'Check, no cache', ours: coldCheck, ...oneRubyRun },
    {
      id: 'pdf',
      name: 'One manual as PDF, no cache',
      ours: coldBuild('--format', 'pdf', largest.source),
      peer: 'asciidoctor-pdf',
      theirs: [['asciidoctor-pdf', ...rouge, largest.source]],
    },
    {
      id: 'app',
      name: 'Warm App, from webhook to finished check',
      ours: async () => (await import('./app.js')).warmApp(subject, join(scratch, 'app')),
      peer: 'eclint, then a Ruby run for each manual',
      theirs: [['eclint', 'check'], ...manuals.map((source) => ruby(source))],
    },
  ];
  if (antora) {
    const folders = ['--to-dir', peerOut, '--cache-dir', join(scratch, 'antora-cache')];
    rows.push({
      id: 'antora',
      name: 'Check, no cache',
      ours: coldCheck,
      peer: "Antora's build",
      theirs: [[antora.program, ...folders, '--log-failure-level', 'none', antora.playbook]],
    });
  }
  return rows;
}
