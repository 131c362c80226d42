//! Who wins an infinite play. Turns and steps have colours, and the winning condition is one formula
//! over the colours that recur.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Colouring, Label, Laws, Machine, Step};
use crate::{
    model::{Configuration, Event, Message, Queue},
    program::{Conditions, Logic, Objective, Part, ProcessId, TransitionId},
};

/// What the process player must be fair to: a process, or one transition of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Actor {
    pub process: ProcessId,
    pub transition: Option<TransitionId>,
}

/// Something that a play can see infinitely often.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Colour {
    /// A turn of the process player.
    Turn,
    /// On her turn, the formula's condition with this index holds.
    Holds(usize),
    /// It holds on her turn, or has held on an earlier one.
    Held(usize),
    Enabled(Actor),
    Ran(Actor),
    /// A message leaves the queue, or it is empty on her turn.
    Served(Queue),
    /// The message is written while a copy of it is in the queue's tail.
    Rewritten(Queue, Message),
    /// It takes effect from the tail.
    Applied(Queue, Message),
    /// It does so, and stays.
    Kept(Queue, Message),
    /// The first message of the tail is dropped, or moves back because it is written again.
    Advanced(Queue),
    /// The message of a backlog takes effect, and stays.
    Replayed(Queue, Message),
    /// It goes from the queue.
    Gone(Queue, Message),
}

/// A position of a finite game, as far as its colours depend on it.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub configuration: &'a Configuration,
    pub held: Conditions,
    /// By queue, how many messages are exact. Only the laws ask.
    pub prefixes: &'a [usize],
}

/// The winning condition of a game, and the colours of one graph of its positions.
pub(crate) struct Condition<'a> {
    machine: Machine<'a>,
    laws: Option<Laws>,
    queues: Vec<Queue>,
    /// The colours met so far. The colouring has their indices.
    palette: IndexSet<Colour, FxBuildHasher>,
    pub colouring: Colouring,
    /// The colours of the next label.
    pending: Vec<u32>,
}

impl Machine<'_> {
    /// To whom a run of this transition is a service. Naming a local splits transitions, but makes
    /// no more actors.
    pub fn actor(self, process: ProcessId, transition: TransitionId) -> Actor {
        let by_transition = self.settings.fairness.is_by_transition();
        let transition = by_transition.then(|| self.program.original(process, transition));
        Actor { process, transition }
    }
}

impl<'a> Condition<'a> {
    /// For a graph of so many vertices and edges, which have no colours yet.
    pub fn new(machine: Machine<'a>, laws: Option<Laws>, vertices: usize, edges: usize) -> Self {
        Self {
            machine,
            laws,
            queues: machine.rules().queues(),
            palette: IndexSet::from_iter([Colour::Turn]),
            colouring: Colouring::blank(vertices, edges),
            pending: Vec::new(),
        }
    }

    pub fn colour(&self, number: u32) -> Colour {
        self.palette[number as usize]
    }

    pub fn colour_count(&self) -> usize {
        self.palette.len()
    }

    fn add(&mut self, colour: Colour) {
        let number = self.palette.insert_full(colour).0 as u32;
        if self.pending.last() != Some(&number) {
            self.pending.push(number);
        }
    }

    fn take_label(&mut self) -> Label {
        let label = self.colouring.label(&self.pending);
        self.pending.clear();
        label
    }

    /// Colours a vertex of the process player, at which these are all the `enabled` transitions.
    pub fn paint_turn(
        &mut self,
        vertex: usize,
        scene: Scene<'_>,
        enabled: impl Iterator<Item = (ProcessId, TransitionId)>,
    ) {
        let machine = self.machine;
        let c = scene.configuration;
        self.add(Colour::Turn);
        if let Some(formula) = machine.formula() {
            let holding = formula.holding(Conditions::MAX, machine.program, |p| c.states[p]);
            for part in &formula.parts {
                let conditions = if part.looks_back() { scene.held } else { holding };
                if conditions >> part.condition & 1 == 1 {
                    self.add(colour_of(part));
                }
            }
        }
        if machine.settings.process_fair() {
            enabled.for_each(|(process, id)| self.add(Colour::Enabled(machine.actor(process, id))));
        }
        if machine.settings.fairness.is_eventual() {
            for index in 0..self.queues.len() {
                if c.queue(self.queues[index]).is_empty() {
                    self.add(Colour::Served(self.queues[index]));
                }
            }
        }
        self.colouring.of_vertex[vertex] = self.take_label();
    }

