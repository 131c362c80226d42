//! How much a search may spend, and how it reports what it has spent.

use std::{
    fmt,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
    time::Duration,
};

use serde::Serialize;

/// Limits on a search. When one is reached, the answer is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// By default 10 s.
    pub time: Duration,
    /// Vertices explored, over all attempts. By default there is no limit, and a long search uses
    /// several cores. With a limit it keeps to one, and ends in the same way every time.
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
    /// Small steps of the work under way.
    ticks: usize,
    /// The count of small steps at which one piece of work is given up.
    last_tick: usize,
    /// The count of vertices at which one piece of work is given up.
    allowance: usize,
    fork: Option<Fork>,
    report: Option<&'a mut dyn FnMut(&Progress)>,
}

/// When a budget's time ends, for work that has no meter at hand.
#[derive(Clone, Copy)]
pub(crate) struct Deadline(f64);

impl Deadline {
    #[cfg(any(test, target_arch = "wasm32"))]
    pub const NEVER: Self = Self(f64::INFINITY);

    pub fn has_passed(self) -> bool {
        now() > self.0
    }
}

/// What the meters of several threads have in common.
#[derive(Default)]
pub(crate) struct Shared {
    stopped: AtomicBool,
    /// Not yet counted by the meter that they were forked from.
    vertices: AtomicUsize,
    /// Held by the work of all threads.
    busy_bytes: AtomicUsize,
    /// Held by paused work.
    paused_bytes: AtomicUsize,
    stage: Mutex<String>,
}

/// One thread's part of what is [`Shared`].
struct Fork {
    shared: Arc<Shared>,
    bytes: usize,
}

impl Shared {
    /// Makes each forked meter say that time is up.
    pub fn stop(&self) {
        self.stopped.store(true, Relaxed);
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }
}

impl Fork {
    /// Says that this thread holds `bytes`, and gives what all hold.
    fn hold(&mut self, bytes: usize) -> usize {
        let change = bytes.min(usize::MAX >> 12).wrapping_sub(self.bytes);
        self.bytes = self.bytes.wrapping_add(change);
        let busy = self.shared.busy_bytes.fetch_add(change, Relaxed).wrapping_add(change);
        busy.saturating_add(self.shared.paused_bytes.load(Relaxed)).max(bytes)
    }
}

impl Drop for Fork {
    fn drop(&mut self) {
        self.hold(0);
    }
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
            last_tick: usize::MAX,
            allowance: usize::MAX,
            fork: None,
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

    /// Does `work`, or gives `None` if that takes more than so many `vertices`.
    pub fn with_allowance<T>(
        &mut self,
        vertices: usize,
        work: impl FnOnce(&mut Self) -> Result<T, Exhausted>,
    ) -> Result<Option<T>, Exhausted> {
        let end = self.progress.vertices.saturating_add(vertices);
        let before = std::mem::replace(&mut self.allowance, end);
        let result = work(self);
        self.allowance = before;
        match result {
            Err(Exhausted::Vertices) => self.spend(0, 0).map(|()| None),
            result => result.map(Some),
        }
    }

    /// Does `work`, or gives `None` if that takes more than so many [small steps](Self::tick).
    pub fn with_ticks<T>(
        &mut self,
        ticks: usize,
        work: impl FnOnce(&mut Self) -> Result<T, Exhausted>,
    ) -> Result<Option<T>, Exhausted> {
        self.ticks = 0;
        self.last_tick = ticks;
        let result = work(self);
        self.last_tick = usize::MAX;
        match result {
            Err(Exhausted::Time) => self.spend(0, 0).map(|()| None),
            result => result.map(Some),
        }
    }

    /// Lets the work under way take as many vertices as the budget has.
    pub fn lift_allowance(&mut self) {
        self.allowance = usize::MAX;
    }

    /// Whether the work may be spread over threads. They cannot share a limit on vertices exactly.
    pub fn may_fork(&self) -> bool {
        let unlimited = self.budget.vertices.min(self.allowance) == usize::MAX;
        cfg!(not(target_arch = "wasm32")) && unlimited && self.fork.is_none()
    }

    /// Makes the meter of another thread, whose work holds `bytes` so far.
    pub fn fork(
        &self,
        shared: &Arc<Shared>,
        bytes: usize,
    ) -> impl FnOnce() -> Meter<'static> + Send + use<> {
        let budget =
            Budget { bytes: self.budget.bytes.saturating_sub(self.elsewhere), ..self.budget };
        let started = self.started;
        let mut fork = Fork { shared: shared.clone(), bytes: 0 };
        fork.hold(bytes);
        move || Meter { started, fork: Some(fork), ..Meter::silent(budget) }
    }

    /// Counts what the forked meters have spent, while paused work holds `bytes`.
    pub fn gather(&mut self, shared: &Shared, bytes: usize) -> Result<(), Exhausted> {
        shared.paused_bytes.store(bytes, Relaxed);
        self.progress.stage.clone_from(&shared.stage.lock().expect("no holder panics"));
        self.spend(shared.vertices.swap(0, Relaxed), 0)
    }

    /// Counts one small step of a long loop, and now and then looks at the clock.
    #[inline]
    pub fn tick(&mut self) -> Result<(), Exhausted> {
        self.ticks = self.ticks.wrapping_add(1);
        if self.ticks.is_multiple_of(1 << 13) { self.spend(0, 0) } else { Ok(()) }
    }

    pub fn set_stage(&mut self, stage: impl Into<String>) {
        self.progress.stage = stage.into();
        if let Some(fork) = &self.fork {
            fork.shared.stage.lock().expect("no holder panics").clone_from(&self.progress.stage);
        }
    }

    pub fn seconds(&self) -> f64 {
        now() - self.started
    }

    pub fn deadline(&self) -> Deadline {
        Deadline(self.started + self.budget.time.as_secs_f64())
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
        let mut held = bytes.saturating_add(self.elsewhere);
        if let Some(fork) = &mut self.fork {
            fork.shared.vertices.fetch_add(vertices, Relaxed);
            if fork.shared.is_stopped() {
                return Err(Exhausted::Time);
            }
            held = if bytes > 0 { fork.hold(held) } else { held };
        }
        if held > self.budget.bytes {
            Err(Exhausted::Memory)
        } else if self.progress.vertices > self.budget.vertices.min(self.allowance) {
            Err(Exhausted::Vertices)
        } else if seconds > self.budget.time.as_secs_f64() || self.ticks > self.last_tick {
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
