import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FALSE, TRUE } from '../../src/domain/truth.js';
import { LANES, Machine } from '../../src/language/machine.js';
import { boxOf, cut, orthants } from '../../src/language/near/kernel/orthants.js';
import { BLOCK_BYTES } from '../../src/language/quivr/kernel/layout.js';
import { Compiler } from '../../src/language/quivr/kernel/compile.js';
import { programOf } from '../../src/language/quivr/interpreter.js';
import { nothingDecided } from '../../src/objective/tally.js';
import {
  among,
  AWKWARD,
  below,
  problemFor,
  quivrLimits,
  randomPlace,
  randoms,
  runs,
  tables,
  TIED,
} from '../support/cases.js';
import { workerFor } from '../support/worker.js';

const palettes = [...TIED, ...AWKWARD];
const ORDINARY = [[0, -0.913, 0.377, 0.58, 0.0421, -0.2467, 0.7319, 0.1193, -0.6641]];
const greedy = { wants: () => true, fpLimit: () => 1e9 };

describe.each(['simd', 'scalar'])('the %s kernels', (build) => {
  test('Quivr: they match the very trajectories that the plain interpreter does', () => {
    const data = tables({ unit: 'trajectory', palettes, frames: 14, trajectories: 50 });
    const property = fc.property(data, quivrLimits(6, 6), randoms, (table, options, random) => {
      const problem = problemFor(table, options);
      const { space, setup } = workerFor(problem, build);
      const { memory, prepared: layout, scratch } = setup.kernel;
      const machine = new Machine(layout.kernels, { memory, scratch: scratch[0] });
      const compiler = new Compiler(space, layout, machine);
      for (let i = 0; i < 25; i++) {
        const { query } = randomPlace(space, random).sketch;
        const thresholds = compiler.compile(query).map(({ word, levels }) => {
          const level = Math.min(...[0, 1].map(() => below(random, levels.last + 1)));
          machine.i32[word] = levels.base + level;
          return among(random, [levels.from(level), levels.threshold(level)]);
        });
        const [work, out] = [layout.scratch.work, layout.scratch.matches].map((offset) => scratch[0] + offset);
        const end = layout.blocks + BLOCK_BYTES * layout.blockCount;
        const count = machine.kernels.matchBlocks(compiler.address, layout.blocks, end, 1e9, work, out);
        const [bits, lanes] = [new Uint8Array(memory.buffer, out), LANES[build].ranks];
        const found = [...layout.order].filter((_, at) => (bits[Math.floor(at / lanes)] >> (at % lanes)) & 1);
        const program = programOf(query, thresholds, options.match);
        const expected = [...program.predict(problem.data).entries()].flatMap(([t, matched]) => (matched ? [t] : []));
        expect(
          found.sort((a, b) => a - b),
          program.print(),
        ).toEqual(expected);
        expect(count).toBe(expected.length);
      }
    });
    fc.assert(property, runs(120));
  });

  /** Follows random splits, and calls `check` with the kernel's counts, the box, and a function for the plain engine's. */
  function forNearBoxes(data, depth, check, count, maxSize = 11) {
    const property = fc.property(data, randoms, (table, random) => {
      const problem = problemFor(table, { language: 'near', maxSize });
      const { space, kernel } = workerFor(problem, build);
      const { labels } = problem.data;
      for (let i = 0; i < 8; i++) {
        const { sketch } = randomPlace(space, random);
        if (kernel.redundant(sketch)) continue;
        // Counts the frames for which float64 intervals, on each of some boxes, agree with a truth.
        const plainly = (boxes, agree) => {
          const results = boxes.map((box) => space.interpret(sketch, boxOf(box), nothingDecided(labels).undecided));
          const counted = (label, truth) =>
            labels.filter(
              (l, frame) =>
                l === label &&
                agree(
                  results.map((truths) => truths[frame]),
                  truth,
                ),
            ).length;
          return {
            truePositives: counted(1, TRUE),
            falseNegatives: counted(1, FALSE),
            falsePositives: counted(0, TRUE),
            trueNegatives: counted(0, FALSE),
          };
        };
        const bounder = kernel.boxes.bounderFor(sketch);
        let scope = bounder.load(sketch);
        let boxes = orthants(sketch).slice(0, 64);
        for (let level = 0; level < depth; level++) {
          const all = bounder.bound(boxes, scope, greedy);
          const bounded =
            random() < 0.7
              ? all.reduce((a, b) =>
                  b.undecidedPositives + b.undecidedNegatives > a.undecidedPositives + a.undecidedNegatives ? b : a,
                )
              : among(random, all);
          const positives = labels.filter(Boolean).length;
          const { tp, fp, undecidedPositives, undecidedNegatives, box } = bounded;
          const decided = {
            truePositives: tp - undecidedPositives,
            falseNegatives: positives - tp,
            falsePositives: fp,
            trueNegatives: labels.length - positives - fp - undecidedNegatives,
          };
          check(decided, box, plainly, random);
          const tally = bounder.tally(bounded, scope);
          expect(tally.tp + tally.undecidedPositives).toBeGreaterThanOrEqual(tp);
          expect(tally.fp).toBeLessThanOrEqual(fp);
          const slots = [...sketch.monomials.keys()].filter((slot) => box[2 * slot] !== box[2 * slot + 1]);
          if (slots.length === 0) break;
          scope = bounder.narrow(bounded, scope);
          boxes = cut(box, among(random, slots), bounder.ways);
        }
      }
    });
    fc.assert(property, runs(count));
  }

  test('NEAR: no program in a box contradicts what they decide, however awkward the values', () => {
    const check = (decided, box, plainly, random) => {
      const points = Array.from({ length: 8 }, () => {
        const share = box.map(() => among(random, [0, 0, 1, 1, 0.5, random()]));
        // An inner end at 0 is not in the box.
        return box.map((_, i) => box[i & ~1] + share[i >> 1] * (box[i | 1] - box[i & ~1]) || 1e-40 * box[i | 1]);
      });
      const possible = plainly(points, (truths, truth) => truths.every((t) => t !== 1 - truth));
      for (const key of Object.keys(possible)) expect(decided[key], key).toBeLessThanOrEqual(possible[key]);
    };
    forNearBoxes(tables({ unit: 'frame', palettes, frames: 12 }), 15, check, 150);
    forNearBoxes(tables({ unit: 'frame', palettes: ORDINARY, frames: 30, trajectories: 2 }), 8, check, 150, 7);
  });

  test('NEAR: on ordinary values they decide all that float64 intervals do for a slightly larger box', () => {
    const check = (decided, box, plainly) => {
      const larger = box.map((end, i) => end * (i % 2 === 0 ? 0.999 : 1.001));
      for (const [key, count] of Object.entries(plainly([larger], ([t], truth) => t === truth)))
        expect(decided[key], key).toBeGreaterThanOrEqual(count);
    };
    forNearBoxes(tables({ unit: 'frame', palettes: ORDINARY, frames: 4 }), 6, check, 100);
  });
});
