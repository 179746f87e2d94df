// Reads the files that a user names into one data set.
import { resolve } from 'node:path';
import { InputError } from '../base/errors.js';
import { collectGarbage, defaultMemoryLimit } from '../base/memory.js';
import { defaultThreads } from '../base/workers.js';
import { assemble } from './assemble.js';
import { Catalogue } from './catalogue.js';
import { choicesOf, type ColumnChoices, type Decided } from './columns.js';
import { Contents, type ContentOptions } from './contents.js';
import type { Dataset } from './dataset.js';
import type { Source } from './formats/study.js';
import { Labeller, type Labelled } from './labels/labeller.js';
import type { DataOptions } from './options.js';
import { checkRoom } from './read/reading.js';
import { clockOf, type Recording } from './recording.js';
import { withoutRepeats, type Listed } from './repeats.js';
import { sourcesOf } from './sources.js';
import { studyRowsOf } from './study-rows.js';

export interface ReadOptions
  extends DataOptions, Decided, Partial<Pick<ContentOptions, 'auto' | 'threads' | 'onRead'>> {
  memoryLimit?: number;
}

/** Reading this many columns leaves much garbage. It is collected at once, so that the search can use its memory. */
const MANY_COLUMNS = 5000;

async function checkRoomForAll(sources: readonly Source[], catalogue: Catalogue): Promise<void> {
  let bytes = 0;
  for (const file of new Set(sources.map((source) => source.file)))
    bytes += (await catalogue.identify(file, 'data')).bytes;
  for (const file of new Set(sources.flatMap(({ labels }) => labels ?? [])))
    bytes += (await catalogue.identify(file, 'labels')).bytes;
  const what = sources.length > 1 ? 'these files' : [sources[0].file, sources[0].labels ?? []].flat().join(' and ');
  checkRoom(catalogue.reading, bytes, what);
}

function originOf(sources: readonly Source[], study: string | undefined): Dataset['origin'] {
  const absolute = (files: readonly (string | undefined)[]): string[] =>
    [...new Set(files)].flatMap((file) => (file === undefined ? [] : resolve(file)));
  return {
    files: absolute(sources.map(({ file }) => file)),
    labels: absolute(sources.map(({ labels }) => labels)),
    zones: absolute(sources.map(({ zones }) => zones)),
    study: absolute([study]).at(0),
  };
}

/** The recording of each source, without its labels. A file that several sources read alike is read once. */
async function recordingsOf(
  sources: readonly Source[],
  rates: readonly (number | undefined)[],
  catalogue: Catalogue,
  choices: ColumnChoices,
  { auto, threads = defaultThreads(), onRead, zones }: ReadOptions,
): Promise<Recording[]> {
  const keys = sources.map((source, i) => JSON.stringify([resolve(source.file), rates[i], source.scale, source.zones]));
  const placeOf = new Map([...new Set(keys)].map((key, place) => [key, place]));
  const firsts = [...placeOf.keys()].map((key) => keys.indexOf(key));
  const options = { auto, threads, onRead, hasOwnZones: typeof zones === 'string' };
  const read = await new Contents(
    firsts.map((i) => sources[i]),
    firsts.map((i) => rates[i]),
    catalogue,
    choices,
    options,
  ).read();
  return keys.map((key) => read[placeOf.get(key)!]);
}

/** With `opensLabels`, label files are opened even if no labels are wanted, since they may give a frame rate. */
async function load(
  paths: readonly string[],
  options: ReadOptions,
  labelled: Labelled,
  opensLabels: boolean,
): Promise<Dataset> {
  const given = await choicesOf(options);
  const { id, time, label, group, features = [], decimal, sheet } = given;
  const named = [id, time, label, group, ...features].filter((name) => name !== undefined);
  const { memoryLimit = defaultMemoryLimit(), study } = options;
  const keepsLikelihoods = given.poseFeatures === 'full' || options.auto;
  const reading = { named, decimal, sheet, keepsLikelihoods, memoryLimit, notes: [] };
  const catalogue = new Catalogue(reading, given);
  const sources = await sourcesOf(paths, options, opensLabels, catalogue);
  await checkRoomForAll(sources, catalogue);

  const labeller = new Labeller(sources, catalogue, options, labelled);
  const rates = await labeller.readEvents();
  // Reading the recordings adds what they decide to these.
  const choices = { ...given };
  const listed: Listed[] = [];
  for (const [i, unlabelled] of (await recordingsOf(sources, rates, catalogue, choices, options)).entries()) {
    const source = sources[i];
    const recording = {
      ...unlabelled,
      labels: await labeller.labelsOf(unlabelled, i),
      groups: source.group === undefined ? unlabelled.groups : unlabelled.lengths.map(() => source.group!),
      studyRows: study === undefined ? undefined : studyRowsOf(unlabelled, source, rates[i], study).map((row) => [row]),
      // Each listing has its own profile, by which a data set tells its recordings apart.
      profile: { ...unlabelled.profile! },
      clock: rates[i] ? clockOf(unlabelled, rates[i]) : unlabelled.clock,
    };
    listed.push({ source, recording });
  }
  const dataset = labeller.dataset(withoutRepeats(listed, choices, reading.notes), (all) =>
    assemble(all, { ...choices, label: labeller.behaviour }, options.ignore, reading),
  );
  if (sources.length * dataset.features.length > MANY_COLUMNS) collectGarbage();
  return { ...dataset, origin: originOf(sources, study) };
}

/** Reads files or folders, or else the options' study. With `labelled` false, no labels are read. */
export async function readData(
  paths: readonly string[],
  options: ReadOptions,
  labelled: Labelled = true,
): Promise<Dataset> {
  const lacksRate = options.pose?.fps !== undefined && options.fps === undefined;
  if (labelled || !lacksRate) return load(paths, options, labelled, labelled !== false);
  try {
    return await load(paths, options, false, true);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Labels were not asked for, so nothing that is wrong with them may stand in the way.
    return load(paths, options, false, false);
  }
}
