//! Colours on the vertices and edges of a graph. They are numbers here; a winning condition gives
//! them their meaning.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::program::Logic;

/// A set of colours, by its index among the sets that occur.
pub(crate) type Label = u32;

/// A label for each vertex and for each edge, by their indices in the graph.
pub(crate) struct Colouring {
    labels: IndexSet<Box<[u32]>, FxBuildHasher>,
    label_bytes: usize,
    pub of_vertex: Vec<Label>,
    pub of_edge: Vec<Label>,
}

impl Colouring {
    /// With no colour anywhere.
    pub fn blank(vertices: usize, edges: usize) -> Self {
        let labels = IndexSet::from_iter([Box::default()]);
        Self { labels, label_bytes: 0, of_vertex: vec![0; vertices], of_edge: vec![0; edges] }
    }

    pub fn label(&mut self, colours: &[u32]) -> Label {
        let index = self.labels.get_index_of(colours).unwrap_or_else(|| {
            self.label_bytes += 48 + size_of_val(colours);
            self.labels.insert_full(colours.into()).0
        });
        index as Label
    }

    pub fn colours(&self, label: Label) -> &[u32] {
        &self.labels[label as usize]
    }

    pub fn label_count(&self) -> usize {
        self.labels.len()
    }

    /// Whether `label` has one of `colours`.
    pub fn meets(&self, label: Label, colours: &[u32]) -> bool {
        self.colours(label).iter().any(|colour| colours.contains(colour))
    }

    /// Those of `labels` that have one of `colours`.
    pub fn meeting(&self, labels: &[Label], colours: &[u32]) -> Vec<Label> {
        labels.iter().copied().filter(|&label| self.meets(label, colours)).collect()
    }

    /// The colours of an edge and of the vertex that it leaves.
    pub fn along(&self, vertex: usize, edge: usize) -> impl Iterator<Item = u32> {
        self.colours(self.of_vertex[vertex]).iter().chain(self.colours(self.of_edge[edge])).copied()
    }

    /// `formula` for the plays that see no colours but those of `labels`.
    pub fn restrict(&self, formula: &Logic<u32>, labels: &[Label]) -> Logic<u32> {
        let mut present = FixedBitSet::new();
        let colours = labels.iter().flat_map(|&label| self.colours(label));
        colours.for_each(|&colour| present.grow_and_insert(colour as usize));
        formula.restricted(|colour| present.contains(colour as usize))
    }

    pub fn bytes(&self) -> usize {
        self.label_bytes
            + size_of::<Label>() * (self.of_vertex.capacity() + self.of_edge.capacity())
    }
}
