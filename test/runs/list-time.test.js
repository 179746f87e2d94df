// How the rules of a list share a time limit. The clock is a mock, so nothing here depends on the machine.
import { afterEach, expect, test, vi } from 'vitest';
import { fromArrays } from '../../src/data/arrays.js';
import { fit } from '../../src/index.js';
import { completeList } from '../../src/run/list-search.js';
import { problemOf } from '../../src/run/problem.js';

const NAMES = Array.from({ length: 12 }, (_, k) => `c${k}`);
const frames = Array.from({ length: 10 * NAMES.length }, (_, t) => [t]);
const data = fromArrays({
  trajectories: [frames],
  labels: [frames.map(([t]) => NAMES[Math.floor(t / 10)])],
  classes: NAMES,
});

afterEach(() => vi.restoreAllMocks());

test.each([
  ['the first', (k) => (k === 0 ? 50 : 1)],
  ['two in the middle', (k) => (k === 3 || k === 4 ? 30 : 0.5)],
])('time that the other rules leave goes to %s', async (_, needOf) => {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * now);
  const searched = [];
  async function find({ name }, { length }, { seconds }) {
    searched.push(name);
    now += Math.min(seconds, needOf(length));
    return {
      class: name,
      program: `f0 <= ${10 * length + 9}`,
      size: 1,
      status: needOf(length) <= seconds ? 'optimal' : 'time-limit',
    };
  }
  const { rules } = await completeList([], data, problemOf(data, { language: 'rules' }), 110, find);
  expect(rules.map(({ status }) => status)).toEqual(Array(11).fill('optimal'));
  expect(searched.length).toBeGreaterThan(11);
  expect(searched.filter((name) => name === 'c9')).toEqual(['c9']);
});

test('with no time at all, each rule is still what a quick search finds', async () => {
  const { score, status } = await fit(data, { language: 'rules', timeLimit: 0, threads: 1 });
  expect(status).toBe('time-limit');
  expect(score).toBeGreaterThan(0.9);
});
