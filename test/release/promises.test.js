// The two promises: a program written against a release keeps working, and a file stored by a release still opens.
// Each release is built from the git history, and runs beside the current code.
import { chmodSync, copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildRelease, hasRelease, RELEASES } from '../../scripts/release.js';
import { compile, pagesOf, runPage } from '../../scripts/run-manual.js';
import { inProject, scratch, start } from '../support/command.js';
import { answerOf, readJson } from '../support/long-search.js';
import { writeMisreadRecording } from '../support/misread.js';

const MICE = 'examples/mice.csv';
const VESSELS = 'examples/vessels.csv';
const FRAMES = '--id clip --time frame --label contact';
const TRACKS = '--id vessel --time minute --label smuggler';

/** The data, the options of the fit, and the modules that every later command must be given again. */
const SEARCHES = {
  near: [MICE, `${FRAMES} --max-size 5`],
  quivr: [VESSELS, `${TRACKS} --max-predicates 2 --predicates always,sometime --folds 2`],
  rules: [MICE, `${FRAMES} --language rules --windows 5 --causal --max-conditions 1 --objective mcc --folds 2`],
  pose: ['examples/pose', '--label sniff --language rules --max-conditions 1'],
  kernel: [MICE, `${FRAMES} --windows 2,4 --folds 3`, '--language ./cutoff.mjs'],
  predicates: [VESSELS, `${TRACKS} --max-predicates 1`, '--predicates ./examples/vessel-predicates.js'],
};

/** What may differ between two runs of one search: its timing, and the version that wrote it. */
function lasting(result) {
  const { stats, history, version, classes, columns, ...rest } = result;
  return {
    ...rest,
    ...(classes && { classes: { ...classes, rules: classes.rules.map(lasting) } }),
    ...(columns && { columns: withoutReader(columns) }),
    stats: expect.objectContaining({ engine: stats.engine }),
    ...kindsOf({ history, version }),
  };
}

/** There is only one reader, so no file names its version any more. */
const withoutReader = (columns) => Object.fromEntries(Object.entries(columns).filter(([key]) => key !== 'reader'));

function kindsOf(fields) {
  const present = Object.entries(fields).filter(([, value]) => value !== undefined);
  return Object.fromEntries(present.map(([key, value]) => [key, expect.any(value.constructor)]));
}

/** The lines of a command's output that hold a program or a row of CSV. Its prose is free to change. */
const factsIn = (printed) => printed.split('\n').filter((line) => /^ {4}\S|^[^ ]+,[^ ]+$/.test(line));

/** The changelog tells that --auto compares other candidates. Its commands must still run, and write their files. */
const CHOOSES = /--auto|auto: true/;

/** Without --time, a release took the column "frame" of this file for a feature. Leaving a row counter out is no break. */
const READS_A_COUNTER = /mice\.csv --id clip --label/;

/**
 * The first release put a time that BORIS had rounded up on the next frame. Correcting that is no break, so the
 * examples' times are moved to halfway between two frames, where every version reads them alike.
 */
