import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LANGUAGES } from '../../src/language/index.js';
import { inProject, optsynth } from '../support/command.js';

const SHARED = inProject('../shared');
const FILE = `${SHARED}/known-answers.json`;

if (existsSync(FILE)) {
  const { answers } = JSON.parse(readFileSync(FILE, 'utf8'));
  const ours = answers.filter(({ fit }) => LANGUAGES.some(({ name }) => fit.includes(`--language ${name}`)));
  test.each(ours)('$name is proved optimal at $score', async ({ fit, score }) => {
    const result = JSON.parse((await optsynth(`fit ${fit} --json`, SHARED)).stdout);
    expect(result.status).toBe('optimal');
    expect(Math.abs(result.score - score)).toBeLessThan(1e-6);
  });
} else {
  console.warn('Skipping the known answers: the public data sets are not in ../shared.');
  test.skip('the known answers on public data, which need ../shared');
}
