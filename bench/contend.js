// Starts the benchmark's runs, each in a process of its own, and checks what they claim.
import assert from 'node:assert';
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { SHARED } from './data.js';

export const median = (runs) => runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];

export async function each(items, run) {
  const found = [];
  for (const item of items) found.push(await run(item));
  return found;
}

/** Runs a script of this folder, and returns the JSON that it prints. */
export async function script(file, args, timeout = 0) {
  const location = fileURLToPath(new URL(file, import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [location, ...args], { maxBuffer: 1e9, timeout });
  return JSON.parse(stdout);
}

/** `more` has further options of `fit`, and `how` has the other settings of `contender.js`. */
export function contend({ set, options }, more, how) {
  return script('contender.js', [JSON.stringify({ set, options: { threads: 2, ...options, ...more }, ...how })]);
}

/** The optimum must lie between the score and the bound at every moment of every run. */
export function checkRuns({ title, known }, provedScore, runs) {
  const { answers, long } = JSON.parse(readFileSync(`${SHARED}/known-answers.json`, 'utf8'));
  const optimum = known ? [...answers, ...long].find(({ name }) => name === known).score : provedScore;
  for (const { score, upperBound } of runs.filter(Boolean).flatMap((run) => [...run.trace, run])) {
    const holds = score <= optimum + 1e-6 && upperBound >= optimum - 1e-6;
    assert(holds, `${title}: ${optimum} is not in [${score}, ${upperBound}]`);
  }
}