function moveTimesBetweenFrames(folder) {
  for (const name of readdirSync(folder).filter((each) => each.endsWith('_events.csv'))) {
    const [header, ...rows] = readFileSync(join(folder, name), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const moved = (cell, c) => (header[c] === 'Time' ? ((Math.ceil(30 * cell) - 0.5) / 30).toFixed(3) : cell);
    writeFileSync(join(folder, name), [header, ...rows.map((row) => row.map(moved))].join('\n'));
  }
}

function install(checkout, folder) {
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(checkout, join(folder, 'node_modules/optsynth'));
  chmodSync(join(checkout, 'bin/optsynth.js'), 0o755);
  symlinkSync(join(checkout, 'bin/optsynth.js'), join(folder, 'node_modules/.bin/optsynth'));
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  return folder;
}

for (const commit of RELEASES) {
  if (!hasRelease(commit)) {
    test.skip(`release ${commit} is not in the git history here; fetch the whole history to check it`, () => {});
    continue;
  }
  describe(`release ${commit}`, () => {
    const release = buildRelease(commit);
    // Each release has kept the manual of the one before, so only the last one's is run.
    const isLast = commit === RELEASES.at(-1);
    const { folder, file } = scratch();
    const installs = [install(release, file('released')), install(inProject(''), file('current'))];
    for (const name of ['examples', 'config']) cpSync(join(release, name), file(name), { recursive: true });
    moveTimesBetweenFrames(file('examples/pose'));
    copyFileSync(inProject('test/release/cutoff-language.js'), file('cutoff.mjs'));
    file('package.json', '{ "type": "module" }');

    const commandOf = (checkout) => async (args) => {
      const words = args.trim().split(/ +/);
      const ended = await start(process.execPath, [join(checkout, 'bin/optsynth.js'), ...words], folder);
      expect(ended.status, `optsynth ${args}\n${ended.stderr}`).toBe(0);
      return ended.stdout;
    };
    const released = commandOf(release);
    const current = commandOf(inProject(''));
    const both = (args) => Promise.all([released(args), current(args)]);
    const bothJson = async (args) => (await both(`${args} --json`)).map((text) => JSON.parse(text));

    describe.runIf(isLast)('its manual', () => {
      test.each(pagesOf(release))('the commands and programs in its %s give what they gave', async (page) => {
        const [then, now] = await Promise.all(
          installs.map((installed) => runPage(release, page, installed, file('examples'))),
        );
        then.blocks.forEach(({ code, printed }, i) => {
          // What a search has found when it is stopped, and which of its ties a shard hears of, depend on timing.
          if (!/--time-limit 0|--shard |hinge/.test(code) && !READS_A_COUNTER.test(code) && !CHOOSES.test(code))
            expect(factsIn(now.blocks[i].printed), code).toEqual(factsIn(printed));
        });
        // A page may copy the examples that came with its version, and those are no output.
        const examples = readdirSync(file('examples'));
        for (const name of readdirSync(then.folder).filter((each) => !examples.includes(each))) {
          const [before, after] = [then, now].map((run) => () => readFileSync(join(run.folder, name), 'utf8'));
          if (name.endsWith('.csv')) expect(after(), name).toBe(before());
          if (!/^(?!package|shard-).*\.json$/.test(name)) continue;
          if (JSON.parse(before()).columns?.features.includes('frame')) continue;
          const [resultThen, resultNow] = [before, after].map((read) => JSON.parse(read()));
          if (resultThen.auto)
            expect(Object.keys(resultNow), name).toEqual(expect.arrayContaining(Object.keys(resultThen)));
          else expect(resultNow, name).toMatchObject(lasting(resultThen));
        }
      });

      test('every command still takes each of its flags', async () => {
        const flagsIn = (help) => help.match(/(?<=^ +(-\w, )?)--[\w-]+/gm);
        const commands = (await released('--help')).match(/(?<=^ {2}optsynth )\w+/gm);
        expect(commands).toContain('fit');
        for (const command of commands) {
          const [then, now] = await both(`${command} --help`);
          expect(flagsIn(now), command).toEqual(expect.arrayContaining(flagsIn(then)));
        }
      });

      test('each of its exports and types can be replaced by the current one', async () => {
        // The changelog tells of the one status that is new.
        const statuses = join(release, 'dist/src/search/status.d.ts');
        const declared = readFileSync(statuses, 'utf8');
        writeFileSync(
          statuses,
          declared.replace("type Status = 'optimal'", "type Status = 'partly-proved' | 'optimal'"),
        );
        const index = readFileSync(join(release, 'dist/src/index.d.ts'), 'utf8');
        const values = Object.keys(await import(join(release, 'dist/src/index.js')));
        const names = [...index.matchAll(/\{(.*?)\}/g)].flatMap(([, list]) => list.match(/(?!type\b)\b\w+/g));
        const types = names.filter((name) => !values.includes(name));
        expect(types).toContain('FitOptions');
        const typeOf = (side, name) => `${side}.${name}${/^Kernel(Space|Plan)$/.test(name) ? '<object>' : ''}`;
        // These fields were Optsynth's own, and not in the manual.
        const unshown = { Dataset: "'study'", LanguageDefinition: "'keywords'" };
        const keysOf = (name) => `Exclude<keyof ${typeOf('Then', name)}, ${unshown[name] ?? 'never'}>`;
        // Options need only be accepted. All other types also come back to the user's program.
        const isInput = (name) => /Options$|^Classifier$/.test(name);
        const lines = [
          `import * as Then from ${JSON.stringify(join(release, 'dist/src/index.js'))};`,
          `import * as Now from ${JSON.stringify(inProject('dist/src/index.js'))};`,
          ...values.map((name) => `Now.${name} satisfies typeof Then.${name};`),
          ...types.flatMap((name) => [
            `(null! as ${typeOf('Then', name)}) satisfies ${typeOf('Now', name)};`,
            `(null! as ${keysOf(name)}) satisfies keyof ${typeOf('Now', name)};`,
            isInput(name) ? '' : `(null! as ${typeOf('Now', name)}) satisfies ${typeOf('Then', name)};`,
          ]),
        ];
        file('types.mts', lines.join('\n'));
        expect(await compile(folder, 'types.mts', '--noEmit').catch((error) => error.stdout)).toBe('');
      });
    });

    describe.each(Object.entries(SEARCHES))('%s', (name, [data, options, modules = '']) => {
      const fit = `fit ${data} ${options} ${modules}`;
      const stored = `${name}.json`;

      test('a fit has every field that it had, with the same value', async () => {
        const [, now] = await Promise.all([released(`${fit} --out ${stored}`), current(`${fit} --json`)]);
        expect(JSON.parse(now)).toMatchObject(lasting(readJson(file(stored))));
      });

      test('its result predicts, scores, verifies and reports as it did', async () => {
        const [then, now] = await both(`apply ${stored} ${data} ${modules}`);
        expect(now).toBe(then);
        const [scoreThen, scoreNow] = await bothJson(`score ${stored} ${data} ${modules}`);
        expect(scoreNow).toMatchObject(scoreThen);
        const [verdict, page] = await Promise.all([
          current(`verify ${stored} ${data} ${modules} --json`),
          current(`report ${stored} ${data} ${modules}`),
        ]);
        expect(JSON.parse(verdict).confirmed).toBe(true);
        expect(page).toContain('On the training data: ');
      });

      test('its checkpoint, saved in the middle of the search, goes on to the same answer', async () => {
        const whole = readJson(file(stored));
        // Breadth-first order fills the frontier with boxes, which is what a checkpoint must carry over.
        await released(`${fit} --checkpoint ${name}.checkpoint --order breadth-first --time-limit 0.4`);
        const resumed = JSON.parse(await current(`resume ${name}.checkpoint ${modules} --json`));
        expect(answerOf(resumed)).toEqual(answerOf(whole));
        expect(resumed.heldOut?.score).toBe(whole.heldOut?.score);
      });
    });

    test('what it stored from pose tracks resumes to the answer of a new fit', async () => {
      const fit = `fit ${writeMisreadRecording(file)} --label run --language rules --windows none`;
      await released(`${fit} --checkpoint misread.checkpoint --time-limit 0`);
      const resumed = JSON.parse(await current('resume misread.checkpoint --json'));
      expect(resumed).toMatchObject({ status: 'optimal', score: JSON.parse(await current(`${fit} --json`)).score });
    });

    // The first release misread these tracks, so only a later one's predictions stay the same.
    test.runIf(isLast)('its result from tracks with lost points and a place applies as it did', async () => {
      await released(`fit ${writeMisreadRecording(file)} --label run --language rules --out misread.json`);
      const [then, now] = await both('apply misread.json vid1DLC_net.csv --fps 30');
      expect(now).toBe(then);
    });

    test('its shards merge to the answer of a single search', async () => {
      const fit = `fit ${MICE} ${SEARCHES.near[1]} --threads 1`;
      await Promise.all([1, 2].map((k) => released(`${fit} --shard ${k}/2 --out shard-${k}.json`)));
      const [then, now] = await bothJson('merge shard-1.json shard-2.json');
      expect(now).toMatchObject(then);
      expect(answerOf(now)).toEqual(answerOf(readJson(file('near.json'))));
    });

    test.each(readdirSync(join(release, 'config')).filter((name) => name.endsWith('.json')))(
      'its configuration %s describes the same search',
      async (name) => {
        const data = name.includes('quivr') ? `${VESSELS} ${TRACKS}` : `${MICE} ${FRAMES}`;
        const [then, now] = await bothJson(
          `fit ${name.includes('example') ? '' : data} --config config/${name} --time-limit 0`,
        );
        const { language, objective, space, columns } = then;
        expect(now).toMatchObject({ language, objective, space, columns: withoutReader(columns), data: then.data });
      },
    );
  });
}
