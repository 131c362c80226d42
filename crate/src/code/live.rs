//! Which registers can still matter. A state holds only those, which keeps automata small, and
//! finite when a counter that nobody looks at grows for ever.

use super::form::{Flow, Language, NodeId, Operation, Register, Registers, Term};

/// What is known of the nodes of a flow.
pub(crate) struct Liveness {
    /// By node, the registers whose values some way on needs.
    pub live: Vec<Registers>,
    /// By node, those that one of its own edges needs.
    pub used: Vec<Registers>,
    /// By node, the work of trying all its edges.
    pub cost: Vec<usize>,
}

pub(crate) fn has(set: Registers, register: Register) -> bool {
    set >> register & 1 == 1
}

/// The members of a set, in order.
pub(super) fn members(mut set: Registers) -> impl Iterator<Item = Register> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as Register)?;
        set ^= 1 << first;
        Some(first)
    })
}

/// The registers that matter before `operations`, if those of `after` do after them.
pub(super) fn before<L: Language>(operations: &[Operation<L>], after: Registers) -> Registers {
    operations.iter().rfold(after, |after, operation| match operation {
        Operation::Assign(register, value) if !has(after, *register) && !value.is_checked() => {
            after
        }
        Operation::Assign(register, value) => after & !(1 << register) | value.inputs(),
        Operation::Assume(condition) => after | condition.inputs(),
        Operation::Load(register, location) => after & !(1 << register) | location.inputs(),
        Operation::Expect(location, value) | Operation::Write(location, value) => {
            after | location.inputs() | value.inputs()
        }
    })
}

impl Liveness {
    /// If `blind`, no condition looks at any register.
    pub fn of<L: Language>(flow: &Flow<L>, blind: bool) -> Self {
        let count = flow.nodes.len();
        let mut liveness =
            Self { live: vec![0; count], used: vec![0; count], cost: vec![1; count] };
        let mut incoming = vec![Vec::new(); count];
        for (from, node) in flow.nodes.iter().enumerate() {
            for edge in &node.edges {
                incoming[edge.to].push((from, &edge.operations));
                liveness.used[from] |= before(&edge.operations, 0);
                liveness.cost[from] +=
                    edge.operations.iter().map(Operation::size).sum::<usize>() / 4;
            }
            liveness.cost[from] += node.edges.len() / 8;
            liveness.live[from] = liveness.used[from] | if blind { 0 } else { node.shown };
        }
        let mut pending: Vec<NodeId> = (0..count).collect();
        while let Some(node) = pending.pop() {
            for &(from, operations) in &incoming[node] {
                let more = before(operations, liveness.live[node]) & !liveness.live[from];
                if more != 0 {
                    liveness.live[from] |= more;
                    pending.push(from);
                }
            }
        }
        liveness
    }
}
