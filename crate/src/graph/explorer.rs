//! Builds the arena of a finite game breadth first, as far as it is asked to.

use super::{Arena, Interner, Kind, VertexId, same};
use crate::{
    budget::{Exhausted, Meter},
    game::{End, Player, Step},
    program::{ProcessId, Settings},
};

/// A finite game on configurations that are packed into keys of a fixed number of words.
pub(crate) trait Moves: Send + Sync {
    fn start(&self) -> Vec<u64>;

    /// Whether the moves of `player` here are to be explored at all.
    fn is_open(&self, _: &[u64], _: Player) -> bool {
        true
    }

    fn in_target(&self, key: &[u64]) -> bool;

    fn buffers_are_empty(&self, key: &[u64]) -> bool;

    /// Adds the moves of `player` to `steps`, always in the same order. A pass is not listed.
    fn steps(&self, key: &[u64], player: Player, steps: &mut Vec<Step>);

    /// Makes one of those moves.
    fn apply(&mut self, key: &mut [u64], step: Step);

    /// The memory held.
    fn bytes(&self) -> usize {
        0
    }
}

/// A finite game with as much of its arena as has been built. It knows what the vertices and edges mean.
pub(crate) struct Explorer<G: ?Sized> {
    pub game: Box<G>,
    pub settings: Settings,
    pub arena: Arena,
    configurations: Interner,
    /// Vertices that no play visits: the other copy of a target, and perhaps that of the start.
    targets: usize,
    start_has_twin: bool,
}

/// Edges whose heads are looked up together, since in a large arena each look-up misses the cache.
#[derive(Default)]
struct Batch {
    edges: Vec<usize>,
    /// The keys that they lead to.
    heads: Vec<u64>,
    /// The configuration being expanded, and its moves.
    key: Vec<u64>,
    steps: Vec<Step>,
}

const BATCH: usize = 128;

impl<G: Moves + ?Sized> Explorer<G> {
    /// At the start it is the `turn` of this player.
    pub fn new(game: Box<G>, settings: Settings, turn: Player) -> Self {
        let key = game.start();
        let mut configurations = Interner::new(key.len());
        let start = VertexId::of(configurations.intern(&key).0, turn);
        let arena = Arena {
            start,
            size: 2,
            has_gaps: false,
            kinds: Vec::new(),
            first_edge: vec![0],
            heads: Vec::new(),
            runners: Vec::new(),
        };
        let start_has_twin = start.owner() == Player::Update || game.in_target(&key);
        Self { game, settings, arena, configurations, targets: 0, start_has_twin }
    }

    /// Goes on until `size` vertices are explored, or all.
    pub fn explore(&mut self, size: usize, meter: &mut Meter<'_>) -> Result<(), Exhausted> {
        let mut batch = Batch { key: self.game.start(), ..Batch::default() };
        while self.explored() < size && !self.arena.is_closed() {
            let vertices = self.vertex_count();
            let edges = self.arena.edge_count();
            while self.explored() < size
                && !self.arena.is_closed()
                && self.arena.edge_count() < edges + 4096
            {
                self.expand_next(&mut batch);
                // The arena may only seem complete, since the batch can lead to new vertices.
                if batch.edges.len() >= BATCH || self.arena.is_closed() {
                    self.number(&mut batch);
                }
            }
            self.number(&mut batch);
            meter.spend(self.vertex_count().saturating_sub(vertices), self.bytes())?;
            if self.arena.edge_count() > i32::MAX as usize / 2 {
                return Err(Exhausted::Memory);
            }
        }
        Ok(())
    }

