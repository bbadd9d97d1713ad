//! Relations that hold in a limit: `\to`, `\sim`, and `\approx` before a Taylor polynomial.

use super::resolve::Resolver;
use crate::parse::remainder_after;
use crate::tree::{Expr, Op, Read, Relation, call, constant, function, integer};

impl Resolver<'_> {
    /// The variable that the text lets tend somewhere, and where to.
    fn approach(&mut self, sides: &[Expr; 2]) -> Read<(String, Expr)> {
        let variables = self.variables_in(&sides[0]);
        let found = variables.iter().find_map(|variable| Some((variable.clone(), self.view.target_of(variable)?)));
        let (variable, target) = found.ok_or("it is not said in which limit it holds")?;
        Ok((variable, self.resolve(target, &[])?))
    }

    /// The equation between limits that an arrow or a tilde stands for.
    pub(super) fn limit(&mut self, sides: [Expr; 2], is_ratio: bool) -> Read<[Expr; 2]> {
        let (variable, target) = self.approach(&sides)?;
        self.choices.assume(format!("{variable} tends to {target}"));
        let [left, right] = sides;
        if !is_ratio && self.variables_in(&right).contains(&variable) {
            return Err("its limit depends on the variable".into());
        }
        let (body, value) = if is_ratio { (Op::Divide.of([left, right]), integer(1)) } else { (left, right) };
        let counts = "nmkjN".contains(&variable) && target == constant("infinity");
        let operands = [function(&variable, body)].into_iter().chain((!counts).then_some(target));
        Ok([call("limit", operands.collect::<Vec<_>>()), value])
    }

    /// An approximation by a polynomial, as an equation of series through its last power.
    pub(super) fn approximation(&mut self, [left, right]: [Expr; 2]) -> Read<Expr> {
        let terms = right.parts(&Op::Add);
        let remainder = remainder_after(terms).ok_or("it is an approximation or an estimate")?;
        self.choices.assume("the sides agree as far as the printed powers go");
        Ok(left.is(Relation::Equal, Op::Add.of([terms, &[remainder]].concat()).at(right.place)))
    }
}
