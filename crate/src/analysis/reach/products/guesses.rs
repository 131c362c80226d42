//! What a search on products assumes until it learns better. No guess can hide a target.

use super::super::{system::System, table::Coded};
use crate::program::VariableId;

#[derive(Clone)]
pub(super) struct Guesses {
    /// By class and variable.
    pub private: Vec<Vec<Private>>,
    /// By variable: whether its value no longer matters once it is [stale](super::stale).
    pub may_forget: Vec<bool>,
    /// Whether products that overlap can be [joined](super::known) without meeting a target.
    pub joins: bool,
}

/// Which writes of a class to a variable are taken to be [private](super::members).
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Private {
    All,
    AllBut(u16),
    None,
}

impl Private {
    pub fn covers(self, value: u16) -> bool {
        self != Self::None && self != Self::AllBut(value)
    }
}

impl Guesses {
    pub fn new(system: &System) -> Self {
        let reductions = system.reductions;
        let private = if reductions.private_writes { Private::All } else { Private::None };
        // To forget which of two values a variable has would only give it a third.
        let may_forget = |domain: &Vec<_>| reductions.stale_values && domain.len() > 2;
        Self {
            private: vec![vec![private; system.domains.len()]; system.classes.len()],
            may_forget: system.domains.iter().map(may_forget).collect(),
            joins: reductions.joins,
        }
    }

    /// Takes these writes of a class to be private no more, and says whether one of them still was.
    pub fn share(&mut self, class: usize, writes: &[Coded]) -> bool {
        let mut changed = false;
        for &(variable, value) in writes {
            let private = &mut self.private[class][variable];
            if private.covers(value) {
                *private =
                    if *private == Private::All { Private::AllBut(value) } else { Private::None };
                changed = true;
            }
        }
        changed
    }

    /// Gives up a guess on variables that were `misread` on a way to a target. Their values were
    /// forgotten, or else held. Joins get another chance, since the target may not be their fault.
    pub fn blame(&mut self, misread: &[VariableId], system: &System) {
        let forgotten = misread.iter().any(|&x| self.may_forget[x]);
        for &x in misread {
            self.may_forget[x] = false;
            if !forgotten {
                self.private.iter_mut().for_each(|private| private[x] = Private::None);
            }
        }
        self.joins = system.reductions.joins;
    }
}