    /// Lists the edges of both vertices of the first configuration that has none yet.
    fn expand_next(&mut self, Batch { key, steps, edges, heads }: &mut Batch) {
        let id = (self.explored() / 2) as u32;
        let arena = &mut self.arena;
        key.copy_from_slice(self.configurations.key(id));
        let in_target = self.game.in_target(key);
        self.targets += usize::from(in_target);
        for player in [Player::Process, Player::Update] {
            steps.clear();
            let open = !in_target && self.game.is_open(key, player);
            if open {
                self.game.steps(key, player, steps);
            }
            arena.kinds.push(match player {
                _ if in_target => Kind::End(End::Target),
                _ if !open => Kind::Unexplored,
                Player::Process if steps.is_empty() => {
                    Kind::End(End::of_deadlock(self.settings, self.game.buffers_are_empty(key)))
                }
                _ => Kind::Inner,
            });
            arena.has_gaps |= !open && !in_target;
            if player == Player::Update && open {
                arena.heads.push(VertexId::of(id, Player::Process));
                arena.runners.push(ProcessId::default());
            }
            for &step in steps.iter() {
                let first = heads.len();
                key.iter().for_each(|&word| heads.push(word));
                self.game.apply(&mut heads[first..], step);
                if same(&heads[first..], key) {
                    heads.truncate(first);
                    self.start_has_twin |= id == 0;
                } else {
                    edges.push(arena.heads.len());
                }
                arena.heads.push(VertexId::of(id, Player::Update));
                arena.runners.push(if let Step::Run { process, .. } = step {
                    process
                } else {
                    ProcessId::default()
                });
            }
            arena.first_edge.push(arena.heads.len() as u32);
        }
    }

    /// Leads the edges of the batch to their vertices.
    fn number(&mut self, Batch { key, edges, heads, .. }: &mut Batch) {
        self.configurations.warm(heads);
        for (edge, head) in edges.drain(..).zip(heads.chunks_exact(key.len())) {
            let head = self.configurations.intern(head).0;
            self.start_has_twin |= head == 0;
            self.arena.heads[edge] = VertexId::of(head, Player::Update);
        }
        heads.clear();
        self.arena.size = 2 * self.configurations.len();
    }

    pub fn explored(&self) -> usize {
        self.arena.kinds.len()
    }

    /// The explored vertices that a play can visit.
    pub fn vertex_count(&self) -> usize {
        self.explored().saturating_sub(self.targets + usize::from(!self.start_has_twin))
    }

    /// The memory held with a solution of the arena.
    pub fn bytes_held(&self) -> usize {
        let Arena { size, kinds, first_edge, heads, runners, .. } = &self.arena;
        let graph =
            kinds.capacity() + 4 * (first_edge.capacity() + heads.capacity()) + runners.capacity();
        let solution = size * if self.settings.process_fair() { 28 } else { 12 };
        (self.game.bytes() + self.configurations.bytes())
            .saturating_add(graph)
            .saturating_add(solution)
    }

    /// The memory held while the arena is being solved.
    pub fn bytes(&self) -> usize {
        let scratch = self.arena.size * if self.settings.process_fair() { 44 } else { 24 };
        self.bytes_held().saturating_add(scratch).saturating_add(4 * self.arena.edge_count())
    }

    /// The moves at `v`, one for each of its successors.
    pub fn steps(&self, v: VertexId) -> Vec<Step> {
        let mut steps = Vec::with_capacity(self.arena.successors(v).len());
        if self.arena.kind(v) == Kind::Inner {
            steps.extend((v.owner() == Player::Update).then_some(Step::Pass));
            self.game.steps(self.key(v), v.owner(), &mut steps);
        }
        steps
    }

    /// The same game, with nothing explored.
    pub fn afresh(self) -> Self {
        Self::new(self.game, self.settings, self.arena.start.owner())
    }

    pub fn key(&self, v: VertexId) -> &[u64] {
        self.configurations.key(v.configuration())
    }

    /// The vertex of `owner` with this key, if it has been met.
    pub fn vertex(&self, key: &[u64], owner: Player) -> Option<VertexId> {
        Some(VertexId::of(self.configurations.find(key)?, owner))
    }
}
