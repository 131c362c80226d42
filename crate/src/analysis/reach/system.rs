//! A program as the searches see it: classes of equal processes, and goals for them.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{automaton::Automaton, bisimulation, footprint::Footprint, prune::Alive};
use crate::{
    check::invariant::{Demand, Patterns, Set},
    model::{Arrival, Queues},
    program::{
        Instruction, LocalState, Merging, Process, ProcessId, Program, Semantics, StateId, Value,
    },
    switches::Reductions,
};

/// A program after the reductions that need no search.
pub(crate) struct System<'a> {
    pub program: &'a Program,
    /// The model that is searched. It reaches the same states as the one that was asked for.
    pub semantics: Semantics,
    pub(super) reductions: Reductions,
    /// Whether it keeps to the reductions that the checker of invariants knows.
    pub(super) is_certifying: bool,
    pub(super) merging: Merging,
    /// If it is certifying, [`Program::originals`] of the merged program.
    pub(super) originals: Vec<ProcessId>,
    pub(super) alive: Alive,
    pub(super) classes: Vec<Class>,
    /// By process, the index of its class.
    pub(super) class_of: Vec<usize>,
    /// By process and state of its class, the program's number for that state.
    pub(super) states: Vec<Vec<StateId>>,
    /// One for each target that may be reachable, up to symmetry.
    pub(super) goals: Vec<Goal>,
    /// By variable, the values that the classes mention, in rising order.
    pub(super) domains: Vec<Vec<Value>>,
}

/// Processes with the same automaton. Any of them can stand in for any other.
pub(super) struct Class {
    pub members: Vec<ProcessId>,
    pub automaton: Automaton,
    /// For each state that a goal names, the indices of those goals.
    pub goals_at: FxHashMap<StateId, Vec<usize>>,
    /// Whether steps that nobody else can see wait for the next that somebody can.
    pub lazy: bool,
    /// By state, the states of goals that it counts as, in rising order: itself, and in a lazy
    /// class all to which it can coast.
    pub arrived: Vec<Vec<StateId>>,
    /// By state: how far the nearest state of a goal is. It steers the forward search.
    pub distances: Vec<u32>,
    /// By state: whether an instruction that can overtake a buffered write may come before any fence.
    pub overtakes: Vec<bool>,
    /// By state.
    pub futures: Vec<Footprint>,
}

/// A target: distinct processes, each in a state.
pub(super) struct Goal {
    /// In the merged program's numbers.
    pub target: Vec<LocalState>,
    /// The same, each state in the numbers of its process's class.
    pub conjuncts: Vec<LocalState>,
}

impl<'a> System<'a> {
    /// `program` must be [the one for](Program::under) `semantics`. The searches need a model whose
    /// queues lead to memory, or that reaches the same states as such a one.
    pub fn new(program: &'a Program, semantics: Semantics, reductions: Reductions) -> Option<Self> {
        Self::build(program, semantics, reductions, false)
    }

    /// The same for searches that give an invariant. They leave out no step that can be taken.
    pub fn certifying(
        program: &'a Program,
        semantics: Semantics,
        reductions: Reductions,
    ) -> Option<Self> {
        let reductions =
            Reductions { dead_code: false, partial_order: false, products: false, ..reductions };
        Self::build(program, semantics, reductions, true)
    }

    fn build(
        program: &'a Program,
        semantics: Semantics,
        reductions: Reductions,
        is_certifying: bool,
    ) -> Option<Self> {
        let semantics = semantics.facts().allows.same_states_as.unwrap_or(semantics);
        let facts = semantics.facts();
        if facts.arrival != Arrival::Memory || facts.propagation {
            return None;
        }
        let whole = program;
        let merging = reductions.equal_states.then(|| bisimulation::merging(whole)).flatten();
        // The checker merges in any case, which also drops transitions that are there twice.
        let merges = is_certifying || merging.is_some();
        let merging = merging.unwrap_or_default();
        let merged = merges.then(|| whole.merged(&merging));
        let program = merged.as_ref().unwrap_or(whole);
        let originals = if is_certifying { program.originals() } else { Vec::new() };
        let alive = match (is_certifying, reductions.dead_code) {
            (true, _) => Alive::of(program).with_all_writes(),
            (false, true) => Alive::of(program),
            (false, false) => Alive::everything(program),
        };
        // What tells a process from others whose live parts are the same.
        let identities = match (reductions.symmetry, is_certifying) {
            (false, _) => program.process_ids().collect(),
            (true, true) => originals.clone(),
            (true, false) => vec![ProcessId::default(); program.processes.len()],
        };
        let mut groups = IndexMap::<_, Vec<ProcessId>, FxBuildHasher>::default();
        let mut class_of = Vec::new();
        let mut states = Vec::new();
        for process in program.process_ids() {
            let (automaton, numbers) = Automaton::of(program, process, &alive);
            let group = groups.entry((automaton, identities[process]));
            class_of.push(group.index());
            group.or_default().push(process);
            states.push(numbers);
        }

        let goals = goals(program, &class_of, &states);
        let mut goals_at = vec![FxHashMap::<_, Vec<usize>>::default(); groups.len()];
        for (index, goal) in goals.iter().enumerate() {
            for conjunct in &goal.conjuncts {
                let here = goals_at[class_of[conjunct.process]].entry(conjunct.state).or_default();
                if here.last() != Some(&index) {
                    here.push(index);
                }
            }
        }
        let classes: Vec<_> = (groups.into_iter().zip(goals_at))
            .map(|(((automaton, _), members), at)| {
                Class::new(members, automaton, at, facts.queues, reductions)
            })
            .collect();
        let domains = domains(program, &classes);
        Some(Self {
            program: whole,
            merging,
            originals,
            semantics,
            reductions,
            is_certifying,
            alive,
            classes,
            class_of,
            states,
            goals,
            domains,
        })
    }

