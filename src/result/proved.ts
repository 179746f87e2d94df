// What a result proves, in words. Each claim names the whole space that it is about.
import { plural, quote } from '../base/errors.js';
import { isLearnt } from '../language/index.js';
import type { Result } from './result.js';
import { boundText, scoreText, type Wording } from './wording.js';

/** Up to this many features are named. */
const MOST_NAMED = 6;

const ENDINGS = {
  'partly-proved': 'Partly proved',
  'within-epsilon': 'Within epsilon of the best',
  'resolution-limit': 'Some ties in the data could not be settled',
  'time-limit': 'Stopped at the time limit',
  'memory-limit': 'Stopped at the memory limit',
  interrupted: 'Interrupted',
};

function scopeOf({ space, columns }: Pick<Result, 'space' | 'columns'>): string {
  const { features: all = [] } = columns;
  const named = all.length <= MOST_NAMED ? ` (${all.join(', ')})` : '';
  const features = `over ${plural(all.length, 'feature')}${named}`;
  if (space.sketch === undefined) return features;
  const sketch = String(space.sketch);
  return `${sketch.includes('...') ? `${features} ` : ''}that completes the sketch ${sketch}`;
}

function claim({ space, columns, score, upperBound, status, shard, merged }: Result, wording: Wording): string {
  const within = scopeOf({ space, columns });
  const none = `${shard ? `in the share of shard ${shard.index} of ${shard.count}, ` : ''}no ${wording.programs} ${within}`;
  const better = `${none} has a higher ${wording.objective} on the training data`;
  if (status === 'optimal')
    return shard
      ? `Closed: ${better}. Merge the shards for the whole proof.`
      : `Proved optimal${space.sketch === undefined ? '' : ' for this sketch alone'}: ${better}, and no smaller one does as well.`;
  const ending = merged?.missing.length ? 'Shards are missing' : ENDINGS[status];
  if (upperBound === wording.perfect && score < upperBound)
    return `${ending}. A perfect program has not been ruled out yet: the space is every ${wording.programs} ${within}.`;
  return `${ending}. Proved so far: ${none} scores above ${boundText(upperBound, score)} on the training data.`;
}

/** What is proved of a list, and what is not. */
export function listClaims({ classes, columns, space }: Result, wording: Wording): string[] {
  const { rules, names, otherwise } = classes!;
  const ofRules = rules.map(({ class: name, score, upperBound, status }) => {
    const ending =
      status === 'optimal' ? 'Proved best' : `${ENDINGS[status]}, with none above ${boundText(upperBound, score)}`;
    return `The rule for ${quote(name)} has ${wording.objective} ${scoreText(score)} on what the rules before it leave. ${ending}.`;
  });
  const lacking = names.filter((name) => name !== otherwise && !rules.some((rule) => rule.class === name));
  return [
    ...ofRules,
    ...lacking.map((name) => `Warning: the earlier rules leave nothing of ${quote(name)}, so it is never predicted.`),
    `Each rule is compared with every ${wording.programs} ${scopeOf({ space, columns })}, on the training data. ` +
      'The list as a whole is not proved best: other rules, or another order of --classes, may do better together.',
  ];
}

/** A scorecard's sentence comes with it. That of a search follows from its fields. */
export function provedOf(result: Result, wording: Wording): string {
  if (isLearnt(result.language)) return result.proved ?? '';
  return result.classes ? listClaims(result, wording).join(' ') : claim(result, wording);
}

export const withProved = (result: Result, wording: Wording): Result => ({
  ...result,
  proved: provedOf(result, wording),
});
