import { afterEach, expect, test, vi } from 'vitest';
import { ProgressDisplay } from '../../src/cli/progress.js';

afterEach(() => vi.unstubAllEnvs());

function shown(isTTY) {
  vi.stubEnv('TERM', 'xterm');
  let text = '';
  const display = new ProgressDisplay({ isTTY, columns: 100, write: (more) => (text += more) });
  display.show({ seconds: 1, score: 0.5, upperBound: 1, nodes: 10, frontier: 1, program: 'map(`\x1b[2J`)' });
  display.show({ seconds: 2, score: 0.5, upperBound: 0.75001, nodes: 5000, frontier: 1 });
  return text;
}

test('a terminal gets a live line under each better program', () => {
  expect(shown(true).split('\r\x1b[K').at(-1)).toBe('   2.0 s  best 0.5000  bound 0.7501  gap 0.2501  2.5K nodes/s');
});

test('a pipe gets plain lines, and control characters in names are shown, not obeyed', () => {
  expect(shown(false)).toBe('   1.0 s  0.5000  map(`\\u001b[2J`)\n');
});

test.each([
  [{ phase: 'preparing', shareDone: 0.256, secondsLeft: null }, /^ {3}6.0 s {2}preparing, 25% done\n$/],
  [{ phase: 'searching', shareDone: 0.4, secondsLeft: 900 }, /gap 0.5000 {2}40% done, about 15.0 min left\n$/],
])('the line tells the phase, the share done and the time left: %o', (pace, line) => {
  let text = '';
  const display = new ProgressDisplay({ write: (more) => (text += more) });
  display.show({ seconds: 6, score: 0.5, upperBound: 1, nodes: 10, frontier: 1, ...pace });
  expect(text).toMatch(line);
});