    /// The invariant of the configurations that dead code allows, without these patterns.
    pub(super) fn all_but(&self, excluded: Vec<Vec<Demand>>) -> Set {
        let mut states = self.states.clone();
        states.iter_mut().for_each(|states| states.sort_unstable());
        Set::Patterns(Patterns { states, values: self.alive.values(), excluded })
    }
}

impl Class {
    fn new(
        members: Vec<ProcessId>,
        mut automaton: Automaton,
        goals_at: FxHashMap<StateId, Vec<usize>>,
        queues: Queues,
        reductions: Reductions,
    ) -> Self {
        if reductions.dead_code {
            // A process need not go where it can neither write nor help to make a target.
            let ends = automaton.sources(|i| i.writes().is_some()).chain(goals_at.keys().copied());
            let useful = automaton.distances(ends, |_| true);
            for edges in &mut automaton.outgoing {
                edges.retain(|&(i, to)| i.writes().is_some() || useful[to].is_some());
            }
        }
        let distances = automaton.distances(goals_at.keys().copied(), |_| true);
        let lost = distances.iter().flatten().max().map_or(0, |farthest| farthest + 1);
        let overtaking = automaton.sources(|instruction| match instruction {
            Instruction::Read { .. } => true,
            Instruction::Write { .. } => queues != Queues::PerProcess,
            _ => false,
        });
        let unfenced = |i| matches!(i, Instruction::Skip | Instruction::Write { .. });
        let mut ends: Vec<_> = goals_at.keys().copied().collect();
        ends.sort_unstable();
        let work = 16 * (automaton.edges().count() + (1 << 10));
        let coasts = reductions.partial_order.then(|| automaton.coasts(&ends, work)).flatten();
        let itself = |state| Vec::from_iter(goals_at.contains_key(&state).then_some(state));
        let states = (0..automaton.outgoing.len()).map(StateId::new);
        Self {
            members,
            lazy: coasts.is_some(),
            arrived: coasts.unwrap_or_else(|| states.map(itself).collect()),
            distances: distances.into_iter().map(|distance| distance.unwrap_or(lost)).collect(),
            overtakes: automaton
                .distances(overtaking, unfenced)
                .iter()
                .map(Option::is_some)
                .collect(),
            futures: Footprint::futures(&automaton),
            goals_at,
            automaton,
        }
    }
}

fn goals(program: &Program, class_of: &[usize], states: &[Vec<StateId>]) -> Vec<Goal> {
    let renumbered = |(states, process): (&Vec<StateId>, &Process)| {
        let mut numbers = vec![None; process.states.len()];
        (0..).zip(states).for_each(|(new, &old)| numbers[old] = Some(StateId::new(new)));
        numbers
    };
    let numbers: Vec<_> = states.iter().zip(&program.processes).map(renumbered).collect();
    let mut shapes = FxHashSet::default();
    let goal = |target: Vec<LocalState>| {
        let renumber =
            |l: &LocalState| Some(LocalState { state: numbers[l.process.index()][l.state]?, ..*l });
        let conjuncts: Vec<_> = target.iter().map(renumber).collect::<Option<_>>()?;
        let mut shape: Vec<_> =
            conjuncts.iter().map(|l| (class_of[l.process.index()], l.state)).collect();
        shape.sort_unstable();
        shapes.insert(shape).then_some(Goal { target, conjuncts })
    };
    program.all_targets().filter_map(goal).collect()
}

fn domains(program: &Program, classes: &[Class]) -> Vec<Vec<Value>> {
    let mut domains: Vec<_> = program.variables.iter().map(|x| vec![x.initial]).collect();
    for (_, instruction, _) in classes.iter().flat_map(|class| class.automaton.edges()) {
        for (variable, value) in instruction.reads().into_iter().chain(instruction.writes()) {
            domains[variable].push(value);
        }
    }
    for domain in &mut domains {
        domain.sort_unstable();
        domain.dedup();
    }
    domains
}
