//! Built-ins in the operations of a graph: those that are nothing else, and those that have no power series somewhere.

use super::graph::{Call, Graph, Node, Op, Operand, Unary};
use algebra::{Answer, Number, Work};
use language::builtins::{Builtin, Closure, Code, Id, ListBuilder, Value};
use std::sync::Arc;

impl Graph {
    pub(super) fn builtin(&mut self, builtin: &'static Builtin, operands: &[Operand], work: &mut Work) -> Answer<Node> {
        if let Some(node) = self.spelt_out(builtin.id, operands, work)? {
            return Ok(node);
        }
        let formula = match operands {
            [Operand::Varying(x)] => self.formula(builtin.id, *x, work)?,
            _ => None,
        };
        self.call(builtin, operands.to_vec(), formula, work)
    }

    fn call(
        &mut self,
        builtin: &'static Builtin,
        operands: Vec<Operand>,
        formula: Option<Node>,
        work: &mut Work,
    ) -> Answer<Node> {
        let closure = Closure { code: Code::Builtin(builtin), captured: ListBuilder::default().into_list() };
        self.push(Op::Call(Call { function: Value::Function(Arc::new(closure)), operands, formula }), work)
    }

    fn apply(&mut self, id: Id, x: Node, work: &mut Work) -> Answer<Node> {
        self.builtin(id.entry(), &[Operand::Varying(x)], work)
    }

    pub(super) fn power(&mut self, base: Node, exponent: Node, work: &mut Work) -> Answer<Node> {
        match (self.op(base), self.as_constant(exponent).and_then(Number::as_word)) {
            // This has no kink where the size vanishes.
            (&Op::Unary(Unary::Abs, z), Some(even @ 2..)) if even % 2 == 0 => {
                let norm = self.apply(Id::CONJ, z, work).and_then(|conjugate| self.product(z, conjugate, work))?;
                self.apply(Id::RE, norm, work).and_then(|norm| self.raised(norm, even / 2, work))
            }
            _ => self.push(Op::Power([base, exponent]), work),
        }
    }

    /// The function at `x + 1`, with no formula of its own.
    fn next(&mut self, id: Id, x: Node, work: &mut Work) -> Answer<Node> {
        let next = Operand::Varying(self.plus(x, 1, work)?);
        self.call(id.entry(), vec![next], None, work)
    }

    fn spelt_out(&mut self, id: Id, operands: &[Operand], work: &mut Work) -> Answer<Option<Node>> {
        Ok(Some(match (id, operands) {
            (Id::MIN | Id::MAX, [first, others @ ..]) => {
                others.iter().try_fold(self.node_of(first, work)?, |best, other| {
                    let other = self.node_of(other, work)?;
                    let (test, pair) = (self.difference(best, other, work)?, [best, other]);
                    let is_max = id == Id::MAX;
                    self.push(Op::Switch(test, [pair[usize::from(is_max)], best, pair[usize::from(!is_max)]]), work)
                })?
            }
            (Id::LOG, [x, base]) => {
                let (x, base) = (self.node_of(x, work)?, self.node_of(base, work)?);
                let (above, below) = (self.unary(Unary::Log, x, work)?, self.unary(Unary::Log, base, work)?);
                self.quotient(above, below, work)?
            }
            (Id::MOD, [x, modulus]) => {
                let (x, modulus) = (self.node_of(x, work)?, self.node_of(modulus, work)?);
                let times = self.quotient(x, modulus, work).and_then(|ratio| self.apply(Id::FLOOR, ratio, work))?;
                self.product(times, modulus, work).and_then(|whole| self.difference(x, whole, work))?
            }
            (Id::ROOT, [Operand::Varying(x), Operand::Fixed(index)]) if let Some(index @ 1..) = index.as_word() => {
                let root = self.raised(*x, Number::fraction(1, index), work)?;
                if index % 2 == 0 {
                    return Ok(Some(root));
                }
                let size = self
                    .apply(Id::ABS, *x, work)
                    .and_then(|size| self.raised(size, Number::fraction(1, index), work))?;
                let negative = self.scaled(size, -1, work)?;
                self.push(Op::Switch(*x, [negative, size, size]), work)?
            }
            (_, [Operand::Varying(x)]) => return self.spelt_out_unary(id, *x, work),
            _ => return Ok(None),
        }))
    }

    fn spelt_out_unary(&mut self, id: Id, x: Node, work: &mut Work) -> Answer<Option<Node>> {
        Ok(Some(match id {
            Id::EXP => self.unary(Unary::Exp, x, work)?,
            Id::LOG => self.unary(Unary::Log, x, work)?,
            Id::RE => self.unary(Unary::Re, x, work)?,
            Id::CONJ => self.unary(Unary::Conj, x, work)?,
            Id::ABS => self.unary(Unary::Abs, x, work)?,
            Id::FLOOR => self.unary(Unary::Floor, x, work)?,
            Id::SQRT => self.raised(x, Number::fraction(1, 2), work)?,
            Id::SIGN => self.by_sign(x, [-1, 0, 1], work)?,
            Id::IM => {
                let turned = self.scaled(x, Number::imaginary_unit().neg(work)?, work)?;
                self.unary(Unary::Re, turned, work)?
            }
            Id::ARG => self.apply(Id::LOG, x, work).and_then(|log| self.apply(Id::IM, log, work))?,
            Id::CEIL => {
                let floor = self.scaled(x, -1, work).and_then(|negative| self.apply(Id::FLOOR, negative, work))?;
                self.scaled(floor, -1, work)?
            }
            Id::ROUND => {
                let size =
                    self.apply(Id::ABS, x, work).and_then(|size| self.plus(size, Number::fraction(1, 2), work))?;
                let (whole, sign) = (self.apply(Id::FLOOR, size, work)?, self.apply(Id::SIGN, x, work)?);
                self.product(whole, sign, work)?
            }
            _ => return Ok(None),
        }))
    }

