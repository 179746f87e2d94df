import { InputError, plural } from '../base/errors.js';
import { processorTimeOfAll } from '../base/processor.js';
import { summed } from '../language/bound.js';
import { LAST_PATH, precedes } from '../search/incumbents.js';
import { STATUSES } from '../search/status.js';
import { withProved } from './proved.js';
import type { Result, ShardInfo, SizeResult } from './result.js';
import { checkResult } from './schema.js';

type ShardResult = Result & { shard: ShardInfo };

const spaceOf = ({ space }: Result): string => JSON.stringify({ ...space, shard: undefined });

const DIFFERENCES: Record<string, (result: ShardResult) => unknown> = {
  data: ({ data }) => data.fingerprint,
  languages: ({ language }) => language,
  objectives: ({ objective }) => objective,
  'limits or sketches': spaceOf,
  sizes: ({ bySize }) => String(bySize.map(({ size }) => size)),
  'numbers of shards': ({ shard }) => shard.count,
  'ways of dealing out the work. Run all shards with one version of Optsynth': ({ shard }) => shard.dealing ?? 1,
  modules: ({ shard }) => shard.search,
};

function checked(results: readonly Result[], names: readonly string[]): ShardResult[] {
  if (results.length === 0) throw new InputError('Name the results of the shards.');
  return results.map((result, i) => {
    checkResult(result, names[i]);
    if (!result.shard) throw new InputError(`${names[i]} is not the result of a shard. It was made without --shard.`);
    const first = results[0] as ShardResult;
    const current = result as ShardResult;
    const difference = Object.keys(DIFFERENCES).find((key) => DIFFERENCES[key](first) !== DIFFERENCES[key](current));
    if (difference)
      throw new InputError(
        `${names[0]} and ${names[i]} are shards of different searches: they have different ${difference}.`,
      );
    const twin = results.findIndex(({ shard }) => shard?.index === current.shard.index);
    if (twin < i)
      throw new InputError(`${names[twin]} and ${names[i]} are both shard ${current.shard.index}. Give one of them.`);
    return current;
  });
}

/** The shard whose program of at most this size a single search would have printed. */
function winnerAt(shards: readonly ShardResult[], size: number): { from: ShardResult; entry: SizeResult } {
  const candidates = shards.map((from) => {
    const entry = from.bySize.find((entry) => entry.size === size)!;
    const { path, ...rest } = from.shard.winners.findLast((winner) => winner.size <= size)!;
    return { from, entry, ...rest, path: path ?? LAST_PATH };
  });
  return candidates.reduce((a, b) => {
    if (a.entry.score !== b.entry.score) return b.entry.score > a.entry.score ? b : a;
    // Two shards may hold the same sketch, if one heard of it from the other. Only its owner has fixed its constants.
    return precedes(b, a) || (!precedes(a, b) && b.own && !a.own) ? b : a;
  });
}

/** Joins the results of shards. `names` says what to call each in a message. */
export function mergeShards(results: readonly Result[], names: readonly string[]): Result {
  const shards = checked(results, names);
  const [{ shard: first, bySize: sizes }] = shards;
  const present = new Set(shards.map(({ shard }) => shard.index));
  const missing = Array.from({ length: first.count }, (_, i) => i + 1).filter((index) => !present.has(index));
  const open = shards.filter(({ status }) => status !== 'optimal').map(({ shard }) => shard.index);
  // Nothing is known of a missing share, so it has the bound of any program.
  const least = missing.length > 0 ? first.ceiling : -Infinity;
  const bySize = sizes.map(({ size }, i) => {
    const { program, score } = winnerAt(shards, size).entry;
    return {
      size,
      program,
      score,
      upperBound: shards.reduce((most, shard) => Math.max(most, shard.bySize[i].upperBound), least),
    };
  });
  const { size, upperBound } = bySize.at(-1)!;
  const best: Result = { ...winnerAt(shards, size).from };
  delete best.shard;
  delete best.fault;
  delete best.history;
  const weakestStatus = STATUSES.find((status) => shards.some((shard) => shard.status === status))!;
  const sum = (key: 'nodes' | 'threads'): number => shards.reduce((all, { stats }) => all + stats[key], 0);
  const merged: Result = {
    ...best,
    upperBound,
    status: missing.length > 0 ? 'interrupted' : weakestStatus,
    bySize,
    stats: {
      nodes: sum('nodes'),
      seconds: shards.reduce((most, { stats }) => Math.max(most, stats.seconds), 0),
      ...processorTimeOfAll(shards.map(({ stats }) => stats)),
      threads: sum('threads'),
      engine: best.stats.engine,
      bounds: summed(shards.flatMap(({ stats }) => stats.bounds ?? [])),
    },
    space: JSON.parse(spaceOf(best)) as Result['space'],
    merged: { count: first.count, missing, open: open.sort((a, b) => a - b) },
  };
  const spreads = shards.flatMap((shard) => Object.entries(shard.spreads ?? {}));
  return withProved({ ...merged, ...(spreads.length > 0 && { spreads: Object.fromEntries(spreads) }) }, first.wording);
}

/** Joins the results of shards. It is `optimal` only if every shard is there and closed. */
export function merge(results: readonly Result[]): Result {
  return mergeShards(
    results,
    results.map((_, i) => `results[${i}]`),
  );
}

/** What a user must know of the shards that a merged result lacks. */
export function mergeNotes({ merged }: Result): string[] {
  const { count, missing, open } = merged!;
  const listed = (what: string, indices: readonly number[]): string[] =>
    indices.length === 0
      ? []
      : [`${what}: ${indices.length > 1 ? 'shards' : 'shard'} ${indices.join(', ')} of ${count}.`];
  const notes = [...listed('Missing', missing), ...listed('Not closed', open)];
  return notes.length > 0 ? notes : [`Merged ${plural(count, 'shard')}, all closed.`];
}
