// Piscina loads its entry with `require`. If a thread is ended while `require` loads an ES module, Node 20 aborts the
// whole process, and a short search can end before all its workers are up. So the entry is CommonJS, and imports the rest.
module.exports = import('../src/search/worker.js').then((worker) => worker.respond);
