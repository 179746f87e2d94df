import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { inProject, start } from '../support/command.js';

const python = process.env.PYTHON ?? 'python3';

test('the Python package passes its tests', async ({ skip }) => {
  if (spawnSync(python, ['-c', 'import pandas, pytest, sklearn']).status !== 0) {
    const reason = `The Python package is not tested: ${python} is missing, or lacks pandas, pytest or scikit-learn. Set PYTHON.`;
    console.warn(reason);
    skip(reason);
  }
  const { status, stdout } = await start(python, ['-m', 'pytest', '-q'], inProject('python'));
  expect(status, stdout).toBe(0);
});
