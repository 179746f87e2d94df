// The entry of the workers of a crew. It is CommonJS for the reason that `entry.cts` gives.
module.exports = import('../src/base/crew.js').then((crew) => crew.respond);
