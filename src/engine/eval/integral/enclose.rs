//! The values of a graph over a piece of the path, and of its analytic continuation over a box around that piece.

use super::graph::{Call, Graph, NodeId, Op, Unary, unsupported};
use crate::eval::machine::Machine;
use algebra::enclosure::{ComplexBall, Magnitude, RealBall};
use algebra::growth::{exp, up_to};
use algebra::{Answer, Failure, Marks, Number, Work};
use language::builtins::Value;
use rustc_hash::FxHashMap;

/// The values of a function of the real parameter of a path.
#[derive(Clone, Default)]
pub(super) struct Enclosures {
    /// The values over a piece of the path.
    pub(super) on: ComplexBall,
    /// Over a box of complex parameters that is symmetric about that piece, on all of which it is analytic. A kink or a
    /// jump is continued as it is on the piece. `None` if no box is asked about, or it does not depend on the box.
    pub(super) near: Option<Box<ComplexBall>>,
}

pub(super) struct Integrator<'m, 'a> {
    pub(super) machine: &'m mut Machine<'a>,
    pub(super) graph: &'m Graph,
    /// How many bits of the integral are sought.
    pub(super) goal: u64,
    /// The precision that the integral was asked at.
    pub(super) precision: u64,
    /// Whether a variable ranges over a piece, so that an inner integral need only be bounded.
    pub(super) is_rough: bool,
    /// The present values of the variables, the outermost first.
    pub(super) variables: Vec<Enclosures>,
}

pub(super) type Known = FxHashMap<NodeId, Enclosures>;

impl From<ComplexBall> for Enclosures {
    fn from(on: ComplexBall) -> Self {
        Self { on, near: None }
    }
}

/// Runs `task`, which must be an analytic function of the enclosures that it is given.
pub(super) fn analytic<T>(machine: &mut Machine, task: impl FnOnce(&mut Machine) -> Answer<T>) -> Answer<T> {
    let (value, marks) = machine.with_own_marks(|machine| task(machine))?;
    if marks.has(Marks::NOT_ANALYTIC | Marks::TOOK_PART) { Err(Failure::needs_precision()) } else { Ok(value) }
}

impl Enclosures {
    pub(super) fn widest(&self) -> &ComplexBall {
        self.near.as_deref().unwrap_or(&self.on)
    }

    /// For a function that is analytic wherever it succeeds.
    pub(super) fn map(&self, mut function: impl FnMut(&ComplexBall) -> Answer<ComplexBall>) -> Answer<Self> {
        Ok(Self { on: function(&self.on)?, near: self.near.as_deref().map(function).transpose()?.map(Box::new) })
    }

    /// As `map`, for a function of two operands.
    pub(super) fn zip(
        &self,
        other: &Self,
        function: fn(&ComplexBall, &ComplexBall, &mut Work) -> Answer<ComplexBall>,
        work: &mut Work,
    ) -> Answer<Self> {
        let is_boxed = self.near.is_some() || other.near.is_some();
        let near = is_boxed.then(|| function(self.widest(), other.widest(), work)).transpose()?;
        Ok(Self { on: function(&self.on, &other.on, work)?, near: near.map(Box::new) })
    }

    /// Whether the function runs along the cut of the logarithm.
    fn is_negative(&self) -> bool {
        self.on.is_real() && self.on.re.is_negative()
    }
}

/// The logarithm, with both of its values where the box lies across the cut.
fn log_over(z: &ComplexBall, work: &mut Work) -> Answer<ComplexBall> {
    z.log(work).or_else(|_| Ok(z.with(z.abs(work)?.log(work)?, RealBall::error(2))))
}

/// An enclosure of the floors of all the numbers in `x`.
pub(super) fn floor_over(x: &ComplexBall, work: &mut Work) -> Answer<ComplexBall> {
    if !x.is_real() || !x.re.radius().is_finite() {
        return Err(Failure::undefined("only a real number has a floor"));
    }
    let mut floor = |end: RealBall| end.floor_of_middle(work).map(|whole| RealBall::point(whole, 0));
    let (low, high) = (floor(x.re.lower())?, floor(x.re.upper())?);
    Ok(x.with_real(low.union(&high, work)?))
}

/// The places among the branches of a switch that a test with these values may choose.
pub(super) fn chosen(test: &ComplexBall, branches: &[NodeId; 3]) -> Answer<Vec<NodeId>> {
    let places = match test.re.sign() {
        _ if !test.is_real() && branches[0] != branches[2] => {
            return Err(Failure::undefined("only real numbers have an order"));
        }
        _ if !test.is_real() => 0..=usize::from(!test.excludes_zero()),
        Some(sign) => (sign as isize + 1) as usize..=(sign as isize + 1) as usize,
        None => usize::from(test.re.is_nonnegative())..=2 - usize::from(test.re.neg().is_nonnegative()),
    };
    let mut nodes = branches[places].to_vec();
    nodes.dedup();
    Ok(nodes)
}

