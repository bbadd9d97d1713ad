//! An integrand as a graph of operations on the variables of integration, with everything else already worked out.

use algebra::enclosure::ComplexBall;
use algebra::{Answer, BASE_PRECISION, Failure, Number, Work};
use language::builtins::{Code, Id, Value};

/// How deeply integrals may be nested.
pub(super) const MAX_LEVEL: usize = 8;
const MAX_NODES: usize = 50_000;
/// The walks over a graph recur, with large frames.
const MAX_HEIGHT: u32 = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct NodeId(usize);

#[derive(Clone, Debug)]
pub(super) enum End<T> {
    At(T),
    /// The number is the sign of the infinity.
    Infinity(i64),
}

#[derive(Clone)]
pub(super) enum Operand {
    Fixed(Value),
    Varying(NodeId),
}

/// The functions that need care at a cut or a jump.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unary {
    Exp,
    Log,
    Re,
    Conj,
    Abs,
    Floor,
}

/// Any other function, which the evaluator applies to enclosures.
#[derive(Clone)]
pub(super) struct Call {
    pub(super) function: Value,
    pub(super) operands: Vec<Operand>,
    /// The same in simpler operations, for where it has no power series.
    pub(super) formula: Option<NodeId>,
}

#[derive(Clone)]
pub(super) enum Op {
    Constant(Number, Box<ComplexBall>),
    /// A part with no value. It is no error yet, since its branch may never be taken.
    Undefined(Failure),
    /// A variable, given by its level: the number of integrals that stand around its own.
    Variable(usize),
    Sum(Vec<NodeId>),
    Product([NodeId; 2]),
    Power([NodeId; 2]),
    Unary(Unary, NodeId),
    Call(Call),
    /// A test, and the values where it is negative, zero and positive. A truth value is 0 or 1.
    Switch(NodeId, [NodeId; 3]),
    /// An inner integral: the level of its variable, its ends and its integrand.
    Integral(usize, [End<NodeId>; 2], NodeId),
}

struct NodeData {
    op: Op,
    /// A bit for each variable that it depends on.
    variables: u64,
    height: u32,
    users: u32,
}

#[derive(Default)]
pub(super) struct Graph {
    entries: Vec<NodeData>,
    /// While the graph is built, the level of the innermost variable in scope.
    pub(super) level: usize,
    /// While the graph is built, how deeply the present expression is nested.
    pub(super) depth: u32,
    /// The built-in whose formula is being compiled.
    pub(super) writing_out: Option<Id>,
    /// The calls that have been put in, so that a recurrence is unrolled once.
    pub(super) calls: Vec<(Value, Vec<Operand>, NodeId)>,
}

pub(super) const UNSUPPORTED: &str = "the integrand is too involved to enclose";

pub(super) fn unsupported() -> Failure {
    Failure::undecided(UNSUPPORTED)
}

impl Operand {
    pub(super) fn as_node(&self) -> Option<NodeId> {
        if let Self::Varying(node) = self { Some(*node) } else { None }
    }

    pub(super) fn is_identical(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Fixed(a), Self::Fixed(b)) => a.is_identical(b),
            _ => self.as_node() == other.as_node(),
        }
    }
}

impl Call {
    pub(super) fn builtin(&self) -> Option<Id> {
        if let Code::Builtin(builtin) = self.function.function().ok()?.code { Some(builtin.id) } else { None }
    }

    /// Whether it is a built-in that is handed no function, so that nothing of the user's is hidden in it.
    pub(super) fn is_plain(&self) -> bool {
        self.builtin().is_some() && !self.operands.iter().any(|x| matches!(x, Operand::Fixed(Value::Function(_))))
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.operands.iter().filter_map(Operand::as_node)
    }

    /// Its arguments, with these numbers in the places of the nodes.
    pub(super) fn arguments(&self, numbers: impl IntoIterator<Item = Number>) -> Vec<Value> {
        let mut numbers = numbers.into_iter();
        let value = |operand: &Operand| match operand {
            Operand::Fixed(value) => Some(value.clone()),
            Operand::Varying(_) => numbers.next().map(Value::from),
        };
        self.operands.iter().filter_map(value).collect()
    }
}

impl Op {
    pub(super) fn operands_mut(&mut self) -> Vec<&mut NodeId> {
        match self {
            Self::Constant(..) | Self::Undefined(_) | Self::Variable(_) => Vec::new(),
            Self::Sum(terms) => terms.iter_mut().collect(),
            Self::Product(pair) | Self::Power(pair) => pair.iter_mut().collect(),
            Self::Unary(_, operand) => vec![operand],
            Self::Call(call) => call
                .operands
                .iter_mut()
                .filter_map(|x| if let Operand::Varying(node) = x { Some(node) } else { None })
                .collect(),
            Self::Switch(test, branches) => [test].into_iter().chain(branches).collect(),
            Self::Integral(_, ends, body) => {
                let ends = ends.iter_mut().filter_map(|end| if let End::At(node) = end { Some(node) } else { None });
                ends.chain([body]).collect()
            }
        }
    }
}

