// The formulas of --derive. They are parsed into a tree of arithmetic, and never run as code.
import jsep from 'jsep';
import { InputError, plural, quote, suggest } from '../base/errors.js';

/** What a formula is computed from. Each array has a value for each frame, which is NaN where it is missing. */
export interface Inputs {
  readonly frames: number;
  /** A feature, or a coordinate such as `nose.x`. */
  valuesOf(name: string): Float64Array;
  /** For each frame, a change from the frame before. A stretch's first frame has that of its second. */
  steps(change: (frame: number, before: number) => number): Float64Array;
  /** The time from the frame before. */
  elapsed(): Float64Array;
}

type Computation = (inputs: Inputs) => Float64Array;

export interface Formula {
  readonly name: string;
  readonly compute: Computation;
}

interface Operation {
  readonly fewest: number;
  readonly most: number;
  apply(operands: readonly Float64Array[], inputs: Inputs): Float64Array;
}

function byFrame(fewest: number, most: number, compute: (...operands: number[]) => number): Operation {
  return { fewest, most, apply: (operands) => operands[0].map((_, t) => compute(...operands.map((x) => x[t]))) };
}

const EARTH_RADIUS = 6_371_008.8;
const RADIANS = Math.PI / 180;

/** The way along the surface of the earth, by the haversine formula. */
function metres([latitude, longitude]: readonly Float64Array[], inputs: Inputs): Float64Array {
  return inputs.steps((t, before) => {
    const haversine = (degrees: Float64Array): number => Math.sin((RADIANS * (degrees[t] - degrees[before])) / 2) ** 2;
    const narrowing = Math.cos(RADIANS * latitude[t]) * Math.cos(RADIANS * latitude[before]);
    return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(Math.min(1, haversine(latitude) + narrowing * haversine(longitude))));
  });
}

function rate([values]: readonly Float64Array[], inputs: Inputs): Float64Array {
  const elapsed = inputs.elapsed();
  return inputs.steps((t, before) => (values[t] - values[before]) / elapsed[t]);
}

const FUNCTIONS = new Map<string, Operation>([
  ['abs', byFrame(1, 1, Math.abs)],
  ['sqrt', byFrame(1, 1, Math.sqrt)],
  ['hypot', byFrame(1, Infinity, Math.hypot)],
  ['min', byFrame(2, Infinity, Math.min)],
  ['max', byFrame(2, Infinity, Math.max)],
  ['rate', { fewest: 1, most: 1, apply: rate }],
  ['metres', { fewest: 2, most: 2, apply: metres }],
  ['elapsed', { fewest: 0, most: 0, apply: (_, inputs) => inputs.elapsed() }],
]);

const OPERATORS = new Map<string, Operation>([
  ['+', byFrame(2, 2, (a, b) => a + b)],
  ['-', byFrame(2, 2, (a, b) => a - b)],
  ['*', byFrame(2, 2, (a, b) => a * b)],
  ['/', byFrame(2, 2, (a, b) => a / b)],
  ['**', byFrame(2, 2, (a, b) => a ** b)],
]);

const NEGATION = byFrame(1, 1, (x) => -x);

/** The name that a part of a formula spells, as `speed`, `"wind speed"` or `adult.nose.x`, if it is one. */
function nameIn(expression: jsep.Expression): string | undefined {
  const node = expression as jsep.CoreExpression;
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (node.type !== 'MemberExpression' || node.computed) return undefined;
  const owner = nameIn(node.object);
  return owner && `${owner}.${nameIn(node.property)}`;
}

function applying(operation: Operation, operands: readonly jsep.Expression[]): Computation {
  const computations = operands.map(compile);
  return (inputs) =>
    operation.apply(
      computations.map((compute) => compute(inputs)),
      inputs,
    );
}

function compileCall({ callee, arguments: operands }: jsep.CallExpression): Computation {
  const name = nameIn(callee) ?? '';
  const operation = FUNCTIONS.get(name);
  if (!operation) throw new InputError(`There is no function ${quote(name)}. ${suggest(name, [...FUNCTIONS.keys()])}`);
  const { fewest, most } = operation;
  if (operands.length < fewest || operands.length > most)
    throw new InputError(`${name} takes ${most > fewest ? 'at least ' : ''}${plural(fewest, 'value')}.`);
  return applying(operation, operands);
}

function compileOperator({ operator, left, right }: jsep.BinaryExpression): Computation {
  const operation = OPERATORS.get(operator);
  if (!operation) throw new InputError(`There is no operator ${operator}. There are + - * / and, for powers, **.`);
  // The parser would take -x ** 2 for the square of -x, which is not what most people mean.
  if (operator === '**' && left.type === 'UnaryExpression')
    throw new InputError('A sign before a power can be read in two ways. Write -(x ** 2), or (0 - x) ** 2.');
  return applying(operation, [left, right]);
}

function compile(expression: jsep.Expression): Computation {
  const name = nameIn(expression);
  if (name !== undefined) return (inputs) => inputs.valuesOf(name);
  const node = expression as jsep.CoreExpression;
  if (node.type === 'Literal' && typeof node.value === 'number')
    return ({ frames }) => new Float64Array(frames).fill(node.value as number);
  if (node.type === 'CallExpression') return compileCall(node);
  if (node.type === 'BinaryExpression') return compileOperator(node);
  if (node.type === 'UnaryExpression' && node.operator === '-') return applying(NEGATION, [node.argument]);
  if (node.type === 'UnaryExpression' && node.operator === '+') return compile(node.argument);
  throw new InputError(
    `It must be one expression of numbers, features, points, + - * / ** and ${[...FUNCTIONS.keys()].join(', ')}. ` +
      'A name with spaces or signs stands in double quotes.',
  );
}

export function parseFormula(text: string): Formula {
  const [, name, expression] = /^\s*([\p{L}_][\p{L}\p{N}_]*)\s*=(.*)$/su.exec(text) ?? [];
  if (name === undefined)
    throw new InputError(`--derive takes NAME = EXPRESSION, with a name of letters, digits and _, not ${quote(text)}.`);
  try {
    return { name, compute: compile(jsep(expression)) };
  } catch (error) {
    throw new InputError(`--derive ${quote(text)}: ${(error as Error).message.replace(/\.?$/, '.')}`);
  }
}