    /// Colours the edge for `step`.
    pub fn paint_step(&mut self, edge: usize, scene: Scene<'_>, step: Step) {
        let settings = self.machine.settings;
        match (step, step.queue()) {
            (Step::Run { process, transition }, _) if settings.process_fair() => {
                self.add(Colour::Ran(self.machine.actor(process, transition)));
            }
            (_, Some(queue)) if settings.fairness.is_eventual() => self.add(Colour::Served(queue)),
            _ => {}
        }
        match self.laws {
            Some(Laws::OfQueues) => self.add_colours_of_the_laws(scene, step),
            Some(Laws::OfBacklogs { overwriting }) => {
                self.add_colours_of_backlogs(scene, step, overwriting);
                if overwriting && settings.fairness.is_eventual() {
                    self.add_unseen_service(scene, step);
                }
            }
            None => {}
        }
        if !self.pending.is_empty() {
            self.colouring.of_edge[edge] = self.take_label();
        }
    }

    fn add_colours_of_the_laws(&mut self, scene: Scene<'_>, step: Step) {
        let c = scene.configuration;
        let prefix = |queue| scene.prefixes[self.queues.partition_point(|&other| other < queue)];
        let mut colours = Vec::new();
        match step {
            Step::Run { process, transition } => {
                let rules = self.machine.rules();
                let edge = rules.program.processes[process].transitions[transition];
                if edge.instruction.writes().is_none() || c.buffers_are_empty() {
                    return;
                }
                let _ = rules.run(&mut c.clone(), process, transition, &mut |event| {
                    let Event::Appended { process, message } = event else { return };
                    let queue = rules.facts().queue(process, message.variable);
                    let place = c.queue(queue)[prefix(queue)..].iter().position(|&m| m == message);
                    colours.extend(place.map(|_| Colour::Rewritten(queue, message)));
                    colours.extend((place == Some(0)).then_some(Colour::Advanced(queue)));
                });
            }
            Step::Update(queue) if prefix(queue) == 0 => {
                colours
                    .extend([Colour::Applied(queue, c.queue(queue)[0]), Colour::Advanced(queue)]);
            }
            Step::Keep { queue, index } => {
                let message = c.queue(queue)[usize::from(index)];
                colours.extend([Colour::Applied(queue, message), Colour::Kept(queue, message)]);
            }
            _ => {}
        }
        // Without eventual fairness, the other two are in no law.
        let eventual = self.machine.settings.fairness.is_eventual();
        colours.retain(|c| eventual || matches!(c, Colour::Rewritten(..) | Colour::Kept(..)));
        colours.into_iter().for_each(|colour| self.add(colour));
    }

    fn add_colours_of_backlogs(&mut self, scene: Scene<'_>, step: Step, overwriting: bool) {
        let c = scene.configuration;
        let tail = |queue| {
            let prefix = scene.prefixes[self.queues.partition_point(|&other| other < queue)];
            &c.queue(queue)[prefix..]
        };
        match step {
            Step::Keep { queue, index } => {
                self.add(Colour::Replayed(queue, c.queue(queue)[usize::from(index)]))
            }
            Step::Update(queue) if tail(queue).len() == c.queue(queue).len() => {
                self.add(Colour::Gone(queue, c.queue(queue)[0]));
            }
            Step::Run { process, transition } if overwriting => {
                let edge = self.machine.program.processes[process].transitions[transition];
                let Some((x, _)) = edge.instruction.writes() else { return };
                let queue = Queue::whole(process);
                for &message in tail(queue).iter().filter(|m| m.variable == x) {
                    self.add(Colour::Gone(queue, message));
                }
            }
            _ => {}
        }
    }