impl Graph {
    pub(super) fn op(&self, node: NodeId) -> &Op {
        &self.entries[node.0].op
    }

    pub(super) fn depends(&self, node: NodeId, level: usize) -> bool {
        self.entries[node.0].variables >> level & 1 == 1
    }

    /// Whether its value is worth keeping for another of its users.
    pub(super) fn is_shared(&self, node: NodeId) -> bool {
        self.entries[node.0].users > 1 && self.entries[node.0].height > 0
    }

    pub(super) fn is_multiple(&self) -> bool {
        self.entries.iter().any(|entry| matches!(entry.op, Op::Integral(..)))
    }

    pub(super) fn as_constant(&self, node: NodeId) -> Option<&Number> {
        if let Op::Constant(number, _) = self.op(node) { Some(number) } else { None }
    }

    pub(super) fn push(&mut self, mut op: Op, work: &mut Work) -> Answer<NodeId> {
        let (operands, mut variables, mut height) = (op.operands_mut(), 0, 0);
        work.charge(100 + 10 * operands.len() as u64)?;
        for operand in operands {
            let entry = &mut self.entries[operand.0];
            entry.users += 1;
            (variables, height) = (variables | entry.variables, height.max(entry.height + 1));
        }
        if let Op::Call(Call { formula: Some(formula), .. }) = op {
            height = height.max(self.entries[formula.0].height + 1);
        }
        match op {
            _ if self.entries.len() >= MAX_NODES || height > MAX_HEIGHT || self.level > MAX_LEVEL => {
                return Err(unsupported());
            }
            Op::Variable(level) => variables = 1 << level,
            Op::Integral(level, ..) => variables &= !(1 << level),
            _ => {}
        }
        self.entries.push(NodeData { op, variables, height, users: 0 });
        Ok(NodeId(self.entries.len() - 1))
    }

    pub(super) fn variable(&mut self, level: usize, work: &mut Work) -> Answer<NodeId> {
        self.push(Op::Variable(level), work)
    }

    pub(super) fn constant(&mut self, number: impl Into<Number>, work: &mut Work) -> Answer<NodeId> {
        let number = number.into();
        let ball = enclosed_finely(&number, work)?;
        self.push(Op::Constant(number, Box::new(ball)), work)
    }

    pub(super) fn node_of(&mut self, operand: &Operand, work: &mut Work) -> Answer<NodeId> {
        match operand {
            Operand::Varying(node) => Ok(*node),
            Operand::Fixed(Value::Number(number)) => self.constant(number.clone(), work),
            Operand::Fixed(Value::Truth(truth)) => self.constant(i64::from(truth.decided()?), work),
            Operand::Fixed(_) => Err(unsupported()),
        }
    }

    pub(super) fn product(&mut self, a: NodeId, b: NodeId, work: &mut Work) -> Answer<NodeId> {
        self.push(Op::Product([a, b]), work)
    }

    pub(super) fn scaled(&mut self, node: NodeId, factor: impl Into<Number>, work: &mut Work) -> Answer<NodeId> {
        let factor = self.constant(factor, work)?;
        self.product(node, factor, work)
    }

    pub(super) fn plus(&mut self, node: NodeId, term: impl Into<Number>, work: &mut Work) -> Answer<NodeId> {
        let term = self.constant(term, work)?;
        self.push(Op::Sum(vec![node, term]), work)
    }

    pub(super) fn difference(&mut self, a: NodeId, b: NodeId, work: &mut Work) -> Answer<NodeId> {
        let negative = self.scaled(b, -1, work)?;
        self.push(Op::Sum(vec![a, negative]), work)
    }

    pub(super) fn raised(&mut self, base: NodeId, exponent: impl Into<Number>, work: &mut Work) -> Answer<NodeId> {
        let exponent = self.constant(exponent, work)?;
        self.push(Op::Power([base, exponent]), work)
    }

    pub(super) fn quotient(&mut self, a: NodeId, b: NodeId, work: &mut Work) -> Answer<NodeId> {
        let reciprocal = match self.as_constant(b) {
            Some(divisor) => self.constant(divisor.reciprocal(work)?, work)?,
            None => self.raised(b, -1, work)?,
        };
        self.product(a, reciprocal, work)
    }

    pub(super) fn unary(&mut self, function: Unary, operand: NodeId, work: &mut Work) -> Answer<NodeId> {
        self.push(Op::Unary(function, operand), work)
    }

    /// One of three integers, as `test` is negative, zero or positive.
    pub(super) fn by_sign(&mut self, test: NodeId, values: [i64; 3], work: &mut Work) -> Answer<NodeId> {
        let first = self.constant(values[0], work)?;
        let mut node = |value| if value == values[0] { Ok(first) } else { self.constant(value, work) };
        let branches = [first, node(values[1])?, node(values[2])?];
        self.push(Op::Switch(test, branches), work)
    }
}

/// Near a singular end, more bits of a constant matter than the integral will have.
pub(super) fn enclosed_finely(number: &Number, work: &mut Work) -> Answer<ComplexBall> {
    work.at_precision(work.precision.max(BASE_PRECISION), |work| number.enclose(work))
}
