// Plants one unsound bound at a time in a copy of the project, and checks that the tests catch each.
// Name some by their numbers to try only those.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The file, the sound text, the bug, and the tests that should notice. */
const BUGS = [
  ['src/objective/tally.ts', 'score(tp + undecidedPositives, fp)]', 'score(tp, fp)]', 'domain/interval'],
  ['src/domain/range.ts', 'coverProduct(result, a.hi, a.hiOpen, b.lo, b.loOpen);', '', 'domain/range'],
  ['src/domain/range.ts', '(roundings + 1) * Number.EPSILON', '0 * roundings', 'domain/range'],
  [
    'src/language/near/bounds/intervals/bounder.ts',
    '(sketch.size + 4) * 2 ** -23',
    '0 * sketch.size',
    'language/kernels',
  ],
  ['src/language/near/assembly/affine.ts', 'times(magnitude(radius), deviation)', 'zero', 'language/kernels'],
  ['src/language/near/assembly/gates.ts', 'isZero = or(isZero, off);', '', 'language/kernels'],
  ['src/language/quivr/assembly/scans.ts', '0xfffe + frames', '0xffff + frames', 'language/kernels'],
  ['src/language/near/bounds/lines/sweep.ts', 'sideMost > 0 ? last : first', 'first', 'language/planes'],
  ['src/language/near/bounds/lines/cells.ts', 'Math.max(ends[at + 1], highs[bin])', 'ends[at]', 'language/planes'],
  [
    'src/language/near/bounds/lines/index.ts',
    'if (shareMainValue(fan, cells, undecided))',
    'if (isExact || shareMainValue(fan, cells, undecided))',
    'language/planes',
  ],
  [
    'src/language/near/bounds/lines/index.ts',
    '[1, -1].every(isNoThresholdWanted)',
    '[1, -1].some(isNoThresholdWanted)',
    'language/planes',
  ],
  [
    'src/language/near/bounds/lines/index.ts',
    'dive.wants(tp + best.tp, fp + best.fp)',
    'dive.wants(tp, fp + best.fp)',
    'language/planes',
  ],
  ['src/language/near/boxes.ts', '(lo < 0 ? [lo] : [])', '[]', 'language/near'],
  [
    'src/language/near/bounds/redundancy.ts',
    'monomials.every(({ acc }) => acc > 0)',
    'monomials.some(({ acc }) => acc > 0)',
    'search/brute',
  ],
  [
    'src/language/near/exact/linear.ts',
    'order > 0 || (order === 0 && (lower',
    'order >= 0 || (order === 0 && (lower',
    'language/exact',
  ],
  ['src/language/quivr/bounds/caps.ts', 'tooStrict - 1 : tooStrict', 'tooStrict - 2 : tooStrict', 'search/brute'],
  [
    'src/language/quivr/bounds/redundancy.ts',
    "family === 'sometime' ||",
    "family === 'always' ||",
    'language/redundant',
  ],
  [
    'src/objective/groups.ts',
    'a.negatives * b.positives - b.negatives',
    'a.negatives - b.negatives',
    'domain/objective',
  ],
  ['src/language/rules/bounds/corners.ts', 'loose[c] + i + 1) < needed', 'loose[c] + i + 1) <= needed', 'search/brute'],
  [
    'src/language/rules/bounds/bins/tables.ts',
    'edges[bin] : edges[bin + 1] - 1',
    'edges[bin] : edges[bin]',
    'language/families',
  ],
  ['src/language/rules/bounds/gains.ts', 'dive.fpLimit(top)', 'dive.fpLimit(top - width + 1)', 'language/families'],
  [
    'src/language/rules/bounds/gains.ts',
    'later.sum(band, missing - 2)',
    'later.sum(band, missing - 3)',
    'language/families',
  ],
  [
    'src/language/rules/families/descent.ts',
    'firstWhere(bin, lacks) - 1',
    'firstWhere(bin, lacks) - 2',
    'language/families',
  ],
  [
    'src/language/rules/bounds/pair-tables/axis.ts',
    'this.points |= 1 << cell',
    'this.points |= 2 << cell',
    'language/families',
  ],
  [
    'src/language/rules/bounds/pair-tables/index.ts',
    'FROM_PAIRS, ab, ac, bc',
    'FROM_PAIRS, ab, bc, ac',
    'language/families',
  ],
  ['src/search/passes.ts', 'pass.share }, cutOff)', 'pass.share }, lowest)', 'language/families'],
  ['src/language/defined/space.ts', 'hi >= 0 ? UNDECIDED', 'hi > 1 ? UNDECIDED', 'language/defined'],
  [
    'src/language/near/bounds/intervals/gate-bounder.ts',
    'negativesBefore[last] - negativesBefore[first]',
    'last - first - positives',
    'search/brute',
  ],
  ['src/search/recheck/checker.ts', 'tally.tp + tally.undecidedPositives', 'tally.tp', 'runs/verify'],
  ['src/search/state.ts', 'out: [...this.out].flat()', 'out: []', 'runs/checkpoint'],
  ['src/search/state.ts', '...pruner.setAside, ', '', 'search/anytime'],
  ['src/language/rules/bounds/bins/coarse-term.ts', '? cut : nextUp(cut)', '? cut : cut', 'language/families'],
  ['src/language/rules/families/descent.ts', 'bin += skipped', 'bin += skipped + 1', 'language/families'],
  [
    'src/language/rules/assembly/grids.ts',
    'if (isTriple) changes |= load<u64>(first + word);',
    '',
    'language/families',
  ],
  ['src/language/rules/assembly/count-rule.ts', 'ifItFails |= withIt & withoutIt;', '', 'language/families'],
  [
    'src/language/near/bounds/sums.ts',
    'Math.abs(outer - inner) / 2 +',
    'Math.abs(outer - inner) / 8 +',
    'language/sweeps',
  ],
  [
    'src/language/near/assembly/averages.ts',
    'plus(times(largest, error), magnitude(bend));\n    if',
    'times(largest, error);\n    if',
    'language/sweeps',
  ],
  [
    'src/language/near/bounds/alternation.ts',
    '2 * limit + negativeStarts',
    'limit + negativeStarts',
    'language/sweeps',
  ],
  [
    'src/language/near/bounds/histories.ts',
    'sign * order.compare(b, a)',
    'sign * order.compare(a, b)',
    'language/sweeps',
  ],
  ['src/language/near/bounds/paths.ts', 'if (isNew || most > highs[cell])', 'if (isNew)', 'language/sweeps'],
  ['src/language/near/bounds/signs.ts', ' + Number(values[frame] > 0)', '', 'language/sweeps'],
  [
    'src/language/near/bounds/redundancy.ts',
    'hasOneSign[feature] && isCommon(feature)',
    'hasOneSign.length > 0 && isCommon(feature)',
    'search/brute',
  ],
  ['src/language/quivr/bounds/automata/index.ts', 'known >= looseness', 'known > 0', 'language/quivr-screen'],
  [
    'src/language/quivr/bounds/automata/automaton.ts',
    'isFirst ? 1 : 1 + Math.min',
    'isFirst ? 1 : 0 + Math.min',
    'language/quivr-screen',
  ],
  [
    'src/language/quivr/bounds/automata/automaton.ts',
    'state.isFirst && left.matchesEmpty',
    'false',
    'language/quivr-screen',
  ],
  ['src/search/passes.ts', 'bound: cutOff,', 'bound: best.score,', 'search/order'],
  ['src/search/subtrees.ts', 'choice < children; choice++', 'choice < children - 1; choice++', 'search/order'],
  [
    'src/language/near/bounds/histories.ts',
    'side * deviation > 0 ? least : most',
    'side * deviation > 0 ? most : least',
    'language/sweeps',
  ],
];

