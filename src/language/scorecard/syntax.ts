// A scorecard as text. It is printed as a table, and read with any spacing, so that it can also be written on one line.
import { quote } from '../../base/errors.js';
import { defined } from '../../base/objects.js';
import { LARGEST_VALUE, NO_CLASS, type FeatureName, type Unit } from '../../data/dataset.js';
import { partName, WHOLE } from '../../terms/parts.js';
import { STATISTICS } from '../../terms/statistics.js';
import { CAUSAL } from '../../terms/windows.js';
import { printFeature, Tokens } from '../tokens.js';
import type { Card, Line, Odds } from './card.js';

/** The words that can stand where a line can begin. */
const KEYWORDS: ReadonlySet<string> = new Set(['nothing', 'the']);
const UNIT = /\[[^\]]*\]/y;

export const labelsTrajectories = (text: string): boolean => /^\s*a\s+trajectory\b/.test(text);

export const signed = (points: number): string => (points > 0 ? `+${points}` : String(points));

function smoothingText({ smoothing }: Card): string {
  if (!smoothing) return '';
  const { statistic, extent } = smoothing;
  const width = typeof extent === 'number' ? `${extent} frames` : extent;
  return `, averaged over ${CAUSAL.includes(statistic) ? 'the last ' : ''}${width}`;
}

export function headingOf(card: Card): string {
  const averaged = smoothingText(card);
  if (card.classes) return `a ${card.unit} gets the class with the highest total${averaged}`;
  return `a ${card.unit} is true when its total${averaged}${averaged && ','} is at least ${card.cut}`;
}

function rowOf({ term, unit, from, to, points }: Line): string[] {
  const name = printFeature(term, KEYWORDS);
  return [unit === undefined ? name : `${name} [${unit}]`, String(from), String(to), ...points.map(signed)];
}

export function printCard(card: Card): string {
  const rows = [
    ['', 'nothing at', 'all at', ...(card.classes?.map((name) => JSON.stringify(name)) ?? ['points'])],
    ...(card.classes ? [['start', '', '', ...card.starts.map(signed)]] : []),
    ...card.lines.map(rowOf),
  ];
  const widths = rows[0].map((_, c) => Math.max(...rows.map((row) => row[c].length)));
  const padded = (cell: string, c: number): string => (c === 0 ? cell.padEnd(widths[c]) : cell.padStart(widths[c]));
  const { odds } = card;
  return [
    headingOf(card),
    ...rows.map((row) => row.map(padded).join('  ')),
    ...(odds ? [`the odds are even at ${odds.even.join(', ')} and double with every ${odds.doubling} points`] : []),
  ].join('\n');
}

class CardReader {
  private readonly tokens: Tokens;
  private readonly unit: Unit;

  constructor(text: string) {
    this.tokens = new Tokens(text, KEYWORDS);
    this.unit = labelsTrajectories(text) ? 'trajectory' : 'frame';
  }

  /** Consumes a phrase, which must follow whole if its first word comes next. */
  private accept(phrase: string): boolean {
    const [first, ...rest] = phrase.split(' ');
    if (!this.tokens.accept(first)) return false;
    for (const word of rest) this.tokens.expect(word);
    return true;
  }

  private expect(phrase: string): void {
    if (!this.accept(phrase)) this.tokens.fail(quote(phrase));
  }

  private number(): number {
    const { tokens } = this;
    const start = tokens.at;
    const x = (tokens.accept('+') ? tokens.number() : tokens.signedNumber()) ?? tokens.fail('a number');
    return Math.abs(x) <= LARGEST_VALUE ? x : tokens.refuse('this number is too large', start);
  }

  private numbers(count: number): number[] {
    return Array.from({ length: count }, (_, i) => {
      if (i > 0) this.tokens.accept(',');
      return this.number();
    });
  }

  private smoothing(): Card['smoothing'] {
    const { tokens } = this;
    if (this.unit === 'trajectory' || !this.accept(', averaged over')) return undefined;
    const statistic = this.accept('the last') ? 'pastmean' : 'mean';
    const extent = tokens.width();
    if (typeof extent === 'number') tokens.accept('frames');
    tokens.accept(',');
    return { statistic, extent };
  }

  private termOverPart(): FeatureName {
    const { tokens } = this;
    const statistic = STATISTICS.find((name) => tokens.accept(name));
    if (statistic === undefined) return tokens.fail('a statistic of the trajectory, such as mean(speed)');
    return tokens.parenthesised(() => {
      const feature = tokens.feature();
      if (!tokens.accept(',')) return { ...feature, statistic, extent: WHOLE };
      const start = tokens.at;
      const from = tokens.until('%', () => this.number());
      tokens.expect('to');
      const to = tokens.until('%', () => this.number());
      if (from < 0 || from >= to || to > 100)
        tokens.refuse('a part must end after it begins, within 0% to 100%', start);
      return { ...feature, statistic, extent: partName(from, to) };
    });
  }

  private line(columns: number): Line {
    const { tokens } = this;
    const term = this.unit === 'frame' ? tokens.term('a term') : this.termOverPart();
    const unit = tokens.match(UNIT)?.slice(1, -1);
    const start = tokens.at;
    const [from, to, ...points] = this.numbers(2 + columns);
    if (from > to)
      tokens.refuse('put the lower value first; for a term that counts against, give negative points', start);
    if (!points.every(Number.isSafeInteger)) tokens.refuse('points are whole numbers', start);
    return { term, ...defined({ unit }), from, to, points };
  }

  private linesAndOdds(columns: number): Pick<Card, 'lines' | 'odds'> {
    const { tokens } = this;
    const lines: Line[] = [];
    while (!tokens.atEnd()) {
      if (this.accept('the odds are even at')) return { lines, odds: this.odds(columns) };
      lines.push(this.line(columns));
      tokens.accept(';');
    }
    return { lines };
  }

  private odds(columns: number): Odds {
    const { tokens } = this;
    const even = this.numbers(columns);
    this.expect('and double with every');
    const start = tokens.at;
    const doubling = this.number();
    if (doubling <= 0) tokens.refuse('this must be above 0', start);
    this.expect('points');
    tokens.end();
    return { even, doubling };
  }

  private classes(): string[] {
    const { tokens } = this;
    this.accept('nothing at all at');
    const start = tokens.at;
    const classes = [tokens.string(), tokens.string()];
    while (!tokens.accept('start')) classes.push(tokens.string());
    if (new Set(classes).size < classes.length) tokens.refuse('a class is named twice', start);
    if (classes.length >= NO_CLASS) tokens.refuse(`a card has fewer than ${NO_CLASS} classes`, start);
    return classes;
  }

  card(): Card {
    const { unit } = this;
    this.expect(`a ${unit}`);
    if (this.accept('gets the class with the highest total')) {
      const smoothing = this.smoothing();
      const classes = this.classes();
      const starts = this.numbers(classes.length);
      return { unit, ...defined({ smoothing }), classes, starts, ...this.linesAndOdds(classes.length) };
    }
    this.expect('is true when its total');
    const smoothing = this.smoothing();
    this.expect('is at least');
    const cut = this.number();
    this.tokens.match(/[:;]/y);
    this.accept('nothing at all at points');
    return { unit, ...defined({ smoothing }), cut, ...this.linesAndOdds(1) };
  }
}

export const parseCard = (text: string): Card => new CardReader(text).card();
