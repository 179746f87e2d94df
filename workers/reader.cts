// The entry of the workers that read files. It is CommonJS for the reason that `entry.cts` gives.
module.exports = import('../src/data/parallel/worker.js').then((worker) => worker.respond);
