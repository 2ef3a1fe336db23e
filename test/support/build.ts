import { execFileSync } from 'node:child_process';

/** Tests run the bundle that users get, so it is built once before them. */
export default function build() {
  execFileSync('npx', ['rolldown', '-c'], { stdio: ['ignore', 'ignore', 'inherit'] });
}
