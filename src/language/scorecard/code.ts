// Scorecards as source code. The arithmetic keeps the interpreter's order, so that it rounds alike.
import type { Exporter, Grades, Helpers, Script } from '../code/script.js';
import { summaryCode, TERM_HELPERS, termCode } from '../code/terms.js';
import type { Card } from './card.js';
import { parseCard } from './syntax.js';

const CARD_HELPERS: Helpers = {
  ramp: {
    python: `def ramp(x, nothing_at, all_at):
    """The share of its points that a line gives."""
    if x >= all_at:
        return 1.0
    return 0.0 if x <= nothing_at else (x - nothing_at) / (all_at - nothing_at)`,
    typescript: `/** The share of its points that a line gives. */
function ramp(x: number, nothingAt: number, allAt: number): number {
  if (x >= allAt) return 1;
  return x <= nothingAt ? 0 : (x - nothingAt) / (allAt - nothingAt);
}`,
  },
  winner: {
    python: `def winner(names, totals):
    """The first class with the highest total."""
    return names[totals.index(max(totals))]`,
    typescript: `/** The first class with the highest total. */
function winner(names: string[], totals: number[]): string {
  return names[totals.indexOf(Math.max(...totals))];
}`,
  },
};

/** The expression for the points of one column: at the frame `t`, or of the trajectory. */
function columnCode(script: Script, card: Card, column: number, hint: string): string {
  const { number, eachFrame } = script.dialect;
  const isByFrame = card.unit === 'frame';
  const products = card.lines
    .filter(({ points }) => points[column] !== 0)
    .map(({ term, from, to, points }) => {
      const value = `${termCode(script, term)}${isByFrame ? '[t]' : ''}`;
      return `${number(points[column])} * ${script.call('ramp', value, number(from), number(to))}`;
    });
  const sum = products.join(' + ') || number(0);
  if (!isByFrame) return script.variable(hint, sum);
  const points = script.variable(hint, eachFrame(sum));
  if (!card.smoothing) return `${points}[t]`;
  const { statistic, extent } = card.smoothing;
  return `${script.variable(`averaged ${hint}`, summaryCode(script, points, statistic, extent))}[t]`;
}

function totalsCode(script: Script, card: Card): string[] {
  if (!card.classes) return [columnCode(script, card, 0, 'points')];
  return card.classes.map(
    (name, k) => `${columnCode(script, card, k, `points for ${name}`)} + ${script.dialect.number(card.starts[k])}`,
  );
}

function answerCode(script: Script, card: Card): string {
  const { bit, text } = script.dialect;
  const totals = totalsCode(script, card);
  if (!card.classes) return bit(script.comparison(totals[0], 1, card.cut));
  return script.call('winner', `[${card.classes.map(text).join(', ')}]`, `[${totals.join(', ')}]`);
}

function grade(script: Script, program: string): Grades {
  const { number, eachFrame } = script.dialect;
  const card = parseCard(program);
  const { odds } = card;
  const totals = totalsCode(script, card);
  const forEach = (value: string): string => (card.unit === 'frame' ? eachFrame(value) : value);
  const margins = card.classes
    ? totals.slice(0, -1).map((total, k) => `${total} - max([${totals.slice(k + 1).join(', ')}])`)
    : [`${totals[0]} - ${number(card.cut)}`];
  const doublings = odds && totals.map((total, k) => `(${total} - ${number(odds.even[k])}) / ${number(odds.doubling)}`);
  return { margins: margins.map(forEach), doublings: doublings?.map(forEach) };
}

export const cardExporter: Exporter<unknown> = {
  helpers: { ...TERM_HELPERS, ...CARD_HELPERS },
  grade,
  write(script, program) {
    const card = parseCard(program);
    const answer = answerCode(script, card);
    return card.unit === 'frame' ? script.dialect.eachFrame(answer) : answer;
  },
};
