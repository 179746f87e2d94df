import { InputError } from '../../extend.js';

export interface RulesOptions {
  maxClauses: number;
  maxConditions: number;
  windows: number[];
  causal: boolean;
}

const MOST = 30;

function count(flag: string, value: unknown): number {
  if (Number.isInteger(value) && (value as number) >= 1 && (value as number) <= MOST) return value as number;
  throw new InputError(`${flag} takes a whole number from 1 to ${MOST}, not ${JSON.stringify(value)}.`);
}

function windowsOf(value: unknown): number[] {
  if (value === 'none') return [];
  const windows = (Array.isArray(value) ? value : String(value).split(',')).map(Number);
  if (windows.every((w) => w < 2 ** 31 && w % 2 === 1)) return [...new Set(windows)].sort((a, b) => a - b);
  throw new InputError(
    `--windows takes odd numbers of frames, such as 5,15,31, or none, not ${JSON.stringify(value)}.`,
  );
}

export function checkOptions(options: Record<keyof RulesOptions, unknown>): RulesOptions {
  const { causal } = options;
  if (typeof causal !== 'boolean') throw new InputError(`--causal is true or false, not ${JSON.stringify(causal)}.`);
  return {
    maxClauses: count('--max-clauses', options.maxClauses),
    maxConditions: count('--max-conditions', options.maxConditions),
    windows: windowsOf(options.windows),
    causal,
  };
}
