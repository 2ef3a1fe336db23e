// A small interpreter. It echoes each command after a prompt, and answers from world.json in its folder.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const world = existsSync('world.json') ? JSON.parse(readFileSync('world.json', 'utf8')) : {};

const verbs = {
  say: (...words) => console.log(words.join(' ')),
  banner: () => console.log(`Build ${process.pid}`),
  arguments: () => console.log(JSON.stringify(process.argv.slice(2))),
  env: (name) => console.log(process.env[name] ?? 'unset'),
  write: (file) => writeFileSync(file, 'scribble\n'),
  async await(file) {
    while (!existsSync(file)) await sleep(10);
  },
  fail(status) {
    console.error('The bridge gives way.');
    process.exit(Number(status));
  },
  crash: () => process.kill(process.pid, 'SIGKILL'),
  async flood() {
    for (;;) await new Promise((resolve) => process.stdout.write('water '.repeat(1000), resolve));
  },
  helper(file) {
    const child = spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], { stdio: 'inherit' });
    child.unref();
    writeFileSync(file, String(child.pid));
  },
};

for (const line of readFileSync(0, 'utf8').split(/\r?\n/).filter(Boolean)) {
  console.log(`> ${line}`);
  const [verb, ...words] = line.replace(/ *;.*/, '').split(' ');
  if (Object.hasOwn(verbs, verb)) await verbs[verb](...words);
  else if (verb) console.log(`${world[verb] ?? 'Nothing happens.'}\n`);
}
