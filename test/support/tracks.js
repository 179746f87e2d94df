// Writes one scene in each of the trackers' formats. A scene is a list of frames, each of the form
// { animal: { part: [x, y] } }. An animal with the name '' is the only one.
import h5wasm from 'h5wasm/node';

await h5wasm.ready;

export const sceneOf = (frames, frameAt) => Array.from({ length: frames }, (_, t) => frameAt(t));

/** An animal 40 pixels long that faces east. */
export const animalAt = (x, y) => ({ nose: [x + 20, y], centre: [x, y], tailbase: [x - 20, y] });

/** One animal that walks east at 2 pixels a frame. */
export const walk = (frames = 100) => sceneOf(frames, (t) => ({ '': animalAt(100 + 2 * t, 200) }));

const pointsOf = ([first]) =>
  Object.entries(first).flatMap(([animal, parts]) => Object.keys(parts).map((part) => [animal, part]));

/** A point with three numbers has them as x, y and the last of `coordinates`. */
function deepLabCutTable(scene, coordinates = ['x', 'y', 'likelihood']) {
  const points = pointsOf(scene);
  const names = points.flatMap(([animal, part]) =>
    coordinates.map((coordinate) => ['net', ...(animal ? [animal] : []), part, coordinate]),
  );
  const rows = scene.map((frame) => points.flatMap(([animal, part]) => [...frame[animal][part], 0.9].slice(0, 3)));
  return { names, rows };
}

export function deepLabCutCsv(scene, coordinates) {
  const { names, rows } = deepLabCutTable(scene, coordinates);
  const levels = ['scorer', ...(names[0].length > 3 ? ['individuals'] : []), 'bodyparts', 'coords'];
  const header = levels.map((level, k) => [level, ...names.map((name) => name[k])]);
  return [...header, ...rows.map((row, t) => [t, ...row])].join('\n');
}

export function hdf5(path, write) {
  const file = new h5wasm.File(path, 'w');
  write(file);
  file.close();
  return path;
}

/** `fields` has a list of values for each name. */
function table(parent, name, fields) {
  const entries = Object.entries(fields);
  const dtype = entries.map(([key]) => [key, '<d']);
  const data = new Map(entries.map(([key, values]) => [key, Float64Array.from(values)]));
  return parent.create_dataset({ name, data, dtype, shape: [entries[0][1].length] });
}

/** The same as a plain array, as sleap-io.js writes it. */
export function plainTable(parent, name, fields) {
  const columns = Object.values(fields);
  const data = Float64Array.from(columns[0].flatMap((_, row) => columns.map((values) => values[row])));
  const dataset = parent.create_dataset({ name, data, shape: [columns[0].length, columns.length] });
  dataset.create_attribute('field_names', JSON.stringify(Object.keys(fields)));
}

export function deepLabCutFixed(path, scene) {
  const { names, rows } = deepLabCutTable(scene);
  return hdf5(path, (file) => {
    const group = file.create_group('df_with_missing');
    group.create_attribute('pandas_type', 'frame');
    group.create_dataset({ name: 'axis1', data: BigInt64Array.from(rows, (_, t) => BigInt(t)) });
    const shape = [rows.length, names.length];
    group.create_dataset({ name: 'block0_values', data: Float64Array.from(rows.flat()), shape });
    names[0].forEach((_, k) => {
      const level = [...new Set(names.map((name) => name[k]))].sort();
      group.create_dataset({ name: `block0_items_level${k}`, data: level });
      const codes = Int8Array.from(names, (name) => level.indexOf(name[k]));
      group.create_dataset({ name: `block0_items_label${k}`, data: codes });
    });
  });
}

/** A list of texts, or of tuples of texts, in pickle's protocol 0. */
function pickled(items) {
  const itemOf = (item) => (Array.isArray(item) ? `(${item.map(itemOf).join('')}t` : `V${item}\n`);
  return `(lp0\n${items.map((item) => `${itemOf(item)}a`).join('')}.`;
}

/** h5wasm cannot write a field that holds several numbers, so each column is a block of its own. */
export function deepLabCutFrameTable(path, scene, pickledNames) {
  const { names, rows } = deepLabCutTable(scene);
  const blocks = names.map((_, c) => `values_block_${c}`);
  return hdf5(path, (file) => {
    const group = file.create_group('tracks');
    group.create_attribute('pandas_type', 'frame_table');
    group.create_attribute('values_cols', pickled(blocks));
    const fields = Object.fromEntries(blocks.map((block, c) => [block, rows.map((row) => row[c])]));
    const dataset = table(group, 'table', { index: rows.map((_, t) => t), ...fields });
    blocks.forEach((block, c) => dataset.create_attribute(`${block}_kind`, pickledNames ?? pickled([names[c]])));
  });
}

