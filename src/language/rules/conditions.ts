import { partName, WHOLE } from '../../terms/parts.js';
import type { Summary } from '../../terms/term.js';
import type { Call, Expression, KernelSpace } from '../defined/definition.js';
import type { RulesOptions } from './options.js';

export type Space = KernelSpace<RulesOptions>;

/** A feature, or with `statistic` a window over it or a part of it. */
export interface Term extends Summary {
  readonly feature: Space['data']['features'][number];
}

export function nameOfTerm({
  feature: { column, value },
  statistic,
  extent,
}: Term): Summary & { column: string; value?: string } {
  return { column, value, statistic, extent };
}

/** The threshold that tests a flag. */
export const FLAG_BOUNDS = { lo: 0.5, hi: 0.5 };

export interface Condition {
  readonly term: Term;
  /** 1 for `>=` and −1 for `<=`. */
  readonly sign: number;
  readonly threshold: { readonly lo: number; readonly hi: number };
  readonly endsClause: boolean;
}

/** The condition on a flag has no constant. */
export const isFlag = ({ threshold }: Condition): boolean => threshold === FLAG_BOUNDS;

const argsOf = (node: Expression): readonly Expression[] => (node.kind === 'call' ? node.args : []);

/** The extent that the last argument of a term gives, or undefined if it holds a hole. */
function extentOf(term: Call, last: Expression | undefined): Summary['extent'] {
  if (last === undefined) return WHOLE;
  if (last.kind === 'number') return term.production.syntax.endsWith('s)') ? `${last.value}s` : last.value;
  if (last.kind !== 'call') return undefined;
  const [start, stop] = last.args;
  if (start?.kind === 'number' && stop.kind === 'number') return partName(start.value, stop.value);
  return last.production.name;
}

function termOf(node: Expression): Term | undefined {
  const [first = node, last] = argsOf(node);
  if (first.kind !== 'feature') return undefined;
  const feature = first.feature as Term['feature'];
  if (node.kind !== 'call' || node.production.name === undefined)
    return { feature, statistic: undefined, extent: undefined };
  const extent = extentOf(node, last);
  return extent === undefined ? undefined : { feature, statistic: node.production.name, extent };
}

/** The conditions of a rule, clause after clause, leaving out those that hold a structural hole. */
export function conditionsOf(rule: Expression): Condition[] {
  const conditions: Condition[] = [];
  for (const clause of argsOf(rule)) {
    argsOf(clause).forEach((node, i, all) => {
      const [tested, threshold = FLAG_BOUNDS] = argsOf(node);
      const term = tested && termOf(tested);
      if (!term) return;
      const sign = (node as Call).production.name === '>=' ? 1 : -1;
      conditions.push({ term, sign, threshold: threshold as Condition['threshold'], endsClause: i === all.length - 1 });
    });
  }
  return conditions;
}

/** The finite ends of every constant in a sketch. */
export function endsIn(node: Expression): number[] {
  return node.kind === 'constant' ? [node.lo, node.hi].filter(Number.isFinite) : argsOf(node).flatMap(endsIn);
}
