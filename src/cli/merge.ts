import { JSON_OPTIONS } from '../api/options.js';
import { checkEnding } from '../base/endings.js';
import { checkWritable, writeWhole } from '../base/files.js';
import { summaryOf } from '../present/text/result.js';
import { readResult, resultText } from '../result/file.js';
import { mergeNotes, mergeShards } from '../result/merge.js';
import type { Result } from '../result/result.js';
import { RESULT_OPTIONS } from '../run/options.js';
import { command } from './command.js';

export const mergeCommand = command({
  usage: 'merge <result.json...> [options]',
  summary: 'Join the results of shards',
  example: 'optsynth merge run1/shard-*.json --out result.json',
  argumentsBeforeData: 1,
  sections: { 'Output:': { out: RESULT_OPTIONS.out, ...JSON_OPTIONS } },
  async run(files, options) {
    const { out } = options;
    if (out !== undefined) checkWritable(out, files);
    checkEnding(out, 'JSON');
    const shards: Result[] = [];
    for (const file of files) shards.push(await readResult(file));
    const result = mergeShards(shards, files);
    for (const note of mergeNotes(result)) console.error(note);
    process.stdout.write(options.json ? resultText(result) : summaryOf(result, shards[0].shard!.wording));
    if (out !== undefined) writeWhole(out, resultText(result));
    return 0;
  },
});