const animalsOf = ([first]) => Object.keys(first);
const nodesOf = ([first]) => Object.keys(Object.values(first)[0]);

export function sleapCsv(scene) {
  const header = ['track,frame_idx,instance.score', ...nodesOf(scene).map((n) => `${n}.x,${n}.y,${n}.score`)];
  const rows = scene.flatMap((frame, t) =>
    Object.entries(frame).map(([animal, parts]) => [animal, t, 0.9, ...Object.values(parts).map((xy) => [xy, 0.9])]),
  );
  return [header, ...rows].join('\n');
}

export function sleapAnalysis(path, scene) {
  const [animals, nodes] = [animalsOf(scene), nodesOf(scene)];
  const values = animals.map((animal) =>
    [0, 1].map((axis) => nodes.map((node) => scene.map((frame) => frame[animal][node][axis]))),
  );
  return hdf5(path, (file) => {
    const shape = [animals.length, 2, nodes.length, scene.length];
    file.create_dataset({ name: 'tracks', data: Float64Array.from(values.flat(3)), shape });
    file.create_dataset({ name: 'node_names', data: nodes });
    file.create_dataset({ name: 'track_names', data: animals });
  });
}

/** In frame 3, the first animal's prediction is 50 pixels off, and a person's correction stands beside it. */
export function sleapProject(path, scene, videoOf = () => 0, writeTable = table) {
  const [animals, nodes] = [animalsOf(scene), nodesOf(scene)];
  const frames = [];
  const instances = [];
  const points = [[], []];
  function addInstance(type, track, parts, error = 0) {
    instances.push({ instance_type: type, track, point_id_start: points[type].length });
    for (const [x, y] of Object.values(parts)) points[type].push({ x: x + error, y, visible: 1, score: 0.9 });
  }
  scene.forEach((frame, t) => {
    const first = instances.length;
    animals.forEach((animal, track) => addInstance(1, track, frame[animal], t === 3 && track === 0 ? 50 : 0));
    if (t === 3) addInstance(0, 0, frame[animals[0]]);
    frames.push({ video: videoOf(t), frame_idx: t, instance_id_start: first, instance_id_end: instances.length });
  });
  const fieldsOf = (rows) => Object.fromEntries(Object.keys(rows[0]).map((key) => [key, rows.map((row) => row[key])]));
  // The list of all nodes has another order than the skeleton.
  const metadata = {
    nodes: nodes.toReversed().map((name) => ({ name })),
    skeletons: [{ nodes: nodes.map((_, i) => ({ id: nodes.length - 1 - i })) }],
  };
  return hdf5(path, (file) => {
    for (const [name, rows] of Object.entries({ frames, instances, points: points[0], pred_points: points[1] }))
      writeTable(file, name, fieldsOf(rows));
    file.create_dataset({ name: 'tracks_json', data: animals.map((name) => JSON.stringify([0, name])) });
    const videos = ['a.mp4', 'b.mp4'].map((filename) => JSON.stringify({ backend: { filename } }));
    file.create_dataset({ name: 'videos_json', data: videos });
    const group = file.create_group('metadata');
    group.create_attribute('json', JSON.stringify(metadata));
    group.create_attribute('format_id', 1.2);
  });
}

/** `nameOf` gives the start of a point's column names. */
export function poseTable(scene, nameOf = (animal, part) => `${animal}_${part}`) {
  const points = pointsOf(scene);
  const header = points.flatMap((point) => ['x', 'y'].map((axis) => `${nameOf(...point)}_${axis}`));
  return [header, ...scene.map((frame) => points.map(([animal, part]) => frame[animal][part]))].join('\n');
}

/** An analysis file of sleap-io, with its axes in any order. With `transpose`, it does not name them. */
export function sleapIo(path, scene, dims, transpose) {
  const [animals, nodes] = [animalsOf(scene), nodesOf(scene)];
  const sizes = { frame: scene.length, track: animals.length, node: nodes.length, xy: 2 };
  const valuesAt = ([axis, ...rest], at) =>
    axis
      ? Array.from({ length: sizes[axis] }, (_, i) => valuesAt(rest, { ...at, [axis]: i })).flat()
      : scene[at.frame][animals[at.track]][nodes[at.node]][at.xy];
  return hdf5(path, (file) => {
    const shape = dims.map((axis) => sizes[axis]);
    const dataset = file.create_dataset({ name: 'tracks', data: Float64Array.from(valuesAt(dims)), shape });
    if (transpose === undefined) dataset.create_attribute('dims', JSON.stringify(dims));
    else file.create_attribute('transpose', Number(transpose));
    file.create_dataset({ name: 'node_names', data: nodes });
    file.create_dataset({ name: 'track_names', data: animals });
  });
}
