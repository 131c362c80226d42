//! How long after its `--timeout` a command ends.

use std::{
    hint,
    path::Path,
    sync::atomic::{AtomicBool, Ordering},
    thread,
};

use crate::{
    harness::{Table, ours, run},
    persist,
};

pub fn rows(table: &mut Table) {
    let work = "`solve --timeout 5` on Persist's programs, with every core busy";
    let target = "ends within 5.5 s";
    let Some(corpus) = table.needs("TSO_CORPUS", work, target) else { return };
    let solve = |file: &Path| {
        let seconds = run(ours().arg("solve").arg(file).args(["--timeout", "5"])).seconds;
        eprintln!("{}: {seconds:.2} s", file.display());
        seconds
    };
    let times: Vec<_> =
        while_busy(|| persist::programs(&corpus).iter().map(|file| solve(file)).collect());
    let longest = times.iter().copied().fold(0.0, f64::max);
    let exhausted = times.iter().filter(|&&seconds| seconds >= 5.0).count();
    let measured =
        format!("the slowest of {} in {longest:.2} s; {exhausted} use all their time", times.len());
    table.row(work, target, &measured, exhausted > 0 && longest <= 5.5);
}

/// Does `work` while a thread spins on each core.
fn while_busy<T>(work: impl FnOnce() -> T) -> T {
    static DONE: AtomicBool = AtomicBool::new(false);
    for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
        thread::spawn(|| {
            while !DONE.load(Ordering::Relaxed) {
                hint::spin_loop();
            }
        });
    }
    let result = work();
    DONE.store(true, Ordering::Relaxed);
    result
}
