import { CAUSAL, CENTRED } from '../../terms/windows.js';
import type { Call, Expression, KernelSpace } from '../defined/definition.js';
import type { RulesOptions } from './options.js';

export type Space = KernelSpace<RulesOptions>;

/** A feature, or with `statistic` a window over it. */
export interface Term {
  readonly feature: Space['data']['features'][number];
  readonly statistic?: string;
  readonly width?: number;
}

/** A number for each term, the same in every thread. */
export function termNumbers({ data }: Space): (term: Term) => number {
  const features = new Map(data.features.map((feature, i) => [feature, i]));
  const statistics = [undefined, ...CENTRED, ...CAUSAL];
  return ({ feature, statistic, width = 0 }) =>
    (width * statistics.length + statistics.indexOf(statistic)) * features.size + features.get(feature)!;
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

function termOf(node: Expression): Term | undefined {
  const [first = node, second] = argsOf(node);
  if (first.kind !== 'feature' || (second && second.kind !== 'number')) return undefined;
  const statistic = second && (node as Call).production.name;
  return { feature: first.feature as Term['feature'], statistic, width: second?.value };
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
