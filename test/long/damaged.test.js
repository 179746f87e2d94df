import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { main } from '../../src/cli/main.js';
import { inProject, scratch } from '../support/command.js';

const { file } = scratch();
const sample = (name) => JSON.parse(readFileSync(inProject(`test/samples/${name}`), 'utf8'));
const DAMAGES = [undefined, null, 'text', -1.5, []];

/** Each field is left out, and gets one other damage in turn. With RUNS set, it gets them all. */
const damagesFor = (i) => (process.env.RUNS ? DAMAGES : [DAMAGES[0], DAMAGES[1 + (i % (DAMAGES.length - 1))]]);

/** The path of every field. Of a list, only the first item is visited. */
function* pathsIn(value, path = []) {
  if (path.length > 0) yield path;
  if (typeof value !== 'object' || value === null) return;
  const keys = Object.keys(value).slice(0, Array.isArray(value) ? 1 : undefined);
  for (const key of keys) yield* pathsIn(value[key], [...path, key]);
}

function damaged(result, path, damage) {
  const copy = structuredClone(result);
  path.slice(0, -1).reduce((value, key) => value[key], copy)[path.at(-1)] = damage;
  return copy;
}

const tracks = inProject('test/samples/tracks.csv');
const day = (ending) => inProject(`examples/pose/day1${ending}.csv`);
const pose = [day('DLC_simulated'), '--labels', day('_events'), '--scale', '0.5mm', '--fps', '30'];
const out = ['--out', file('out')];

test.each([
  ['result-1-quivr.json', ['score', tracks, '--size', '2', ...out]],
  ['result-1-quivr.json', ['export', '--to', 'python', ...out]],
  ['result-1-near.json', ['verify', tracks, '--time-limit', '0', '--threads', '1']],
  ['result-1-pose.json', ['report', ...pose, ...out]],
  ['result-1-shard.json', ['merge', ...out]],
])('no damaged field of %s makes %j crash', async (name, [command, ...args]) => {
  const result = sample(name);
  const errors = vi.spyOn(console, 'error').mockImplementation(() => {});
  vi.spyOn(console, 'log').mockImplementation(() => {});
  for (const stream of [process.stdout, process.stderr]) {
    vi.spyOn(stream, 'write').mockReturnValue(true);
    vi.spyOn(stream, 'on').mockReturnValue(stream);
  }
  let refused = 0;
  for (const [i, path] of [...pathsIn(result)].entries()) {
    for (const damage of damagesFor(i)) {
      errors.mockClear();
      const status = await main([command, file('r.json', JSON.stringify(damaged(result, path, damage))), ...args]);
      const crash = errors.mock.calls.flat().find((said) => said instanceof Error);
      expect(crash, `${path.join('.')} = ${JSON.stringify(damage)}`).toBeUndefined();
      if (status === 2) refused++;
    }
  }
  vi.restoreAllMocks();
  expect(refused).toBeGreaterThan(40);
});
