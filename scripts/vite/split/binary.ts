/** As much of WebAssembly's binary format as it takes to move whole functions between modules. */

export type Bytes = Uint8Array | readonly number[];

export const SECTION = {
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  global: 6,
  export: 7,
  element: 9,
  code: 10,
} as const;

export const KIND = { function: 0, table: 1, memory: 2, global: 3 } as const;

export const join = (...pieces: Bytes[]): Uint8Array => concat(pieces);

function concat(pieces: readonly Bytes[]): Uint8Array {
  return Buffer.concat(
    pieces.map((piece) => (piece instanceof Uint8Array ? piece : Buffer.from(piece))),
  );
}

/** A natural number in LEB128, in a form that reads the same as a signed one. */
export function number(value: number): number[] {
  return value < 64 ? [value] : [(value & 127) | 128, ...number(value >>> 7)];
}

export const sized = (bytes: Bytes) => join(number(bytes.length), bytes);
export const name = (text: string) => sized(Buffer.from(text));
export const vector = (items: readonly Bytes[]) => join(number(items.length), concat(items));

export class Reader {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get isDone(): boolean {
    return this.#at === this.#bytes.length;
  }

  byte(): number {
    const byte = this.#bytes[this.#at++];
    if (byte === undefined) throw new Error('the module ends too soon');
    return byte;
  }

  number(): number {
    const byte = this.byte();
    return byte < 128 ? byte : byte - 128 + 128 * this.number();
  }

  sized(): Uint8Array {
    const length = this.number();
    return this.#bytes.subarray(this.#at, (this.#at += length));
  }

  vector<Item>(item: (reader: this) => Item): Item[] {
    return Array.from({ length: this.number() }, () => item(this));
  }

  /** The bytes that `read` passes over. */
  over(read: () => unknown): Uint8Array {
    const from = this.#at;
    read();
    return this.#bytes.subarray(from, this.#at);
  }

  rest(): Uint8Array {
    return this.#bytes.subarray(this.#at);
  }
}

/** The contents of a module's sections by their ids. Custom sections are left out. */
export type Sections = Map<number, Uint8Array>;

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const ORDER = [1, 2, 3, 4, 5, 13, 6, 7, 8, 9, 12, 10, 11];

export function sectionsOf(module: Uint8Array): Sections {
  const reader = new Reader(module.subarray(HEADER.length));
  const sections: Sections = new Map();
  while (!reader.isDone) sections.set(reader.byte(), reader.sized());
  sections.delete(0);
  return sections;
}

export function moduleOf(sections: Sections): Uint8Array {
  const written = ORDER.map((id) => {
    const contents = sections.get(id);
    return contents ? join([id], sized(contents)) : [];
  });
  return join(HEADER, ...written);
}

export const readerOf = (sections: Sections, id: number) =>
  new Reader(sections.get(id) ?? Uint8Array.of(0));

/** A section with more items at its end. */
export function extended(sections: Sections, id: number, items: readonly Bytes[]): Uint8Array {
  const reader = readerOf(sections, id);
  return join(number(reader.number() + items.length), reader.rest(), concat(items));
}
