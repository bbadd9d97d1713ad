//! The part of Lean's language that an export uses. Nothing here simplifies, so that a formula stays exactly the one
//! that Lean has, also after a substitution.

use language::spec::ir::Relation;
use num_bigint::BigInt;
use std::rc::Rc;

pub(super) type Name = Rc<str>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Type {
    Integer,
    /// The ordered field `K`.
    Field,
    /// From the integers to `K`.
    Function,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Between integers it rounds down, for a positive divisor.
    Divide,
    Remainder,
    /// A number of the field to an integer.
    Power,
    Compare(Relation, Type),
    And,
    Or,
    Implies,
    Iff,
}

impl std::hash::Hash for Operator {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        std::mem::discriminant(self).hash(hasher);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Quantifier {
    Function,
    ForAll,
    Exists,
}

/// What a formula is, apart from its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// It is not negative, and has the type that its place asks for.
    Numeral(BigInt),
    Variable(Name, Type),
    Negative,
    Binary(Operator),
    /// A power with a fixed natural exponent.
    Raised(u32),
    /// An integer as a number of the field.
    Cast,
    Call(Name),
    Bind(Quantifier, Name, Type),
    If,
    Not,
    Truth(bool),
    /// The first operand, where the others have values. It only serves to find the conditions for a value.
    Given,
    /// Among the others of a `Given`: it has a value only where this proposition holds.
    Condition,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Tree {
    /// The number of nodes when it is written out.
    pub(super) size: usize,
    pub(super) shape: Shape,
    pub(super) parts: Vec<Lean>,
}

/// A number, a function or a proposition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Lean(Rc<Tree>);

impl std::ops::Deref for Lean {
    type Target = Tree;
    fn deref(&self) -> &Tree {
        &self.0
    }
}

impl Lean {
    pub(super) fn new(shape: Shape, parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<Self> = parts.into_iter().collect();
        let size = parts.iter().fold(1usize, |size, part| size.saturating_add(part.size));
        Self(Rc::new(Tree { size, shape, parts }))
    }

    pub(super) fn integer(value: impl Into<BigInt>) -> Self {
        let value = value.into();
        let numeral = Self::new(Shape::Numeral(value.magnitude().clone().into()), []);
        if value < BigInt::ZERO { numeral.under(Shape::Negative) } else { numeral }
    }

    pub(super) fn variable(name: &Name, of: Type) -> Self {
        Self::new(Shape::Variable(name.clone(), of), [])
    }

    pub(super) fn truth(truth: bool) -> Self {
        Self::new(Shape::Truth(truth), [])
    }

    pub(super) fn call(name: &str, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Shape::Call(name.into()), operands)
    }

    pub(super) fn under(&self, shape: Shape) -> Self {
        Self::new(shape, [self.clone()])
    }

    pub(super) fn with(&self, operator: Operator, other: &Self) -> Self {
        Self::new(Shape::Binary(operator), [self.clone(), other.clone()])
    }

    pub(super) fn compare(&self, relation: Relation, of: Type, other: &Self) -> Self {
        self.with(Operator::Compare(relation, of), other)
    }

    /// For integers.
    pub(super) fn at_most(&self, other: &Self) -> Self {
        self.compare(Relation::AtMost, Type::Integer, other)
    }

    pub(super) fn implies(&self, conclusion: &Self) -> Self {
        self.with(Operator::Implies, conclusion)
    }

    pub(super) fn plus(&self, offset: i64) -> Self {
        let operator = if offset < 0 { Operator::Subtract } else { Operator::Add };
        if offset == 0 { self.clone() } else { self.with(operator, &Self::integer(offset.unsigned_abs())) }
    }

    /// The conjunction, nested to the right as Lean reads it.
    pub(super) fn all(parts: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>) -> Self {
        parts.into_iter().rev().reduce(|rest, part| part.with(Operator::And, &rest)).unwrap_or(Self::truth(true))
    }

    pub(super) fn with_part(&self, place: usize, part: &Self) -> Self {
        let mut parts = self.parts.clone();
        parts[place] = part.clone();
        Self::new(self.shape.clone(), parts)
    }

