/**
 * On the site the module comes in two parts. The first is enough for the first verdict, and the
 * rest is fetched soon after. A function of it that is called sooner has to wait for it.
 */

/** The rest, or its address while it has not come. */
export type Rest = WebAssembly.Module | string;

/** WebAssembly cannot be suspended, so this blocks. A page may do that only for a text. */
function fetchNow(address: string): WebAssembly.Module {
  const request = new XMLHttpRequest();
  request.open('GET', address, false);
  request.overrideMimeType('text/plain; charset=x-user-defined');
  try {
    request.send();
  } catch {
    // The status says so.
  }
  if (request.status !== 200)
    throw new Error('A part of the solver could not be fetched; reload the page.');
  const { responseText } = request;
  const bytes = new Uint8Array(responseText.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = responseText.charCodeAt(at);
  return new WebAssembly.Module(bytes);
}

/** `(module (import "" "f" (func)) (export "f" (func 0)))` */
const WRAPPER = 'AGFzbQEAAAABBAFgAAACBgEAAWYAAAcFAQFmAAA=';

/** A table takes only functions that some module exports. */
function exported(f: () => void): unknown {
  const wrapper = new WebAssembly.Module(Uint8Array.from(atob(WRAPPER), (c) => c.charCodeAt(0)));
  return new WebAssembly.Instance(wrapper, { '': { f } }).exports.f;
}

/** Joins the rest to the exports of the first part, when it is first needed. */
export function joinOnDemand(exports: object, rest: { current: Rest }): void {
  const first = exports as { slots: WebAssembly.Table };
  const join = () => {
    if (typeof rest.current === 'string') rest.current = fetchNow(rest.current);
    new WebAssembly.Instance(rest.current, { first });
  };
  first.slots.set(0, exported(join));
}
