//! Which hypotheses are sure to have a value in every case. A later hypothesis may steer the search past the cases of
//! such a one, and of no other. Whatever is not listed here counts as possibly undefined.

use language::builtins::Id;
use language::spec::ir::*;

/// Definitions may share their parts, so the walk is cut off after this many expressions.
const MOST_VISITS: usize = 400;

/// Each kind of number includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Field {
    Integer,
    Real,
    Complex,
    /// A truth value, a list or anything else that is not known to be a number.
    Other,
}

/// What is known of a value that exists.
#[derive(Clone, Copy)]
struct Known {
    field: Field,
    is_nonnegative: bool,
    is_nonzero: bool,
}

impl Known {
    const fn any(field: Field) -> Self {
        Self { field, is_nonnegative: false, is_nonzero: false }
    }

    const fn positive(field: Field) -> Self {
        Self { field, is_nonnegative: true, is_nonzero: true }
    }

    fn is_positive(self) -> bool {
        self.is_nonnegative && self.is_nonzero
    }

    fn within(self, field: Field) -> Option<Self> {
        (self.field <= field).then_some(self)
    }

    /// What holds of either value, and also of their product.
    fn or(self, other: Self) -> Self {
        Self {
            field: self.field.max(other.field),
            is_nonnegative: self.is_nonnegative && other.is_nonnegative,
            is_nonzero: self.is_nonzero && other.is_nonzero,
        }
    }
}

const OTHER: Known = Known::any(Field::Other);

pub(super) struct Totality<'a> {
    program: &'a Program,
    parameters: Vec<Known>,
    visits: usize,
}

impl<'a> Totality<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let mut totality = Self { program, parameters: vec![OTHER; program.parameters.len()], visits: 0 };
        for (number, parameter) in program.parameters.iter().enumerate() {
            totality.visits = 0;
            totality.parameters[number] = totality.member(&parameter.domain, &[]).unwrap_or(OTHER);
        }
        totality
    }

    pub(super) fn has_value(&mut self, expr: &Expr) -> bool {
        self.visits = 0;
        self.of(expr, &[]).is_some()
    }

    /// Takes note of a hypothesis that compares a parameter with a formula, for the hypotheses after it.
    pub(super) fn learn(&mut self, parameter: usize, relation: Relation, other: &Expr) {
        self.visits = 0;
        let (bound, own) = (self.of(other, &[]).unwrap_or(OTHER), &mut self.parameters[parameter]);
        if matches!(relation, Relation::Greater | Relation::AtLeast | Relation::Equal) && bound.is_nonnegative {
            own.is_nonnegative = true;
            own.is_nonzero |= bound.is_nonzero || relation == Relation::Greater;
        }
        own.is_nonzero |= matches!(relation, Relation::Unequal | Relation::Less) && other.as_word() == Some(0);
    }

    /// What holds of each member of a domain that has a value itself.
    fn member(&mut self, domain: &Expr, locals: &[Option<Known>]) -> Option<Known> {
        Some(match &domain.kind {
            Kind::Set(Set::Integer) => Known::any(Field::Integer),
            Kind::Set(Set::Prime) => Known::positive(Field::Integer),
            Kind::Set(Set::Rational | Set::Real) => Known::any(Field::Real),
            Kind::Set(Set::Complex) => Known::any(Field::Complex),
            Kind::Range(low, high) => {
                high.iter().try_for_each(|high| self.of(high, locals)?.within(Field::Integer).map(drop))?;
                let low = self.of(low, locals)?.within(Field::Integer)?;
                Known { is_nonzero: low.is_positive(), ..low }
            }
            Kind::List(elements) => self.all(elements, locals)?.into_iter().reduce(Known::or)?,
            _ if domain.as_call(Id::POSITIVE).is_some() => Known::positive(Field::Real),
            _ => return None,
        })
    }

    fn all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>, locals: &[Option<Known>]) -> Option<Vec<Known>> {
        exprs.into_iter().map(|expr| self.of(expr, locals)).collect()
    }

    /// `None` if the expression may have no value.
    fn of(&mut self, expr: &Expr, locals: &[Option<Known>]) -> Option<Known> {
        self.visits += 1;
        if self.visits > MOST_VISITS {
            return None;
        }
        match &expr.kind {
            Kind::Numeral(value, _) => {
                let field = if value.as_word().is_some() { Field::Integer } else { Field::Real };
                Some(Known { field, is_nonnegative: value.sign().is_ge(), is_nonzero: !value.is_zero() })
            }
            Kind::Parameter(number) => Some(self.parameters[*number]),
            Kind::Local(local) => *locals.get(local.slot)?,
            Kind::Negate(operand) => {
                Some(Known { is_nonnegative: false, ..self.of(operand, locals)?.within(Field::Complex)? })
            }
            Kind::Sum(parts) => {
                let terms = self.all(parts.iter().map(|part| &part.1), locals)?;
                let each = terms.iter().copied().reduce(Known::or)?.within(Field::Complex)?;
                let is_nonnegative = each.is_nonnegative && parts.iter().all(|part| part.0 != SumOperator::Minus);
                let is_nonzero = is_nonnegative && terms.iter().any(|term| term.is_nonzero);
                Some(Known { field: each.field, is_nonnegative, is_nonzero })
            }
            Kind::Product(parts) => parts.iter().try_fold(Known::positive(Field::Integer), |product, part| {
                let factor = self.of(&part.1, locals)?.within(Field::Complex)?;
                match part.0 {
                    ProductOperator::Over if !factor.is_nonzero => None,
                    ProductOperator::Over => Some(product.or(factor).or(Known::positive(Field::Real))),
                    _ => Some(product.or(factor)),
                }
            }),
            Kind::Power(parts) => {
                let base = self.of(&parts[0], locals)?.within(Field::Complex)?;
                let exponent = self.of(&parts[1], locals)?.within(Field::Real)?;
                let is_square = base.field <= Field::Real && parts[1].as_word().is_some_and(|word| word % 2 == 0);
                let field = match exponent.field {
                    Field::Integer if exponent.is_nonnegative => base.field,
                    _ if exponent.field == Field::Integer || base.is_nonnegative => base.field.max(Field::Real),
                    _ => Field::Complex,
                };
                let power = Known { field, is_nonnegative: base.is_nonnegative || is_square, ..base };
                (base.is_nonzero || exponent.is_nonnegative).then_some(power)
            }
            Kind::Builtin(builtin, arguments) => of_call(builtin.id, &self.all(arguments, locals)?),
            Kind::Apply(number, operands) => {
                let operands: Vec<_> = self.all(operands, locals)?.into_iter().map(Some).collect();
                let program = self.program;
                self.of(program.definitions[*number].formula()?, &operands)
            }
            Kind::Compare(chain) => {
                let sides = self.all(&chain.sides, locals)?.into_iter().reduce(Known::or)?;
                let is_equation = |relation: &Relation| matches!(relation, Relation::Equal | Relation::Unequal);
                let needed = match &chain.modulus {
                    Some(modulus) => self.of(modulus, locals)?.within(Field::Integer).filter(|m| m.is_nonzero)?.field,
                    None if chain.relations.iter().all(is_equation) => Field::Other,
                    None => Field::Real,
                };
                sides.within(needed).and(Some(OTHER))
            }
            Kind::Member(parts) => self.of(&parts[0], locals).and(self.member(&parts[1], locals)).and(Some(OTHER)),
            Kind::Not(operand) => self.of(operand, locals),
            Kind::Logic(_, operands) | Kind::List(operands) => self.all(operands, locals).and(Some(OTHER)),
            Kind::If(parts) => self.all(parts.iter(), locals).map(|parts| parts[1].or(parts[2])),
            _ => None,
        }
    }
}