/// An enclosure as an argument. A floor stays an integer.
pub(super) fn argument(ball: &ComplexBall) -> Number {
    ball.to_i64().filter(|_| !ball.extrapolated).map_or_else(|| ball.clone().into(), Number::from)
}

impl<'m, 'a> Integrator<'m, 'a> {
    pub(super) fn new(machine: &'m mut Machine<'a>, graph: &'m Graph, goal: u64) -> Self {
        Self { precision: machine.work.precision, machine, graph, goal, is_rough: false, variables: Vec::new() }
    }

    pub(super) fn work(&mut self) -> &mut Work {
        &mut self.machine.work
    }

    pub(super) fn at_precision<T>(&mut self, precision: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.machine.work.precision, precision);
        let result = task(self);
        self.machine.work.precision = outer;
        result
    }

    /// The values of a node where the next variable has these.
    pub(super) fn values_at(&mut self, node: NodeId, level: usize, x: Enclosures, is_wide: bool) -> Answer<Enclosures> {
        let was_rough = self.is_rough;
        self.is_rough |= is_wide;
        self.variables.resize_with(self.variables.len().max(level + 1), Enclosures::default);
        let outer = std::mem::replace(&mut self.variables[level], x);
        let values = self.values(node, &mut Known::default());
        (self.variables[level], self.is_rough) = (outer, was_rough);
        values
    }

    pub(super) fn values(&mut self, node: NodeId, known: &mut Known) -> Answer<Enclosures> {
        self.work().charge(60)?;
        if !self.graph.is_shared(node) {
            return self.operate(node, known);
        }
        if let Some(values) = known.get(&node) {
            return Ok(values.clone());
        }
        self.operate(node, known).inspect(|values| drop(known.insert(node, values.clone())))
    }

    fn operate(&mut self, node: NodeId, known: &mut Known) -> Answer<Enclosures> {
        match self.graph.op(node) {
            Op::Constant(_, ball) => Ok((**ball).clone().into()),
            Op::Undefined(failure) => Err(failure.clone()),
            Op::Variable(level) => Ok(self.variables[*level].clone()),
            Op::Sum(terms) => {
                let Some((first, others)) = terms.split_first() else { return Ok(Enclosures::default()) };
                others.iter().try_fold(self.values(*first, known)?, |sum, term| {
                    sum.zip(&self.values(*term, known)?, ComplexBall::add, self.work())
                })
            }
            Op::Product([a, b]) => self.values(*a, known)?.zip(&self.values(*b, known)?, ComplexBall::mul, self.work()),
            Op::Power([base, exponent]) => {
                let (values, exponent) = (self.values(*base, known)?, self.values(*exponent, known)?);
                if values.near.as_ref().is_some_and(|near| !near.excludes_zero())
                    && let (None, Some(power @ ..0)) = (&exponent.near, exponent.on.to_i64())
                    && let Some(least) = Some(self.least_size(*base, known)?).filter(|least| !least.is_zero())
                {
                    let near = up_to((Magnitude::ONE / least).pow(power.unsigned_abs()), false);
                    return Ok(Enclosures { on: values.on.pow_i64(power, self.work())?, near: Some(Box::new(near)) });
                }
                self.power(&values, &exponent)
            }
            Op::Unary(function, operand) => self.values(*operand, known).and_then(|x| self.unary(*function, &x)),
            Op::Call(call) => self.call(call, known),
            Op::Switch(test, branches) => self.switch(*test, branches, known),
            Op::Integral(level, ends, body) => self.inner(*level, ends, *body, known),
        }
    }

    /// A bound from below on the size of a node over the box. An exponential winds round 0 there, so its enclosure
    /// holds 0 although it is never small. Without this, `1/(exp(x) - 1)` would need short pieces all along its path.
    fn least_size(&mut self, node: NodeId, known: &mut Known) -> Answer<Magnitude> {
        self.work().charge(60)?;
        match self.graph.op(node) {
            Op::Unary(Unary::Exp, x) => {
                let least = self.values(*x, known)?.widest().re.lower();
                Ok(exp(&least.into(), self.work())?.least_magnitude())
            }
            Op::Product([a, b]) => Ok(self.least_size(*a, known)?.mul_down(self.least_size(*b, known)?)),
            Op::Call(Call { formula: Some(formula), .. }) => Ok(self.least_size(*formula, known).unwrap_or_default()),
            Op::Sum(terms) if let [a, b] = terms[..] => {
                let mut lead =
                    |a, b| Answer::Ok(self.least_size(a, known)?.sub_down(self.values(b, known)?.widest().magnitude()));
                lead(a, b).and_then(|least| if least.is_zero() { lead(b, a) } else { Ok(least) })
            }
            _ => Ok(self.values(node, known)?.widest().least_magnitude()),
        }
    }

    fn power(&mut self, base: &Enclosures, exponent: &Enclosures) -> Answer<Enclosures> {
        let doubled = exponent.near.is_none().then(|| exponent.on.shifted(1).to_i64()).flatten();
        let work = &mut self.machine.work;
        match doubled {
            Some(even) if even % 2 == 0 => base.map(|z| z.pow_i64(even / 2, work)),
            _ if !base.on.excludes_zero() && base.near.is_none() && exponent.near.is_none() => {
                base.on.power(&exponent.on, work).map(Enclosures::from)
            }
            Some(odd) if base.on.re.is_positive() && base.widest().excludes_zero() => {
                base.map(|z| z.sqrt(work)?.pow_i64(odd, work))
            }
            Some(odd) if base.is_negative() && base.widest().excludes_zero() => {
                base.map(|z| z.neg().sqrt(work)?.times_i().pow_i64(odd, work))
            }
            _ => {
                let exponent = self.unary(Unary::Log, base)?.zip(exponent, ComplexBall::mul, self.work())?;
                self.unary(Unary::Exp, &exponent)
            }
        }
    }

    fn unary(&mut self, function: Unary, x: &Enclosures) -> Answer<Enclosures> {
        let work = &mut self.machine.work;
        let on = match function {
            Unary::Exp => return x.map(|z| exp(z, work)),
            // The mirror image of a function is analytic, and over a symmetric box has the mirrored values.
            Unary::Conj | Unary::Re if x.on.is_real() => return Ok(x.clone()),
            Unary::Conj => return x.map(|z| Ok(z.conj())),
            Unary::Abs if x.on.is_real() && x.on.re.is_nonnegative() => return Ok(x.clone()),
            Unary::Abs if x.on.is_real() && x.on.re.neg().is_nonnegative() => return x.map(|z| Ok(z.neg())),
            Unary::Abs => x.on.with_real(x.on.abs(work)?),
            Unary::Re => x.on.real_part(),
            Unary::Log => log_over(&x.on, work)?,
            Unary::Floor => floor_over(&x.on, work)?,
        };
        let Some(z) = x.near.as_deref() else { return Ok(on.into()) };
        let near = match function {
            Unary::Floor if on.is_exact() => return Ok(on.into()),
            Unary::Re => z.add(&z.conj(), work)?.shifted(-1),
            Unary::Abs if let Some(norm) = Some(z.mul(&z.conj(), work)?).filter(ComplexBall::excludes_zero) => {
                norm.sqrt(work)?
            }
            Unary::Log if x.is_negative() => {
                z.neg().log(work)?.add(&ComplexBall::from(RealBall::pi(work)?).times_i(), work)?
            }
            Unary::Log => z.log(work)?,
            _ => return Err(Failure::needs_precision()),
        };
        Ok(Enclosures { on, near: Some(Box::new(near)) })
    }

    fn call(&mut self, call: &Call, known: &mut Known) -> Answer<Enclosures> {
        let operands = call.nodes().map(|node| self.values(node, known)).collect::<Answer<Vec<_>>>()?;
        let on = apply(self.machine, call, operands.iter().map(|x| argument(&x.on)))?.enclose(self.work())?;
        if operands.iter().all(|x| x.near.is_none()) {
            return Ok(on.into());
        }
        let near = apply_to_box(self.machine, call, operands.iter().map(|x| argument(x.widest())))?;
        Ok(Enclosures { on, near: Some(Box::new(near)) })
    }

    fn switch(&mut self, test: NodeId, branches: &[NodeId; 3], known: &mut Known) -> Answer<Enclosures> {
        let test = self.values(test, known)?;
        let nodes = chosen(&test.on, branches)?;
        if nodes.len() > 1 && test.near.is_some() {
            return Err(Failure::needs_precision());
        }
        nodes[1..].iter().try_fold(self.values(nodes[0], known)?, |so_far, node| {
            so_far.zip(&self.values(*node, known)?, ComplexBall::union, self.work())
        })
    }
}

pub(super) fn apply(machine: &mut Machine, call: &Call, numbers: impl IntoIterator<Item = Number>) -> Answer<Number> {
    machine.work.charge(200)?;
    match machine.call(&call.function, &call.arguments(numbers))? {
        Value::Number(number) => Ok(number),
        Value::Truth(truth) => Ok(i64::from(truth.decided()?).into()),
        _ => Err(unsupported()),
    }
}

/// An analytic function that is not constant leaves the real line, where a norm or an angle does not.
pub(super) fn apply_to_box(
    machine: &mut Machine,
    call: &Call,
    boxes: impl IntoIterator<Item = Number>,
) -> Answer<ComplexBall> {
    let value = analytic(machine, |machine| apply(machine, call, boxes))?;
    match &value {
        Number::Ball(ball) if ball.is_real() => Err(Failure::needs_precision()),
        _ => value.enclose(&mut machine.work),
    }
}
