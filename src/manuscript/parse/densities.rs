//! Densities such as `p(x \mid y)`. All those of a formula are taken from one arbitrary joint distribution, in which
//! each variable has two values. So the sum rule, the product rule and Bayes' rule hold, and no independence does.

use super::{Parser, Rest};
use crate::layout::{Form, Node, latex, split_at_commas};
use crate::tree::{Binder, Expr, Op, Read, Symbol, integer, name};

const MOST_VARIABLES: usize = 4;
const GUESS: &str = "each p is a density of one joint distribution";

/// The variables before the bar of a density and those after it, if each is one symbol.
fn operands<'n>(letter: &Node, bracket: &'n Node) -> Option<[Vec<&'n Node>; 2]> {
    let inside = bracket.in_parentheses().filter(|_| matches!(letter.letter(), Some("p" | "P")) && letter.is_bare())?;
    let mut halves = inside.splitn(2, |node| node.is_one_of("∣|")).map(|half| {
        split_at_commas(half)
            .map(|it| if let [only @ Node { form: Form::Letter(_), .. }] = it { Some(only) } else { None })
            .collect()
    });
    Some([halves.next()??, halves.next().unwrap_or(Some(Vec::new()))?])
}

/// The name of a variable. A prime on it only marks another of its values.
fn label(node: &Node) -> String {
    let text = latex(&[Node { primes: 0, ..node.clone() }]);
    format!(
        "at_{}",
        text.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()).collect::<Vec<_>>().join("_")
    )
}

fn value_name(node: &Node) -> String {
    label(node) + &"'".repeat(node.primes)
}

/// Adds the variables of the densities among these nodes, and says whether one of them has a condition.
pub(super) fn note_densities(nodes: &[Node], labels: &mut Vec<String>) -> bool {
    let mut has_condition = false;
    for [own, given] in nodes.windows(2).filter_map(|pair| operands(&pair[0], &pair[1])) {
        has_condition |= !given.is_empty();
        for label in own.into_iter().chain(given).map(label) {
            labels.extend((!labels.contains(&label)).then_some(label));
        }
    }
    nodes.iter().flat_map(Node::children).fold(has_condition, |has, inner| has | note_densities(inner, labels))
}

fn over_values(variable: String, body: Expr) -> Expr {
    Op::Bind(Binder::Over("sum"), variable).of([body, Op::Range.of([integer(1), integer(2)])])
}

impl Parser<'_> {
    fn has_densities(&mut self) -> bool {
        (2..=MOST_VARIABLES).contains(&self.usage.densities.len()) && self.choices.departs(GUESS)
    }

    /// The joint weight of these variables' values, summed over all the other variables.
    fn weight(&self, variables: &[&Node]) -> Expr {
        let own = |wanted: &String| variables.iter().find(|it| label(it) == *wanted).map(|it| value_name(it));
        let indices: Vec<Expr> =
            self.usage.densities.iter().map(|it| name(&own(it).unwrap_or(format!("{it}_any")))).collect();
        let joint = Op::Symbol(Symbol { lower: indices.len(), ..Symbol::plain("joint") }).of(indices);
        let others = self.usage.densities.iter().filter(|it| own(it).is_none());
        others.fold(joint, |body, other| over_values(format!("{other}_any"), body))
    }

    pub(super) fn density(&mut self, letter: &Node, rest: Rest) -> Option<Expr> {
        let bracket = rest.first().filter(|it| it.is_bare())?;
        let [own, given] = operands(letter, bracket).filter(|_| self.has_densities())?;
        rest.split_off_first();
        Some(Op::Divide.of([self.weight(&[own, given.clone()].concat()), self.weight(&given)]))
    }

    /// A sum whose subscript lists variables of the densities.
    pub(super) fn marginal(&mut self, script: &[Node], rest: Rest) -> Read<Option<Expr>> {
        let variables: Vec<&Node> = script.iter().filter(|node| !node.is(',')).collect();
        if variables.is_empty()
            || !variables.iter().all(|it| self.usage.densities.contains(&label(it)))
            || !self.has_densities()
        {
            return Ok(None);
        }
        let body = self.product(rest)?;
        // Any other use of the letter would not be summed with it.
        if variables.iter().filter_map(|it| it.letter()).any(|letter| body.mentions(letter)) {
            return Err("a sum over a density has other terms in its variable".into());
        }
        Ok(Some(variables.into_iter().fold(body, |body, variable| over_values(value_name(variable), body))))
    }
}
