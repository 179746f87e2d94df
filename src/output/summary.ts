import type { Unit } from '../data/dataset.js';
import { plural } from '../errors.js';
import { languageNamed } from '../language/index.js';
import { objectiveNamed } from '../objective/objective.js';
import { ratesOf, type Counts } from '../objective/tally.js';
import type { Result } from './result.js';

/** Shows the control characters in a user's names, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export const scoreText = (score: number): string => score.toFixed(4);
/** Rounded up, so that what is shown is a bound too. */
export const boundText = (bound: number, score: number): string =>
  scoreText(bound === score ? bound : Math.ceil(1e4 * bound) / 1e4);

export function examplesText(count: number, unit: Unit): string {
  return plural(count, unit, unit === 'frame' ? 'frames' : 'trajectories');
}

export function scoreLines(objective: string, score: number, counts: Counts, unit: Unit): string[] {
  const { precision, recall } = ratesOf(counts);
  const { tp, fp, fn, tn } = counts;
  const { title } = objectiveNamed(objective);
  return [
    `${title[0].toUpperCase()}${title.slice(1)} ${scoreText(score)} on ${examplesText(tp + fp + fn + tn, unit)}; precision ${scoreText(precision)}, recall ${scoreText(recall)}`,
    `${plural(tp, 'true positive')}, ${plural(fp, 'false positive')}, ${plural(fn, 'false negative')}, ${plural(tn, 'true negative')}`,
  ];
}

const ENDINGS = {
  'within-epsilon': 'Within epsilon of the best',
  'resolution-limit': 'Some ties in the data could not be settled',
  'time-limit': 'Stopped at the time limit',
  interrupted: 'Interrupted',
};

function claim({ language: name, space, columns, objective, score, upperBound, status }: Result): string {
  const language = languageNamed(name);
  const { title } = objectiveNamed(objective);
  const none = `no ${language.title} program ${language.describe(space)} over ${plural(columns.features?.length ?? 0, 'feature')}`;
  if (status === 'optimal')
    return `Proved optimal: ${none} has a higher ${title} on this data, and no smaller one does as well.`;
  if (upperBound === 1 && score < 1) return `${ENDINGS[status]}. A perfect program has not been ruled out yet.`;
  return `${ENDINGS[status]}. Proved so far: ${none} has an ${title} above ${boundText(upperBound, score)} on this data.`;
}

function finishedSizes({ bySize, status }: Result): string[] {
  if (status === 'optimal') return [];
  const finished = bySize.filter(({ score, upperBound }) => score === upperBound);
  const next = bySize.find(({ searched }) => searched !== undefined);
  return [
    ...(finished.length > 0
      ? [
          `The proved optimum up to each size: ${finished.map(({ size, score }) => `${size}: ${scoreText(score)}`).join(', ')}.`,
        ]
      : []),
    ...(next
      ? [`About ${Math.round(100 * next.searched!)}% of the program shapes of size ${next.size} have been searched.`]
      : []),
  ];
}

/** The result, for a person to read. */
export function summaryOf(result: Result): string {
  const language = languageNamed(result.language);
  const { nodes, seconds, threads } = result.stats;
  return [
    `Best program (size ${result.size}):`,
    '',
    `    ${printable(result.program)}`,
    '',
    language.reading(result.space),
    ...scoreLines(result.objective, result.score, result.counts, language.unit),
    '',
    claim(result),
    ...finishedSizes(result),
    `Searched ${plural(nodes, 'node')} in ${seconds.toFixed(2)} s on ${plural(threads, 'thread')}.`,
    '',
  ].join('\n');
}
