import { blamed, InputError, quote } from '../base/errors.js';
import { loadModule, originOf } from '../base/modules.js';
import { isBuiltInObjective, objectiveNamed } from './built-in.js';
import { UNLABELLED, type Objective, type OutputScore } from './objective.js';
import type { Counts } from './tally.js';

/** A user's objective. It has either `score` or `scoreOutputs`, and higher is better. */
export interface ObjectiveDefinition {
  name: string;
  /** It must never fall as `tp` rises, nor rise as `fp` rises. */
  score?(counts: Counts): number;
  /**
   * Scores one real output for each example. Unless `boundOutputs` is given, it must never fall as the output of a
   * positive example rises, nor rise as that of a negative one does. Outputs may be infinite.
   */
  scoreOutputs?(outputs: Float64Array, labels: Uint8Array): number;
  /** At least the score of any outputs that lie between `lo` and `hi`. */
  boundOutputs?(lo: Float64Array, hi: Float64Array, labels: Uint8Array): number;
}

/** Gives a user's function only the examples that have a label. */
function labelled<T extends Float64Array | Uint8Array>(values: T, labels: Uint8Array): T {
  return labels.includes(UNLABELLED) ? (values.filter((_, i) => labels[i] !== UNLABELLED) as T) : values;
}

function outputScoreOf(definition: ObjectiveDefinition, who: string): OutputScore {
  const score: OutputScore['score'] = blamed(who, (outputs, labels) => definition.scoreOutputs!(outputs, labels));
  const bound: OutputScore['bound'] = definition.boundOutputs
    ? blamed(who, (lo, hi, labels) => definition.boundOutputs!(lo, hi, labels))
    : (lo, hi, labels) =>
        score(
          lo.map((least, i) => (labels[i] ? hi[i] : least)),
          labels,
        );
  return {
    score: (outputs, labels) => score(labelled(outputs, labels), labelled(labels, labels)),
    bound(lo, hi, labels) {
      const found = bound(labelled(lo, labels), labelled(hi, labels), labelled(labels, labels));
      // NaN bounds nothing, and a result's JSON cannot hold Infinity.
      return found <= Number.MAX_VALUE ? found : Number.MAX_VALUE;
    },
  };
}

function objectiveFrom(definition: ObjectiveDefinition): Objective {
  const { name, score, scoreOutputs } = definition;
  if (typeof name !== 'string' || name === '' || isBuiltInObjective(name)) {
    throw new InputError('An objective needs a "name" that no built-in objective has.');
  }
  const who = `The objective ${quote(name)}`;
  if ((typeof score === 'function') === (typeof scoreOutputs === 'function')) {
    throw new InputError(`${who} needs one of the functions score(counts) and scoreOutputs(outputs, labels).`);
  }
  const scoreCounts = blamed(who, (counts: Counts) => definition.score!(counts));
  return {
    name,
    title: name,
    custom: true,
    outputs: scoreOutputs && outputScoreOf(definition, who),
    on: (positives, negatives) => (tp, fp) => {
      const found = scoreCounts({ tp, fp, fn: positives - tp, tn: negatives - fp });
      if (Number.isFinite(found)) return found;
      throw new InputError(
        `${who} gives ${String(found)} for tp = ${tp}, fp = ${fp}, fn = ${positives - tp}, tn = ${negatives - fp}. ` +
          'It must give a finite number for all counts.',
      );
    },
  };
}

/** A built-in objective by its name, or a custom one from its definition. */
export function objectiveOf(objective: string | ObjectiveDefinition): Objective {
  return typeof objective === 'string' ? objectiveNamed(objective) : objectiveFrom(objective);
}

/** An objective as a chore gets it. Only a chore on the calling thread can be given a definition itself. */
export type ObjectiveSource = string | { readonly url: string } | { readonly definition: ObjectiveDefinition };

export function sourceOfObjective(objective: string | ObjectiveDefinition): ObjectiveSource {
  if (typeof objective === 'string') return objective;
  const url = originOf(objective);
  return url === undefined ? { definition: objective } : { url };
}

export async function objectiveAt(source: ObjectiveSource): Promise<Objective> {
  if (typeof source === 'string') return objectiveOf(source);
  return objectiveOf('url' in source ? ((await loadModule(source.url)) as ObjectiveDefinition) : source.definition);
}
