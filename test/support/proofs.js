// Writes and checks certificates on this thread, so that a property can afford many cases.
import { Checker } from '../../src/check/checker.js';
import { Cover } from '../../src/check/cover.js';
import { isOneClause } from '../../src/check/rules/index.js';
import { sharedTables } from '../../src/check/rules/tables.js';
import { provePieces } from '../../src/search/certify/prover.js';
import { chooseTables } from '../../src/search/certify/tables.js';

export const sizesOf = ({ space }) =>
  Array.from({ length: space.maxSize - space.minSize + 1 }, (_, i) => space.minSize + i);

/** The claim that no program of any size scores above `bound`. `choice` has the tables of rules. */
export function checkerFor(problem, bound, choice) {
  const tables = choice && sharedTables(problem.space, choice, () => {});
  const checker = new Checker(problem, { bounds: Array(problem.space.maxSize + 1).fill(bound), tables });
  checker.fill([...(choice?.cuts.keys() ?? [])]);
  return checker;
}

/** The lines that the search's prover finds for the claim, sketch by sketch. */
export function linesFor(problem, bound) {
  const checker = checkerFor(problem, bound);
  const context = { space: problem.space, signals: new Int32Array(2) };
  const lines = [];
  for (let pieces = sizesOf(problem).map((size) => ({ size, at: '' })); pieces.length > 0;) {
    const proved = provePieces(checker, context, pieces);
    lines.push(...proved.lines);
    pieces = proved.left;
  }
  return lines;
}

/** The flaws that a fresh checker finds in some lines, and the parts that they leave without reasons. */
export function verdictOn(problem, bound, lines, choice) {
  const checker = checkerFor(problem, bound, choice);
  const cover = new Cover(problem.space);
  const flaws = [];
  for (const line of lines) {
    const { elsewhere, flaw } = checker.check(line);
    if (flaw === undefined) cover.add(line, elsewhere);
    else flaws.push(flaw);
  }
  return { flaws, gaps: cover.gaps };
}

/** Tables for rules of one clause, with some of the negatives and some of the cuts. */
export async function randomTables(problem, random) {
  if (!isOneClause(problem)) return undefined;
  const { cuts, negatives, order } = await chooseTables(problem.space, undefined, random(), {});
  const [ofCuts, ofNegatives] = [random(), random()].map((share) => Math.min(1, 2 * share));
  return {
    cuts: cuts.map((some) => some.filter((_, i) => i < 24 && random() < ofCuts)),
    negatives: negatives.filter(() => random() < ofNegatives).sort(() => random() - 0.5),
    order: order.sort(() => random() - 0.5),
  };
}
