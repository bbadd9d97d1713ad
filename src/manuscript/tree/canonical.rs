//! A form in which expressions are equal if they differ only in the order of terms and factors, in where their signs
//! and fraction bars stand, and in the names of bound variables. An equation between two such says nothing.

use super::{Binder, Expr, Op, Relation, integer, name};

/// Whether a term is negative, and its size.
type Signed = (bool, Expr);

fn sorted(mut parts: Vec<Expr>) -> Vec<Expr> {
    parts.sort_by_cached_key(ToString::to_string);
    parts
}

fn add_terms(expr: &Expr, is_negative: bool, commutes: bool, terms: &mut Vec<Signed>) {
    match &expr.op {
        Op::Add => expr.operands.iter().for_each(|term| add_terms(term, is_negative, commutes, terms)),
        Op::Negate => add_terms(&expr.operands[0], !is_negative, commutes, terms),
        _ if expr.integer() == Some(0) => {}
        _ => {
            let mut factors = [Vec::new(), Vec::new()];
            let is_negative = is_negative != add_factors(expr, 0, commutes, &mut factors);
            let [above, below] = factors.map(|all| Op::Multiply.joining(if commutes { sorted(all) } else { all }));
            terms.push((is_negative, if below.integer() == Some(1) { above } else { Op::Divide.of([above, below]) }));
        }
    }
}

/// `level` is 0 above the bar and 1 below it. Says whether the sign changes.
fn add_factors(expr: &Expr, level: usize, commutes: bool, factors: &mut [Vec<Expr>; 2]) -> bool {
    let mut add = |part: &Expr, level| add_factors(part, level, commutes, factors);
    match (&expr.op, &expr.operands[..]) {
        (Op::Multiply, all) => all.iter().fold(false, |sign, factor| sign != add(factor, level)),
        (Op::Divide, [above, below]) => add(above, level) != add(below, 1 - level),
        (Op::Negate, [size]) => !add(size, level),
        (Op::Power, [base, exponent]) if exponent.integer() == Some(1) => add(base, level),
        (Op::Power, [base, exponent]) if exponent.integer() == Some(-1) && commutes => add(base, 1 - level),
        _ if expr.integer() == Some(1) => false,
        (Op::Add, _) => {
            factors[level].push(expr.canonical(commutes));
            false
        }
        (Op::Bind(binder, variable), all) => {
            let own = format!("_{}", all[0].size());
            let renamed = |(at, part): (usize, &Expr)| match expr.binds_in(at) {
                Some(_) => part.substituted(variable, &name(&own)).canonical(commutes),
                None => part.canonical(commutes),
            };
            let operands: Vec<Expr> = all.iter().enumerate().map(renamed).collect();
            factors[level].push(Op::Bind(*binder, own).of(operands));
            false
        }
        (op, all) => {
            factors[level].push(op.clone().of(all.iter().map(|part| part.canonical(commutes)).collect::<Vec<_>>()));
            false
        }
    }
}

fn joined(terms: Vec<Signed>) -> Expr {
    let signed = terms.into_iter().map(|(is_negative, size)| if is_negative { Op::Negate.of([size]) } else { size });
    Op::Add.joining(sorted(signed.collect()))
}

impl Expr {
    /// `commutes` says that the order of factors does not matter.
    pub(crate) fn canonical(&self, commutes: bool) -> Self {
        let mut terms = Vec::new();
        add_terms(self, false, commutes, &mut terms);
        joined(terms)
    }

    /// Whether an equation has the same thing on both sides.
    pub(crate) fn is_tautology(&self, commutes: bool) -> bool {
        matches!(self.op, Op::Compare(_) | Op::Congruent(_))
            && self.operands[0].canonical(commutes) == self.operands[1].canonical(commutes)
    }

    /// Whether a relation has the same sides as an equation, in either order.
    pub(crate) fn repeats(&self, other: &Self, commutes: bool) -> bool {
        let sides = |it: &Self| sorted(it.operands.iter().map(|side| side.canonical(commutes)).collect());
        matches!(self.op, Op::Compare(_)) && other.op == Op::Compare(Relation::Equal) && sides(self) == sides(other)
    }

    /// The same, with each `with` carried out.
    pub(crate) fn without_with(&self) -> Self {
        self.mapped(&mut |part| match &part.op {
            Op::Bind(Binder::With, variable) => part.operands[0].substituted(variable, &part.operands[1]),
            Op::Power if part.operands[1].integer() == Some(0) => integer(1),
            _ => part,
        })
    }
}
