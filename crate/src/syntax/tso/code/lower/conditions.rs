//! The meaning of conditions: those that choose a branch, and those that are awaited.

use super::{
    super::{
        arithmetic::Operator,
        ast::{Expression, Form},
        caveats,
        scope::Context,
    },
    Lowering,
};
use crate::code::NodeId;

impl Lowering<'_> {
    /// Goes to `yes` if the condition holds and else to `no`, and reads no more than it must.
    pub fn branch(&mut self, condition: &Expression, yes: NodeId, no: NodeId) {
        let has_accesses = self.accesses(condition) > 0;
        match &condition.form {
            Form::Not(inner) => self.branch(inner, no, yes),
            Form::And(sides) | Form::Or(sides) if has_accesses => {
                let second = self.graph.node();
                if matches!(condition.form, Form::And(_)) {
                    self.branch(&sides[0], second, no);
                } else {
                    self.branch(&sides[0], yes, second);
                }
                self.graph.at = second;
                self.graph.begun[second] |= self.accesses(&sides[0]) > 0;
                self.branch(&sides[1], yes, no);
            }
            _ => {
                let truth = self.truth(condition);
                self.graph.test(truth, yes, no);
            }
        }
    }

    /// `await`
    pub fn wait(&mut self, condition: &Expression) {
        self.warn_of_retry(condition, false);
        let next = self.graph.node();
        if self.wait_until(condition, true, next) {
            self.graph.waits.push(self.graph.statement);
        }
        self.graph.at = next;
    }

    /// Adds the ways to `next` on which the truth of `condition` is `wanted`, and tells whether
    /// each of them has a read.
    fn wait_until(&mut self, condition: &Expression, wanted: bool, next: NodeId) -> bool {
        let accesses = self.accesses(condition);
        match &condition.form {
            _ if accesses == 0 => {
                let truth = self.truth(condition).is(wanted);
                self.graph.assume(truth, next);
                false
            }
            Form::Not(inner) => self.wait_until(inner, !wanted, next),
            Form::And(sides) | Form::Or(sides)
                if matches!(condition.form, Form::And(_)) == wanted =>
            {
                let second = self.graph.node();
                let reads = self.wait_until(&sides[0], wanted, second);
                self.graph.at = second;
                self.graph.begun[second] |= reads;
                self.wait_until(&sides[1], wanted, next) || reads
            }
            // Locals cannot change while the process waits, so they decide at once.
            Form::And(sides) | Form::Or(sides) if self.accesses(&sides[0]) == 0 => {
                let second = self.graph.node();
                let truth = self.truth(&sides[0]).is(wanted);
                self.graph.test(truth, next, second);
                self.graph.at = second;
                self.wait_until(&sides[1], wanted, next);
                false
            }
            Form::And(sides) | Form::Or(sides) => {
                let start = self.graph.at;
                let reads = self.wait_until(&sides[0], wanted, next);
                self.graph.at = start;
                let outer = self.graph.fault_doubt.replace(caveats::eager_side(&sides[1].span));
                let also_reads = self.wait_until(&sides[1], wanted, next);
                self.graph.fault_doubt = outer;
                reads && also_reads
            }
            _ => {
                if accesses > 1 {
                    let spin = "spin with `while`, which reads both in every round";
                    let help = match condition.form {
                        Form::Binary(Operator::BitAnd, _) => {
                            format!("did you mean `&&`? If not, {spin}")
                        }
                        Form::Binary(Operator::BitOr, _) => {
                            format!("did you mean `||`? If not, {spin}")
                        }
                        _ => spin.to_owned(),
                    };
                    self.error(
                        &condition.span,
                        "`await` cannot wait for two shared cells in one comparison",
                        help,
                    );
                }
                self.pass_if(condition, wanted, next);
                true
            }
        }
    }

    /// An operand with a read, which C would leave out for some values.
    fn lazy_read<'e>(&self, expression: &'e Expression) -> Option<&'e Expression> {
        let (at, part) = expression.form.parts().enumerate().find(|p| self.accesses(p.1) > 0)?;
        let is_lazy = matches!(expression.form, Form::And(_) | Form::Or(_) | Form::Choose(_));
        if is_lazy && at > 0 { Some(part) } else { self.lazy_read(part) }
    }

    /// One read or atomic, which exists only for the values that let the process pass.
    fn pass_if(&mut self, condition: &Expression, wanted: bool, next: NodeId) {
        let outer = self.graph.fault_doubt.clone();
        if let Some(operand) = self.lazy_read(condition) {
            self.graph.fault_doubt = Some(caveats::eager_side(&operand.span));
        }
        self.blocking = true;
        let truth = self.truth(condition).is(wanted);
        self.blocking = false;
        self.graph.fault_doubt = outer;
        self.graph.restrict_last_instruction(truth);
        self.graph.jump(next);
    }
}
