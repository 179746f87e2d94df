// Loaded into the command by NODE_OPTIONS. It reports the peak memory, and can end the process in the middle of a save.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { isMainThread } from 'node:worker_threads';

const { writeSync } = fs;
let writesLeft = Number(process.env.KILL_AT_WRITE ?? Infinity);
let saved = false;
if (isMainThread) {
  fs.writeSync = (descriptor, bytes, offset, length, position) => {
    // Only a checkpoint is written by position, and its start is written last. The first save is left whole.
    if (position !== undefined && saved && --writesLeft === 0) {
      writeSync(descriptor, bytes, offset, length >> 1, position);
      process.kill(process.pid, 'SIGKILL');
    }
    saved ||= position === 0;
    return writeSync(descriptor, bytes, offset, length, position);
  };
  syncBuiltinESMExports();
  process.on('exit', () => console.error(`Peak: ${process.resourceUsage().maxRSS >> 10} MB`));
}
