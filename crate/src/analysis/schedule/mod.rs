//! One scheduler for every analysis: methods take turns under one budget, cheap ones first, until one
//! of them decides. The order changes how soon an answer comes, never what it is.

#[cfg(test)]
mod tests;
mod threads;

use crate::budget::{Exhausted, Meter};

/// Most questions are decided sooner than this, on one thread and in the same way every time.
const SECONDS_ALONE: f64 = 0.05;

/// On one thread, the methods that do not lead may explore so many vertices more than those that do.
const HEAD_START: usize = 1 << 18;

/// A way to an answer that can be paused.
pub(crate) trait Method: Send + Sync {
    /// What it has to report, which need not be the answer.
    type Finding: Send;

    /// Does a piece of work. It tells `meter` of its own vertices and bytes alone.
    fn advance(&mut self, meter: &mut Meter<'_>) -> Result<Option<Self::Finding>, Exhausted>;

    /// The work that it will have done after its next piece, times its handicap. The cheapest goes next.
    fn cost(&self) -> usize;

    /// For a *leading* method, how often it has started over with finer means. Those keep pace with
    /// each other, and have a core to themselves, or half of the only one.
    fn round(&self) -> Option<usize> {
        None
    }

    /// The memory held.
    fn bytes(&self) -> usize;

    /// Whether it has nothing left to try.
    fn is_spent(&self) -> bool;

    /// Frees its memory, which the others need.
    fn give_way(&mut self) -> Option<Self::Finding>;

    /// What there is to say of the work under way, when the budget has ended.
    fn unfinished(&self) -> Option<Self::Finding> {
        None
    }
}

pub(crate) type Methods<'a, F> = Vec<Box<dyn Method<Finding = F> + 'a>>;

/// Advances `methods` until `judge` makes an answer of a finding. It may also add methods. When
/// memory is full, the largest gives way. After an error, another call goes on with the work.
pub(crate) fn run<'a, F: Send, A>(
    methods: &mut Methods<'a, F>,
    meter: &mut Meter<'_>,
    mut judge: impl FnMut(F, &mut Methods<'a, F>) -> Option<A>,
) -> Result<A, Exhausted> {
    let mut too_large = Vec::new();
    // Vertices explored on this thread, by the other methods and by the leading ones.
    let mut explored = [0usize; 2];
    let mut alone_until = meter.seconds() + SECONDS_ALONE;
    let outcome = loop {
        if methods.len() > 1 && meter.may_fork() && meter.seconds() > alone_until {
            alone_until = f64::INFINITY;
            if threads::cores() > 1 {
                if let Some(answer) = threads::run(methods, meter, &mut judge) {
                    break Ok(answer);
                }
                if let Err(exhausted) = meter.spend(0, 0) {
                    break Err(exhausted);
                }
            }
        }
        let leaders_lag = explored[0].saturating_sub(explored[1]) > HEAD_START;
        let Some(index) = cheapest(methods, leaders_lag) else { break Err(Exhausted::Memory) };
        let mut method = methods.remove(index);
        let others = methods.iter().map(|other| other.bytes()).fold(0, usize::saturating_add);
        let before = meter.vertices();
        let advanced = meter.beside(others, |meter| method.advance(meter));
        explored[usize::from(method.round().is_some())] += meter.vertices() - before;
        if !method.is_spent() {
            methods.insert(index, method);
        }
        let finding = match advanced {
            Ok(finding) => finding,
            Err(Exhausted::Memory) => {
                let largest = (0..methods.len()).max_by_key(|&index| methods[index].bytes());
                let Some(largest) = largest else { break Err(Exhausted::Memory) };
                let finding = methods[largest].give_way();
                too_large.push(methods.remove(largest));
                alone_until = meter.seconds() + SECONDS_ALONE;
                finding
            }
            Err(exhausted) => break Err(exhausted),
        };
        if let Some(answer) = finding.and_then(|finding| judge(finding, methods)) {
            break Ok(answer);
        }
    };
    methods.append(&mut too_large);
    outcome
}

/// Among the `leading` methods alone, if that is asked for and there are some. The first rounds
/// decide most questions, so a method that is rounds ahead of another is held back.
fn cheapest<F: Send>(methods: &Methods<'_, F>, leading: bool) -> Option<usize> {
    let first_round = methods.iter().filter_map(|method| method.round()).min();
    let competes =
        |&index: &usize| !leading || methods[index].round().is_some() == first_round.is_some();
    (0..methods.len()).filter(competes).min_by_key(|&index| {
        let method = &methods[index];
        method.cost().saturating_mul(if method.round() > first_round { 4 } else { 1 })
    })
}
