import { valuesOf, type Trajectories } from '../../data/dataset.js';
import {
  distinctSignals,
  inWords,
  nameOf,
  onEveryFrame,
  unitText,
  type Explanation,
  type Signal,
} from '../explanation.js';
import { totalsOf, type Card, type Line } from './card.js';
import { headingOf, parseCard, signed } from './syntax.js';

function pointsInWords({ points }: Line, { classes }: Card): string {
  if (!classes) return `${signed(points[0])} ${Math.abs(points[0]) === 1 ? 'point' : 'points'}`;
  return classes.flatMap((name, k) => (points[k] === 0 ? [] : `${signed(points[k])} for ${name}`)).join(', ');
}

/** `subject` is how the line's term is called. */
function lineInWords(line: Line, card: Card, subject: string): string {
  const { from, to } = line;
  const change = from === to ? `is at least ${to}` : `rises from ${from} to ${to}`;
  return `${pointsInWords(line, card)} ${from === to ? 'where' : 'as'} ${subject} ${change}${unitText(line.unit)}`;
}

function signalOfTotal(card: Card & { cut: number }, data: Trajectories): Signal {
  const { cut } = card;
  const uses = [{ kind: 'condition', from: cut, to: Infinity, words: `true from ${cut} points` } as const];
  return { title: 'the total', values: totalsOf(card, data)[0], thresholds: [cut], uses };
}

export function explainCard(program: string, data: Trajectories): Explanation {
  const card = parseCard(program);
  const ofLines = card.lines.map((line): Signal => {
    const { term, from, to } = line;
    return {
      title: nameOf(term),
      column: term.column,
      values: valuesOf(data, term),
      thresholds: [from, to],
      uses: [{ kind: 'line', from, to, words: lineInWords(line, card, 'it') }],
    };
  });
  const total = card.classes ? [] : [signalOfTotal(card, data)];
  const signals = [...total, ...ofLines];
  return {
    lead: `A${headingOf(card).slice(1)}. The total is made of:`,
    items: card.lines.map((line) => lineInWords(line, card, inWords(line.term))),
    signals: distinctSignals(card.unit === 'frame' ? signals : signals.map((signal) => onEveryFrame(signal, data))),
    compared: [],
  };
}
