const always = { language: 'quivr', predicates: 'always' };
const near = (maxSize) => ({ language: 'near', maxSize });
const rules = (windows, maxConditions) => ({ language: 'rules', windows, maxConditions });
const MICE_WINDOWS = '5,15,31';
const RAT_WINDOWS = '15,61,181';

/** `known` names an entry of the known answers. Those with `plain` are also given to the plain engine. */
export const TASKS = [
  {
    title: 'Quivr, 100 clips, 2 constants',
    set: ['clips100'],
    options: always,
    known: 'clips100',
    plain: true,
    quick: true,
  },
  {
    title: 'Quivr, 100 clips, 3 constants',
    set: ['clips100'],
    options: { ...always, maxConstants: 3 },
    known: 'clips100-3-constants',
  },
  { title: 'Quivr, 3000 clips', set: ['clips3000'], options: always, known: 'clips3000' },
  {
    title: 'Quivr, 100 clips, all families',
    set: ['clips100'],
    options: { language: 'quivr', predicates: 'always,sometime,mean,change,duration' },
  },
  {
    title: 'Quivr, 1600 vessels, whole',
    set: ['naval'],
    options: { ...always, match: 'whole' },
    known: 'naval',
    quick: true,
  },
  { title: 'NEAR, mice, size 5', set: ['mice'], options: near(5), known: 'mice-near-5', quick: true },
  { title: 'NEAR, mice, size 6', set: ['mice'], options: near(6), known: 'mice-near-6', plain: true },
  { title: 'NEAR, 1.24 million frames, size 4', set: ['noisyMice', 12404, 100], options: near(4), large: true },
  { title: 'Rules, mice, 2 clauses of 2', set: ['mice'], options: { language: 'rules', maxClauses: 2 }, noTwin: true },
];

const NEAR_7 = { title: 'NEAR, mice, size 7', set: ['mice'], options: near(7), known: 'mice-near-7' };

/** Whole studies. Those that are `long` take a quarter of a minute or more. */
export const STUDIES = [
  {
    title: 'Rules, mice, 3 conditions',
    set: ['mice'],
    options: rules(MICE_WINDOWS, 3),
    known: 'mice-rules-windows-3',
    rounds: 3,
  },
  {
    title: 'Rules, mice, 4 conditions',
    set: ['mice'],
    options: rules(MICE_WINDOWS, 4),
    known: 'mice-rules-windows-4',
  },
  {
    title: 'Rules, rats, 2 conditions',
    set: ['rats'],
    options: rules(RAT_WINDOWS, 2),
    known: 'rats-rules-2',
    rounds: 3,
  },
  {
    title: 'Rules, rats, 2 conditions, a rare label',
    set: ['rats', 'keepdown'],
    options: rules(RAT_WINDOWS, 2),
    rounds: 3,
  },
  {
    title: 'Rules, rats, 2 conditions, a common label',
    set: ['rats', 'social'],
    options: rules(RAT_WINDOWS, 2),
    rounds: 3,
  },
  { title: 'Rules, rats, 2 conditions, a hopeless label', set: ['misplacedRats'], options: rules(RAT_WINDOWS, 2) },
  { title: 'Rules, rats, 3 conditions', set: ['rats'], options: rules(RAT_WINDOWS, 3), long: true },
  { ...NEAR_7, rounds: 3 },
  { title: 'NEAR, mice, size 8', set: ['mice'], options: near(8), long: true },
  { title: 'NEAR, rats, size 6', set: ['rats'], options: near(6), long: true },
  {
    title: 'Quivr, 100 clips, 4 predicates, 4 constants',
    set: ['clips100'],
    options: { ...always, maxPredicates: 4, maxConstants: 4 },
    known: 'clips100-4-constants',
  },
];

const FULL = { language: 'rules', windows: '2s,6s', statistics: 'mean,min,max,sd' };
const SHARED_TERMS = { windows: '0.5s,2s,6s', statistics: 'mean,max,sd' };
const ANY_LINE = 'map(??*... + ??*... + ??)';

/** Searches over hundreds of terms. Each is run once. */
export const MANY_TERMS = [
  { title: 'Rules, 594 terms, 2 conditions', set: ['rats', 'aggression', 'full'], options: FULL },
  {
    title: 'Rules, 594 terms, 3 conditions',
    set: ['rats', 'aggression', 'full'],
    options: { ...FULL, maxConditions: 3 },
  },
  {
    title: 'NEAR, 360 terms, a weighted sum of two',
    set: ['rats', 'aggression', 'shared'],
    options: { sketch: ANY_LINE, ...SHARED_TERMS },
  },
  { title: 'Rules, 360 terms, 2 conditions', set: ['manyRats', 1], options: { language: 'rules', ...SHARED_TERMS } },
  { title: 'The same on ten times the frames', set: ['manyRats', 10], options: { language: 'rules', ...SHARED_TERMS } },
];

/** The bound `lines` serves this search, and hardly any other. */
export const SUM_OF_TWO = {
  title: 'NEAR, mice, a weighted sum of two terms',
  set: ['mice'],
  options: { language: 'near', windows: MICE_WINDOWS, sketch: ANY_LINE },
};

/** And `staircases` serves the same search on many frames. */
export const LARGE_SUM_OF_TWO = {
  title: 'NEAR, rats, a weighted sum of two terms',
  set: ['rats'],
  options: { windows: RAT_WINDOWS, sketch: ANY_LINE },
  long: true,
};

const titled = (title) => [...TASKS, ...STUDIES].find((task) => task.title === title);

/** The searches whose certificates are written and checked. */
export const CERTIFIED = [
  { title: 'Rules, mice, 2 conditions', set: ['mice'], options: rules(MICE_WINDOWS, 2) },
  ...[
    'Rules, mice, 3 conditions',
    'Rules, mice, 4 conditions',
    'Rules, rats, 2 conditions',
    'Rules, rats, 3 conditions',
    'Quivr, 100 clips, 3 constants',
    'NEAR, mice, size 6',
  ].map(titled),
];

/** The searches that are simulated on many cores. */
export const ON_MANY_CORES = ['Rules, rats, 3 conditions', 'NEAR, mice, size 8'].map(titled);

/** Each has a base, ten times its trajectories, and ten times their length. */
export const GROWTH = [
  { title: 'NEAR, size 5', set: 'noisyMice', count: 124, length: 100, options: near(5) },
  { title: 'Quivr, defaults', set: 'wandering', count: 48, length: 1000, options: { language: 'quivr' } },
];

/** The numbers of trajectories that Z3 is given, until it needs more than its limit. */
export const Z3_SIZES = {
  near: [5, 20, 80, 320, 1280],
  quivr: [5, 25, 100, 400, 1600],
};

export const SHARDED = [NEAR_7];

/** Saving as often as is allowed. Breadth-first order makes the frontier large. */
export const SAVING = [
  { ...NEAR_7, every: 0 },
  {
    title: 'NEAR, mice, size 8, breadth-first for 10 s',
    set: ['mice'],
    options: { ...near(8), order: 'breadth-first', timeLimit: 10 },
    every: 0,
  },
];
