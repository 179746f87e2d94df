// The features of zones: whether an animal's nose and centre are inside each, and how far from it.
import { addAs } from './basic.js';
import { extremesOver } from './full.js';
import { nameOf, restingOn, type Animal, type Scene, type Signals } from './scene.js';
import type { Point } from './tracks.js';
import type { Vertex, Zone, Zones } from './zone-file.js';

/** The distance from a zone, which is 0 inside it and on its edge. It is NaN while a tracked vertex is missing. */
type Distance = (x: number, y: number, frame: number) => number;

type Corner = Record<'x' | 'y', (frame: number) => number>;

function distanceFromPolygon(corners: readonly Corner[]): Distance {
  return (x, y, t) => {
    let isInside = false;
    let nearest = Infinity;
    for (const [i, corner] of corners.entries()) {
      const next = corners[(i + 1) % corners.length];
      // The edge is measured from the point, which then lies at the origin.
      const fromX = corner.x(t) - x;
      const fromY = corner.y(t) - y;
      const toY = next.y(t) - y;
      const alongX = next.x(t) - x - fromX;
      const alongY = toY - fromY;
      const share = Math.min(1, Math.max(0, -(fromX * alongX + fromY * alongY) / (alongX ** 2 + alongY ** 2 || 1)));
      nearest = Math.min(nearest, Math.hypot(fromX + share * alongX, fromY + share * alongY));
      // A point is inside if a ray from it to the right crosses an odd number of edges.
      if (fromY > 0 !== toY > 0 && fromX - (fromY * alongX) / alongY > 0) isInside = !isInside;
    }
    return isInside && !Number.isNaN(nearest) ? 0 : nearest;
  };
}

function distanceFrom(zone: Zone, pointNamed: (name: string) => Point): Distance {
  function cornerAt(vertex: Vertex): Corner {
    if (typeof vertex !== 'string') return { x: () => vertex[0], y: () => vertex[1] };
    const { x, y } = pointNamed(vertex);
    return { x: (t) => x[t], y: (t) => y[t] };
  }
  function circle(middle: Vertex, radius: number): Distance {
    const corner = cornerAt(middle);
    return (x, y, t) => Math.max(0, Math.hypot(x - corner.x(t), y - corner.y(t)) - radius);
  }
  if ('polygon' in zone) return distanceFromPolygon(zone.polygon.map(cornerAt));
  if ('point' in zone) return circle(zone.point, 0);
  const given = zone.circle;
  return given.length === 2 ? circle(...given) : circle([given[0], given[1]], given[2]);
}

/** Rounding can put a point that lies on a slanted edge this far from it. */
const ON_THE_EDGE = 1e-9;

export function zoneSignals(scene: Scene, zones: Zones, pointNamed: (name: string) => Point, isFull: boolean): Signals {
  function signalsOf({ nose, centre }: Animal): Signals {
    const signals: Signals = new Map();
    for (const [name, zone] of Object.entries(zones)) {
      const distance = distanceFrom(zone, pointNamed);
      // A zone that is made of tracked points alone moves with the camera.
      const isDrawn = Object.values(zone)
        .flat(2)
        .some((value) => typeof value === 'number');
      const bases = isDrawn ? (['zones'] as const) : [];
      for (const [part, point] of Object.entries({ nose, centre })) {
        if (!point) continue;
        const away = (t: number): number => distance(point.x[t], point.y[t], t);
        const isInside = (t: number): number => 1 - Math.sign(Math.max(0, away(t) - ON_THE_EDGE));
        if (!('point' in zone)) signals.set(nameOf(part, 'in', name), restingOn(bases, isInside));
        signals.set(
          nameOf(part, 'to', name),
          restingOn([...bases, 'length'], (t) => scene.factors.length * away(t)),
        );
      }
    }
    return signals;
  }
  const all: Signals = new Map();
  const sets = scene.animals.map(signalsOf);
  for (const [i, { name }] of scene.animals.entries()) addAs(all, [name], sets[i]);
  if (isFull) addAs(all, [], extremesOver(sets));
  return all;
}