    pub(super) fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts.iter().any(|part| part.any(test))
    }

    /// Whether a variable is free in it.
    pub(super) fn mentions(&self, name: &str) -> bool {
        match &self.shape {
            Shape::Variable(own, _) => **own == *name,
            Shape::Bind(_, own, _) if **own == *name => false,
            _ => self.parts.iter().any(|part| part.mentions(name)),
        }
    }

    /// Puts values for variables, all at once. A bound variable gets a prime if it would capture one of theirs.
    pub(super) fn substitute(&self, values: &[(Name, Self)]) -> Self {
        let value_of = |name: &Name| values.iter().find(|value| value.0 == *name).map(|value| &value.1);
        let parts = || self.parts.iter().map(|part| part.substitute(values));
        match &self.shape {
            Shape::Variable(name, _) => value_of(name).unwrap_or(self).clone(),
            Shape::Call(name) if let Some(function) = value_of(name).filter(|value| value.is_function()) => {
                parts().fold(function.clone(), |function, argument| function.open(&argument))
            }
            Shape::Bind(quantifier, name, of) => {
                let mut values: Vec<_> = values.iter().filter(|value| value.0 != *name).cloned().collect();
                let mut fresh = name.clone();
                while values.iter().any(|value| value.1.mentions(&fresh)) || self.mentions(&fresh) {
                    fresh = format!("{fresh}'").into();
                }
                values.push((name.clone(), Self::variable(&fresh, *of)));
                self.parts[0].substitute(&values).under(Shape::Bind(*quantifier, fresh, *of))
            }
            shape => Self::new(shape.clone(), parts()),
        }
    }

    fn is_function(&self) -> bool {
        matches!(self.shape, Shape::Bind(Quantifier::Function, ..))
    }

    /// The body of a function or a quantifier, at a value.
    pub(super) fn open(&self, value: &Self) -> Self {
        match &self.shape {
            Shape::Bind(_, name, _) => self.parts[0].substitute(&[(name.clone(), value.clone())]),
            _ => self.clone(),
        }
    }

    /// The same for all formulas that differ only in the names of their bound variables.
    pub(super) fn anonymous(&self) -> Self {
        match &self.shape {
            Shape::Bind(quantifier, _, of) => {
                let name: Name = format!("#{}", self.size).into();
                self.open(&Self::variable(&name, *of)).anonymous().under(Shape::Bind(*quantifier, name, *of))
            }
            shape => Self::new(shape.clone(), self.parts.iter().map(Self::anonymous)),
        }
    }

    /// The same value, which exists only where a condition holds.
    pub(super) fn provided(&self, condition: &Self) -> Self {
        Self::new(Shape::Given, [self.clone(), condition.under(Shape::Condition)])
    }

    /// Without its `Given` nodes, which Lean never sees.
    pub(super) fn bare(&self) -> Self {
        match &self.shape {
            Shape::Given => self.parts[0].bare(),
            shape => Self::new(shape.clone(), self.parts.iter().map(Self::bare)),
        }
    }
}

/// Whether a function of the library gives an integer. Every other gives a number of the field.
pub(super) fn gives_integer(function: &str) -> bool {
    matches!(function, "power" | "magnitude")
}

/// A `def` of the library or of the claim.
#[derive(Clone)]
pub(super) struct Function {
    pub(super) name: Name,
    pub(super) inputs: Vec<(Name, Type)>,
    pub(super) body: Lean,
    pub(super) sequence: Option<Sequence>,
}

/// How a function is given by some first values, and by a rule for the rest.
#[derive(Clone)]
pub(super) struct Sequence {
    /// Which input is the index.
    pub(super) place: usize,
    pub(super) lowest: i64,
    /// The first values, and last the rule.
    pub(super) cases: Vec<Lean>,
}

impl Sequence {
    /// How many first values it has.
    pub(super) fn order(&self) -> i64 {
        self.cases.len() as i64 - 1
    }
}

impl Function {
    /// Whether the two differ only in the names of their variables.
    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        let operands: Vec<_> = self.inputs.iter().map(|(name, of)| Lean::variable(name, *of)).collect();
        let [own, others] = [self, other].map(|function| function.at(&function.body, &operands).anonymous());
        self.inputs.iter().map(|input| input.1).eq(other.inputs.iter().map(|input| input.1)) && own == others
    }

    /// A formula in its inputs, at a call's operands.
    pub(super) fn at(&self, formula: &Lean, operands: &[Lean]) -> Lean {
        let names = self.inputs.iter().map(|input| input.0.clone());
        formula.substitute(&names.zip(operands.iter().cloned()).collect::<Vec<_>>())
    }
}
