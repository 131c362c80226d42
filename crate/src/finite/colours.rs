//! The colours of a finite game's arena.

use super::Explorer;
use crate::{
    budget::{Exhausted, Meter},
    game::{Condition, Player, Scene},
    graph::{Kind, VertexId},
};

impl Explorer {
    /// The winning condition, with the colours of what has been explored.
    pub fn condition(&self, meter: &mut Meter<'_>) -> Result<Condition<'_>, Exhausted> {
        let arena = &self.arena;
        let machine = self.game.machine();
        let laws = self.name().laws();
        let mut condition = Condition::new(machine, laws, arena.size(), arena.edge_count());
        for configuration in 0..(arena.size() / 2) as u32 {
            let twins = [Player::Process, Player::Update].map(|p| VertexId::of(configuration, p));
            if twins.iter().all(|&v| arena.kind(v) != Kind::Inner) {
                continue;
            }
            meter.tick()?;
            let (position, prefixes) = self.position(twins[0]);
            let c = &position.configuration;
            let scene = Scene { configuration: c, held: position.held, prefixes: &prefixes };
            if arena.kind(twins[0]) != Kind::Unexplored {
                condition.paint_turn(
                    twins[0].index(),
                    scene,
                    machine.rules().enabled_transitions(c),
                );
            }
            for (edge, step) in twins.into_iter().flat_map(|v| arena.edges(v).zip(self.steps(v))) {
                condition.paint_step(edge, scene, step);
            }
        }
        Ok(condition)
    }
}
