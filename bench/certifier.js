// Fits with a certificate, or verifies with one, in a process of its own. Prints JSON.
import { readFileSync } from 'node:fs';
import { fit, verify } from '../dist/src/index.js';
import { loadSet } from './data.js';

const { step, set, options, certificate, result } = JSON.parse(process.argv[2]);
const common = { certificate, threads: 2 };
const data = await loadSet(set);

const STEPS = {
  async fit() {
    const began = performance.now();
    const { stats } = await fit(data, { ...options, ...common, out: result });
    return { seconds: stats.seconds, writing: (performance.now() - began) / 1000 - stats.seconds };
  },
  async verify() {
    const { confirmed, stats } = await verify(JSON.parse(readFileSync(result, 'utf8')), data, {
      ...common,
      timeLimit: 3600,
    });
    return { confirmed, seconds: stats.seconds };
  },
};
const measured = await STEPS[step]();
console.log(JSON.stringify({ ...measured, megabytes: process.resourceUsage().maxRSS / 1024 }));
