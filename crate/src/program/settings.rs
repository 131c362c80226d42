//! Which game is played on a program.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

macro_rules! setting {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)+ }
        $($(#[$other_doc:meta])* $other:ident = $other_word:literal)?) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* #[serde(rename = $word)] $variant,)+
            $($(#[$other_doc])* #[serde(rename = $other_word)] $other,)?
        }

        impl $name {
            /// Every choice that is a word, the default first.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The word for it in a program's text.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                    $(Self::$other => $other_word,)?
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
                let found = Self::ALL.iter().find(|choice| summands(choice.name()) == summands(word));
                found.copied().ok_or_else(|| format!("expected one of {}", [$($word),+].join(", ")))
            }
        }
    };
}

/// The words of a sum, which may come in either order and in any case.
fn summands(sum: &str) -> Vec<String> {
    let sum = if sum.eq_ignore_ascii_case("both") { "update+process" } else { sum };
    let mut words: Vec<_> = sum.split('+').map(|word| word.trim().to_lowercase()).collect();
    words.sort();
    words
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
    /// To meet the formula that the program states, or that it got from a [`Game`](super::Game).
    #[cfg_attr(target_arch = "wasm32", serde(skip))]
    Formula = "formula"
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
        #[serde(alias = "update+process", alias = "process+update")]
        Both = "both",
        /// The process player loses if she starves a transition that is enabled infinitely often.
        Transition = "transition",
        /// Update fairness, and the update player loses if a message stays in a buffer for ever.
        Eventual = "eventual",
        /// Update fairness and transition fairness.
        #[serde(alias = "transition+update")]
        UpdateTransition = "update+transition",
        /// Eventual fairness and process fairness.
        #[serde(alias = "process+eventual")]
        EventualProcess = "eventual+process",
        /// Eventual fairness and transition fairness.
        #[serde(alias = "transition+eventual")]
        EventualTransition = "eventual+transition",
    }
}

impl Fairness {
    /// `update and process`, to stand before "fairness" in a sentence.
    pub(crate) fn in_words(self) -> String {
        if self == Self::Both {
            "update and process".to_owned()
        } else {
            self.name().replace('+', " and ")
        }
    }

    /// Whether every message must leave its buffer at some time.
    pub(crate) fn is_eventual(self) -> bool {
        matches!(self, Self::Eventual | Self::EventualProcess | Self::EventualTransition)
    }

    /// Whether the process player must be fair to each transition, and not only to each process.
    pub(crate) fn is_by_transition(self) -> bool {
        matches!(self, Self::Transition | Self::UpdateTransition | Self::EventualTransition)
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
            let paper = [Fairness::None, Fairness::Update, Fairness::Process, Fairness::Both];
            paper.into_iter().flat_map(move |fairness| {
                [Semantics::Store, Semantics::Load].map(|s| Self::new(objective, fairness, s))
            })
        })
    }

    /// Whether the update player loses by handing over a deadlock while a buffer is not empty.
    pub(crate) fn update_fair(self) -> bool {
        !matches!(self.fairness, Fairness::None | Fairness::Process | Fairness::Transition)
    }

    /// Whether fairness to processes or to transitions can decide a play. It cannot in `reach`,
    /// where no infinite play meets the objective anyway.
    pub(crate) fn process_fair(self) -> bool {
        !matches!(self.fairness, Fairness::None | Fairness::Update | Fairness::Eventual)
            && self.objective != Objective::Reach
    }

    /// Whether infinite plays are won as in one of the paper's games. A reduction that has been
    /// shown sound for those alone asks this.
    pub(crate) fn is_classic(self) -> bool {
        match self.objective {
            Objective::Reach => !self.fairness.is_eventual(),
            Objective::Safety if !self.process_fair() => true,
            Objective::Safety => !self.fairness.is_eventual() && !self.fairness.is_by_transition(),
            Objective::Formula => false,
        }
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}/{}", self.objective, self.fairness, self.semantics)
    }
}
