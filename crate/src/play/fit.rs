//! A play laid on a program that has been edited since.
//!
//! An edit renames states: those of code by moving its lines. What a process does is its sequence
//! of instructions, so each is looked for from the state that the process has got to.

use crate::{
    game::{Machine, Move},
    program::{Process, ProcessId, StateId, Transition},
    syntax::{
        Diagnostic,
        tso::{Edge, Kind, Line, lines, read_edge},
    },
};

/// Between transitions with the same instruction, so many of the next ones decide.
const LOOKAHEAD: usize = 8;

impl Machine<'_> {
    /// Like [`Self::parse_play`], but a move whose states have other names now is still found.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page asks"))]
    pub fn fit_play(self, text: &str) -> (Vec<Move>, Option<Diagnostic>) {
        let exact = self.parse_play(text);
        if exact.1.is_none() {
            return exact;
        }
        let fitted = self.parse_play(&self.respell(text));
        if fitted.0.len() > exact.0.len() { fitted } else { exact }
    }

    /// The play with this program's names for the states, as far as each process can follow it.
    fn respell(self, text: &str) -> String {
        let mut respelt = Vec::new();
        let mut runs: Vec<Vec<(usize, Edge<'_>)>> = Vec::new();
        runs.resize_with(self.program.processes.len(), Vec::new);
        for mut line in lines(text) {
            let written = text[line.span()].to_owned();
            if let Some((process, edge)) = self.read_written(&mut line) {
                runs[process.index()].push((respelt.len(), edge));
            }
            respelt.push(written);
        }
        for (process, run) in self.program.process_ids().zip(&runs) {
            let automaton = &self.program.processes[process];
            let mut state = automaton.initial;
            for (at, (place, edge)) in run.iter().enumerate() {
                let ahead = &run[at + 1..run.len().min(at + 1 + LOOKAHEAD)];
                let is_named = |next: &Transition| automaton.states[next.to] == edge.to.text;
                // In an automaton, another transition is another move, unless a state was renamed.
                let any_will_do = self.is_unfolded(process)
                    || !automaton.states.iter().any(|name| *name == edge.to.text);
                let best = automaton
                    .outgoing(state)
                    .filter(|(_, next)| edge.does(self.program, next))
                    .filter(|(_, next)| any_will_do || is_named(next))
                    .max_by_key(|(id, next)| {
                        let follows = self.follows(automaton, next.to, ahead);
                        (follows, is_named(next), std::cmp::Reverse(*id))
                    });
                let Some((transition, next)) = best else { break };
                respelt[*place] = self.print_move(Move::Run { process, transition });
                state = next.to;
            }
        }
        respelt.join("\n")
    }

    fn read_written<'t>(self, line: &mut Line<'t>) -> Option<(ProcessId, Edge<'t>)> {
        let process = self.find_process(&line.name("a process").ok()?).ok()?;
        line.eat(Kind::Colon).then_some(())?;
        let from = line.name("a state").ok()?;
        line.eat(Kind::Arrow).then_some(())?;
        Some((process, read_edge(from, line).ok()?))
    }

    /// How many of these instructions the automaton can run in order from `state`.
    fn follows(self, automaton: &Process, state: StateId, run: &[(usize, Edge<'_>)]) -> usize {
        let mut states = vec![state];
        let can_follow = |(_, edge): &&(usize, Edge<'_>)| {
            let transitions = states.iter().flat_map(|&state| automaton.outgoing(state));
            let matching = transitions.filter(|(_, next)| edge.does(self.program, next));
            states = matching.map(|(_, next)| next.to).collect();
            states.sort_unstable();
            states.dedup();
            !states.is_empty()
        };
        run.iter().take_while(can_follow).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Semantics, testing::program};

    const PLAY: &str = "P: a -> b : skip\nP: b -> d : wr(x, 1)\nupdate P\n";

    fn fitted(transitions: &str) -> String {
        let program = program(&format!("var x = 0\nprocess P\ninit a\n{transitions}"));
        let machine = Machine::free(&program, Semantics::Store);
        machine.print_play(&machine.fit_play(PLAY).0)
    }

    #[test]
    fn a_renamed_state_is_found_by_what_follows_it() {
        let edited = "a -> c : skip; a -> e : skip; c -> d : wr(x, 2); e -> d : wr(x, 1)";
        assert_eq!(fitted(edited), PLAY.replace('b', "e"));
    }

    #[test]
    fn a_play_ends_before_a_transition_that_is_gone() {
        assert_eq!(fitted("a -> b : skip; b -> d : wr(x, 2)"), "P: a -> b : skip\n");
        assert_eq!(fitted("a -> d : skip; b -> d : wr(x, 1)"), "");
    }
}