    /// `(exp(c x) + sign exp(-c x)) factor`.
    fn exponentials(&mut self, x: Node, c: Number, sign: i64, factor: Number, work: &mut Work) -> Answer<Node> {
        let rising = self.scaled(x, c, work).and_then(|exponent| self.apply(Id::EXP, exponent, work))?;
        let falling = self.raised(rising, -1, work).and_then(|falling| self.scaled(falling, sign, work))?;
        self.push(Op::Sum(vec![rising, falling]), work).and_then(|sum| self.scaled(sum, factor, work))
    }

    /// `sqrt(sign x^2 + 1)`.
    fn hypotenuse(&mut self, x: Node, sign: i64, work: &mut Work) -> Answer<Node> {
        let square = self.raised(x, 2, work).and_then(|square| self.scaled(square, sign, work))?;
        self.plus(square, 1, work).and_then(|sum| self.apply(Id::SQRT, sum, work))
    }

    fn formula(&mut self, id: Id, x: Node, work: &mut Work) -> Answer<Option<Node>> {
        let (half, i) = (Number::fraction(1, 2), Number::imaginary_unit());
        let mut ratio = |above: Id, below: Id| {
            let (above, below) = (self.apply(above, x, work)?, self.apply(below, x, work)?);
            self.quotient(above, below, work)
        };
        Ok(Some(match id {
            Id::TAN => ratio(Id::SIN, Id::COS)?,
            Id::COT => ratio(Id::COS, Id::SIN)?,
            Id::TANH => ratio(Id::SINH, Id::COSH)?,
            Id::COTH => ratio(Id::COSH, Id::SINH)?,
            Id::SEC => self.apply(Id::COS, x, work).and_then(|below| self.raised(below, -1, work))?,
            Id::CSC => self.apply(Id::SIN, x, work).and_then(|below| self.raised(below, -1, work))?,
            Id::SECH => self.apply(Id::COSH, x, work).and_then(|below| self.raised(below, -1, work))?,
            Id::CSCH => self.apply(Id::SINH, x, work).and_then(|below| self.raised(below, -1, work))?,
            Id::SINC => self.apply(Id::SIN, x, work).and_then(|sine| self.quotient(sine, x, work))?,
            Id::GAMMA => self.next(id, x, work).and_then(|next| self.quotient(next, x, work))?,
            Id::LOG_GAMMA | Id::DIGAMMA => {
                let step = if id == Id::DIGAMMA { self.raised(x, -1, work)? } else { self.apply(Id::LOG, x, work)? };
                self.next(id, x, work).and_then(|next| self.difference(next, step, work))?
            }
            Id::COS => self.exponentials(x, i, 1, half, work)?,
            Id::SIN => self.exponentials(x, i.clone(), -1, half.div(&i, work)?, work)?,
            Id::COSH => self.exponentials(x, Number::ONE, 1, half, work)?,
            Id::SINH => self.exponentials(x, Number::ONE, -1, half, work)?,
            _ => return self.formula_of_inverse(id, x, work),
        }))
    }

    fn formula_of_inverse(&mut self, id: Id, x: Node, work: &mut Work) -> Answer<Option<Node>> {
        let right_angle = Number::pi().div(&2.into(), work)?;
        Ok(Some(match id {
            Id::ACOT => self.raised(x, -1, work).and_then(|inverse| self.apply(Id::ATAN, inverse, work))?,
            Id::ACOTH => self.raised(x, -1, work).and_then(|inverse| self.apply(Id::ATANH, inverse, work))?,
            // sqrt(x^2)/x is the sign of the real part.
            Id::ATAN => {
                let size = self.raised(x, 2, work).and_then(|square| self.apply(Id::SQRT, square, work))?;
                let angle = self.quotient(size, x, work).and_then(|sign| self.scaled(sign, right_angle, work))?;
                let inverse = Operand::Varying(self.raised(x, -1, work)?);
                let rest = self.call(Id::ATAN.entry(), vec![inverse], None, work)?;
                self.difference(angle, rest, work)?
            }
            Id::ASIN => {
                let below = self.hypotenuse(x, -1, work).and_then(|cosine| self.plus(cosine, 1, work))?;
                let half = self.quotient(x, below, work).and_then(|slope| self.apply(Id::ATAN, slope, work))?;
                self.scaled(half, 2, work)?
            }
            Id::ACOS => {
                let negative = self.apply(Id::ASIN, x, work).and_then(|angle| self.scaled(angle, -1, work))?;
                self.plus(negative, right_angle, work)?
            }
            Id::ASINH => {
                let root = self.hypotenuse(x, 1, work)?;
                self.push(Op::Sum(vec![x, root]), work).and_then(|sum| self.apply(Id::LOG, sum, work))?
            }
            Id::ACOSH => {
                let mut root = |term| self.plus(x, term, work).and_then(|sum| self.apply(Id::SQRT, sum, work));
                let (above, below) = (root(1)?, root(-1)?);
                let root = self.product(above, below, work)?;
                self.push(Op::Sum(vec![x, root]), work).and_then(|sum| self.apply(Id::LOG, sum, work))?
            }
            Id::ATANH => {
                let negative = self.scaled(x, -1, work)?;
                let mut log = |term| self.plus(term, 1, work).and_then(|sum| self.apply(Id::LOG, sum, work));
                let (above, below) = (log(x)?, log(negative)?);
                self.difference(above, below, work).and_then(|gap| self.scaled(gap, Number::fraction(1, 2), work))?
            }
            _ => return Ok(None),
        }))
    }
}
