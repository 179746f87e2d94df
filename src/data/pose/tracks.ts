/** NaN where the point is missing. */
export interface Point {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface Tracks {
  readonly file: string;
  /** The number of the first frame. None is left out after it. */
  readonly first: number;
  readonly frames: number;
  /** By animal and then by body part. Points that are never seen are not here. */
  readonly animals: ReadonlyMap<string, ReadonlyMap<string, Point>>;
}

/** DeepLabCut's name for the owner of points that belong to no animal. */
export const LANDMARKS = 'single';
