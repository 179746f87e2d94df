// What --auto has tried and chosen, for a person to read.
import { plural } from '../../base/errors.js';
import { examplesText } from '../../data/dataset.js';
import { isLearnt } from '../../language/index.js';
import { kindOf } from '../../result/answers.js';
import type { AutoChoice } from '../../result/auto.js';
import type { Result } from '../../result/result.js';
import { scoreText, type Wording } from '../../result/wording.js';
import { MEAN_F1 } from './scores.js';

export const foldsInWords = (folds: number, splitBy: string | undefined): string =>
  `${folds} folds, split ${splitBy === 'block' ? 'into blocks of frames' : `by ${splitBy}`}`;

/** A header, and a row for each kind of program that --auto has tried. Each value of --parts has a column. */
export function triedRows({ tried }: AutoChoice): string[][] {
  const columns = [...new Set(tried.map(({ parts }) => parts))];
  const header = columns.map((parts) => (parts === undefined ? 'held out ' : `--parts ${parts} `));
  const rows = [...new Set(tried.map(({ programs }) => programs))].map((kind) => {
    const ofKind = tried.filter(({ programs }) => programs === kind);
    const cells = columns.map((parts) => {
      const row = ofKind.find((each) => each.parts === parts);
      return row ? `${row.score === null ? '-' : scoreText(row.score)}${row.chosen ? '*' : ' '}` : '';
    });
    return [...cells, `${ofKind[0].language}: ${kind}`];
  });
  return [[...header, 'programs'], ...rows];
}

const LACKS_TIME = 'A wider space of rules would be worth proving, but needs a higher --time-limit.';

/** How the kinds of program were compared. */
export function triedLines(
  { terms, examples, folds, splitBy, tried, lacksTime }: AutoChoice,
  { unit }: Wording,
): string[] {
  return [
    `Tried over ${plural(terms, 'term')}, on ${examplesText(examples, unit)} in ${foldsInWords(folds, splitBy)}.`,
    'The star marks what is kept. Rules were compared by quick searches. These scores made the choice, so they may flatter it.',
    ...(lacksTime ? [LACKS_TIME] : []),
    ...(tried.some(({ score }) => score === null) ? ['Those without a score would need a higher --time-limit.'] : []),
  ];
}

export function choiceLines({ auto, heldOut, language, alternative }: Result): string[] {
  if (!auto) return [];
  if (!heldOut!.nested) return ['The test data took no part in the choice of --auto.'];
  const again = isLearnt(language)
    ? 'was predicted by a card that was learnt without it'
    : 'chose its rule again without its own data, by quick searches';
  return [
    `Each fold ${again}. ${alternative ? 'Only the choice between the two answers has seen these scores.' : ''}`.trim(),
  ];
}

/** The other answer of --auto, and what it costs or gains. */
export function alternativeLines(
  result: Result,
  wording: Wording,
): { lead: string; program: string; rest: string[] } | undefined {
  const { alternative: other } = result;
  if (!other?.heldOut || !result.heldOut) return undefined;
  const title = result.classes ? MEAN_F1 : wording.objective;
  const [shorter, longer] = [result, other].sort(
    (a, b) => a.size - b.size || Number(isLearnt(a.language)) - Number(isLearnt(b.language)),
  );
  const [short, long] = [shorter, longer].map(({ heldOut }) => heldOut!.score);
  const cost = long > short ? scoreText(long - short) : 'nothing';
  return {
    lead: `The other answer, which --use ${kindOf(other)} takes, has ${title} ${scoreText(other.score)} in training:`,
    program: other.program,
    rest: [
      other.proved ?? '',
      ...(other.auto?.lacksTime ? [LACKS_TIME] : []),
      `Brevity costs ${cost} in held-out ${title}: the ${kindOf(shorter)} of size ${shorter.size} has ${scoreText(short)}, ` +
        `and the ${kindOf(longer)} of size ${longer.size} has ${scoreText(long)}.`,
    ],
  };
}
