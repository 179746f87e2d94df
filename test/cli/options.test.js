import { expect, test } from 'vitest';
import { CONFIGURATION } from '../../src/api/options.js';
import { fit, InputError, loadDataset } from '../../src/index.js';
import { flagOf } from '../../src/options/option.js';
import { optsynth, scratch } from '../support/command.js';

const { folder, file } = scratch();
const run = (args) => optsynth(args, folder);
const FIT = 'fit log.csv --label a --features x --language rules --max-conditions 1 --windows 3';
file('log.csv', 'x,a,b\n1,0,1\n5,0,1\n2,1,0\n3,1,0\n4,0,0\n');

test.concurrent.each([
  ['--causal=1 --json=yes', true],
  ['--causal=YES --json=on', true],
  ['--causal true --json', true],
  ['--causal=0 --json=1', false],
  ['--causal=no --json=true', false],
])('%s is read as it is meant', async (flags, causal) => {
  const { stdout } = await run(`${FIT} ${flags} --time-limit 0`);
  expect(JSON.parse(stdout).space.causal).toBe(causal);
});

test.concurrent.each(['--causal=maybe', '--json=2', '--overwrite='])('%s is refused', async (flag) => {
  const { status, stderr } = await run(`${FIT} ${flag}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`${flag.split('=')[0]} takes true or false`)]);
});

test('of two values for one option the last counts, with a warning', async () => {
  const { stdout, stderr } = await run(`${FIT} --label b --maxClauses 2 --max-clauses 1 --language rules --json`);
  expect(JSON.parse(stdout)).toMatchObject({ columns: { label: 'b' }, space: { maxClauses: 1 } });
  expect(stderr).toContain('--label takes one value, and is given 2. Only the last counts: "b"');
  expect(stderr).toContain('--max-clauses takes one value');
  expect(stderr).not.toContain('--language takes');
});

test('the help of fit lists every option of a configuration that has a flag', async () => {
  const listed = (await run('fit --help')).stdout.match(/(?<=^ +)--[\w-]+/gm);
  const flags = Object.keys(CONFIGURATION).filter((key) => CONFIGURATION[key].form !== 'none');
  expect(listed.filter((flag) => !['--version', '--config'].includes(flag)).sort()).toEqual(flags.map(flagOf).sort());
});

test.each(Object.keys(CONFIGURATION).filter((key) => !['data', 'json'].includes(key)))(
  'a value of the wrong type for %s is refused with a message',
  async (key) => {
    const config = file(
      `${key}.json`,
      JSON.stringify({ label: 'a', timeLimit: 0, [key]: key === 'featureNames' ? 7 : [[{}]] }),
    );
    const error = await loadDataset(file('log.csv'), { config })
      .then((data) => fit(data, { config }))
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
  },
);
