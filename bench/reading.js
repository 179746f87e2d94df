// Loads one table in a process of its own. Prints JSON.
import { loadDataset } from '../dist/src/index.js';

const began = performance.now();
const { features, labels } = await loadDataset(process.argv[2], { id: 'clip', time: 'frame', label: 'interact' });
const seconds = (performance.now() - began) / 1000;
const numbers = (8 * features.length * labels.length) / 2 ** 20;
console.log(
  JSON.stringify({ rows: labels.length, seconds, numbers, megabytes: process.resourceUsage().maxRSS / 1024 }),
);
