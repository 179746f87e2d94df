// Installs the package in an empty folder as a user would, and tries the command, the library, its types and the
// manual there.
// It installs the output of `npm pack`, or with --git the last commit.
import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runManual } from './run-manual.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'optsynth-'));
const run = (command, args, cwd = folder) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function pack() {
  run('npm', ['pack', '--pack-destination', folder], root);
  return `./${readdirSync(folder).find((name) => name.endsWith('.tgz'))}`;
}

const PROGRAM = `
import { apply, fit, loadDataset, score, type Result } from 'optsynth';

const data = await loadDataset('node_modules/optsynth/examples/vessels.csv', { id: 'vessel', time: 'minute', label: 'smuggler' });
const result: Result = await fit(data, { language: 'quivr', threads: 2 });
// @ts-expect-error The types must be real ones, which refuse this.
const wrong: string = result.score;
console.log(JSON.stringify({ result, rescored: score(result, data).score, predictions: apply(result, data).length, wrong }));
`;

try {
  const source = process.argv.includes('--git') ? `git+${pathToFileURL(root).href}` : pack();
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run('npm', ['install', source]);

  const config = 'node_modules/optsynth/config/vessels-example.json';
  const fromCommand = JSON.parse(
    run('npx', ['--no', 'optsynth', 'fit', '--config', config, '--threads', '2', '--json']),
  );
  assert.deepEqual([fromCommand.status, fromCommand.stats.threads], ['optimal', 2]);

  writeFileSync(join(folder, 'use.ts'), PROGRAM);
  run(process.execPath, [
    join(root, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'use.ts',
  ]);
  const { result, rescored, predictions } = JSON.parse(run(process.execPath, ['use.js']));
  assert.deepEqual(
    [result.program, result.stats.threads, rescored, predictions],
    [fromCommand.program, 2, fromCommand.score, 80],
  );
  console.log(`Installed from ${source}, the command and the library both find ${result.program}`);
  await runManual(folder);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
