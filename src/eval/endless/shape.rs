//! A term as a function of its index: the tree with definitions put in, and everything free of the index worked out.

use crate::algebra::{Answer, FailureKind, Number, Work};
use crate::builtins::{Id, Reduction, Value};
use crate::eval::Machine;
use crate::spec::ir::*;
use crate::spec::uses;

/// How deeply definitions are put in.
const MAX_INLINING: usize = 6;

#[derive(Clone, Debug)]
pub(super) enum Shape {
    Fixed(Number),
    Index,
    Sum(Vec<Shape>),
    Product(Vec<Shape>),
    Power(Box<[Shape; 2]>),
    Call(Id, Vec<Shape>),
    /// The product over `low..high` of a factor that has an index of its own, and is free of the outer one.
    Factors {
        low: i64,
        high: Box<Shape>,
        factor: Box<Shape>,
    },
    Opaque {
        has_series: bool,
    },
}

/// The locals that depend on the index.
type Symbolic = Vec<(usize, Shape)>;

impl Shape {
    fn minus(self) -> Self {
        Self::Product(vec![Self::Fixed((-1).into()), self])
    }

    /// With the index replaced by its negative.
    pub(super) fn mirrored(&self) -> Self {
        let all = |parts: &[Self]| parts.iter().map(Self::mirrored).collect();
        match self {
            Self::Index => Self::Index.minus(),
            Self::Sum(parts) => Self::Sum(all(parts)),
            Self::Product(parts) => Self::Product(all(parts)),
            Self::Call(id, parts) => Self::Call(*id, all(parts)),
            Self::Power(parts) => Self::Power(Box::new(parts.each_ref().map(Self::mirrored))),
            Self::Factors { low, high, factor } => {
                Self::Factors { low: *low, high: Box::new(high.mirrored()), factor: factor.clone() }
            }
            Self::Fixed(_) | Self::Opaque { .. } => self.clone(),
        }
    }

    pub(super) fn has_series(&self) -> bool {
        match self {
            Self::Fixed(number) => matches!(number, Number::Series(_)),
            Self::Index => false,
            Self::Sum(parts) | Self::Product(parts) | Self::Call(_, parts) => parts.iter().any(Self::has_series),
            Self::Power(parts) => parts.iter().any(Self::has_series),
            Self::Factors { high, factor, .. } => high.has_series() || factor.has_series(),
            Self::Opaque { has_series } => *has_series,
        }
    }

    pub(super) fn as_word(&self) -> Option<i64> {
        if let Self::Fixed(number) = self { number.as_word() } else { None }
    }

    /// Its value at an indeterminate `index`, if it is a rational function of that. Each divisor goes to `divisors`.
    pub(super) fn rational_at(
        &self,
        index: &Number,
        divisors: &mut Vec<Number>,
        work: &mut Work,
    ) -> Answer<Option<Number>> {
        work.charge(50)?;
        let (parts, is_sum) = match self {
            Self::Fixed(number) => return Ok(number.is_constant().then(|| number.clone())),
            Self::Index => return Ok(Some(index.clone())),
            Self::Sum(parts) => (parts, true),
            Self::Product(parts) => (parts, false),
            Self::Power(parts) => {
                let (Some(exponent @ -256..=256), Some(base)) =
                    (parts[1].as_word(), parts[0].rational_at(index, divisors, work)?)
                else {
                    return Ok(None);
                };
                divisors.extend((exponent < 0).then(|| base.clone()));
                return base.pow(&exponent.into(), work).map(Some);
            }
            Self::Call(Id::BINOMIAL, parts) => {
                let (Some(lower @ 0..=8), Some(upper)) =
                    (parts[1].as_word(), parts[0].rational_at(index, divisors, work)?)
                else {
                    return Ok(None);
                };
                let step = |product: Number, k: i64| {
                    product.mul(&upper.sub(&k.into(), work)?, work)?.div(&(k + 1).into(), work)
                };
                return (0..lower).try_fold(Number::ONE, step).map(Some);
            }
            _ => return Ok(None),
        };
        let mut total = Number::from(i64::from(!is_sum));
        for part in parts {
            let Some(part) = part.rational_at(index, divisors, work)? else { return Ok(None) };
            total = if is_sum { total.add(&part, work)? } else { total.mul(&part, work)? };
        }
        Ok(Some(total))
    }
}

