//! The WebAssembly interface: thin shells that convert values and call the core.

mod boundary;
mod export;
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
