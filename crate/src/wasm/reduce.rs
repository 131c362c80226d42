//! The constructions.

use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::boundary::{Answer, Diagnostic, Places, answer, arguments, failure};
use crate::{
    Move,
    reduce::{self, contents},
};

/// What a channel system (`pcs-update`, `pcs-process`) or a formula (`qbf`) is turned into.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "kebab-case")]
pub enum Construction {
    PcsUpdate,
    PcsProcess,
    Qbf,
}

/// What a construction gave. There is a `.tso` text unless there is an error.
#[derive(Serialize, Tsify)]
pub struct Reduced {
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    diagnostics: Vec<Diagnostic>,
    /// For a channel system, the channel before the first move.
    #[serde(skip_serializing_if = "Option::is_none")]
    channel: Option<contents::Channel>,
}

fn construction(
    kind: &Ts<Construction>,
    as_printed: bool,
) -> Result<reduce::Construction, JsError> {
    Ok(match kind.to_rust()? {
        Construction::PcsUpdate if as_printed => reduce::Construction::PcsUpdateAsPrinted,
        Construction::PcsUpdate => reduce::Construction::PcsUpdate,
        Construction::PcsProcess => reduce::Construction::PcsProcess,
        Construction::Qbf => reduce::Construction::Qbf,
    })
}

/// Turns a channel system or a formula into a game. `asPrinted` leaves out the repair of
/// `pcs-update`, and changes no other construction.
#[wasm_bindgen(js_name = reduce)]
pub fn reduce_text(
    kind: Ts<Construction>,
    text: &str,
    #[wasm_bindgen(js_name = asPrinted)] as_printed: bool,
) -> Answer<Reduced> {
    let construction = construction(&kind, as_printed)?;
    let reduced = reduce::reduce(text, construction);
    answer(&Reduced {
        text: reduced.program.map(|program| program.to_string()),
        diagnostics: Places::of(text).diagnostics(reduced.diagnostics),
        channel: contents::channel_after(text, construction, &[]).ok(),
    })
}

/// The channel system's state and messages after these moves, with or without turns, in the
/// program that `reduce` makes of the same arguments. The buffers are store buffers.
#[wasm_bindgen(js_name = channelAfter)]
pub fn channel_after(
    kind: Ts<Construction>,
    text: &str,
    #[wasm_bindgen(js_name = asPrinted)] as_printed: bool,
    moves: Vec<Ts<Move>>,
) -> Answer<contents::Channel> {
    let channel =
        contents::channel_after(text, construction(&kind, as_printed)?, &arguments(&moves)?);
    answer(&channel.map_err(failure)?)
}
