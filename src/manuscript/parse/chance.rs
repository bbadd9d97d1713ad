//! Expectations, variances and probabilities of what stands in their brackets.

use super::{Parser, Rest};
use crate::layout::{Form, Node, split_at_commas};
use crate::tree::{Expr, Op, Read, call, name};

/// The built-in that a letter or a name stands for, and how many operands it takes before any condition.
fn statistic(node: &Node) -> Option<(&'static str, usize)> {
    let (Form::Letter(word) | Form::Word(word)) = &node.form else { return None };
    Some(match word.as_str() {
        _ if !node.is_bare() => return None,
        "E" | "bbE" | "bfE" | "sfE" => ("expectation", 1),
        "V" | "bbV" | "sfV" | "Var" | "var" => ("variance", 1),
        "Cov" | "cov" => ("covariance", 2),
        "P" | "bbP" | "bfP" | "sfP" | "Pr" | "Prob" => ("probability", 1),
        _ => return None,
    })
}

impl Parser<'_> {
    /// The term that begins at `node`, if it is one of chance and this reading works those out.
    pub(super) fn of_chance(&mut self, node: &Node, rest: Rest) -> Read<Option<Expr>> {
        let Some(((builtin, count), operand)) = statistic(node).zip(rest.first()) else { return Ok(None) };
        if !self.choices.decide("terms of chance are worked out", false) {
            return Ok(None);
        }
        rest.split_off_first();
        let (inside, exponent) = match &operand.form {
            Form::Fence(_, _, inside) => (&inside[..], &operand.upper[..]),
            _ => (std::slice::from_ref(operand), &[][..]),
        };
        // `E(X - m)^2` is a second moment as often as it is a square.
        if builtin == "expectation"
            && !exponent.is_empty()
            && operand
                .in_parentheses()
                .is_some_and(|it| self.choices.decide("a power is inside E", it.iter().any(Node::is_additive)))
        {
            return Ok(Some(call(builtin, [self.value(std::slice::from_ref(operand))?])));
        }
        let mut parts = inside.splitn(2, |node| node.is_one_of("∣|"));
        let (subject, condition) = (parts.next().unwrap_or_default(), parts.next());
        let mut operands = match builtin {
            "probability" => vec![self.event(subject)?],
            _ => self.values(split_at_commas(subject))?,
        };
        if operands.len() != count {
            return Err("a term of chance has too many operands".into());
        }
        operands.extend(condition.map(|condition| self.event(condition)).transpose()?);
        self.raised(call(builtin, operands).at(node.place.join(operand.base)), exponent).map(Some)
    }

    fn event(&mut self, nodes: &[Node]) -> Read<Expr> {
        for (signs, op) in [("∪∨", Op::Or), ("∩∧,", Op::And)] {
            if nodes.iter().any(|node| node.is_one_of(signs)) {
                let parts = nodes.split(|node| node.is_one_of(signs)).map(|part| self.event(part));
                return Ok(op.of(parts.collect::<Read<Vec<_>>>()?));
            }
        }
        let is_complement = |mark: &[Node]| matches!(mark, [only] if matches!(only.letter(), Some("c" | "C" | "sfc")));
        Ok(match nodes {
            _ if let Some(at) = nodes.iter().rposition(|node| node.is('∖')) => {
                Op::And.of([self.event(&nodes[..at])?, Op::Not.of([self.event(&nodes[at + 1..])?])])
            }
            [only] if is_complement(&only.upper) || only.primes == 1 => {
                Op::Not.of([self.event(&[Node { upper: Vec::new(), primes: 0, ..only.clone() }])?])
            }
            [only] if let Some(letter) = only.letter().and_then(|it| it.strip_suffix("_bar")) => {
                Op::Not.of([name(letter)])
            }
            [only @ Node { form: Form::Fence('(' | '{', _, inside), .. }] if only.is_bare() => self.event(inside)?,
            [only] if only.letter().is_some() && only.upper.is_empty() => self.value(nodes)?,
            // A variable that is tried takes any given value with probability 0, which would show nothing.
            _ if nodes.iter().any(|node| node.is_one_of("<≤>≥")) => {
                Op::And.joining(self.chain_of_conditions(nodes)?)
            }
            _ => return Err("an event is not read".into()),
        })
    }
}
