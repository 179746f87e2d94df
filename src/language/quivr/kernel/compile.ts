import { firstWhere } from '../../../base/bisect.js';
import { capsOf } from '../bounds/caps.js';
import { readsSpans, type Predicate, type Query, type Test } from '../query.js';
import type { QuivrSpace } from '../space.js';
import type { QuivrMachine } from './exports.js';
import { sourceOf, type Layout } from './layout.js';
import { binLevels, durationLevels, type Levels } from './levels.js';

// The kinds of node in `../assembly/index.ts`.
const [ANY, ALWAYS, SOMETIME, AT_LEAST, AT_MOST, TABLE, SEQUENCE, GUARDED, FILTERED, BOTH] = Array(10).keys();
const HEADER_WORDS = 5;
const NODE_WORDS = 6;
/** Rows must be numbered in 16 bits for a start to be tagged with its row. */
const MAX_TAGGED_FRAMES = 0xfffd;

/** A constant of a compiled query. */
export interface Hole {
  /** The 32-bit word of the memory that holds its threshold. */
  readonly word: number;
  readonly levels: Levels;
  /** See `capsOf`. */
  readonly caps: Int32Array;
}

interface Leaf {
  readonly kind: number;
  readonly column: number;
  readonly levels: Levels;
  caps?: Int32Array;
}

const isFamily = (query: Query, ...families: string[]): boolean =>
  query.kind === 'test' && families.includes(query.predicate.family);

/** Writes queries into a worker's scratch bytes, in the form that the kernel runs. */
export class Compiler {
  readonly address: number;
  private readonly leaves = new Map<Predicate, Leaf>();
  private next = 0;
  private holes: Hole[] = [];

  constructor(
    private readonly space: QuivrSpace,
    private readonly layout: Layout,
    private readonly machine: QuivrMachine,
  ) {
    this.address = machine.scratch + layout.scratch.query;
    machine.u32.set([layout.validRows, layout.startRows, layout.finishRows, layout.chunkBytes], this.address / 4);
    for (const predicate of [...space.predicates, ...space.named]) {
      const { family, sign } = predicate;
      if (family === 'duration') {
        this.leaves.set(predicate, {
          kind: sign > 0 ? AT_LEAST : AT_MOST,
          column: 0,
          levels: durationLevels(layout.longest, sign),
        });
        continue;
      }
      const column = layout.columns.get(sourceOf(predicate));
      const overFrames = family === 'always' ? ALWAYS : SOMETIME;
      const kind = readsSpans(predicate) ? TABLE : overFrames;
      if (column) this.leaves.set(predicate, { kind, column: column.address, levels: binLevels(column.bins, sign) });
    }
  }

  /** Whether the values of all its predicates have been ranked. */
  supports(query: Query): boolean {
    if (query.kind === 'test') return this.leaves.has(query.predicate);
    return !('parts' in query) || query.parts.every((part) => this.supports(part));
  }

  /** Returns the query's constants, by slot. */
  compile(query: Query): Hole[] {
    this.next = this.address / 4 + HEADER_WORDS;
    this.holes = [];
    this.machine.u32[this.address / 4 + HEADER_WORDS - 1] = this.query(query, false);
    return this.holes;
  }

  private node(kind: number, left = 0, right = 0, column = 0, flip = 0, threshold = 0): number {
    const { i32 } = this.machine;
    const at = this.next;
    this.next += NODE_WORDS;
    i32[at] = kind;
    i32[at + 1] = left;
    i32[at + 2] = right;
    i32[at + 3] = column;
    i32[at + 4] = flip;
    i32[at + 5] = threshold;
    return 4 * at;
  }

  private test({ predicate, slot }: Test): number {
    const leaf = this.leaves.get(predicate)!;
    const { kind, column, levels } = leaf;
    const level = predicate.flag ? firstWhere(levels.last, (i) => levels.threshold(i) >= predicate.sign / 2) : 0;
    if (slot !== undefined) {
      leaf.caps ??= capsOf(predicate, levels, this.space.data);
      this.holes[slot] = { word: this.next + NODE_WORDS - 1, levels, caps: leaf.caps };
    }
    return this.node(kind, 0, 0, column, predicate.sign < 0 ? -1 : 0, levels.base + level);
  }

  /** `tagged` says that the starts carry tags, for a FILTERED node further out. */
  private query(query: Query, tagged: boolean): number {
    if (query.kind === 'test') return this.test(query);
    if (!('parts' in query)) return this.node(ANY);
    if (query.kind === 'and') return this.conjunction(query.parts, tagged);
    return query.parts
      .map((part) => this.query(part, tagged))
      .reduce((left, right) => this.node(SEQUENCE, left, right));
  }

  private conjunction(parts: readonly Query[], tagged: boolean): number {
    if (parts.length === 1) return this.query(parts[0], tagged);
    const join = (kind: number, index: number, innerTagged: boolean): number =>
      this.node(kind, this.conjunction(parts.toSpliced(index, 1), innerTagged), this.query(parts[index], false));
    const guard = parts.findIndex((part) => isFamily(part, 'always'));
    if (guard >= 0) return join(GUARDED, guard, tagged);
    const filter = parts.findIndex((part) => isFamily(part, 'sometime', 'duration'));
    if (filter >= 0 && !tagged && this.layout.longest <= MAX_TAGGED_FRAMES) return join(FILTERED, filter, true);
    return join(BOTH, 0, false);
  }
}
