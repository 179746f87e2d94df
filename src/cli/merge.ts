import { textOption } from '../api/options.js';
import { checkWritable, writeWhole } from '../files.js';
import { mergeNotes, mergeShards } from '../output/merge.js';
import { readResult, resultText, type Result } from '../output/result.js';
import { summaryOf } from '../output/summary.js';
import { OUT_FLAGS, type Command } from './flags.js';
import { RESULT_FLAGS } from './running.js';

export const mergeCommand: Command = {
  usage: 'merge <result.json...> [options]',
  summary: 'Join the results of shards',
  example: 'optsynth merge run1/shard-*.json --out result.json',
  flags: { 'Output:': { out: RESULT_FLAGS.out, json: OUT_FLAGS.json } },
  async run(files, options) {
    const out = textOption(options, 'out');
    if (out !== undefined) checkWritable(out, files);
    const shards: Result[] = [];
    for (const file of files) shards.push(await readResult(file));
    const result = mergeShards(shards, files);
    for (const note of mergeNotes(result)) console.error(note);
    process.stdout.write(options.json ? resultText(result) : summaryOf(result, shards[0].shard!.wording));
    if (out !== undefined) writeWhole(out, resultText(result));
    return 0;
  },
};
