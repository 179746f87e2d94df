const always = { language: 'quivr', predicates: 'always' };
const near = (maxSize) => ({ language: 'near', maxSize });

/** `known` names an entry of the known answers. The plain engine is run for `ratio` times the fast engine's time. */
export const TASKS = [
  {
    title: 'Quivr, 100 clips, 2 constants',
    set: ['clips100'],
    options: always,
    known: 'clips100',
    ratio: 300,
    quick: true,
  },
  {
    title: 'Quivr, 100 clips, 3 constants',
    set: ['clips100'],
    options: { ...always, maxConstants: 3 },
    known: 'clips100-3-constants',
    ratio: 300,
  },
  { title: 'Quivr, 3000 clips', set: ['clips3000'], options: always, known: 'clips3000', ratio: 1000 },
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
  { title: 'NEAR, mice, size 5', set: ['mice'], options: near(5), known: 'mice-near-5', ratio: 30, quick: true },
  { title: 'NEAR, mice, size 6', set: ['mice'], options: near(6), known: 'mice-near-6', ratio: 100 },
  { title: 'NEAR, mice, size 7', set: ['mice'], options: near(7), atLeast: 0.84, long: true },
  { title: 'NEAR, 1.24 million frames, size 4', set: ['noisyMice', 12404, 100], options: near(4), long: true },
];

const rules = (more) => ({ set: ['mice'], options: { language: 'rules', ...more }, noTwin: true });

/** Rules of one clause are timed in `studies.js`. */
export const RULES = [{ title: 'Rules, mice, 2 clauses of 2', ...rules({ maxClauses: 2 }), long: true }];

/** Each is tried on one task of Quivr and one of NEAR. */
export const OBJECTIVES = [
  'f1',
  'accuracy',
  'fbeta:2',
  'balanced-accuracy',
  'mcc',
  'cost:1,5',
  'recall-at-precision:0.9',
];
export const OBJECTIVE_TASKS = [TASKS[0], TASKS[6]];

/** Each has a base, ten times its trajectories, and ten times their length. */
export const GROWTH = [
  { title: 'NEAR, size 5', set: 'noisyMice', count: 124, length: 100, options: near(5) },
  { title: 'Quivr, defaults', set: 'wandering', count: 48, length: 1000, options: { language: 'quivr' } },
];

/** The numbers of trajectories that Z3 is given, until it needs more than its limit. */
export const Z3_SIZES = {
  near: [3, 5, 10, 20, 40, 80, 160, 320, 640, 1280],
  quivr: [5, 10, 25, 50, 100, 200, 400, 800, 1600, 3000],
};

export const SHARDED = [TASKS[7]];

/** Saving as often as is allowed. Breadth-first order makes the frontier large. */
export const SAVING = [
  { ...TASKS[7], every: 0 },
  {
    title: 'Rules, mice, 4 conditions, breadth-first for 30 s',
    ...rules({ maxConditions: 4, order: 'breadth-first', timeLimit: 30 }),
    every: 0,
  },
];
