//! The methods that need no arena: a simple strategy for one player, tried on the whole game.

use super::{
    opening,
    proof::Proof,
    restriction, series,
    task::{Finding, Task},
};
use crate::{
    analysis::{
        reach,
        schedule::{Method, Methods},
    },
    budget::{Exhausted, Meter},
    check::{
        Failure, Invariant,
        fixed::{self, AfterOpening},
    },
    game::{FixedStrategy, Move, Rotation},
    model::UNBUFFERED,
    program::{ProcessId, Program, Semantics},
};

/// Tries one plan on a growing allowance, each time from the start.
struct Trial {
    task: Task,
    /// With an empty rotation, if it needs one. Absent once it is known whether it wins.
    plan: Option<FixedStrategy>,
    /// The process that runs alone in the opening.
    leader: Option<ProcessId>,
    allowance: usize,
}

pub(super) fn trials(task: &Task) -> Methods<'static, Finding> {
    let program = &task.program;
    let round_robin = FixedStrategy::RoundRobin(Rotation::default());
    let plans = [
        FixedStrategy::HoldBack,
        FixedStrategy::OneAtATime(Rotation::default()),
        FixedStrategy::FlushAtOnce,
        round_robin.clone(),
    ];
    let leaders = program.process_ids().filter(|&p| !program.processes[p].targets.is_empty());
    let led = leaders.take(2).map(|leader| (round_robin.clone(), Some(leader)));
    let trial = |(plan, leader)| {
        Box::new(Trial {
            task: task.clone(),
            plan: Some(plan),
            leader,
            allowance: task.large() / 2,
        }) as _
    };
    (plans.into_iter().map(|plan| (plan, None)).chain(led))
        .filter(|(plan, _)| !task.needs_arena && fixed::is_accepted(task.machine(), plan))
        .map(trial)
        .collect()
}

impl Trial {
    /// What comes of the fixed strategy, unless it fails and nothing is learnt.
    fn try_plan(
        &self,
        plan: FixedStrategy,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Finding>, Failure> {
        let machine = self.task.machine();
        let plan = match plan {
            FixedStrategy::FlushAtOnce => {
                let automata = machine.program.as_automata();
                return Ok(match self.run_into_target(&automata, UNBUFFERED, meter)? {
                    Some(run) => self.follow(&run, meter)?,
                    None => self.prove(plan, &automata, UNBUFFERED, meter)?,
                });
            }
            FixedStrategy::HoldBack => plan,
            FixedStrategy::OneAtATime(_) => FixedStrategy::OneAtATime(self.rotation(true, meter)?),
            FixedStrategy::RoundRobin(_) => {
                let rotation = self.rotation(false, meter)?;
                fixed::runs_for_ever(machine, &rotation, meter)?;
                let automata = fixed::automata_of(machine.program, &rotation);
                let semantics = machine.settings.semantics;
                return Ok(match self.run_into_target(&automata, semantics, meter)? {
                    Some(_) => None,
                    None => self.prove(
                        FixedStrategy::RoundRobin(rotation),
                        &automata,
                        semantics,
                        meter,
                    )?,
                });
            }
        };
        fixed::check(machine, &plan, None, meter)?;
        Ok(Some(proved(plan, None)))
    }

    fn rotation(&self, keep_apart: bool, meter: &mut Meter<'_>) -> Result<Rotation, Failure> {
        let machine = self.task.machine();
        let opening = opening::guess(machine, self.leader);
        let opened = AfterOpening::after(machine, &opening, meter)?;
        // No restriction fits no program, so the checker rejects it.
        let restriction =
            restriction::guess(machine, &opened, keep_apart, meter)?.unwrap_or_default();
        Ok(Rotation { opening, restriction })
    }

    fn run_into_target(
        &self,
        automata: &Program,
        semantics: Semantics,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<Move>>, Exhausted> {
        let answer = reach::decide(automata, semantics, self.task.reductions, meter);
        answer.exhausted.map_or(Ok(answer.run), Err)
    }

    /// The winner is known by now, and only the certificate is missing.
    fn prove(
        &self,
        plan: FixedStrategy,
        automata: &Program,
        semantics: Semantics,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Finding>, Exhausted> {
        meter.lift_allowance();
        let invariant = reach::invariant(automata, semantics, self.task.reductions, meter)?;
        Ok(invariant.map(|invariant| proved(plan, Some(invariant))))
    }

    /// Some processes of a `run` into a target may be all that the process player needs: those of the
    /// target, and then as few others as have a run.
    fn follow(&self, run: &[Move], meter: &mut Meter<'_>) -> Result<Option<Finding>, Exhausted> {
        let program = &self.task.program;
        let mut states: Vec<_> = program.processes.iter().map(|process| process.initial).collect();
        let mut runners = Vec::new();
        for &step in run {
            if let Move::Run { process, transition } = step {
                states[process] = program.processes[process].transitions[transition].to;
                runners.extend((!runners.contains(&process)).then_some(process));
            }
        }
        let target = program.target_at(|process| states[process]).unwrap_or_default();
        let mut resting: Vec<_> = program.process_ids().collect();
        resting.retain(|&p| target.iter().all(|local| local.process != p));
        runners.retain(|runner| resting.contains(runner));
        for runner in runners {
            if self.run_into_target(&program.with_resting(&resting), UNBUFFERED, meter)?.is_some() {
                break;
            }
            resting.retain(|&p| p != runner);
        }
        Ok((!resting.is_empty()).then(|| Finding::More(series::among(&self.task, resting))))
    }
}

fn proved(plan: FixedStrategy, invariant: Option<Invariant>) -> Finding {
    Finding::Proof(Proof::by_plan(plan, invariant))
}

impl Method for Trial {
    type Finding = Finding;

    fn advance(&mut self, meter: &mut Meter<'_>) -> Result<Option<Finding>, Exhausted> {
        let plan = self.plan.clone().expect("the trial is not spent");
        meter.set_stage("a fixed strategy");
        let attempt = |meter: &mut Meter<'_>| match self.try_plan(plan.clone(), meter) {
            Ok(finding) => Ok(finding),
            Err(Failure::Rejected(_)) => Ok(None),
            Err(Failure::Exhausted(exhausted)) => Err(exhausted),
        };
        match meter.with_allowance(self.allowance, attempt) {
            Ok(None) => self.allowance = self.allowance.saturating_mul(4),
            Ok(Some(finding)) => {
                self.plan = None;
                return Ok(finding.or(Some(Finding::Failed(plan))));
            }
            // It holds nothing now, so the scheduler would take the memory of another method.
            Err(Exhausted::Memory) => self.plan = None,
            Err(exhausted) => return Err(exhausted),
        }
        Ok(None)
    }

    fn cost(&self) -> usize {
        // Where a state search can decide, it does with far less work than an arena.
        self.task.large().max(self.allowance / 4)
    }

    fn bytes(&self) -> usize {
        0
    }

    fn is_spent(&self) -> bool {
        self.plan.is_none()
    }

    fn give_way(&mut self) -> Option<Finding> {
        None
    }
}
