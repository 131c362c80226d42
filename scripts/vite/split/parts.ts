/**
 * Cuts a module in two, as Binaryen's `wasm-split` does, which its npm package lacks.
 *
 * Both parts keep every function's index, so no instruction is rewritten. Each has the bodies of
 * some functions, and for the others a stub that calls through one more table. The first part owns
 * memory, tables and globals, and the rest imports them. Slot 0 of that table is a hook, which the
 * first part's stubs call first: `www/src/core/wasm/rest.ts` loads the rest there.
 */
import {
  extended,
  join,
  KIND,
  moduleOf,
  name,
  number,
  Reader,
  readerOf,
  SECTION,
  sectionsOf,
  sized,
  vector,
} from './binary.ts';
import type { Bytes, Sections } from './binary.ts';

const END = 0x0b;
const CALL_INDIRECT = 0x11;
const LOCAL_GET = 0x20;
const TABLE_SET = 0x26;
const I32_CONST = 0x41;
const FUNCTION_TYPE = 0x60;
const FUNCREF = 0x70;
const REF_NULL = 0xd0;

const constant = (value: number) => [I32_CONST, ...number(value)];

/** What the first part exports for the rest to import. */
interface Shared {
  kind: number;
  type: Bytes;
}

function limits(reader: Reader): void {
  const hasMaximum = reader.byte() & 1;
  reader.number();
  if (hasMaximum) reader.number();
}

function parameterCount(reader: Reader): number {
  if (reader.byte() !== FUNCTION_TYPE) throw new Error('a type is not that of a function');
  const { length } = reader.sized();
  reader.sized();
  return length;
}

function importedFunction(reader: Reader): Shared {
  reader.sized();
  reader.sized();
  if (reader.byte() !== KIND.function) throw new Error('an import is not a function');
  return { kind: KIND.function, type: number(reader.number()) };
}

function table(reader: Reader): Shared {
  return {
    kind: KIND.table,
    type: join(
      [reader.byte()],
      reader.over(() => limits(reader)),
    ),
  };
}

function memory(reader: Reader): Shared {
  return { kind: KIND.memory, type: reader.over(() => limits(reader)) };
}

function global(reader: Reader): Shared {
  const type = [reader.byte(), reader.byte()];
  const [instruction, , end] = [reader.byte(), reader.number(), reader.byte()];
  if (instruction !== I32_CONST || end !== END) throw new Error('a global is not a plain i32');
  return { kind: KIND.global, type };
}

/** A module's own functions are numbered from 0 here, whatever it imports. */
export class Whole {
  readonly #sections: Sections;
  readonly #parameters: number[];
  readonly #types: number[];
  readonly #bodies: Uint8Array[];
  /** By kind, and then by index. */
  readonly #shared: Shared[][];
  readonly #imports: number;
  /** The index and the type of the added table. */
  readonly #slots: { index: number; type: Bytes };

  constructor(module: Uint8Array) {
    const sections = (this.#sections = sectionsOf(module));
    this.#parameters = readerOf(sections, SECTION.type).vector(parameterCount);
    this.#types = readerOf(sections, SECTION.function).vector((reader) => reader.number());
    this.#bodies = readerOf(sections, SECTION.code).vector((reader) => reader.sized());
    const imports = readerOf(sections, SECTION.import).vector(importedFunction);
    const tables = readerOf(sections, SECTION.table).vector(table);
    this.#imports = imports.length;
    this.#slots = { index: tables.length, type: [FUNCREF, 0, ...number(1 + this.#bodies.length)] };
    this.#shared = [
      imports,
      [...tables, { kind: KIND.table, type: this.#slots.type }],
      readerOf(sections, SECTION.memory).vector(memory),
      readerOf(sections, SECTION.global).vector(global),
    ];
  }

  /** The whole module, in which a function that is called empties its slot, which is 1 + its number. */
  traced(): Uint8Array {
    return this.#first([...this.#bodies.keys()], (body, index) => {
      const reader = new Reader(body);
      const locals = reader.over(() => reader.vector(() => [reader.number(), reader.byte()]));
      return join(
        locals,
        constant(1 + index),
        [REF_NULL, FUNCREF, TABLE_SET],
        number(this.#slots.index),
        reader.rest(),
      );
    });
  }

  /** The part that has the bodies of the functions in `kept`, and works alone while no other is called. */
  first(kept: ReadonlySet<number>): Uint8Array {
    const hook = this.#call(0, this.#parameters.length);
    return this.#first([...kept], (body, index) =>
      kept.has(index) ? body : this.#stub(index, hook),
    );
  }

  /** The part that has the others. Instantiating it fills their slots, and ends the hook's work. */
  rest(kept: ReadonlySet<number>): Uint8Array {
    const bodies = this.#bodies.map((body, index) => (kept.has(index) ? this.#stub(index) : body));
    const idle = this.#imports + bodies.length;
    const imports = this.#shared.flatMap((ofKind) =>
      ofKind.map(({ kind, type }, index) =>
        join(name('first'), name(`${kind} ${index}`), [kind], type),
      ),
    );
    const slots = [...bodies.keys()].filter((index) => !kept.has(index));
    return moduleOf(
      new Map([
        [SECTION.type, this.#withHookType()],
        [SECTION.import, vector(imports)],
        [
          SECTION.function,
          extended(this.#sections, SECTION.function, [number(this.#parameters.length)]),
        ],
        [SECTION.element, vector([this.#segment(0, [idle]), ...this.#filling(slots)])],
        [SECTION.code, vector([...bodies, [0, END]].map(sized))],
      ]),
    );
  }

  #first(own: number[], bodyOf: (body: Uint8Array, index: number) => Uint8Array): Uint8Array {
    const sections = this.#sections;
    const exports = this.#shared.flatMap((ofKind) =>
      ofKind.map(({ kind }, index) => join(name(`${kind} ${index}`), [kind], number(index))),
    );
    const { index, type } = this.#slots;
    const bodies = this.#bodies.map(bodyOf);
    return moduleOf(
      new Map([
        ...sections,
        [SECTION.type, this.#withHookType()],
        [SECTION.table, extended(sections, SECTION.table, [type])],
        [
          SECTION.export,
          extended(sections, SECTION.export, [
            ...exports,
            join(name('slots'), [KIND.table], number(index)),
          ]),
        ],
        [SECTION.element, extended(sections, SECTION.element, this.#filling(own))],
        [SECTION.code, vector(bodies.map(sized))],
      ]),
    );
  }

  #withHookType(): Uint8Array {
    return extended(this.#sections, SECTION.type, [[FUNCTION_TYPE, 0, 0]]);
  }

  #call(slot: number, type: number): Bytes {
    return [...constant(slot), CALL_INDIRECT, ...number(type), ...number(this.#slots.index)];
  }

  #stub(index: number, before: Bytes = []): Uint8Array {
    const type = this.#types[index] ?? 0;
    const length = this.#parameters[type] ?? 0;
    const parameters = Array.from({ length }, (_, at) => [LOCAL_GET, ...number(at)]);
    return join([0], before, ...parameters, this.#call(1 + index, type), [END]);
  }

  /** Segments that put each of these functions into its slot. */
  #filling(indices: number[]): Bytes[] {
    return indices.map((index) => this.#segment(1 + index, [this.#imports + index]));
  }

  #segment(slot: number, functions: number[]): Bytes {
    return join(
      [2],
      number(this.#slots.index),
      constant(slot),
      [END, 0],
      vector(functions.map(number)),
    );
  }
}
