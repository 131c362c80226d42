//! The last word on the budget. A search keeps to its budget by itself, but reading a file, unfolding
//! code and freeing memory do not. So a thread watches the clock and the resident memory of the
//! process, and ends it as `unknown` when either goes too far.

use std::{
    sync::{Mutex, MutexGuard, Once, PoisonError},
    thread,
    time::{Duration, Instant},
};

use serde_json::Value;
use tso_games::Exhausted;

use crate::output::{Status, fail, write_json};

/// How often it looks. A process gains a few megabytes in that time at most.
const PAUSE: Duration = Duration::from_millis(3);

/// The command's own code, which is loaded as it is needed, is no part of the budget.
const CODE_BYTES: usize = 3 << 20;

pub struct Watch {
    pub deadline: Option<Instant>,
    pub bytes: usize,
    /// The file, and what is being done to it, as in `reading it`.
    pub file: String,
    pub activity: &'static str,
    /// The JSON to print, which gets the field `exhausted`.
    pub unknown: Option<Value>,
}

static WATCH: Mutex<Option<Watch>> = Mutex::new(None);

fn watch() -> MutexGuard<'static, Option<Watch>> {
    WATCH.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Watches this from now on.
pub fn arm(new: Watch) {
    static STARTED: Once = Once::new();
    *watch() = Some(new);
    // It is not joined, which would take longer than most commands.
    STARTED.call_once(|| {
        thread::spawn(|| {
            let own = resident() + CODE_BYTES;
            loop {
                thread::sleep(PAUSE);
                // The lock is held to the end, so that no answer is printed meanwhile.
                if let Some(watch) = watch().as_mut() {
                    watch.look(resident().saturating_sub(own));
                }
            }
        });
    });
}

/// Lets the process go on as long as it likes. An answer that is being written is never cut short.
pub fn disarm() {
    *watch() = None;
}

fn resident() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}

impl Watch {
    fn look(&mut self, held: usize) {
        let exhausted = if held > self.bytes {
            Exhausted::Memory
        } else if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            Exhausted::Time
        } else {
            return;
        };
        if let Some(unknown) = &mut self.unknown {
            let object = if unknown.is_array() { &mut unknown[0] } else { &mut *unknown };
            object["exhausted"] = exhausted.to_string().into();
            let _ = write_json(unknown);
        }
        let cause = format!("{}: the {exhausted} ran out while {}", self.file, self.activity);
        std::process::exit(fail(Status::Unknown, cause) as i32);
    }
}
