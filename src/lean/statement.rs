//! What an export asserts. Lean gives `x / 0` a value, so the statement also says that each formula has one of its own.

use super::library::is_reserved;
use super::syntax::{Function, Lean, Name, Operator, Quantifier, Shape, Type};
use super::translate::{LARGEST, Translator, rational, refusal};
use algebra::{Answer, Failure};
use engine::search::read_back;
use language::results::Witness;
use language::spec::Claim;
use language::spec::ir::{Kind, Relation, Set};

const READING_WORK: u64 = 2_000_000;

pub(super) struct Statement {
    pub(super) formula: Lean,
    /// The library's, and then the claim's own.
    pub(super) functions: Vec<Function>,
    /// For a refutation, the value of each variable.
    pub(super) witness: Vec<Lean>,
    /// The `Formal` parameters that are taken to be above 1.
    pub(super) restricted: Vec<Name>,
}

/// That the claim is defined and true on its whole domain, or that it is defined and false somewhere, as at `witness`.
pub(super) fn of(claim: &Claim, witness: Option<&Witness>) -> Answer<Statement> {
    with_restriction(claim, witness, Lean::clone)
}

/// A lemma's indeterminates may also lie below -1, since it is to be applied to numbers.
pub(super) fn of_lemma(claim: &Claim) -> Answer<Statement> {
    with_restriction(claim, None, |indeterminate| indeterminate.under(Shape::Raised(2)))
}

/// `large` gives what is to be above 1, for an indeterminate on which some divisor depends.
fn with_restriction(claim: &Claim, witness: Option<&Witness>, large: fn(&Lean) -> Lean) -> Answer<Statement> {
    let mut translator = Translator::new(&claim.program);
    let (names, mut hypotheses) = (translator.names(), Vec::new());
    let (mut variables, mut formal, mut stated) = (Vec::new(), Vec::new(), claim.hypotheses.iter().peekable());
    for number in claim.parameters.iter() {
        let ((name, of), domain) = (translator.parameters[number].clone(), &claim.parameter(number).domain);
        let variable = Lean::variable(&name, of);
        match &domain.kind {
            Kind::Set(Set::Integer | Set::Real) => {}
            // What holds in each ordered field holds in the rationals, and a rational witness lies in both.
            Kind::Set(Set::Rational) => {}
            Kind::Set(Set::Formal) => formal.push(name.clone()),
            Kind::Range(low, high) => {
                hypotheses.push(translator.number(low, of, &names)?.at_most(&variable));
                for high in high.iter() {
                    hypotheses.push(variable.at_most(&translator.number(high, of, &names)?));
                }
            }
            _ => return Err(refusal(format_args!("the domain of `{}`", claim.parameter(number).name))),
        }
        while let Some(next) = stated.next_if(|next| next.parameters.iter().all(|own| own <= number)) {
            hypotheses.push(translator.proposition(&next.condition, &names)?);
        }
        variables.push((name, of));
    }
    for next in stated {
        hypotheses.push(translator.proposition(&next.condition, &names)?);
    }
    let proposition = translator.proposition(&claim.proposition, &names)?;
    let mut conditions = Conditions { functions: &translator.functions, visits: 0 };
    let tests = |part: &Lean, name: &str| match part.shape {
        Shape::If => part.parts[0].mentions(name),
        Shape::Binary(Operator::And | Operator::Compare(Relation::Equal, _)) => false,
        _ => is_proposition(part) && part.mentions(name),
    };
    let has_test =
        |function: &Function| function.body.any(&|part| part.shape == Shape::If && part.parts[0].any(&is_in_field));
    let is_tested = |name: &Name| {
        hypotheses.iter().any(|own| own.mentions(name))
            || proposition.any(&|part| tests(part, name))
            || witness.is_some() && translator.functions.iter().any(|own| !is_reserved(&own.name) && has_test(own))
    };
    if formal.iter().any(is_tested) {
        return Err(refusal("a test of a `Formal` parameter"));
    }
    let (mut values, mut restricted) = (Vec::new(), Vec::new());
    let (quantifier, body) = match witness {
        Some(witness) => {
            for (number, (name, _)) in claim.parameters.iter().zip(&variables) {
                // An identity of rational functions holds wherever it is defined, so any number may refute it.
                let text = if formal.contains(name) {
                    Some("2")
                } else {
                    witness.get(&*claim.parameter(number).name).map(String::as_str)
                };
                let value = text.and_then(|text| read_back(text, READING_WORK)?.into_number().ok());
                values.push(
                    value
                        .and_then(|value| rational(value.as_rational()?))
                        .ok_or_else(|| refusal("a witness that is not rational"))?,
                );
            }
            let mut parts = Vec::new();
            for part in hypotheses.iter().chain([&proposition.under(Shape::Not)]) {
                parts.extend(conditions.of(part)?.into_iter().chain([part.clone()]));
            }
            (Quantifier::Exists, Lean::all(distinct(parts)))
        }
        None => {
            let whole = hypotheses.iter().rfold(proposition.clone(), |rest, hypothesis| hypothesis.implies(&rest));
            let needed = conditions.of(&whole)?;
            restricted.extend(formal.into_iter().filter(|name| needed.iter().any(|own| own.mentions(name))));
            let is_large = |name| {
                Lean::integer(1).compare(Relation::Less, Type::Field, &large(&Lean::variable(name, Type::Field)))
            };
            let whole = restricted.iter().rfold(whole, |rest, name| is_large(name).implies(&rest));
            (Quantifier::ForAll, conditions.asserted(&whole)?)
        }
    };
    let formula = variables.into_iter().rfold(body, |body, (name, of)| body.under(Shape::Bind(quantifier, name, of)));
    if formula.size > LARGEST {
        return Err(Failure::too_large("its formulas are too large"));
    }
    Ok(Statement { formula: formula.bare(), functions: translator.functions, witness: values, restricted })
}

