// What each feature of pose tracks measures, in a plain sentence.
import type { PoseSettings } from '../columns.js';
import { nameOf } from './scene.js';

type Meanings = [feature: string, meaning: string][];

function ofAnimal(who: string, { landmarks, body }: PoseSettings): Meanings {
  return [
    ...body.map((part): Meanings[0] => [nameOf(part, 'speed'), `how fast the point "${part}" of ${who} moves`]),
    ['speed', `how fast the centre of ${who} moves`],
    ['acceleration', `how fast the speed of ${who} rises`],
    ['length', `the distance from the nose of ${who} to the base of its tail`],
    ['turning', `how fast ${who} turns, either way`],
    ['nose_speed', `how fast the nose of ${who} moves`],
    ['tail_speed', `how fast the tail base of ${who} moves`],
    ['forward_speed', `how fast ${who} moves in the direction of its nose, which is negative if it backs away`],
    ['side_speed', `how fast ${who} moves sideways`],
    ['bend', `how far the body of ${who} is bent, where 0 is straight`],
    ['likelihood', `how sure the tracker is of the points of ${who}, from 0 to 1`],
    ...['x', 'y', 'z'].map((axis): Meanings[0] => [`position_${axis}`, `where the centre of ${who} is along ${axis}`]),
    ...landmarks.flatMap((place): Meanings => [
      [nameOf('nose_to', place), `the distance from the nose of ${who} to "${place}"`],
      [nameOf('body_to', place), `the distance from the centre of ${who} to "${place}"`],
    ]),
  ];
}

/** `name` is how the features call the other animal. */
const towards = (who: string, other: string, name: string): Meanings => [
  [nameOf('facing', name), `the angle by which ${who} points away from ${other}, where 0 is straight at it`],
  [nameOf('nose_to', name, 'body'), `the distance from the nose of ${who} to the centre of ${other}`],
  [nameOf('nose_to', name, 'tail'), `the distance from the nose of ${who} to the tail base of ${other}`],
];

const ofPair = (both: string): Meanings => [
  ['distance', `the distance between the centres of ${both}`],
  ['approach_speed', `how fast the distance between ${both} falls`],
  ['nose_to_nose', `the distance between the noses of ${both}`],
  ['tail_to_tail', `the distance between the tail bases of ${both}`],
  ['closest_points', `the distance between the nearest points of ${both}`],
  ['alignment', `the angle between the directions of ${both}, where 0 is the same way and 180 is head to tail`],
];

const prefixed = (words: readonly string[], meanings: Meanings): Meanings =>
  meanings.map(([feature, meaning]) => [nameOf(...words, feature), meaning]);

/** Each completes "It is …". Features of zones are not here. */
export function poseMeanings(settings: PoseSettings): Map<string, string> {
  const { animals } = settings;
  if (animals.length === 1) return new Map(ofAnimal('the animal', settings));
  const pairs = animals.flatMap((a) => animals.filter((b) => b !== a).map((b) => [a, b]));
  const ofAny = [...ofAnimal('an animal', settings), ...towards('an animal', 'another', ''), ...ofPair('two animals')];
  const extremes = ['lower', 'higher'].flatMap((end) =>
    ofAny.map(([feature, meaning]): Meanings[0] => [
      `${end}_${feature}`,
      `${meaning}. Of the animals' values, it takes the ${end === 'lower' ? 'lowest' : 'highest'}`,
    ]),
  );
  return new Map([
    ...extremes,
    ...animals.flatMap((animal) => prefixed([animal], ofAnimal(animal, settings))),
    ...pairs.flatMap(([a, b]) => prefixed([a], towards(a, b, b))),
    ...pairs.flatMap(([a, b]) => prefixed(animals.length > 2 ? [a, b] : [], ofPair(`${a} and ${b}`))),
  ]);
}