fn of_call(id: Id, arguments: &[Known]) -> Option<Known> {
    let each = arguments.iter().copied().fold(Known::positive(Field::Integer), Known::or);
    let (integers, reals, numbers) =
        (each.within(Field::Integer), each.within(Field::Real), each.within(Field::Complex));
    let (integer, natural) =
        (Known::any(Field::Integer), Known { is_nonzero: false, ..Known::positive(Field::Integer) });
    match (id, arguments) {
        (Id::TRUE | Id::FALSE, _) => Some(OTHER),
        (Id::PI, _) => Some(Known::positive(Field::Real)),
        (Id::I, _) => Some(Known { is_nonzero: true, ..Known::any(Field::Complex) }),
        (Id::IS_INTEGER, _) => numbers.and(Some(OTHER)),
        (Id::IS_EVEN | Id::IS_ODD | Id::IS_PRIME | Id::IS_SQUARE | Id::IS_SQUAREFREE | Id::DIVIDES, _) => {
            integers.and(Some(OTHER))
        }
        (Id::GCD | Id::LCM, _) => integers.map(|each| Known { is_nonnegative: true, ..each }),
        (Id::KRONECKER | Id::FIBONACCI | Id::LUCAS | Id::BINOMIAL, _) => integers.and(Some(integer)),
        (Id::FACTORIAL | Id::DOUBLE_FACTORIAL | Id::CATALAN, _) => {
            integers.filter(|each| each.is_nonnegative).and(Some(Known::positive(Field::Integer)))
        }
        (Id::TOTIENT | Id::PRIME, _) => integers.filter(|each| each.is_positive()),
        (Id::MOEBIUS, _) => integers.filter(|each| each.is_positive()).and(Some(integer)),
        (Id::DIVISOR_SIGMA, &[power, n]) => integers.filter(|_| power.is_nonnegative && n.is_positive()).and(Some(n)),
        (Id::MOD, &[_, modulus]) if modulus.is_nonzero => {
            reals.map(|each| Known { is_nonnegative: modulus.is_nonnegative, ..Known::any(each.field) })
        }
        (Id::FLOOR | Id::CEIL | Id::ROUND | Id::SIGN, [_]) => {
            reals.map(|each| if each.is_nonnegative { natural } else { integer })
        }
        (Id::MIN | Id::MAX, _) => reals,
        (Id::ABS, _) => numbers.map(|each| Known { field: each.field.min(Field::Real), is_nonnegative: true, ..each }),
        (Id::RE | Id::IM, _) => numbers.and(Some(Known::any(Field::Real))),
        (Id::SQRT, _) if each.is_nonnegative => reals.map(|each| Known { field: Field::Real, ..each }),
        (Id::SQRT | Id::CONJ, _) => numbers.and(Some(Known::any(Field::Complex))),
        (Id::EXP, _) if reals.is_some() => Some(Known::positive(Field::Real)),
        (Id::EXP | Id::COS | Id::SIN | Id::COSH | Id::SINH, _) => {
            numbers.map(|each| Known::any(each.field.max(Field::Real)))
        }
        (Id::LOG, [_]) if each.is_positive() => reals.and(Some(Known::any(Field::Real))),
        _ => None,
    }
}
