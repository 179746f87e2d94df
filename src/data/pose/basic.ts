// The basic set of pose features.
import { angleBetween, nameOf, remembering, type Animal, type Arrow, type Scene, type Signals } from './scene.js';

/** The features of one animal, without its name. */
export function basicOfAnimal(scene: Scene, { centre, nose, tail, heading }: Animal): Signals {
  const speed = remembering(scene.speedOf(centre));
  const acceleration = scene.pace(['length'], (t, before) => -speed(before) + speed(t));
  const signals: Signals = new Map(Object.entries({ speed, acceleration }));
  if (nose && tail) signals.set('length', scene.apart(nose, tail));
  if (heading) {
    const turning = scene.pace([], (t, before) => angleBetween(heading, t, heading, before));
    signals.set('turning', turning);
  }
  for (const [place, point] of scene.landmarks)
    signals.set(nameOf(nose ? 'nose' : 'body', 'to', place), scene.apart(nose ?? centre, point));
  return signals;
}

/** How one animal stands towards another, which the features' names call `otherName`. */
export function towards(scene: Scene, { nose, heading, centre }: Animal, other: Animal, otherName: string): Signals {
  const signals: Signals = new Map();
  if (!nose || !heading) return signals;
  const toOther: Arrow = [centre, other.centre];
  signals.set(nameOf('facing', otherName), (t) => angleBetween(toOther, t, heading, t));
  signals.set(nameOf('nose_to', otherName, 'body'), scene.apart(nose, other.centre));
  if (other.tail) signals.set(nameOf('nose_to', otherName, 'tail'), scene.apart(nose, other.tail));
  return signals;
}

/** Adds features to `all`, with `words` before their names. */
export function addAs(all: Signals, words: readonly string[], signals: Signals): void {
  for (const [name, signal] of signals) all.set(nameOf(...words, name), signal);
}

export function basicSignals(scene: Scene): Signals {
  const signals: Signals = new Map();
  for (const animal of scene.animals) addAs(signals, [animal.name], basicOfAnimal(scene, animal));
  for (const [a, b, pair] of scene.pairs) {
    const distance = remembering(scene.apart(a.centre, b.centre));
    const approach = scene.pace(['length'], (t, before) => distance(before) - distance(t));
    signals.set(nameOf(...pair, 'distance'), distance);
    signals.set(nameOf(...pair, 'approach_speed'), approach);
    if (a.nose && b.nose) signals.set(nameOf(...pair, 'nose_to_nose'), scene.apart(a.nose, b.nose));
    addAs(signals, [a.name], towards(scene, a, b, b.name));
    addAs(signals, [b.name], towards(scene, b, a, a.name));
  }
  return signals;
}