    /// On visible messages, real ones may leave without a step of the game. So a write also serves a
    /// queue that lists nothing, and the writer's own if it removes the first message listed there.
    fn add_unseen_service(&mut self, scene: Scene<'_>, step: Step) {
        let Step::Run { process, transition } = step else { return };
        let edge = self.machine.program.processes[process].transitions[transition];
        let Some((x, _)) = edge.instruction.writes() else { return };
        let c = scene.configuration;
        for index in 0..self.queues.len() {
            let queue = self.queues[index];
            let Some(first) = c.queue(queue).first() else { continue };
            // What stands for the unlisted messages changes nothing, and is in no tail.
            let delivered = c.buffers[queue.process].delivered[first.variable];
            let lists_nothing =
                first.value == delivered && (first.own || scene.prefixes[index] > 0);
            if lists_nothing || (queue.process == process && first.variable == x) {
                self.add(Colour::Served(queue));
            }
        }
    }

    /// That the process player wins: her opponent was unfair, or she was fair and met the objective.
    pub fn won(&self) -> Logic<u32> {
        self.update_is_fair().implies(Logic::all([self.process_is_fair(), self.objective()]))
    }

    /// That both players are fair, and the objective is met.
    pub fn fair_run(&self) -> Logic<u32> {
        Logic::all([self.both_are_fair(), self.objective()])
    }

    pub fn both_are_fair(&self) -> Logic<u32> {
        Logic::all([self.update_is_fair(), self.process_is_fair()])
    }

    /// That `colour` recurs. One that is nowhere in the graph does not.
    fn inf(&self, colour: Colour) -> Logic<u32> {
        let number = self.palette.get_index_of(&colour);
        number.map_or(Logic::constant(false), |number| Logic::atom(number as u32))
    }

    /// That whenever a colour recurs, so do those that `demands` gives for it.
    fn streett(&self, demands: impl Fn(Colour) -> Vec<Colour>) -> Logic<u32> {
        Logic::all(self.palette.iter().flat_map(|&request| {
            let responses = demands(request).into_iter();
            responses.map(move |response| self.inf(request).implies(self.inf(response)))
        }))
    }

    /// She ends her turns, serves every queue if she must, and does nothing that no real queue does.
    pub fn update_is_fair(&self) -> Logic<u32> {
        let eventual = self.machine.settings.fairness.is_eventual();
        let served = self.queues.iter().filter(|_| eventual).map(|&queue| Colour::Served(queue));
        let laws = self.streett(|colour| match colour {
            Colour::Kept(queue, message) if eventual => {
                vec![Colour::Rewritten(queue, message), Colour::Advanced(queue)]
            }
            Colour::Kept(queue, message) => vec![Colour::Rewritten(queue, message)],
            Colour::Replayed(queue, message) => vec![Colour::Gone(queue, message)],
            Colour::Rewritten(queue, message) if eventual => vec![Colour::Applied(queue, message)],
            _ => Vec::new(),
        });
        Logic::all(served.chain([Colour::Turn]).map(|colour| self.inf(colour)).chain([laws]))
    }

    fn process_is_fair(&self) -> Logic<u32> {
        self.streett(|colour| match colour {
            Colour::Enabled(actor) => vec![Colour::Ran(actor)],
            _ => Vec::new(),
        })
    }

    fn objective(&self) -> Logic<u32> {
        let Some(formula) = self.machine.formula() else {
            return Logic::constant(self.machine.settings.objective == Objective::Safety);
        };
        formula.logic.substitute(&mut |&part| {
            let part = &formula.parts[part];
            let recurs = self.inf(colour_of(part));
            if part.is_positive() { recurs } else { !recurs }
        })
    }
}

fn colour_of(part: &Part) -> Colour {
    if part.looks_back() { Colour::Held(part.condition) } else { Colour::Holds(part.condition) }
}
