//! A smallest set of places that has one from each of some sets.

use super::places::PlaceSet;
use crate::budget::{Exhausted, Meter};

#[derive(Default)]
pub(super) struct Cover {
    /// None is empty.
    pub demands: Vec<PlaceSet>,
    /// No set of fewer places meets them all.
    pub at_least: usize,
}

impl Cover {
    /// A smallest set. If one consists of whole `lines`, which share no place, it is such a one.
    pub fn smallest(
        &mut self,
        lines: &[Vec<usize>],
        meter: &mut Meter,
    ) -> Result<PlaceSet, Exhausted> {
        let line_of =
            |place| lines.iter().find(|line| line.contains(&place)).cloned().unwrap_or_default();
        let demands: Vec<_> = self.demands.iter().collect();
        loop {
            if let Some(any) = meet(&demands, self.at_least, &|place| vec![place], meter)? {
                return Ok(meet(&demands, self.at_least, &line_of, meter)?.unwrap_or(any));
            }
            self.at_least += 1;
        }
    }

    /// Removes a demand if the others need as many places without it, and tells whether it did.
    pub fn drop_if_needless(&mut self, index: usize, meter: &mut Meter) -> Result<bool, Exhausted> {
        let mut others: Vec<_> = self.demands.iter().collect();
        others.remove(index);
        let needless = meet(&others, self.at_least - 1, &|place| vec![place], meter)?.is_none();
        if needless {
            self.demands.remove(index);
        }
        Ok(needless)
    }
}

/// At most `room` places that meet all `demands`, where each place brings those of `group` along.
/// Later places are tried first, since a fence just before a read holds back the fewest writes.
fn meet(
    demands: &[&PlaceSet],
    room: usize,
    group: &impl Fn(usize) -> Vec<usize>,
    meter: &mut Meter,
) -> Result<Option<PlaceSet>, Exhausted> {
    demands.iter().try_for_each(|_| meter.tick())?;
    let Some(narrowest) = demands.iter().min_by_key(|demand| demand.len()) else {
        return Ok(Some(PlaceSet::new()));
    };
    if disjoint(demands) > room {
        return Ok(None);
    }
    for taken in narrowest.iter().rev().map(|&place| group(place)) {
        let Some(room) = room.checked_sub(taken.len()) else { continue };
        let is_unmet = |demand: &&PlaceSet| taken.iter().all(|place| !demand.contains(place));
        let unmet: Vec<_> = demands.iter().copied().filter(is_unmet).collect();
        if let Some(mut found) = meet(&unmet, room, group, meter)? {
            found.extend(taken);
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// So many of the demands share no place, and thus need one each.
fn disjoint(demands: &[&PlaceSet]) -> usize {
    let mut by_size = demands.to_vec();
    by_size.sort_by_key(|demand| demand.len());
    let mut used = PlaceSet::new();
    let mut count = 0;
    for demand in by_size {
        if used.is_disjoint(demand) {
            used.extend(demand);
            count += 1;
        }
    }
    count
}
