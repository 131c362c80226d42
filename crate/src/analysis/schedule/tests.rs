use std::time::Duration;

use super::*;
use crate::budget::Budget;

/// Counts up to `end`, which it then reports, and holds so many bytes for each step.
struct Counter {
    count: usize,
    end: usize,
    bytes_a_step: usize,
}

impl Method for Counter {
    type Finding = usize;

    fn advance(&mut self, meter: &mut Meter<'_>) -> Result<Option<usize>, Exhausted> {
        meter.spend(1, self.bytes())?;
        self.count += 1;
        Ok(self.is_spent().then_some(self.end))
    }

    fn cost(&self) -> usize {
        self.count
    }

    fn bytes(&self) -> usize {
        self.count * self.bytes_a_step
    }

    fn is_spent(&self) -> bool {
        self.count == self.end
    }

    fn give_way(&mut self) -> Option<usize> {
        self.count = 0;
        None
    }
}

fn counters(all: &[(usize, usize)]) -> Methods<'static, usize> {
    all.iter()
        .map(|&(end, bytes_a_step)| Box::new(Counter { count: 0, end, bytes_a_step }) as _)
        .collect()
}

const BUDGET: Budget = Budget { time: Duration::MAX, vertices: 10_000, bytes: 1000 };

#[test]
fn the_largest_method_gives_way_when_memory_is_full() {
    let mut methods = counters(&[(50, 100), (500, 1)]);
    assert_eq!(run(&mut methods, &mut Meter::silent(BUDGET), |end, _| Some(end)), Ok(500));
}

#[test]
fn work_goes_on_after_the_budget_has_ended() {
    let mut methods = counters(&[(usize::MAX, 0), (7_000, 0)]);
    let mut go_on = || run(&mut methods, &mut Meter::silent(BUDGET), |end, _| Some(end));
    assert_eq!([go_on(), go_on()], [Err(Exhausted::Vertices), Ok(7_000)]);
}

#[test]
fn on_threads_an_answer_stops_the_endless_methods_and_loses_none() {
    let mut methods = counters(&[(usize::MAX, 0), (10, 0), (usize::MAX, 0), (7_000, 0)]);
    let meter = &mut Meter::unlimited();
    // Either thread may be held up, so the two that end can do so in any order.
    let mut first = None;
    let answer =
        threads::run(&mut methods, meter, &mut |end, _| Some(first.replace(end)?.max(end)));
    assert_eq!(answer, Some(7_000));
    assert_eq!(methods.len(), 2);
    assert!(meter.vertices() >= 7_010);
}

#[test]
fn threads_stop_when_memory_is_full() {
    let mut methods = counters(&[(usize::MAX, 1), (usize::MAX, 1)]);
    let meter = &mut Meter::silent(Budget { vertices: usize::MAX, ..BUDGET });
    assert_eq!(threads::run(&mut methods, meter, &mut |end, _| Some(end)), None);
    assert!(methods.iter().map(|method| method.bytes()).sum::<usize>() > 1000);
}

#[test]
fn work_that_takes_too_many_steps_is_given_up_and_the_search_goes_on() {
    let meter = &mut Meter::silent(BUDGET);
    let work = |meter: &mut Meter<'_>| (0..100_000).try_for_each(|_| meter.tick());
    assert_eq!(meter.with_ticks(50_000, work), Ok(None));
    assert_eq!(meter.with_ticks(100_000, work), Ok(Some(())));
    assert_eq!(meter.with_ticks(0, |meter| meter.spend(20_000, 0)), Err(Exhausted::Vertices));
}
