//! Sums and products whose terms turn out to be lists, and the domains of matrices.

use super::machine::Machine;
use algebra::{Answer, Failure, FailureKind};
use language::builtins::matrices::arithmetic;
use language::builtins::{MatrixDomain, Reduction, Truth, Value};
use language::spec::ir::*;
use std::ops::ControlFlow;

impl Machine<'_> {
    /// Adds a term on the right, or multiplies by it.
    pub(super) fn joined(&mut self, reduction: Reduction, total: Option<Value>, term: Value) -> Answer<Value> {
        let join = if reduction == Reduction::Sum { arithmetic::sum } else { arithmetic::product };
        match total {
            Some(total) => join(&total, &term, &mut self.work),
            None => join(&i64::from(reduction != Reduction::Sum).into(), &term, &mut self.work),
        }
    }

    /// A `sum` or `prod` of matrices, in the order of its loops.
    #[cold]
    pub(super) fn total_of_lists(&mut self, binder: &Binder) -> Answer<Value> {
        if binder.loops.iter().any(Loop::is_infinite) {
            return Err(Failure::undecided("an infinite sum or product of matrices is not worked out"));
        }
        let mut total = None;
        let _ = self.each::<()>(&binder.loops, &mut |this| {
            this.note_term(binder);
            let term = this.eval(&binder.body)?;
            total = Some(this.joined(binder.reduction, total.take(), term)?);
            Ok(ControlFlow::Continue(()))
        })?;
        total.map_or_else(|| self.empty_total(binder), Ok)
    }

    /// An empty sum or product takes its shape from the term that would have come first.
    fn empty_total(&mut self, binder: &Binder) -> Answer<Value> {
        let unknown = || Failure::undecided("a sum or product of no matrices does not show its shape");
        let first_term = |this: &mut Self| {
            for each in &binder.loops {
                let Kind::Range(low, _) = &each.domain.kind else { return Err(unknown()) };
                let low = this.eval(low)?;
                this.set_local(&each.variable, low);
            }
            let term = this.eval(&binder.body)?;
            arithmetic::neutral(&term, binder.reduction == Reduction::Sum, &mut this.work)
        };
        first_term(self).map_err(|failure| if failure.kind() == FailureKind::Undefined { unknown() } else { failure })
    }

    /// Whether a sum or product that met no number must be taken again as one of matrices.
    /// A failure inside the term would have a place already.
    pub(super) fn may_have_met_list(failure: &Failure) -> bool {
        failure.kind() == FailureKind::Misuse && failure.place().is_none()
    }

    pub fn matrix_domain(&mut self, written: &Matrices) -> Answer<MatrixDomain> {
        let sizes = self.values(written.sizes)?;
        MatrixDomain::new(written.structure, &sizes, &mut self.work)
    }

    pub(super) fn is_among_matrices(&mut self, element: &Value, written: &Matrices) -> Answer<Truth> {
        let mut so_far = self.matrix_domain(written)?.fits(element, &mut self.work)?;
        for row in element.elements()?.iter() {
            if so_far == Truth::False {
                break;
            }
            for entry in row.elements().map_or(std::slice::from_ref(row), |entries| entries) {
                let truth = match written.entries {
                    Some(entries) => self.is_member(entry, entries)?,
                    None => entry.number()?.is_real(&mut self.work)?.into(),
                };
                if truth == Truth::False {
                    return Ok(truth);
                }
                so_far = so_far.weaker(truth);
            }
        }
        Ok(so_far)
    }
}
