//! A certificate as it is stored: a table of formulas, and a list of steps that refer to it.

use super::rules::require;
use super::{Formula, Rule, Sort, Theory};
use algebra::{Answer, Failure, Rational, kernel};
use language::builtins::{self, Reduction};
use language::spec::ir::{Relation, Set};
use language::symbolic::{Head, Term};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

const MOST_DIGITS: usize = 100_000;

/// Where a claim stands.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Place {
    pub file: String,
    pub line: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Certificate {
    pub lemmas: Vec<Place>,
    /// Each is an operation, and then the places in this list of its operands, with spaces between.
    pub formulas: Vec<String>,
    /// Each step works on the first goal that is open, and its own goals go in front.
    pub steps: Vec<Rule<usize>>,
}

/// The word for each head that is no more than a word, and its number of operands, where that is fixed.
fn plain_heads() -> impl Iterator<Item = (String, Head, Option<usize>)> {
    let fixed = [
        ("^", Head::Power, 2),
        ("lambda", Head::Lambda, 1),
        ("sum_of", Head::Fold(Reduction::Sum), 3),
        ("product_of", Head::Fold(Reduction::Product), 3),
        ("all_of", Head::Fold(Reduction::All), 3),
        ("if", Head::If, 3),
        ("true", Head::Truth(true), 0),
        ("false", Head::Truth(false), 0),
        ("not", Head::Not, 1),
        ("implies", Head::Implies, 2),
        ("iff", Head::Iff, 2),
        ("congruent", Head::Congruent, 3),
        ("defined", Head::Defined, 1),
        ("undefined", Head::Undefined, 0),
    ];
    let varying =
        [("+", Head::Sum), ("*", Head::Product), ("given", Head::Given), ("and", Head::And), ("or", Head::Or)];
    let relations =
        [Relation::Equal, Relation::Unequal, Relation::Less, Relation::AtMost, Relation::Greater, Relation::AtLeast];
    let of_set = |set: Set| {
        [("in", Head::Member(set)), ("for_all", Head::ForAll(set))]
            .map(|(word, head)| (format!("{word}_{}", set.name()), head, Some(1)))
    };
    (fixed.into_iter().map(|(word, head, count)| (word.to_owned(), head, Some(count))))
        .chain(varying.into_iter().map(|(word, head)| (word.to_owned(), head, None)))
        .chain(relations.into_iter().map(|relation| (relation.symbol().to_owned(), Head::Compare(relation), Some(2))))
        .chain([Sort::Integer, Sort::Real, Sort::Complex].into_iter().map(Sort::set).flat_map(of_set))
}

impl Certificate {
    pub fn new(steps: &[Rule<Formula>], lemmas: Vec<Place>) -> Answer<Self> {
        let (heads, mut places, mut formulas) =
            (Vec::from_iter(plain_heads()), FxHashMap::<Term, usize>::default(), Vec::new());
        let mut enter = |formula: &Formula| {
            for part in formula.subterms()? {
                if places.contains_key(&part.term) {
                    continue;
                }
                let mut text = match part.head() {
                    Head::Number if let Some(value) = part.rational() => {
                        format!("number:{}/{}", value.raw_parts().0, value.raw_parts().1)
                    }
                    Head::Symbol if let Some(name) = part.theory.terms.name(part.term) => format!("symbol:{name}"),
                    Head::Call(id) => format!("call:{}", id.entry().name),
                    Head::Apply(number) => format!("definition:{number}"),
                    Head::Bound(level) => format!("bound:{level}"),
                    Head::Iterate(variable) => format!("loop:{variable}"),
                    head => heads
                        .iter()
                        .find(|known| known.1 == head)
                        .ok_or_else(|| Failure::undecided("a part of it is not modelled"))?
                        .0
                        .clone(),
                };
                part.parts().iter().for_each(|operand| text += &format!(" {}", places[&operand.term]));
                places.insert(part.term, formulas.len());
                formulas.push(text);
            }
            Ok(places[&formula.term])
        };
        let steps = steps.iter().map(|step| step.map(&mut enter)).collect::<Answer<_>>()?;
        Ok(Self { lemmas, formulas, steps })
    }

    /// The steps with their formulas, each of which has the operands that its operation needs.
    pub fn read<'t>(&self, theory: &'t Theory<'t>) -> Answer<Vec<Rule<Formula<'t>>>> {
        let malformed = || Failure::misuse("a formula is malformed");
        let (heads, mut formulas) = (Vec::from_iter(plain_heads()), Vec::new());
        for text in &self.formulas {
            theory.charge(1000 + 50 * text.len() as u64)?;
            let mut words = text.split(' ');
            let operation = words.next().unwrap_or_default();
            let parts: Option<Vec<Formula>> =
                words.map(|word| formulas.get(word.parse::<usize>().ok()?).copied()).collect();
            let parts = parts.ok_or_else(malformed)?;
            let (head, fits) = match operation.split_once(':') {
                Some(("number", value)) => {
                    formulas.push(theory.number(number(theory, value)?.ok_or_else(malformed)?));
                    continue;
                }
                Some(("symbol", name)) => {
                    formulas.push(theory.symbol(name));
                    continue;
                }
                Some(("call", name)) if let Some(builtin) = builtins::find(name) => {
                    (Head::Call(builtin.id), builtin.arity.contains(&parts.len()))
                }
                Some(("definition", number)) if let Ok(number) = number.parse::<usize>() => {
                    let own = theory.program.definitions.get(number).ok_or_else(malformed)?;
                    (Head::Apply(number), parts.len() == own.indices + own.arguments + own.parameters.iter().count())
                }
                Some(("bound", level)) if let Ok(level) = level.parse::<u8>() => {
                    (Head::Bound(level.into()), parts.is_empty())
                }
                Some(("loop", variable)) if let Ok(variable) = variable.parse::<u8>() => (
                    Head::Iterate(variable.into()),
                    parts.len() % 2 == 0 && parts.len() >= 4 + 2 * usize::from(variable),
                ),
                _ => {
                    let (_, head, count) = heads.iter().find(|known| known.0 == operation).ok_or_else(malformed)?;
                    (*head, count.map_or(!parts.is_empty(), |count| count == parts.len()))
                }
            };
            require(fits, "a formula has the wrong number of operands")?;
            formulas.push(theory.at(theory.terms.shallow(theory.node(head, parts).term)?));
        }
        self.steps
            .iter()
            .map(|step| step.map(&mut |&place| formulas.get(place).copied().ok_or_else(malformed)))
            .collect()
    }
}

fn number(theory: &Theory, text: &str) -> Answer<Option<Rational>> {
    let Some((above, below)) = text.split_once('/').filter(|_| text.len() <= MOST_DIGITS) else { return Ok(None) };
    theory.charge(kernel::product_cost(4 * text.len() as u64, 4 * text.len() as u64).saturating_mul(8))?;
    let (Ok(above), Ok(below)) = (above.parse::<BigInt>(), below.parse::<BigInt>()) else { return Ok(None) };
    theory.with(|work| Rational::ratio(above, below, work)?.reduced(work)).map(Some)
}
