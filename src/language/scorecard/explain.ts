import { valuesOf, type Trajectories } from '../../data/dataset.js';
import { distinctSignals, inWords, nameOf, onEveryFrame, type Explanation } from '../explanation.js';
import { totalsOf, type Card, type Line } from './card.js';
import { headingOf, parseCard, signed } from './syntax.js';

function pointsInWords({ points }: Line, { classes }: Card): string {
  if (!classes) return `${signed(points[0])} ${Math.abs(points[0]) === 1 ? 'point' : 'points'}`;
  return classes.flatMap((name, k) => (points[k] === 0 ? [] : `${signed(points[k])} for ${name}`)).join(', ');
}

function lineInWords(line: Line, card: Card): string {
  const { term, from, to } = line;
  const unit = line.unit === undefined ? '' : ` ${line.unit}`;
  const change = from === to ? `is at least ${to}` : `rises from ${from} to ${to}`;
  return `${pointsInWords(line, card)} ${from === to ? 'where' : 'as'} ${inWords(term)} ${change}${unit}`;
}

export function explainCard(program: string, data: Trajectories): Explanation {
  const card = parseCard(program);
  const ofLines = card.lines.map(({ term, from, to }) => ({
    title: nameOf(term),
    values: valuesOf(data, term),
    thresholds: [from, to],
  }));
  const total = card.classes ? [] : [{ title: 'the total', values: totalsOf(card, data)[0], thresholds: [card.cut] }];
  const signals = [...total, ...ofLines];
  return {
    lead: `A${headingOf(card).slice(1)}. The total is made of:`,
    items: card.lines.map((line) => lineInWords(line, card)),
    signals: distinctSignals(card.unit === 'frame' ? signals : signals.map((signal) => onEveryFrame(signal, data))),
    compared: [],
  };
}
