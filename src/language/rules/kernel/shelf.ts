// Finds a place for each full table that is needed, and has it filled once.
//
// The shelf is shared, and has a slot for every term if there is room. Otherwise its slots go to the terms that are needed
// first. For any later ones, each worker has a slot for each condition of a rule, which it fills again and again.
import { fillOnce } from '../../../base/once.js';
import type { Workspace } from '../../kernel.js';
import type { Allocator } from '../../machine.js';
import { tableAt, type Table, type Tables } from './tables.js';

export interface ShelfLayout {
  readonly slots: number;
  readonly tables: number;
  /** The address of the number of slots that are taken, and then of two words for each term: its state and its slot. */
  readonly words: number;
  /** How many slots a worker has, and where they begin among its scratch bytes. */
  readonly ownSlots: number;
  readonly ownTables: number;
}

/** Up to `room` bytes go into the shared slots. */
export function layOutShelf(
  shared: Allocator,
  scratch: Allocator,
  { terms, conditions, tableBytes }: Record<'terms' | 'conditions' | 'tableBytes', number>,
  room: number,
): ShelfLayout {
  const slots = terms <= conditions ? terms : Math.max(0, Math.min(terms, Math.floor(room / tableBytes)));
  const ownSlots = slots < terms ? conditions : 0;
  return {
    slots,
    tables: shared.take(slots * tableBytes),
    words: shared.take(4 * (1 + 2 * terms)),
    ownSlots,
    ownTables: scratch.take(ownSlots * tableBytes),
  };
}

export class Shelf {
  private readonly words: Int32Array;
  private readonly scratch: number;
  private readonly known = new Map<number, Table>();
  /** The worker's own slots by their terms. The one that was used longest ago comes first. */
  private readonly own = new Map<number, Table>();

  constructor(
    private readonly layout: ShelfLayout,
    private readonly tables: Tables,
    terms: number,
    { memory, scratch }: Workspace,
    private readonly fill: (term: number, table: Table) => void,
  ) {
    this.words = new Int32Array(memory.buffer, layout.words, 1 + 2 * terms);
    this.scratch = scratch;
  }

  /** The first worker to ask takes the next slot for the term. There may be no such slot. */
  private slotOf(term: number): number {
    const { words, layout } = this;
    if (layout.ownSlots === 0) return term;
    const word = 2 + 2 * term;
    if (Atomics.load(words, word) === 0) Atomics.compareExchange(words, word, 0, Atomics.add(words, 0, 1) + 1);
    return Atomics.load(words, word) - 1;
  }

  private sharedTable(term: number, slot: number): Table {
    const { words, layout, tables } = this;
    const table = tableAt(tables, layout.tables + slot * tables.tableBytes);
    fillOnce(words, 1 + 2 * term, () => this.fill(term, table));
    this.known.set(term, table);
    return table;
  }

  private freeTable(): Table {
    const { own, layout, tables } = this;
    if (own.size < layout.ownSlots)
      return tableAt(tables, this.scratch + layout.ownTables + own.size * tables.tableBytes);
    const [[oldest, table]] = own;
    own.delete(oldest);
    return table;
  }

  private ownTable(term: number): Table {
    const held = this.own.get(term);
    const table = held ?? this.freeTable();
    if (!held) this.fill(term, table);
    this.own.delete(term);
    this.own.set(term, table);
    return table;
  }

  /** It stays filled while the tables of the other conditions of a rule are asked for. */
  tableOf(term: number): Table {
    const known = this.known.get(term);
    if (known) return known;
    const slot = this.slotOf(term);
    return slot < this.layout.slots ? this.sharedTable(term, slot) : this.ownTable(term);
  }
}
