//! The WebAssembly interface: thin shells that convert values and call the core.
//!
//! With `--cfg automata_only` this is the site's first module, which is enough to solve and play a
//! game on automata. Where it reads a program at all, it reads the same one as the whole module.

mod boundary;
#[cfg(not(automata_only))]
mod export;
#[cfg(not(automata_only))]
mod fences;
mod link;
mod machine;
mod reach;
mod reduce;
mod run;
mod solution;
mod source;
mod text;

use wasm_bindgen::prelude::wasm_bindgen;

/// Makes a panic print its message and place on the console.
#[wasm_bindgen(start, skip_typescript)]
fn start() {
    console_error_panic_hook::set_once();
}
