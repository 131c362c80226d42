//! Which game is played on a program.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

macro_rules! setting {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        #[serde(rename_all = "lowercase")]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)+
        }

        impl $name {
            /// Every choice, the default first.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The word for it in a program's text.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $name {
            type Err = String;

            fn from_str(word: &str) -> Result<Self, String> {
                let found = Self::ALL.iter().find(|choice| choice.name().eq_ignore_ascii_case(word));
                found.copied().ok_or_else(|| format!("expected one of {}", [$($word),+].join(", ")))
            }
        }
    };
}

setting! {
    /// What the process player wants.
    Objective {
        /// To enter a target.
        #[default]
        Reach = "reach",
        /// To run for ever and never enter a target.
        Safety = "safety",
    }
}

setting! {
    /// Which players must be fair.
    Fairness {
        /// Neither: the paper's plain game.
        #[default]
        None = "none",
        /// The update player loses if she hands over a deadlock while a buffer is not empty.
        Update = "update",
        /// The process player loses if she starves a process that is enabled infinitely often.
        Process = "process",
        /// Both conditions at once.
        Both = "both",
    }
}

setting! {
    /// The memory model.
    Semantics {
        /// Store buffers: the paper's TSO rules.
        #[default]
        Store = "store",
        /// Load buffers in which every write is propagated, so that games make sense.
        Load = "load",
        /// The paper's load-buffer rules word for word. There is no game under them.
        Dual = "dual",
        /// Sequential consistency: no buffers.
        Sc = "sc",
        /// Partial store order: store buffers with a queue for each variable.
        Pso = "pso",
    }
}

impl Semantics {
    /// Whether the writes of one process take effect in the order in which it makes them. Imports
    /// rely on that only for the models that are listed here.
    pub(crate) fn keeps_write_order(self) -> bool {
        matches!(self, Self::Store | Self::Load | Self::Dual | Self::Sc)
    }
}

/// A game: the objective, the fairness conditions and the memory model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Settings {
    /// What the process player wants.
    pub objective: Objective,
    /// Which players must be fair.
    pub fairness: Fairness,
    /// The memory model.
    pub semantics: Semantics,
}

impl Settings {
    /// The game with these three choices.
    pub fn new(objective: Objective, fairness: Fairness, semantics: Semantics) -> Self {
        Self { objective, fairness, semantics }
    }

    /// The sixteen games, each under `store` and then under `load`.
    pub fn games() -> impl Iterator<Item = Self> {
        Objective::ALL.iter().flat_map(|&objective| {
            Fairness::ALL.iter().flat_map(move |&fairness| {
                [Semantics::Store, Semantics::Load].map(|s| Self::new(objective, fairness, s))
            })
        })
    }

    pub(crate) fn update_fair(self) -> bool {
        matches!(self.fairness, Fairness::Update | Fairness::Both)
    }

    /// Whether process fairness can decide a play. It cannot in `reach`, where the process player
    /// loses every infinite play anyway.
    pub(crate) fn process_fair(self) -> bool {
        matches!(self.fairness, Fairness::Process | Fairness::Both)
            && self.objective == Objective::Safety
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}/{}", self.objective, self.fairness, self.semantics)
    }
}
