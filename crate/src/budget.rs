//! How much a search may spend, and how it reports what it has spent.

use std::{fmt, time::Duration};

use serde::Serialize;

/// Limits on a search. When one is reached, the answer is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// By default 10 s.
    pub time: Duration,
    /// Vertices explored, over all attempts. By default there is no limit.
    pub vertices: usize,
    /// Memory held at once. By default 1 GB.
    pub bytes: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { time: Duration::from_secs(10), vertices: usize::MAX, bytes: 1 << 30 }
    }
}

/// The part of a [`Budget`] that ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Exhausted {
    /// [`Budget::time`].
    Time,
    /// [`Budget::vertices`].
    Vertices,
    /// [`Budget::bytes`].
    Memory,
}

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Time => "time",
            Self::Vertices => "vertices",
            Self::Memory => "memory",
        })
    }
}

/// How far a search has come. It is reported about ten times a second.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Progress {
    /// Since the search began.
    pub seconds: f64,
    /// Explored so far, over all attempts.
    pub vertices: usize,
    /// What the search is doing, in a few words.
    pub stage: String,
}

/// Holds a search to its budget, and reports its progress.
pub(crate) struct Meter<'a> {
    budget: Budget,
    started: f64,
    progress: Progress,
    /// Memory that others hold.
    elsewhere: usize,
    /// Small steps since the clock was last read.
    ticks: usize,
    report: Option<&'a mut dyn FnMut(&Progress)>,
}

impl<'a> Meter<'a> {
    pub fn new(budget: Budget, report: &'a mut dyn FnMut(&Progress)) -> Self {
        Self { report: Some(report), ..Self::silent(budget) }
    }

    pub fn silent(budget: Budget) -> Self {
        Self {
            budget,
            started: now(),
            progress: Progress::default(),
            elsewhere: 0,
            ticks: 0,
            report: None,
        }
    }

    pub fn unlimited() -> Self {
        Self::silent(Budget { time: Duration::MAX, vertices: usize::MAX, bytes: usize::MAX })
    }

    /// Does `work` while others hold `bytes` more.
    pub fn beside<T>(&mut self, bytes: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.elsewhere;
        self.elsewhere = before.saturating_add(bytes);
        let result = work(self);
        self.elsewhere = before;
        result
    }

    /// Counts one small step of a long loop, and now and then looks at the clock.
    #[inline]
    pub fn tick(&mut self) -> Result<(), Exhausted> {
        self.ticks += 1;
        if self.ticks.is_multiple_of(1 << 13) { self.spend(0, 0) } else { Ok(()) }
    }

    pub fn set_stage(&mut self, stage: impl Into<String>) {
        self.progress.stage = stage.into();
    }

    pub fn seconds(&self) -> f64 {
        now() - self.started
    }

    pub fn vertices(&self) -> usize {
        self.progress.vertices
    }

    /// Counts `vertices` more, while the search holds `bytes` in all. This reads the clock, so a
    /// search calls it every thousand steps or so.
    pub fn spend(&mut self, vertices: usize, bytes: usize) -> Result<(), Exhausted> {
        self.progress.vertices = self.progress.vertices.saturating_add(vertices);
        let seconds = self.seconds();
        if let Some(report) =
            self.report.as_mut().filter(|_| seconds >= self.progress.seconds + 0.1)
        {
            self.progress.seconds = seconds;
            report(&self.progress);
        }
        if bytes.saturating_add(self.elsewhere) > self.budget.bytes {
            Err(Exhausted::Memory)
        } else if self.progress.vertices > self.budget.vertices {
            Err(Exhausted::Vertices)
        } else if seconds > self.budget.time.as_secs_f64() {
            Err(Exhausted::Time)
        } else {
            Ok(())
        }
    }
}

/// Seconds on a monotonic clock.
#[cfg(not(target_arch = "wasm32"))]
fn now() -> f64 {
    static ORIGIN: std::sync::LazyLock<std::time::Instant> =
        std::sync::LazyLock::new(std::time::Instant::now);
    ORIGIN.elapsed().as_secs_f64()
}

/// Seconds on a monotonic clock. Pages, workers and Node all have a global `performance`.
#[cfg(target_arch = "wasm32")]
fn now() -> f64 {
    use wasm_bindgen::JsCast;
    thread_local! {
        static CLOCK: web_sys::Performance = js_sys::Reflect::get(&js_sys::global(), &"performance".into())
            .expect("the global object can be read")
            .unchecked_into();
    }
    CLOCK.with(|clock| clock.now() / 1000.0)
}
