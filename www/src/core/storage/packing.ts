/** Writes a link without the solver, so that work is saved whatever has become of that. */
import { strFromU8, strToU8, zlibSync } from 'fflate';
import { decodeLink } from '../wasm/solver.ts';
import { restored, snapshot } from '../state/snapshot.ts';
import type { State } from '../state/state.ts';

/** No release opens a link that is larger once unpacked. */
const MOST_BYTES = 8 << 20;

/** JSON can spell half of a surrogate pair, but the reader of links refuses one. */
function wellFormed(_: string, value: unknown): unknown {
  return typeof value === 'string' ? value.replaceAll(/\p{Surrogate}/gu, '\uFFFD') : value;
}

/** The fragment of a link to `state`, unless it is too large for one. */
export function pack(state: State): string | undefined {
  const json = strToU8(JSON.stringify(snapshot(state), wellFormed));
  if (json.length > MOST_BYTES) return undefined;
  const base64 = btoa(strFromU8(zlibSync(json), true));
  return `v1=${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** What a link holds, unless it cannot be read. */
export function unpack(link: string): State | undefined {
  try {
    return restored(decodeLink(link));
  } catch {
    return undefined;
  }
}
