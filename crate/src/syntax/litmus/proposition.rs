//! Statements about a final state.

use super::datum::Datum;

/// The numbers are indices into the places of the condition.
#[derive(Debug)]
pub(crate) enum Proposition {
    Is(usize, Datum),
    Same(usize, usize),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl Proposition {
    /// The truth of the statement, if the values that are known settle it.
    pub fn holds(&self, value: &impl Fn(usize) -> Option<Datum>) -> Option<bool> {
        match self {
            Self::Is(place, datum) => Some(value(*place)? == *datum),
            Self::Same(a, b) => Some(value(*a)? == value(*b)?),
            Self::Not(inner) => inner.holds(value).map(|truth| !truth),
            Self::All(parts) | Self::Any(parts) => {
                let decisive = matches!(self, Self::Any(_));
                let mut truth = Some(!decisive);
                for part in parts {
                    match part.holds(value) {
                        Some(found) if found == decisive => return Some(decisive),
                        Some(_) => {}
                        None => truth = None,
                    }
                }
                truth
            }
        }
    }

    /// The work that one evaluation may take.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Is(..) | Self::Same(..) => 1,
            Self::Not(inner) => 1 + inner.size(),
            Self::All(parts) | Self::Any(parts) => parts.iter().map(Self::size).sum::<usize>() + 1,
        }
    }
}