const root = fileURLToPath(new URL('..', import.meta.url));
const copy = mkdtempSync(join(tmpdir(), 'optsynth-'));
const chosen = process.argv.slice(2).map(Number);
try {
  for (const name of [
    'bin',
    'config',
    'examples',
    'scripts',
    'src',
    'test',
    'workers',
    'package.json',
    'tsconfig.json',
    'vitest.config.js',
  ]) {
    cpSync(join(root, name), join(copy, name), { recursive: true });
  }
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
  for (const [i, [file, sound, bug, tests]] of BUGS.entries()) {
    if (chosen.length > 0 && !chosen.includes(i + 1)) continue;
    const text = readFileSync(join(root, file), 'utf8');
    if (!text.includes(sound)) throw new Error(`${file} no longer holds: ${sound}`);
    writeFileSync(join(copy, file), text.replace(sound, bug));
    const { stdout } = spawnSync('npm', ['test', '--', '--bail=1', '--no-color', tests], {
      cwd: copy,
      encoding: 'utf8',
    });
    writeFileSync(join(copy, file), text);
    // A build that fails proves nothing, so look for a test that did.
    const caught = /Tests +\d+ failed/.test(stdout);
    console.log(`${i + 1}. ${caught ? 'caught' : 'MISSED'}: ${file}: ${sound}`);
    if (!caught) process.exitCode = 1;
  }
} finally {
  rmSync(copy, { recursive: true, force: true });
}
