import { bento } from './bento.js';
import { borisBinary } from './boris-binary.js';
import { borisProject } from './boris-project.js';
import { caltech } from './caltech.js';
import { deepLabCutHdf5 } from './deeplabcut-hdf5.js';
import { deepLabCut } from './deeplabcut.js';
import { elan } from './elan.js';
import { ethoVision } from './ethovision.js';
import { events } from './events.js';
import type { Format } from './format.js';
import { npy } from './npy.js';
import { npz } from './npz.js';
import { observer } from './observer.js';
import { poseTableFormat } from './pose-table.js';
import { sleapAnalysis } from './sleap-analysis.js';
import { sleapProject } from './sleap-project.js';
import { sleap } from './sleap.js';
import { solomon } from './solomon.js';
import { study } from './study.js';
import { tableFormat } from './table.js';
import { trex } from './trex.js';
import { ts } from './ts.js';
import { ucr } from './ucr.js';
import { unread } from './unread.js';

/**
 * A file is read by the first format that recognises it. So the formats that know a file by its first bytes stand before
 * those that look at rows of cells, and the plain table, which takes any rows, stands last.
 */
export const FORMATS: readonly Format[] = [
  npy,
  npz,
  deepLabCutHdf5,
  sleapAnalysis,
  sleapProject,
  borisProject,
  caltech,
  bento,
  ts,
  unread,
  deepLabCut,
  sleap,
  ...ethoVision,
  ...trex,
  study,
  observer,
  elan,
  events,
  solomon,
  ucr,
  poseTableFormat(),
  borisBinary,
  tableFormat(),
];
