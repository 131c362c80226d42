//! The cheapest methods side by side, one on each core.

use std::{
    sync::{Arc, mpsc},
    thread,
    time::Duration,
};

use super::{Method, Methods, cheapest};
use crate::budget::{Exhausted, Meter, Shared};

/// How long a method runs before the scheduler chooses again, if its pieces are short and stay so.
const TURN_SECONDS: f64 = 0.02;

/// The solver of games with formulas recurses.
const STACK_BYTES: usize = 16 << 20;

pub(super) fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Like [`super::run`], until any part of the budget is reached or no method is left. Then all
/// methods have been paused, and are back in `methods`.
pub(super) fn run<'a, F: Send, A>(
    methods: &mut Methods<'a, F>,
    meter: &mut Meter<'_>,
    judge: &mut impl FnMut(F, &mut Methods<'a, F>) -> Option<A>,
) -> Option<A> {
    let cores = cores();
    let shared = Arc::new(Shared::default());
    let (sender, receiver) = mpsc::channel();
    let mut answer = None;
    thread::scope(|scope| {
        let mut running = 0;
        let mut leading = 0;
        loop {
            while let Some(index) =
                cheapest(methods, leading == 0).filter(|_| running < cores && !shared.is_stopped())
            {
                let mut method = methods.remove(index);
                leading += usize::from(method.round().is_some());
                let own = meter.fork(&shared, method.bytes());
                let sender = sender.clone();
                let work = move || {
                    let turn = std::panic::AssertUnwindSafe(|| take_turn(&mut *method, &mut own()));
                    let outcome = std::panic::catch_unwind(turn);
                    sender.send((method, outcome))
                };
                let thread = thread::Builder::new().stack_size(STACK_BYTES);
                thread.spawn_scoped(scope, work).expect("a thread can be started");
                running += 1;
            }
            if running == 0 {
                return;
            }
            let returned = receiver.recv_timeout(Duration::from_millis(10));
            let paused = methods.iter().map(|method| method.bytes()).fold(0, usize::saturating_add);
            if meter.gather(&shared, paused).is_err() {
                shared.stop();
            }
            let Ok((method, outcome)) = returned else { continue };
            running -= 1;
            leading -= usize::from(method.round().is_some());
            methods.extend((!method.is_spent()).then_some(method));
            match outcome {
                Ok(Ok(finding)) if answer.is_none() => {
                    answer = finding.and_then(|finding| judge(finding, methods));
                    answer.iter().for_each(|_| shared.stop());
                }
                Ok(_) => shared.stop(),
                Err(panic) => {
                    shared.stop();
                    std::panic::resume_unwind(panic);
                }
            }
        }
    });
    answer
}

fn take_turn<F: Send>(
    method: &mut (impl Method<Finding = F> + ?Sized),
    meter: &mut Meter<'_>,
) -> Result<Option<F>, Exhausted> {
    let end = meter.seconds() + TURN_SECONDS;
    let dearest = method.cost().saturating_mul(2);
    loop {
        let finding = method.advance(meter)?;
        let is_over = method.is_spent() || method.cost() > dearest || meter.seconds() > end;
        if finding.is_some() || is_over {
            return Ok(finding);
        }
    }
}
