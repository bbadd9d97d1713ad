//! Tells whether a value is in an interval, or among the sequences, smooth functions or random variables of a domain.

use super::machine::Machine;
use algebra::{Answer, Failure, Marks, Number};
use language::builtins::{Closure, Code, FunctionSpace, Layout, ListBuilder, Truth, Value};
use language::spec::ir::*;

/// The most real variables that an arbitrary function may have, and the most indices of a sequence.
const MOST_VARIABLES: usize = 64;
const MOST_INDICES: u64 = 6;

/// Stops at the first part that is false.
fn all_of(parts: impl IntoIterator<Item = Answer<Truth>>) -> Answer<Truth> {
    let mut so_far = Truth::True;
    for part in parts {
        match part? {
            Truth::False => return Ok(Truth::False),
            truth => so_far = so_far.weaker(truth),
        }
    }
    Ok(so_far)
}

impl Machine<'_> {
    /// The ends of an interval. That of the positive numbers has no upper one.
    pub fn interval_ends(&mut self, ends: Option<[&Expr; 2]>) -> Answer<(Number, Option<Number>)> {
        let Some([low, high]) = ends else { return Ok((Number::ZERO, None)) };
        Ok((self.number(low)?, Some(self.number(high)?)))
    }

    /// How many indices the members of `sequences(D, count)` have.
    pub fn index_count(&mut self, count: Option<&Expr>) -> Answer<usize> {
        match count.map_or(Ok(1), |count| self.eval(count)?.natural(&mut self.work))? {
            0 => Err(Failure::undefined("a sequence needs at least one index")),
            count @ ..=MOST_INDICES => Ok(count as usize),
            _ => Err(Failure::too_large(format!("a sequence may have at most {MOST_INDICES} indices"))),
        }
    }

    fn layout(&mut self, domain: &Expr) -> Answer<Layout> {
        if let Kind::Tuples(parts) = &domain.kind {
            let length = self.eval(&parts[1])?.natural(&mut self.work)?;
            return ListBuilder::check_length(length.saturating_mul(64)).map(|()| Layout::Vector(length as usize));
        }
        let Some(written) = domain.as_matrices() else { return Ok(Layout::Number) };
        let matrices = self.matrix_domain(&written)?;
        let (height, width) = (matrices.height as usize, matrices.width as usize);
        Ok(if matrices.has_vectors { Layout::Vector(height) } else { Layout::Matrix(height, width) })
    }

    /// `None` unless the domain is one of functions.
    pub fn function_space(&mut self, domain: Arbitrary) -> Answer<Option<FunctionSpace>> {
        let space = match domain {
            Arbitrary::Functions { arguments, values, parity } => FunctionSpace {
                arguments: arguments.iter().map(|argument| self.layout(argument)).collect::<Answer<_>>()?,
                value: self.layout(values)?,
                parity,
                is_positive: values.as_arbitrary().is_some(),
                greatest_degree: None,
            },
            Arbitrary::Polynomials(degree) => FunctionSpace {
                arguments: vec![Layout::Number],
                value: Layout::Number,
                parity: None,
                is_positive: false,
                greatest_degree: Some(self.eval(degree)?.natural(&mut self.work)?),
            },
            _ => return Ok(None),
        };
        if space.variables().max(space.value.count()) > MOST_VARIABLES {
            let why = format!("an arbitrary function may have at most {MOST_VARIABLES} variables or components");
            return Err(Failure::too_large(why));
        }
        Ok(Some(space))
    }

    pub(super) fn is_among_arbitrary(&mut self, element: &Value, domain: Arbitrary) -> Answer<Truth> {
        if let Some(space) = self.function_space(domain)? {
            return self.is_in_function_space(element, &space).map(Truth::from);
        }
        match domain {
            Arbitrary::Interval(ends) => {
                let (number, (low, high)) = (element.number()?, self.interval_ends(ends)?);
                let is_inside = self.is_in_set(number, Set::Real)? && {
                    let mut order = |end: &Number| number.compare(end, &mut self.work)?.decided();
                    order(&low)?.is_gt() && high.map_or(Ok(true), |high| order(&high).map(|order| order.is_lt()))?
                };
                Ok(is_inside.into())
            }
            Arbitrary::Sequences { entries, indices } => match &**element.function()? {
                Closure { code: Code::Periodic(own), captured } if *own == self.index_count(indices)? => {
                    self.is_table_of(&captured[0], *own, Some(entries))
                }
                Closure { code: Code::Periodic(_), .. } => Ok(Truth::False),
                _ => Err(Failure::undecided("only a `periodic` sequence is seen to have all its entries in a domain")),
            },
            Arbitrary::Random(Random::Joint { values }) => self.is_table_of(element, 1, values),
            Arbitrary::Random(Random::Independent { values }) => self.is_law_on(element, values),
            Arbitrary::Random(Random::IndependentList { values, length, are_alike }) => {
                let laws = element.elements()?;
                if laws.len() as u64 != self.eval(length)?.natural(&mut self.work)? {
                    return Ok(Truth::False);
                }
                all_of(laws.iter().enumerate().map(|(place, law)| match place {
                    1.. if are_alike => law.equate(&laws[0], &mut self.work).map(Truth::from),
                    _ => self.is_law_on(law, Some(values)),
                }))
            }
            Arbitrary::Random(Random::Distributed(law)) => {
                let law = self.stated_law(law)?;
                element.equate(&law, &mut self.work).map(Truth::from)
            }
            Arbitrary::Functions { .. } | Arbitrary::Polynomials(_) => Ok(Truth::False),
        }
    }

    /// Whether a value has so many levels of lists, none empty, above entries that are in a domain or are truths.
    fn is_table_of(&mut self, table: &Value, levels: usize, entries: Option<&Expr>) -> Answer<Truth> {
        self.work.charge(20)?;
        match (levels, entries) {
            (0, Some(entries)) => self.is_member(table, entries),
            (0, None) => Ok(matches!(table, Value::Truth(Truth::True | Truth::False)).into()),
            _ if table.elements()?.is_empty() => Ok(Truth::False),
            _ => all_of(table.elements()?.iter().map(|part| self.is_table_of(part, levels - 1, entries))),
        }
    }

    /// Whether a value is a list of outcomes beside a list of their probabilities.
    fn is_law(&mut self, law: &Value) -> Answer<Truth> {
        let [outcomes, probabilities] = &law.elements()?[..] else { return Ok(Truth::False) };
        let (probabilities, mut total) = (probabilities.numbers()?, Number::ZERO);
        for probability in &probabilities {
            if !self.is_in_set(probability, Set::Real)? || probability.sign(&mut self.work)?.is_lt() {
                return Ok(Truth::False);
            }
            total = total.add(probability, &mut self.work)?;
        }
        if outcomes.elements()?.len() != probabilities.len() {
            return Ok(Truth::False);
        }
        total.equate(&Number::ONE, &mut self.work).map(Truth::from)
    }

    fn is_law_on(&mut self, law: &Value, values: Option<&Expr>) -> Answer<Truth> {
        match self.is_law(law)? {
            Truth::False => Ok(Truth::False),
            so_far => all_of([Ok(so_far), self.is_table_of(&law.elements()?[0], 1, values)]),
        }
    }

    /// The only member of `distributed(values, probabilities)`.
    pub fn stated_law(&mut self, lists: &[Expr]) -> Answer<Value> {
        let law = Value::list(self.values(lists)?, &mut self.work)?;
        if self.is_law(&law)? == Truth::False {
            return Err(Failure::undefined("each value needs a probability of at least 0, and they must add up to 1"));
        }
        Ok(law)
    }

    fn is_in_function_space(&mut self, function: &Value, space: &FunctionSpace) -> Answer<bool> {
        let closure = function.function()?;
        if let Code::Polynomial(own) = &closure.code
            && *own.space == *space
        {
            for coefficient in &own.coefficients {
                if !self.is_in_set(coefficient, Set::Real)? {
                    return Ok(false);
                }
            }
            return own.floor().map_or(Ok(true), |floor| Ok(floor.sign(&mut self.work)?.is_gt()));
        }
        if self.arity(closure).is_some_and(|arity| arity != space.arguments.len()) {
            return Ok(false);
        }
        let first = self.unused_variable();
        self.variables.temporaries += space.variables();
        let answer = self.with_own_marks(|this| this.is_polynomial_member(function, space, first));
        self.variables.temporaries -= space.variables();
        match answer? {
            (_, marks) if marks.has(Marks::TESTED) => Err(not_seen_smooth()),
            (is_member, _) => Ok(is_member),
        }
    }

    /// Calls a function at the indeterminates from number `first` on, and looks at the polynomials that it gives.
    fn is_polynomial_member(&mut self, function: &Value, space: &FunctionSpace, first: usize) -> Answer<bool> {
        let mut indeterminates = (first..).map(Number::indeterminate);
        let argument = |layout: &Layout| {
            layout.filled(&indeterminates.by_ref().take(layout.count()).collect::<Vec<_>>(), &mut self.work)
        };
        let arguments = space.arguments.iter().map(argument).collect::<Answer<Vec<_>>>()?;
        let value = self.call(function, &arguments).map_err(|_| not_seen_smooth())?;
        let Ok(components) = space.value.numbers(&value) else { return Ok(false) };
        for component in &components {
            if !self.is_real_polynomial(component, first, |degree| space.admits(degree))? {
                return Ok(false);
            }
        }
        if !space.is_positive {
            return Ok(true);
        }
        let floor = match self.beside_square(function, &arguments, first)? {
            Some(floor) => floor,
            None => components[0].clone(),
        };
        match floor.is_constant() && floor.is_real(&mut self.work)? {
            true if floor.sign(&mut self.work)?.is_gt() => Ok(true),
            true if components[0].is_constant() => Ok(false),
            _ => Err(Failure::undecided("only a positive constant plus a square is seen to be a positive function")),
        }
    }

    /// Whether a polynomial has real coefficients and only terms of such degrees. Anything else is undecided.
    fn is_real_polynomial(&mut self, value: &Number, first: usize, admits: impl Fn(u64) -> bool) -> Answer<bool> {
        if matches!(value, Number::Series(_)) {
            return Err(not_seen_smooth());
        }
        let fraction = value.to_rational_function();
        let degrees = fraction.numerator().degrees();
        if !fraction.denominator().is_one() || degrees.exponents().iter().take(first).any(|&degree| degree > 0) {
            return Err(not_seen_smooth());
        }
        for (monomial, coefficient) in fraction.numerator().terms() {
            let is_admitted = admits(monomial.exponents().iter().map(|&exponent| u64::from(exponent)).sum());
            if !coefficient.is_real(&mut self.work)? || !is_admitted && !coefficient.is_zero(&mut self.work)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The value of `c`, if the function is written `… -> c + p^2` with a real polynomial p.
    fn beside_square(&mut self, function: &Value, arguments: &[Value], first: usize) -> Answer<Option<Number>> {
        if let Closure { code: Code::Lambda(lambda), captured } = &**function.function()?
            && let Some(Lambda { arguments: names, body, .. }) = lambda.downcast_ref::<Lambda>()
            && let Kind::Sum(terms) = &body.kind
            && let [(_, floor), (SumOperator::Plus, Expr { kind: Kind::Power(parts), .. })] = &terms[..]
            && parts[1].as_word() == Some(2)
            && captured.is_empty()
        {
            let locals: Vec<_> = names.iter().map(|name| name.slot).zip(arguments.iter().cloned()).collect();
            let base = self.eval_with(&parts[0], &locals)?.into_number()?;
            if self.is_real_polynomial(&base, first, |_| true)? {
                return self.eval_with(floor, &locals)?.into_number().map(Some);
            }
        }
        Ok(None)
    }
}

fn not_seen_smooth() -> Failure {
    Failure::undecided("only a polynomial is seen to be a smooth function")
}
