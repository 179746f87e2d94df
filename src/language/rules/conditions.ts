import type { Call, Expression, KernelSpace } from '../../extend.js';
import type { RulesOptions } from './options.js';

export type Space = KernelSpace<RulesOptions>;

/** A feature, or with `statistic` a window over it. */
export interface Term {
  readonly feature: Space['data']['features'][number];
  readonly statistic?: string;
  readonly width?: number;
}

export const keyOf = ({ feature, statistic, width }: Term): string =>
  `${statistic} ${width} ${feature.value?.length} ${feature.value} ${feature.column}`;

/** The threshold that tests a flag. */
export const FLAG_BOUNDS = { lo: 0.5, hi: 0.5, slot: -1 };

export interface Condition {
  readonly term: Term;
  /** 1 for `>=` and −1 for `<=`. */
  readonly sign: number;
  readonly threshold: { readonly lo: number; readonly hi: number; readonly slot: number };
  readonly endsClause: boolean;
}

const argsOf = (node: Expression): readonly Expression[] => (node.kind === 'call' ? node.args : []);

function termOf(node: Expression): Term | undefined {
  if (node.kind === 'feature') return { feature: node.feature as Term['feature'] };
  const [feature, width] = argsOf(node);
  const inner = feature && termOf(feature);
  if (!inner || !width) return inner;
  return width.kind === 'number'
    ? { ...inner, statistic: (node as Call).production.name, width: width.value }
    : undefined;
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
