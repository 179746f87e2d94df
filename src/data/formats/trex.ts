// The tables of TRex, of which it writes one for each animal.
import type { Format } from './format.js';
import { poseTableFormat } from './pose-table.js';
import { tableFormat, type Layout } from './table.js';

/** As in "X#wcentroid (cm)". */
const MEASURED_AT = /^\w+#(wcentroid|pcentroid|centroid|head)\b/;

const layout: Layout = {
  headerOf({ head }) {
    const row = head.findIndex((cells) => cells.includes('frame') && cells.some((cell) => MEASURED_AT.test(cell)));
    if (row < 0) return undefined;
    // A column may stand twice, as "frame" usually does.
    const names = head[row].map((name, i) => (head[row].indexOf(name) < i ? '' : name));
    return { row, names, unnamedAreKnown: true, missing: /^-?inf$/i };
  },
  time: 'frame',
};

export const trex: readonly Format[] = [poseTableFormat(layout), tableFormat(layout)];
