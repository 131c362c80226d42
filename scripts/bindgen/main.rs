//! `bindgen MODULE DIRECTORY` writes a wasm module's JavaScript bindings and types.
//!
//! The generator must match the `wasm-bindgen` library exactly. Building it in this workspace lets
//! one lock file pin both, and leaves nothing to install.

use std::{env, error::Error};

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [module, directory] = arguments.as_slice() else {
        return Err("usage: bindgen MODULE DIRECTORY".into());
    };
    Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        // A default address would make the bundler copy the module into the worker as well.
        .omit_default_module_path(true)
        .generate(directory)?;
    Ok(())
}
