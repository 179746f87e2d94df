import { resolve } from 'node:path';
import { InputError } from '../base/errors.js';
import type { Catalogue } from './catalogue.js';
import { dataInFolder, isFolder, labelsInFolder } from './folder.js';
import { readStudy, type Source } from './formats/study.js';
import type { DataOptions } from './options.js';
import { pair } from './pairing.js';
import { bestOfEachVideo, isExported } from './pose/duplicates.js';

type Named = Pick<DataOptions, 'labels' | 'study' | 'pairByName'>;

/** The files of tracks, which may repeat a video. */
async function tracksAmong(files: readonly string[], catalogue: Catalogue): Promise<string[]> {
  const tracks: string[] = [];
  for (const file of files) if ((await catalogue.identify(file, 'data')).format.readTracks) tracks.push(file);
  return tracks;
}

/** The recordings in the files or folders that the user has named. If they are `labelled`, each has its label file. */
export async function sourcesOf(
  paths: readonly string[],
  named: Named,
  labelled: boolean,
  catalogue: Catalogue,
): Promise<Source[]> {
  const { notes } = catalogue.reading;
  const labelPaths = labelled ? (named.labels ?? []) : [];
  if (named.study !== undefined) {
    if (paths.length + labelPaths.length > 0)
      throw new InputError('A --study names its own files. Give no others beside it.');
    const sources = await readStudy(named.study, catalogue.reading);
    const listed = sources.map(({ file }) => file);
    const bestOf = bestOfEachVideo(await tracksAmong(listed, catalogue), notes);
    return sources.map((source) => ({
      ...source,
      file: bestOf.get(source.file) ?? source.file,
      labels: labelled ? source.labels : undefined,
    }));
  }
  if (paths.length === 0) throw new InputError('Name at least one data file, or a --study. See --help.');

  const found: string[] = [];
  const besideData: string[] = [];
  const given: string[] = [];
  // The order of files can pair them only if the user has typed each name.
  let inOrder = !named.pairByName;
  for (const path of paths) {
    const listed = (await isFolder(path)) ? await dataInFolder(path, catalogue) : undefined;
    if (listed) inOrder = false;
    if (listed && labelled) besideData.push(...listed.events);
    found.push(...(listed?.data ?? [path]));
  }
  for (const path of labelPaths) {
    const listed = (await isFolder(path)) ? await labelsInFolder(path, catalogue) : undefined;
    if (listed) inOrder = false;
    given.push(...(listed ?? [path]));
  }

  const absolute = found.map((file) => resolve(file));
  const twice = found.find((_, i) => absolute.indexOf(absolute[i]) < i);
  if (twice !== undefined) throw new InputError(`${twice} is named twice.`);
  const tracks = await tracksAmong(found, catalogue);
  const projects = tracks.filter((file) => isExported(file, tracks));
  for (const file of projects) notes.push(`Left out ${file}, as its exports are here too.`);
  const bestOf = bestOfEachVideo(tracks, notes);
  const files = found.filter((file) => !projects.includes(file) && (bestOf.get(file) ?? file) === file);
  const labels = given.length > 0 ? given : besideData;
  const paired = labels.length > 0 ? pair(files, labels, inOrder, notes) : [];
  return files.map((file, i) => ({ file, labels: paired[i] }));
}
