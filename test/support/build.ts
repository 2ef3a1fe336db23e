import { execFileSync } from 'node:child_process';

/** Tests run the bundle that users get, so it is built once before them. */
export default function build() {
  execFileSync(process.execPath, ['build.js'], { stdio: 'inherit' });
}
