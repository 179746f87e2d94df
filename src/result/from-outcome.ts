import { VERSION } from '../base/version.js';
import type { ColumnChoices } from '../data/columns.js';
import { frameCount, trajectoryCount, type Dataset } from '../data/dataset.js';
import { summed } from '../language/bound.js';
import { DEALING, isInShardShare } from '../language/shard.js';
import { highestScore } from '../objective/objective.js';
import { countsOf } from '../objective/tally.js';
import { hasKnownPath } from '../search/incumbents.js';
import type { Outcome } from '../search/outcome.js';
import { moduleDigests } from '../search/problem.js';
import type { Moment } from '../search/status.js';
import { labelledDataOf } from './labelled.js';
import { withProved } from './proved.js';
import { RESULT_FORMAT, type Result, type ShardInfo, type SizeResult } from './result.js';
import { spreadsOf } from './spreads.js';
import { wordingOf } from './wording.js';

/** The best program and the bound at each size, from the smallest that has a program. */
export function bySizeOf({ winners, upperBounds, unfinished }: Outcome): SizeResult[] {
  const sizes: SizeResult[] = [];
  for (let size = winners[0].size; size < upperBounds.length; size++) {
    const { program, score } = winners.findLast((winner) => winner.size <= size)!;
    const entry: SizeResult = { size, program, score, upperBound: upperBounds[size] };
    // A size that is not finished is never said to be 100% done.
    if (size === unfinished?.size) entry.searched = Math.min(0.99, Math.round(100 * unfinished.share) / 100);
    sizes.push(entry);
  }
  return sizes;
}

function shardInfo({ problem, winners }: Outcome, search: string): ShardInfo {
  const shard = problem.limits.shard!;
  const places = winners.map((winner) => ({
    size: winner.size,
    path: hasKnownPath(winner) ? [...winner.path] : null,
    own: isInShardShare(shard, problem.space, winner),
  }));
  const ceiling = highestScore(problem.objective, problem.data.labels);
  return { ...shard, search, dealing: DEALING, ceiling, winners: places, wording: wordingOf(problem) };
}

/** The choices as JSON holds them, which is without those that are undefined. */
export const storedColumns = ({ columns }: Dataset): ColumnChoices => JSON.parse(JSON.stringify(columns));

/** `search` is the identity of the whole search, if this is the outcome of one of its shards. */
export function resultOf(outcome: Outcome, dataset: Dataset, fingerprint: string, search?: string): Result {
  const { language, limits, objective, data } = outcome.problem;
  const { program, score, size } = outcome.winners.at(-1)!;
  const { nodes, threads, engine, fault } = outcome;
  const modules = moduleDigests(outcome.problem) ?? [];
  // A program that labels frames takes each stretch of a trajectory for one.
  const trajectories = trajectoryCount(language.unit === 'frame' ? dataset : data);
  const programs = outcome.winners.map((winner) => language.parse(winner.program, limits));
  const result = {
    format: RESULT_FORMAT,
    language: language.name,
    program,
    objective: objective.name,
    score,
    upperBound: outcome.upperBounds.at(-1)!,
    status: outcome.status,
    size,
    counts: countsOf(programs.at(-1)!.predict(data), data.labels),
    bySize: bySizeOf(outcome),
    stats: {
      nodes,
      seconds: Math.ceil(1000 * outcome.seconds) / 1000,
      ...outcome.processor,
      threads,
      engine,
      bounds: summed(outcome.bounds),
    },
    ...spreadsOf(programs, data),
    space: limits,
    ...(modules.length > 0 && { modules }),
    columns: storedColumns(dataset),
    data: { fingerprint, trajectories, frames: frameCount(data) },
    labelled: labelledDataOf(dataset, language.unit),
    version: VERSION,
    history: outcome.history.map((moment): Moment => [...moment]),
    ...(fault !== undefined && { fault }),
    ...(search !== undefined && { shard: shardInfo(outcome, search) }),
  };
  return withProved(result, wordingOf(outcome.problem));
}
