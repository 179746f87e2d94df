// The stretches of a recording that are worth a look in its video: the predicted bouts, or the false and the missed ones.
import { defined } from '../base/objects.js';
import type { Piece } from '../data/excerpt.js';
import { runsOf, Timing, wrongRuns, type Bout } from './bouts.js';
import { animalCell, byTrajectory, takesPart, type Behaviour } from './findings.js';

export interface Episode {
  readonly behaviour: Behaviour;
  readonly run: Piece;
  readonly timing: Timing;
  /** Only for an error. */
  readonly kind?: 'false' | 'missed';
}

/** The episodes of each trajectory, in order of time. */
function gathered(
  behaviours: readonly Behaviour[],
  runsOfBehaviour: (behaviour: Behaviour) => Pick<Episode, 'run' | 'kind'>[],
): Episode[] {
  const byName = new Map(byTrajectory(behaviours).map(({ name }): [string, Episode[]] => [name, []]));
  for (const behaviour of behaviours) {
    const { data } = behaviour;
    const timing = new Timing(data);
    for (const found of runsOfBehaviour(behaviour)) {
      const { trajectory } = found.run;
      if (takesPart(behaviour, trajectory)) byName.get(data.names[trajectory])!.push({ ...found, behaviour, timing });
    }
  }
  return [...byName.values()].flatMap((episodes) =>
    episodes.sort((a, b) => a.timing.start(a.run) - b.timing.start(b.run)),
  );
}

export const boutsAmong = (behaviours: readonly Behaviour[]): Episode[] =>
  gathered(behaviours, ({ predictions, data }) => runsOf(predictions, data).map((run) => ({ run })));

/** The longest come first. Those of one length are in the order of the behaviours, and the false ones before the missed. */
export function errorsAmong(behaviours: readonly Behaviour[]): Episode[] {
  const errors = gathered(behaviours, ({ predictions, data }) => wrongRuns(predictions, data.labels!, data));
  const rankOf = ({ behaviour, kind }: Episode): number =>
    2 * behaviours.indexOf(behaviour) + Number(kind === 'missed');
  return errors.sort((a, b) => b.timing.duration(b.run) - a.timing.duration(a.run) || rankOf(a) - rankOf(b));
}

/** `isNamed` says whether the row has its behaviour. */
export function rowOfEpisode(
  { behaviour, run, timing, kind }: Episode,
  isNamed: boolean,
): Bout & Pick<Episode, 'kind'> {
  const { trajectory, ...times } = timing.boutOf(run);
  const behavior = isNamed ? behaviour.behavior : undefined;
  return { trajectory, ...animalCell(behaviour, run.trajectory), ...times, ...defined({ behavior, kind }) };
}

/** Whether rows need the name of their behaviour. */
export const hasSeveral = (behaviours: readonly Behaviour[]): boolean =>
  new Set(behaviours.map(({ behavior }) => behavior)).size > 1;

export function episodeTable(
  behaviours: readonly Behaviour[],
  episodes: readonly Episode[],
  areErrors: boolean,
): { header: string[]; rows: object[] } {
  const isNamed = hasSeveral(behaviours);
  const keys = [behaviours[0].animals && 'animal', isNamed && 'behavior', areErrors && 'kind'].filter(
    (key) => typeof key === 'string',
  );
  return {
    header: ['trajectory', ...keys, 'start', 'stop', 'duration'],
    rows: episodes.map((episode) => rowOfEpisode(episode, isNamed)),
  };
}
