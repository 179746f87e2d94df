// Writes a recording that version 1 of the readers misread: it has points at −1, an object among its body parts, and bouts
// whose times are rounded to milliseconds.
import { aggregated } from './boris.js';
import { animalAt, deepLabCutCsv, sceneOf } from './tracks.js';

const isRunning = (t) => t >= 32 && t < 62;

export function writeMisreadRecording(file) {
  const scene = sceneOf(120, (t) => {
    const x = 100 + 2 * t + 4 * Math.max(0, Math.min(30, t - 31));
    const lost = t % 10 === 5 && !isRunning(t) ? { nose: [-1, -1, -1] } : {};
    return { '': { ...animalAt(x, 200 + (t % 2)), object: [700, 300 + (t % 2)], ...lost } };
  });
  file('vid1DLC_net.csv', deepLabCutCsv(scene));
  file('events.csv', aggregated([['run', 32 / 30, 62 / 30]]));
  return 'vid1DLC_net.csv --labels events.csv';
}
