import fc from 'fast-check';

// The same cases on every run. Set SEED to try others, and RUNS to multiply their number.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 2024) });
