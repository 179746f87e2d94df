import { InputError, quote, suggest } from '../base/errors.js';
import type { Objective } from './objective.js';

interface Family {
  /** How it is written, with a capital for each number. */
  readonly usage: string;
  /** What the numbers must be, and the test for that. */
  readonly needs?: [string, (...numbers: number[]) => boolean];
  make(...numbers: number[]): Omit<Objective, 'name'>;
}

const moderate = (x: number): boolean => x >= 1e-100 && x <= 1e100;

// A bound is sound only if the computed score is monotone, rounding included. So each is one division of integers, or a
// chain of operations that are each monotone. MCC is neither, but its least step is far larger than its rounding.
const FAMILIES: readonly Family[] = [
  { usage: 'f1', make: () => ({ title: 'F1', on: (p) => (tp, fp) => (tp === 0 ? 0 : (2 * tp) / (tp + fp + p)) }) },
  { usage: 'accuracy', make: () => ({ title: 'accuracy', on: (p, n) => (tp, fp) => (tp + n - fp) / (p + n) }) },
  {
    usage: 'fbeta:B',
    needs: ['B is above 0, as in fbeta:2', moderate],
    make: (beta) => ({
      title: `F${beta}`,
      on: (p) => (tp, fp) => (tp === 0 ? 0 : 1 / (1 + (fp + beta ** 2 * (p - tp)) / ((1 + beta ** 2) * tp))),
    }),
  },
  {
    usage: 'balanced-accuracy',
    make: () => ({
      title: 'balanced accuracy',
      // Data that is only scored may lack a class.
      on: (p, n) => (tp, fp) => (p * n === 0 ? (tp + n - fp) / (p + n) : (tp * n + (n - fp) * p) / (2 * p * n)),
    }),
  },
  {
    usage: 'mcc',
    make: () => ({
      title: 'MCC',
      on: (p, n) => (tp, fp) => {
        const covariance = tp * n - fp * p;
        if (covariance === 0) return 0;
        const variances = (tp + fp) * (p + n - tp - fp) * (p * n);
        return Math.sign(covariance) * Math.sqrt((covariance * covariance) / variances);
      },
    }),
  },
  {
    usage: 'cost:FP,FN',
    needs: [
      'FP and FN are the costs of a false positive and a false negative, not negative and not both 0, as in cost:1,5',
      (a, b) => a >= 0 && b >= 0 && moderate(a + b),
    ],
    make: (a, b) => ({
      title: `cost score (${a} for a false positive, ${b} for a false negative)`,
      on: (p, n) => (tp, fp) => 1 - (a * fp + b * (p - tp)) / (a * n + b * p || 1),
    }),
  },
  {
    usage: 'recall-at-precision:P',
    needs: ['P is from 0 to 1, as in recall-at-precision:0.9', (least) => least >= 0 && least <= 1],
    make: (least) => ({
      title: `recall at a precision of ${least}`,
      on: (p) => (tp, fp) => (tp > 0 && tp / (tp + fp) >= least ? tp / p : 0),
    }),
  },
];

export const OBJECTIVE_USAGES = FAMILIES.map(({ usage }) => usage);

function partsOf(text: string): [string, string[]] {
  const colon = text.indexOf(':');
  return colon < 0 ? [text, []] : [text.slice(0, colon), text.slice(colon + 1).split(',')];
}

const familyOf = (name: string): Family | undefined =>
  FAMILIES.find(({ usage }) => partsOf(usage)[0] === partsOf(name)[0]);

export const isBuiltInObjective = (name: string): boolean => familyOf(name) !== undefined;

export function objectiveNamed(name: string): Objective {
  const family = familyOf(name);
  if (!family) throw new InputError(`There is no objective ${quote(name)}. ${suggest(name, OBJECTIVE_USAGES)}`);
  const { usage, needs, make } = family;
  const numbers = partsOf(name)[1].map((text) => (text.trim() === '' ? NaN : Number(text)));
  if (numbers.length === partsOf(usage)[1].length && (needs?.[1](...numbers) ?? true)) {
    return { name, ...make(...numbers) };
  }
  throw new InputError(`The objective ${quote(name)} must be written ${usage}${needs ? `, where ${needs[0]}` : ''}.`);
}
