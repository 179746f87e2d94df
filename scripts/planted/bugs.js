// The bugs that `run.js` plants, one at a time.

/** The file, the sound text, the bug, and the tests that should notice. */
export const BUGS = [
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
  ['src/language/near/bounds/lines/sweep.ts', 'sideMost > 0 ? last : first', 'first', 'language/lines'],
  ['src/language/near/bounds/lines/cells.ts', 'Math.max(ends[at + 1], highs[bin])', 'ends[at]', 'language/lines'],
  [
    'src/language/near/bounds/lines/index.ts',
    'if (shareMainValue(main, cells, undecided))',
    'if (isExact || shareMainValue(main, cells, undecided))',
    'language/lines',
  ],
  [
    'src/language/near/bounds/lines/index.ts',
    '[1, -1].every(isNoThresholdWanted)',
    '[1, -1].some(isNoThresholdWanted)',
    'language/lines',
  ],
  [
    'src/language/near/bounds/lines/index.ts',
    'dive.wants(tp + best.tp, fp + best.fp)',
    'dive.wants(tp, fp + best.fp)',
    'language/lines',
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
  ['src/language/quivr/bounds/redundancy.ts', "family === 'sometime' ||", "family === 'always' ||", 'long/redundant'],
  [
    'src/objective/groups.ts',
    'a.negatives * b.positives - b.negatives',
    'a.negatives - b.negatives',
    'domain/objective',
  ],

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
    'src/language/rules/bounds/bins/index.ts',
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

  ['src/language/defined/space.ts', 'hi >= 0 ? UNDECIDED', 'hi > 1 ? UNDECIDED', 'language/defined'],
  [
    'src/language/near/bounds/intervals/gate-bounder.ts',
    'negativesBefore[last] - negativesBefore[first]',
    'last - first - positives',
    'search/brute',
  ],

  ['src/search/state.ts', 'out: [...this.out].flat()', 'out: []', 'runs/checkpoint'],
  ['src/search/state.ts', '...pruner.setAside, ', '', 'search/anytime'],
  ['src/language/rules/bounds/bins/coarse-term.ts', '? cut : nextUp(cut)', '? cut : cut', 'language/families'],
  ['src/language/rules/bounds/bins/index.ts', 'bin += skipped', 'bin += skipped + 1', 'language/families'],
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

  [
    'src/language/near/bounds/redundancy.ts',
    'hasOneSign[feature] && isCommon(feature)',
    'hasOneSign.length > 0 && isCommon(feature)',
    'search/brute',
  ],

  [
    'src/language/quivr/bounds/automata/automaton.ts',
    'state.isFirst && left.matchesEmpty',
    'false',
    'language/automata',
  ],
  ['src/search/passes.ts', 'bound: cutOff,', 'bound: best.score,', 'search/order'],
  ['src/search/subtrees.ts', 'choice < children; choice++', 'choice < children - 1; choice++', 'search/order'],
  [
    'src/language/near/bounds/histories.ts',
    'side * deviation > 0 ? least : most',
    'side * deviation > 0 ? most : least',
    'language/sweeps',
  ],

  // These take a margin for rounding away.
  [
    'src/language/near/bounds/sums.ts',
    'this.rounding = 2 * roundingOf(sketch)',
    'this.rounding = 0',
    'language/margins',
  ],
  ['src/language/near/assembly/pairs.ts', '1.0 / 70368744177664.0', '0', 'language/margins'],
  ['src/language/near/bounds/paths.ts', 'ROUNDING * sketch.size', '0', 'language/margins'],
  ['src/language/near/bounds/lines/sweep.ts', 'ROUNDING * reachOf(axes)', '0', 'language/margins'],
  ['src/check/near/intervals.ts', 'ROUNDING = 2 ** -40', 'ROUNDING = 0', 'language/margins'],
  // These overstate what is proved of a scorecard's points.
  [
    'src/language/scorecard/learn/column.ts',
    'if (child.bound >= Math.max(this.target, relaxed.loss)) break;',
    'if (points !== first) break;\n        if (child.bound * 1.01 >= this.target) continue;',
    'language/scorecard',
  ],
  [
    'src/language/scorecard/learn/column.ts',
    ' - squaredLength(others) / (2 * this.ridge)',
    ' + 1',
    'language/scorecard',
  ],
  // These let the checker confirm too much.
  ['src/check/box.ts', 'this.tally.tp + this.tally.undecidedPositives', 'this.tally.tp', 'check/checker'],
  ['src/check/part.ts', 'fp <= this.fpLimits[tp]', 'fp < this.fpLimits[tp]', 'check/checker'],
  ['src/check/corners.ts', 'values[i] >= threshold', 'values[i] > threshold', 'check/checker'],
  ['src/check/grammar.ts', 'Array(children).keys()', 'Array(Math.max(0, children - 1)).keys()', 'check/checker'],
  ['src/check/rules/clauses.ts', 'claim.fpLimits[most]', 'claim.fpLimits[0]', 'check/checker'],
  ['src/check/rules/grids.ts', 'let next = terms.at(-1)!;', 'let next = terms.at(-1)! + 1;', 'check/checker'],
  ['src/check/near/index.ts', '!isMemoryless(sketch)', 'false', 'check/checker'],
  ['src/check/checker.ts', ' && way.length > 0;', ';', 'check/certificates'],
  ['src/check/cover.ts', 'this.needed.get(size)!.add(part)', 'this.proved.get(size)!.add(part)', 'check/certificates'],
];
