//! Successors under load buffers.
//!
//! A longer load buffer can do all that its rest can, by losing its head later. So messages leave a
//! buffer only when an instruction needs them gone, and a value is propagated, if the model has that
//! step, only at the last moment: when it is read, or when memory is about to change.

use super::future::Explorer;
use crate::{
    model::{Configuration, Queue, Rules},
    program::{Instruction, ProcessId, Value},
};

pub(super) fn successors(explorer: &Explorer, c: &Configuration, out: &mut Vec<Configuration>) {
    let rules = explorer.rules;
    for process in rules.program.process_ids() {
        for (id, transition) in rules.program.processes[process].outgoing(c.states[process]) {
            let mut next = c.clone();
            if !enable(rules, &mut next, process, transition.instruction) {
                continue;
            }
            if rules.facts().propagation && transition.instruction.writes().is_some() {
                let is_atomic = matches!(transition.instruction, Instruction::Atomic { .. });
                let readers = rules.program.process_ids().filter(|&p| p != process || !is_atomic);
                readers.for_each(|reader| propagate_all(explorer, &mut next, reader));
            }
            rules.run(&mut next, process, id, &mut |_| {}).expect("the instruction was enabled");
            forget(explorer, &mut next);
            out.push(next);
        }
    }
}

/// Makes the fewest buffer steps after which `instruction` is enabled, if any do.
fn enable(
    rules: Rules,
    c: &mut Configuration,
    process: ProcessId,
    instruction: Instruction,
) -> bool {
    while rules.enabled(c, process, instruction).is_err() {
        if rules.update(c, Queue::whole(process), &mut |_| {}).is_none() {
            if let Instruction::Read { variable, .. } = instruction {
                rules.propagate(c, process, variable, &mut |_| {});
            }
            return rules.enabled(c, process, instruction).is_ok();
        }
    }
    true
}

/// Gives `reader` enough messages to make all its remaining reads from the present memory.
fn propagate_all(explorer: &Explorer, c: &mut Configuration, reader: ProcessId) {
    let rules = explorer.rules;
    let future = explorer.future(c, reader);
    for _ in 0..future.longest {
        for x in rules.program.variable_ids().filter(|&x| future.reads.contains(x)) {
            rules.propagate(c, reader, x, &mut |_| {});
        }
    }
}

/// Drops what a process knows of variables that it will not read, so that more configurations are
/// equal. A process that has ended is left with an empty buffer.
fn forget(explorer: &Explorer, c: &mut Configuration) {
    let program = explorer.rules.program;
    for process in program.process_ids() {
        let reads = explorer.future(c, process).reads;
        let buffer = &mut c.buffers[process];
        buffer.messages.retain(|message| reads.contains(message.variable));
        for (x, delivered) in program.variable_ids().zip(&mut buffer.delivered) {
            if !reads.contains(x) {
                *delivered = Value::default();
            }
        }
    }
}
