import { InputError, plural } from '../../base/errors.js';
import { isInFrames, partsInWords, windowsInWords } from '../../terms/term.js';
import type { BuiltIn, Language } from '../language.js';
import type { Program } from '../space.js';
import { marginsOf, predictionsOf, probabilitiesOf, type Card } from './card.js';
import { cardExporter } from './code.js';
import { explainCard } from './explain.js';
import {
  checkScorecardLimits,
  limitsOfAuto,
  SCORECARD_DEFAULTS,
  SCORECARD_OPTIONS,
  type ScorecardLimits,
} from './options.js';
import { labelsTrajectories, parseCard, printCard } from './syntax.js';

function programOf(card: Card): Program {
  const { odds } = card;
  return {
    features: card.lines.map(({ term }) => term),
    classes: card.classes,
    print: () => printCard(card),
    predict: (data) => predictionsOf(card, data),
    margins: (data) => marginsOf(card, data),
    probabilities: odds && ((data) => probabilitiesOf(card, odds, data)),
  };
}

function describe(limits: ScorecardLimits): string {
  const terms = limits.parts === undefined ? windowsInWords(limits) : partsInWords(limits);
  return `of at most ${plural(limits.maxLines, 'line')}${terms === undefined ? '' : ` on ${terms}`}`;
}

function countsFrames(text: string): boolean {
  const { lines, smoothing } = parseCard(text);
  return [smoothing, ...lines.map(({ term }) => term)].some((summary) => isInFrames(summary?.extent));
}

export const scorecard: BuiltIn<typeof SCORECARD_OPTIONS, ScorecardLimits> = {
  name: 'scorecard',
  title: 'scorecard',
  unit: 'frame',
  options: SCORECARD_OPTIONS,
  defaults: SCORECARD_DEFAULTS,
  check: checkScorecardLimits,
  needs() {
    throw new InputError('A scorecard takes no --sketch. To use a card of your own, give it to apply as --program.');
  },
  reading: () =>
    'A line gives nothing up to its first value, all its points from the second on, and a proportion between.',
  describe,
  parse: (text) => programOf(parseCard(text)),
  countsFrames,
  formFor: ({ parts }, program = '') => (parts !== undefined || labelsTrajectories(program) ? overParts : scorecard),
  learner: async () => (await import('./learn/index.js')).cardLearner,
  limitsOfAuto,
  bounds: [],
  explain: explainCard,
  exporter: cardExporter,
};

const overParts: Language = { ...scorecard, unit: 'trajectory' };
