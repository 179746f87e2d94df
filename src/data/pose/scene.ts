// What is seen in one recording, and the measurements that features are made of.
import type { Basis } from '../recording.js';
import type { Body } from './bodies.js';
import type { Factors } from './factors.js';
import { distanceBetween, pointWith, type Point } from './tracks.js';

/** A feature's value at each frame. */
export type Signal = ((frame: number) => number) & { readonly bases?: readonly Basis[] };

/** Says what a feature's values rest on. */
export const restingOn = (bases: readonly Basis[], signal: Signal): Signal => Object.assign(signal, { bases });

/** The same signal, for one that is read twice in a row at one frame. A change since the frame before reads it so. */
export function remembering(signal: Signal): Signal {
  const last = { frame: -1, value: NaN };
  return restingOn(signal.bases ?? [], (t) => {
    if (t !== last.frame) last.value = signal(t);
    last.frame = t;
    return last.value;
  });
}

/** Features by their names. */
export type Signals = Map<string, Signal>;

const DEGREES = 180 / Math.PI;

/** The direction from one point to another. */
export type Arrow = readonly [from: Point, to: Point];

function bearing(arrow: Arrow, t: number): number {
  const from = arrow[0];
  const to = arrow[1];
  return Math.atan2(to.y[t] - from.y[t], to.x[t] - from.x[t]);
}

/** The angle between one arrow at a frame and another at a frame, from 0 to 180 degrees. */
export function angleBetween(a: Arrow, frameOfA: number, b: Arrow, frameOfB: number): number {
  if (!a[0].z) {
    const radians = bearing(a, frameOfA) - bearing(b, frameOfB);
    const turn = Math.abs(radians) < Math.PI ? radians : Math.atan2(Math.sin(radians), Math.cos(radians));
    return DEGREES * Math.abs(turn);
  }
  const vectorOf = ([from, to]: Arrow, t: number): number[] => [
    to.x[t] - from.x[t],
    to.y[t] - from.y[t],
    to.z![t] - from.z![t],
  ];
  const [ax, ay, az] = vectorOf(a, frameOfA);
  const [bx, by, bz] = vectorOf(b, frameOfB);
  const cross = Math.hypot(ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx);
  return DEGREES * Math.atan2(cross, ax * bx + ay * by + az * bz);
}

export const nameOf = (...words: string[]): string =>
  words
    .filter(Boolean)
    .join('_')
    .replace(/[^\p{L}\p{N}]+/gu, '_');

export function meanPointOf(points: readonly Point[]): Point {
  function mean(axis: 'x' | 'y' | 'z'): Float64Array {
    const means = new Float64Array(points[0].x.length);
    for (const point of points) {
      const values = point[axis]!;
      for (let t = 0; t < means.length; t++) means[t] += values[t];
    }
    for (let t = 0; t < means.length; t++) means[t] /= points.length;
    return means;
  }
  return pointWith({ x: mean('x'), y: mean('y'), z: points[0].z && mean('z') });
}

/** A body, whose name is empty if it is the only one. */
export interface Animal extends Body {
  readonly centre: Point;
  readonly heading?: Arrow;
}

export class Scene {
  readonly animals: readonly Animal[];
  private readonly begins: Uint8Array;

  /**
   * No change is measured into a frame of `starts`, which holds the number of frames too. `passed` counts the frames of
   * the video up to each of these.
   */
  constructor(
    bodies: readonly Body[],
    readonly landmarks: ReadonlyMap<string, Point>,
    starts: readonly number[],
    private readonly passed: Float64Array,
    readonly factors: Factors,
  ) {
    this.animals = bodies.map((body) => {
      const centre = meanPointOf([...body.parts.values()]);
      const heading: Arrow | undefined = body.nose && [body.tail ?? centre, body.nose];
      return { ...body, name: bodies.length > 1 ? body.name : '', centre, heading };
    });
    this.begins = new Uint8Array(starts.reduce((a, b) => Math.max(a, b)) + 1);
    for (const start of starts) this.begins[start] = 1;
  }

  /** Each two animals, with the words that the names of their features begin with. */
  get pairs(): [a: Animal, b: Animal, words: string[]][] {
    const { animals } = this;
    return animals.flatMap((a, i) =>
      animals.slice(i + 1).map((b): [Animal, Animal, string[]] => [a, b, animals.length > 2 ? [a.name, b.name] : []]),
    );
  }

  apart(a: Point, b: Point): Signal {
    const { length } = this.factors;
    return restingOn(['length'], (t) => length * distanceBetween(a, t, b, t));
  }

  /** The rate of a change since the frame before, which rests on `bases`. A stretch's first frame has that of its second. */
  pace(bases: readonly Basis[], change: (t: number, before: number) => number): Signal {
    const { begins, passed } = this;
    const { rate } = this.factors;
    return restingOn([...bases, 'rate'], (t) => {
      const later = t + begins[t];
      return begins[later] ? 0 : (rate * change(later, later - 1)) / (passed[later] - passed[later - 1]);
    });
  }

  speedOf(point: Point): Signal {
    const { length } = this.factors;
    return this.pace(['length'], (t, before) => length * distanceBetween(point, t, point, before));
  }
}
