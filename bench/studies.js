// Rules on whole studies, beside the first release. It writes docs/whole-studies.md.
import assert from 'node:assert';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildRelease, RELEASES } from '../scripts/release.js';
import { fitByCommand } from './command.js';
import { path } from './data.js';
import { figure, proved, seconds, section, table, timeOrGap, times } from './markdown.js';

const [RELEASE] = RELEASES;
/** The release is cut off after this many seconds, or after the current code's time if that is longer. */
const LEAST_FOR_RELEASE = 120;
const LEAST_SECONDS_TO_WATCH = 10;

const MICE = {
  name: 'mice',
  files: [path('mice-pose/features.csv')],
  options: { id: 'clip', time: 'frame', label: 'interact', windows: '5,15,31' },
};
const RATS = {
  name: 'rats',
  files: [],
  options: { study: path('rats/study.csv'), label: 'aggression', nose: 'top', windows: '15,61,181' },
};
const TASKS = [
  [MICE, 3],
  [MICE, 4],
  [RATS, 2],
  [RATS, 3],
];

function logged(files, options, project) {
  const folder = mkdtempSync(join(tmpdir(), 'optsynth-'));
  try {
    const log = join(folder, 'log.jsonl');
    const { result, megabytes } = fitByCommand(files, { ...options, log }, project);
    const lines = readFileSync(log, 'utf8').trim().split('\n');
    const { status, score, upperBound, stats } = result;
    return {
      status,
      score,
      upperBound,
      seconds: stats.seconds,
      megabytes,
      trace: lines.map((line) => JSON.parse(line)),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function runStudies() {
  const project = buildRelease(RELEASE);
  return TASKS.map(([{ name, files, options }, maxConditions]) => {
    const title = `${name}, ${maxConditions} conditions`;
    console.error(title);
    const search = { ...options, language: 'rules', maxConditions };
    const current = logged(files, search);
    const rough = logged(files, { ...search, epsilon: 0.1 });
    const release = logged(files, { ...search, timeLimit: Math.max(LEAST_FOR_RELEASE, current.seconds) }, project);
    for (const { score, upperBound } of [current, rough, release].flatMap(({ trace }) => trace))
      assert(score <= current.score && current.score <= upperBound, `${title}: the runs contradict each other`);
    return { title, current, rough, release };
  });
}

function proofRow({ title, current, release }) {
  const speedUp = `${proved(release) ? '' : 'at least '}${times(release.seconds / current.seconds)}`;
  const memory = `${Math.round(current.megabytes)} MB`;
  return [
    title,
    current.score.toFixed(4),
    timeOrGap(current),
    memory,
    timeOrGap(release),
    release.score.toFixed(4),
    speedUp,
  ];
}

function watchingRow({ title, current, rough }) {
  const { trace, score: optimum, seconds: whole } = current;
  const near = trace.find(({ score }) => score >= 0.99 * optimum);
  const halfway = trace.find(({ upperBound }) => upperBound <= (1 + optimum) / 2);
  const middle = trace.filter((moment) => moment.seconds >= whole / 4 && moment.seconds <= (3 * whole) / 4);
  const told = middle.filter(({ secondsLeft }) => secondsLeft !== null);
  const ratios = told.map((moment) => moment.secondsLeft / (whole - moment.seconds));
  const range = told.length > 0 ? `${figure(Math.min(...ratios))} to ${figure(Math.max(...ratios))}` : 'not told';
  return [title, seconds(near), seconds(halfway), range, seconds(rough)];
}

export function writeStudies({ studies, machine }) {
  const method = readFileSync(new URL('studies.md', import.meta.url), 'utf8').trim();
  const long = studies.filter(({ current }) => current.seconds >= LEAST_SECONDS_TO_WATCH);
  const parts = [
    '# Rules on whole studies',
    table(['task', 'F1', 'time to proof', 'peak memory', 'the release', 'its F1', 'speed-up'], studies.map(proofRow)),
    method.replace('MACHINE', machine).replace('RELEASE', RELEASE).replace('LEAST', LEAST_FOR_RELEASE),
    section(
      'Before the proof',
      'The estimate of the time left is taken from a quarter of the run to three quarters.',
      table(
        [
          'task',
          'within 1% of the optimum',
          'bound halfway from 1',
          'estimated over true time left',
          'with `--epsilon 0.1`',
        ],
        long.map(watchingRow),
      ),
    ),
  ];
  writeFileSync(new URL('../docs/whole-studies.md', import.meta.url), `${parts.join('\n\n')}\n`);
}
