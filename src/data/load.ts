// Reads the files that a user names into one data set.
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../base/errors.js';
import { collectGarbage, defaultMemoryLimit } from '../base/memory.js';
import { defined, pick } from '../base/objects.js';
import { defaultThreads } from '../base/workers.js';
import { assemble } from './assemble.js';
import { Catalogue } from './catalogue.js';
import { choicesOf, type ColumnChoices, type Decided } from './columns.js';
import { Contents, type ContentOptions } from './contents.js';
import type { Dataset } from './dataset.js';
import type { Source } from './formats/study.js';
import { Labeller, type Labelled } from './labels/labeller.js';
import type { DataOptions } from './options.js';
import { checkRoom, type Reading } from './read/reading.js';
import { clockOf, type Recording } from './recording.js';
import { checkAllWereFound, renamesOf } from './renaming.js';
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
  const keys = sources.map((source, i) =>
    JSON.stringify([resolve(source.file), rates[i], source.scale, source.zones, source.animals]),
  );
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

/** One data set that is wanted of some files. */
export interface Wanted {
  readonly options: ReadOptions;
  readonly labelled: Labelled;
}

/** Data sets that differ only in these can be made from one reading of the files. */
const OF_EACH = ['label', 'positive', 'classes', 'unlabelled', 'rater', 'subject', 'features', 'poseFeatures'] as const;

/** The choices with which one reading has all that each data set needs. */
function joinedChoices(all: readonly ColumnChoices[]): ColumnChoices {
  const [first, ...others] = all;
  if (others.length === 0) return { ...first };
  return {
    ...first,
    features: all.every(({ features }) => features) ? all.flatMap(({ features }) => features!) : undefined,
    poseFeatures: all.some(({ poseFeatures }) => poseFeatures === 'full') ? 'full' : first.poseFeatures,
    otherLabels: others.flatMap(({ label }) => label ?? []),
  };
}

function readingFor(choices: ColumnChoices, options: ReadOptions): Reading {
  const { id, time, label, group, features = [], otherLabels, decimal, sheet } = choices;
  const { memoryLimit = defaultMemoryLimit() } = options;
  const renames = renamesOf(choices, options);
  const wanted = [id, time, label, group, ...features, ...(otherLabels ?? [])].filter((name) => name !== undefined);
  return {
    named: [...wanted, ...renames.keys()],
    renames,
    decimal,
    sheet,
    keepsLikelihoods: choices.poseFeatures === 'full' || options.auto,
    keepsColumns: otherLabels !== undefined,
    memoryLimit,
    notes: [],
  };
}

/** What the files hold, before any labels. */
interface Opened {
  readonly sources: readonly Source[];
  readonly rates: readonly (number | undefined)[];
  readonly recordings: readonly Recording[];
  readonly reading: Reading;
}

async function datasetOf(
  { sources, rates, recordings, reading }: Opened,
  labeller: Labeller,
  choices: ColumnChoices,
  { study, ignore }: ReadOptions,
): Promise<Dataset> {
  const listed: Listed[] = [];
  for (const [i, unlabelled] of recordings.entries()) {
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
  checkAllWereFound(reading);
  const dataset = labeller.dataset(withoutRepeats(listed, choices, reading.notes), (all) =>
    assemble(all, { ...choices, label: labeller.behaviour }, ignore, reading),
  );
  return { ...dataset, origin: originOf(sources, study) };
}

/** With `opensLabels`, label files are opened even if no labels are wanted, since they may give a frame rate. */
async function load(paths: readonly string[], wanted: readonly Wanted[], opensLabels: boolean): Promise<Dataset[]> {
  const [{ options }] = wanted;
  const given = await Promise.all(wanted.map((each) => choicesOf(each.options)));
  const choices = joinedChoices(given);
  const reading = readingFor(choices, options);
  const catalogue = new Catalogue(reading, given[0]);
  const sources = await sourcesOf(paths, options, opensLabels, catalogue);
  await checkRoomForAll(sources, catalogue);

  const labellers = wanted.map(
    (each, k) =>
      new Labeller(sources, k === 0 ? catalogue : new Catalogue(reading, given[k]), each.options, each.labelled),
  );
  const [first, ...others] = labellers;
  const rates = await first.readEvents();
  for (const labeller of others) await labeller.readEvents();
  // Reading the recordings adds what they decide to the choices.
  const recordings = await recordingsOf(sources, rates, catalogue, choices, options);
  const datasets: Dataset[] = [];
  for (const [k, labeller] of labellers.entries()) {
    const own = others.length === 0 ? choices : { ...given[k], ...pick(choices, ['pose', 'ratesPer']) };
    datasets.push(await datasetOf({ sources, rates, recordings, reading }, labeller, own, wanted[k].options));
  }
  if (sources.length * datasets[0].features.length > MANY_COLUMNS) collectGarbage();
  return datasets;
}

async function readAlike(paths: readonly string[], wanted: readonly Wanted[]): Promise<Dataset[]> {
  const [{ options }] = wanted;
  const lacksRate = options.pose?.fps !== undefined && options.fps === undefined;
  const wantsLabels = wanted.some(({ labelled }) => labelled);
  if (wantsLabels || !lacksRate) return load(paths, wanted, wantsLabels);
  try {
    return await load(paths, wanted, true);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Labels were not asked for, so nothing that is wrong with them may stand in the way.
    return load(paths, wanted, false);
  }
}

/** Several data sets of the same files. Those that are laid out alike share one reading. */
export async function readEach(paths: readonly string[], wanted: readonly Wanted[]): Promise<Dataset[]> {
  const unset = Object.fromEntries(OF_EACH.map((key) => [key, undefined]));
  const layouts = wanted.map(({ options }) => defined({ ...options, ...unset }));
  const datasets = new Map<Wanted, Dataset>();
  for (const [k, first] of wanted.entries()) {
    if (datasets.has(first)) continue;
    const alike = wanted.filter((_, i) => isDeepStrictEqual(layouts[i], layouts[k]));
    for (const [i, dataset] of (await readAlike(paths, alike)).entries()) datasets.set(alike[i], dataset);
  }
  return wanted.map((each) => datasets.get(each)!);
}

/** Reads files or folders, or else the options' study. With `labelled` false, no labels are read. */
export async function readData(
  paths: readonly string[],
  options: ReadOptions,
  labelled: Labelled = true,
): Promise<Dataset> {
  const [dataset] = await readAlike(paths, [{ options, labelled }]);
  return dataset;
}