impl Machine<'_> {
    pub(super) fn shape_in(&mut self, term: &Expr, index_slot: usize) -> Answer<Shape> {
        self.shape(term, &vec![(index_slot, Shape::Index)], MAX_INLINING)
    }

    fn shapes<'e>(
        &mut self,
        parts: impl IntoIterator<Item = &'e Expr>,
        symbolic: &Symbolic,
        inlining: usize,
    ) -> Answer<Vec<Shape>> {
        parts.into_iter().map(|part| self.shape(part, symbolic, inlining)).collect()
    }

    fn shape(&mut self, expr: &Expr, symbolic: &Symbolic, inlining: usize) -> Answer<Shape> {
        self.work.charge(200)?;
        let used = uses(expr, self.program);
        let varying: Slots = symbolic.iter().map(|local| local.0).collect();
        let has_series = !self.series_variables(Uses { locals: used.locals.without(varying), ..used }).is_empty()
            || symbolic.iter().any(|(slot, shape)| used.locals.contains(*slot) && shape.has_series());
        let opaque = Shape::Opaque { has_series };
        if !used.locals.meets(varying) {
            return match self.eval(expr) {
                Ok(Value::Number(number)) => Ok(Shape::Fixed(number)),
                Err(failure) if !matches!(failure.kind(), FailureKind::Undefined | FailureKind::Undecided) => {
                    Err(failure)
                }
                _ => Ok(opaque),
            };
        }
        Ok(match &expr.kind {
            Kind::Local(local) => {
                symbolic.iter().find(|each| each.0 == local.slot).map_or(opaque, |each| each.1.clone())
            }
            Kind::Negate(operand) => self.shape(operand, symbolic, inlining)?.minus(),
            Kind::Sum(terms) => {
                let shapes = self.shapes(terms.iter().map(|term| &term.1), symbolic, inlining)?.into_iter().zip(terms);
                Shape::Sum(
                    shapes
                        .map(|(shape, term)| if term.0 == SumOperator::Minus { shape.minus() } else { shape })
                        .collect(),
                )
            }
            Kind::Product(factors) => self.shape_of_product(factors.iter().collect(), symbolic, inlining)?,
            Kind::Power(parts) => Shape::Power(Box::new([
                self.shape(&parts[0], symbolic, inlining)?,
                self.shape(&parts[1], symbolic, inlining)?,
            ])),
            Kind::Builtin(builtin, arguments) => Shape::Call(builtin.id, self.shapes(arguments, symbolic, inlining)?),
            Kind::Apply(definition, operands) if inlining > 0 => {
                let operands = self.shapes(operands, symbolic, inlining)?;
                self.shape_of_call(*definition, operands, inlining - 1)?.unwrap_or(opaque)
            }
            Kind::Binder(binder) => self.shape_of_factors(binder, symbolic, inlining)?.unwrap_or(opaque),
            _ => opaque,
        })
    }

    /// For a definition that is one plain formula.
    fn shape_of_call(&mut self, definition: usize, operands: Vec<Shape>, inlining: usize) -> Answer<Option<Shape>> {
        let is_plain = |pattern: &Pattern| matches!(pattern, Pattern::Name { offset: 0, same_as: None, .. });
        let [rule] = self.program.definitions[definition].rules.as_slice() else {
            return self.shape_of_recurrence(definition, operands, inlining);
        };
        if rule.guard.is_some() || !rule.patterns.iter().all(is_plain) {
            return Ok(None);
        }
        self.in_frame(|this| {
            let mut symbolic = Symbolic::new();
            for (slot, operand) in operands.into_iter().enumerate() {
                match operand {
                    Shape::Fixed(number) => this.set_slot(slot, number.into()),
                    varying => symbolic.push((slot, varying)),
                }
            }
            this.shape(&rule.body, &symbolic, inlining).map(Some)
        })
    }

    /// For `a[low] = …` and `a[n+1] = a[n]` or `a[n] = a[n-1]`, times something free of `a`, which is a product of factors.
    fn shape_of_recurrence(
        &mut self,
        definition: usize,
        operands: Vec<Shape>,
        inlining: usize,
    ) -> Answer<Option<Shape>> {
        let program = self.program;
        let ([start, step], Ok([index])) =
            (program.definitions[definition].rules.as_slice(), <[Shape; 1]>::try_from(operands))
        else {
            return Ok(None);
        };
        let (
            &[Pattern::Integer(low)],
            &[Pattern::Name { offset: offset @ 0..=1, .. }],
            None,
            None,
            Kind::Product(factors),
        ) = (start.patterns.as_slice(), step.patterns.as_slice(), &start.guard, &step.guard, &step.body.kind)
        else {
            return Ok(None);
        };
        let is_previous = |(operator, factor): &&(ProductOperator, Expr)| {
            let is_one_before = |index: &Expr| match &index.kind {
                Kind::Sum(terms) if let [(_, name), (SumOperator::Minus, one)] = terms.as_slice() => {
                    offset == 0 && matches!(name.kind, Kind::Local(_)) && one.as_word() == Some(1)
                }
                kind => offset == 1 && matches!(kind, Kind::Local(_)),
            };
            *operator != ProductOperator::Over
                && matches!(&factor.kind, Kind::Apply(own, operands) if *own == definition && is_one_before(&operands[0]))
        };
        let (previous, others): (Vec<_>, Vec<_>) = factors.iter().partition(is_previous);
        if previous.len() != 1 {
            return Ok(None);
        }
        self.in_frame(|this| {
            let first = this.shape(&start.body, &Symbolic::new(), inlining)?;
            let factor = Box::new(this.shape_of_product(others, &vec![(0, Shape::Index)], 0)?);
            let high = Box::new(Shape::Sum(vec![index, Shape::Fixed((-offset).into())]));
            Ok(Some(Shape::Product(vec![first, Shape::Factors { low: low + 1 - offset, high, factor }])))
        })
    }

    fn shape_of_product(
        &mut self,
        factors: Vec<&(ProductOperator, Expr)>,
        symbolic: &Symbolic,
        inlining: usize,
    ) -> Answer<Shape> {
        let shapes = factors.into_iter().map(|(operator, factor)| {
            let shape = self.shape(factor, symbolic, inlining)?;
            Ok(if *operator == ProductOperator::Over {
                Shape::Power(Box::new([shape, Shape::Fixed((-1).into())]))
            } else {
                shape
            })
        });
        shapes.collect::<Answer<_>>().map(Shape::Product)
    }

    fn shape_of_factors(&mut self, binder: &Binder, symbolic: &Symbolic, inlining: usize) -> Answer<Option<Shape>> {
        let ([only], Reduction::Product) = (binder.loops.as_slice(), binder.reduction) else { return Ok(None) };
        let (Kind::Range(low, Some(high)), []) = (&only.domain.kind, only.conditions.as_slice()) else {
            return Ok(None);
        };
        let body_uses = uses(&binder.body, self.program).locals;
        let Some(low) = self
            .shape(low, symbolic, inlining)?
            .as_word()
            .filter(|_| !symbolic.iter().any(|local| body_uses.contains(local.0)))
        else {
            return Ok(None);
        };
        let factor = self.shape(&binder.body, &vec![(only.variable.slot, Shape::Index)], inlining)?;
        Ok(Some(Shape::Factors {
            low,
            high: Box::new(self.shape(high, symbolic, inlining)?),
            factor: Box::new(factor),
        }))
    }
}