fn is_in_field(formula: &Lean) -> bool {
    matches!(formula.shape, Shape::Variable(_, Type::Field))
}

fn is_proposition(formula: &Lean) -> bool {
    use Operator::*;
    matches!(formula.shape, Shape::Not | Shape::Binary(Compare(..) | And | Or | Implies | Iff))
}

fn distinct(all: Vec<Lean>) -> Vec<Lean> {
    all.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

struct Conditions<'a> {
    functions: &'a [Function],
    visits: usize,
}

impl Conditions<'_> {
    /// That a proposition is defined and true.
    fn asserted(&mut self, proposition: &Lean) -> Answer<Lean> {
        let (mut needed, mut rest) = (Vec::new(), proposition);
        while let (Shape::Binary(Operator::And), [first, later]) = (&rest.shape, &rest.parts[..]) {
            needed.extend(self.of(first)?);
            rest = later;
        }
        let asserted = match (&proposition.shape, &proposition.parts[..]) {
            (Shape::Binary(Operator::Implies), [premise, conclusion]) => {
                rest = premise;
                premise.implies(&self.asserted(conclusion)?)
            }
            _ => proposition.clone(),
        };
        needed.extend(self.of(rest)?);
        Ok(Lean::all(distinct(needed).into_iter().chain([asserted])))
    }

    /// What the part needs, where it is reached only if `premise` holds.
    fn provided(&mut self, premise: &Lean, part: &Lean) -> Answer<Option<Lean>> {
        let needed = self.of(part)?;
        Ok((!needed.is_empty()).then(|| premise.implies(&Lean::all(needed))))
    }

    /// Propositions that together say that a formula has a value.
    fn of(&mut self, formula: &Lean) -> Answer<Vec<Lean>> {
        self.visits += 1;
        if self.visits > 10 * LARGEST || formula.size > LARGEST {
            return Err(Failure::too_large("its formulas are too large"));
        }
        let (zero, parts) = (Lean::integer(0), &formula.parts[..]);
        let is_lazy =
            matches!(formula.shape, Shape::If | Shape::Binary(Operator::And | Operator::Or | Operator::Implies));
        let mut needed = Vec::new();
        for part in parts.iter().take(if is_lazy { 1 } else { parts.len() }) {
            needed.extend(if let Shape::Bind(..) = part.shape { Vec::new() } else { self.of(part)? });
        }
        let nonzero = |number: &Lean| {
            let size = if number.shape == Shape::Negative { &number.parts[0] } else { number };
            let is_plain = matches!(size.shape, Shape::Numeral(_)) && *size != zero;
            (!is_plain).then(|| number.compare(Relation::Unequal, Type::Field, &zero))
        };
        let natural = |n: &Lean| (!matches!(n.shape, Shape::Numeral(_))).then(|| zero.at_most(n));
        match (&formula.shape, parts) {
            (Shape::Condition, [condition]) => needed.push(condition.clone()),
            (Shape::Binary(Operator::Divide), [_, divisor]) => needed.extend(nonzero(divisor)),
            (Shape::Binary(Operator::Power), [base, exponent]) => {
                needed.extend(natural(exponent).zip(nonzero(base)).map(|(a, b)| a.with(Operator::Or, &b)));
            }
            (Shape::Binary(Operator::And | Operator::Implies), [first, rest]) => {
                needed.extend(self.provided(first, rest)?)
            }
            (Shape::Binary(Operator::Or), [first, rest]) => {
                needed.extend(self.provided(&first.under(Shape::Not), rest)?)
            }
            (Shape::If, [condition, yes, no]) => {
                needed.extend(
                    self.provided(condition, yes)?.into_iter().chain(self.provided(&condition.under(Shape::Not), no)?),
                );
            }
            (Shape::Call(name), _) => {
                match (&**name, parts) {
                    ("power" | "factorial" | "harmonic" | "catalan" | "rising" | "falling", [.., n]) => {
                        needed.extend(natural(n))
                    }
                    ("tan", [x]) => needed.extend(nonzero(&Lean::call("cos", [x.clone()]))),
                    ("sqrt", [x]) => needed.push(zero.compare(Relation::AtMost, Type::Field, x)),
                    ("sum" | "prod", [term, low, high]) if let Shape::Bind(_, index, of) = &term.shape => {
                        // The ends may mention a variable that has the index's name.
                        let mut index = index.clone();
                        while formula.mentions(&index) {
                            index = format!("{index}'").into();
                        }
                        let k = Lean::variable(&index, *of);
                        let each = self.provided(&k.at_most(high), &term.open(&k))?;
                        needed.extend(each.map(|each| {
                            low.at_most(&k).implies(&each).under(Shape::Bind(Quantifier::ForAll, index, *of))
                        }));
                    }
                    _ if is_reserved(name) => {}
                    _ => needed.extend(self.of_call(name, parts)?),
                }
            }
            _ => {}
        }
        Ok(distinct(needed.iter().map(Lean::bare).collect()))
    }

    /// For a sequence: the index is not below the first, and each rule has a value at each index that it is for.
    fn of_call(&mut self, name: &Name, operands: &[Lean]) -> Answer<Vec<Lean>> {
        let functions = self.functions;
        let Some(place) = functions.iter().position(|function| function.name == *name) else { return Ok(Vec::new()) };
        let (function, mut needed) = (&functions[place], Vec::new());
        // A definition uses only those before it and itself, and its own earlier values are covered by the rule.
        let mut inner = Conditions { functions: &functions[..place], visits: self.visits };
        match &function.sequence {
            None => needed = inner.of(&function.body)?,
            Some(sequence) => {
                let (index, of) = function.inputs[sequence.place].clone();
                let (n, (rule, firsts)) = (
                    Lean::variable(&index, of),
                    (&sequence.cases[sequence.cases.len() - 1], &sequence.cases[..sequence.cases.len() - 1]),
                );
                needed.push(Lean::integer(sequence.lowest).at_most(&n));
                for first in firsts {
                    needed.extend(inner.of(first)?);
                }
                let each = inner.provided(&Lean::integer(sequence.lowest + sequence.order()).at_most(&n), rule)?;
                needed.extend(each.map(|each| each.under(Shape::Bind(Quantifier::ForAll, index, of))));
            }
        }
        self.visits = inner.visits;
        let is_plain = |own: &Lean| {
            matches!((&own.shape, &own.parts[..]), (Shape::Binary(Operator::Compare(Relation::AtMost, _)), [a, b])
            if matches!((&a.shape, &b.shape), (Shape::Numeral(a), Shape::Numeral(b)) if a <= b))
        };
        Ok(needed.iter().map(|own| function.at(own, operands)).filter(|own| !is_plain(own)).collect())
    }
}
