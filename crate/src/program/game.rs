//! A game whose objective may be a formula.

use std::{fmt, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{Fairness, Objective, Semantics, Settings};

/// [`Settings`] with the text of a formula. It is read against a program by
/// [`Program::with_game`](super::Program::with_game).
///
/// ```
/// use tso_games::{Fairness, Game, Semantics};
///
/// let game = Game::new("inf(P1.cs)", Fairness::EventualProcess, Semantics::Store);
/// assert_eq!(game.to_string(), "inf(P1.cs)/eventual+process/store");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "json::Settings", into = "json::Settings")]
pub struct Game {
    settings: Settings,
    formula: Option<Arc<str>>,
}

/// A game as scripts see it.
pub(crate) mod json {
    use super::{Deserialize, Fairness, Semantics, Serialize};

    /// A game: the objective, the fairness conditions and the memory model.
    #[derive(Serialize, Deserialize)]
    #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
    pub struct Settings {
        /// `reach`, `safety` or a formula.
        #[cfg_attr(target_arch = "wasm32", tsify(type = "Objective | (string & {})"))]
        pub objective: String,
        /// Which players must be fair.
        pub fairness: Fairness,
        /// The memory model.
        pub semantics: Semantics,
    }
}

impl Game {
    /// The game whose `objective` is `reach`, `safety` or a formula.
    pub fn new(objective: &str, fairness: Fairness, semantics: Semantics) -> Self {
        let text = objective.trim();
        let objective = text.parse().unwrap_or(Objective::Formula);
        // A statement of a file is one line.
        let on_one_line =
            || text.replace(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'], " ").into();
        let formula = (objective == Objective::Formula).then(on_one_line);
        Self { settings: Settings::new(objective, fairness, semantics), formula }
    }

    /// The objective as it is written.
    pub fn objective(&self) -> &str {
        self.formula().unwrap_or(self.settings.objective.name())
    }

    /// The objective for a sentence, in which a long formula has no room.
    pub(crate) fn objective_in_short(&self) -> &str {
        Some(self.objective()).filter(|text| text.len() <= 100).unwrap_or("the objective")
    }

    pub(crate) fn formula(&self) -> Option<&str> {
        self.formula.as_deref()
    }

    /// The game without the formula's text.
    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// Other settings, in which [`Objective::Formula`] means this game's formula.
    pub(crate) fn with_settings(&self, settings: Settings) -> Self {
        let formula = self.formula.clone().filter(|_| settings.objective == Objective::Formula);
        Self { settings, formula }
    }
}

impl From<Settings> for Game {
    fn from(settings: Settings) -> Self {
        Self { settings, formula: None }
    }
}

impl From<json::Settings> for Game {
    fn from(words: json::Settings) -> Self {
        Self::new(&words.objective, words.fairness, words.semantics)
    }
}

impl From<Game> for json::Settings {
    fn from(game: Game) -> Self {
        let Settings { fairness, semantics, .. } = game.settings;
        Self { objective: game.objective().to_owned(), fairness, semantics }
    }
}

impl fmt::Display for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}/{}", self.objective(), self.settings.fairness, self.settings.semantics)
    }
}
