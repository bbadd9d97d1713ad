//! Conditions in symbols: comparisons, congruences, membership, and lists such as `n = 1, 2, 3, \dots`.

use super::Parser;
use crate::layout::{Form, Node, split_at_commas};
use crate::ledger::propositions_in;
use crate::tree::{Expr, Op, Read, Relation, call, constant, integer, simplified};

/// A row of a `cases`. The condition is empty for `otherwise`.
pub struct Case {
    pub value: Vec<Node>,
    pub condition: Vec<Node>,
}

pub fn cases_of(node: &Node) -> Option<Vec<Case>> {
    let Form::Fence('{', '.', inside) = &node.form else { return None };
    let [Node { form: Form::Table(rows), .. }] = &inside[..] else { return None };
    let is_filler = |node: &Node| node.is_one_of(",.;") || node.form == Form::Gap;
    let trimmed = |nodes: &[Node]| nodes[..nodes.iter().rposition(|it| !is_filler(it)).map_or(0, |at| at + 1)].to_vec();
    let cases = rows.iter().filter_map(|row| {
        let cells: Vec<&Vec<Node>> = row.iter().filter(|cell| !cell.is_empty()).collect();
        let (first, later) = cells.split_first()?;
        let split = first.iter().position(|node| matches!(node.form, Form::Text(_) | Form::Gap) || node.is(','));
        let (value, condition) = first.split_at(split.unwrap_or(first.len()));
        let condition: Vec<Node> =
            condition.iter().chain(later.iter().copied().flatten()).skip_while(|it| is_filler(it)).cloned().collect();
        let is_otherwise = condition.iter().any(|node| match &node.form {
            Form::Text(words) => words.iter().any(|it| matches!(it.word(), Some("otherwise" | "else" | "elsewhere"))),
            _ => false,
        });
        Some(Case { value: trimmed(value), condition: if is_otherwise { Vec::new() } else { trimmed(&condition) } })
    });
    Some(cases.collect())
}

/// Whether this is like `n = 1, 2, \dots` or `k = 0..n`.
pub fn is_enumeration(nodes: &[Node]) -> bool {
    let Some(at) = nodes.iter().position(Node::is_relation) else { return false };
    let is_range = |run: &[Node]| run[1].form == Form::Dots && !run[0].is_additive() && !run[2].is_additive();
    let is_short_range = nodes.len() < 16 && nodes[at + 1..].windows(3).next().is_some_and(is_range);
    nodes[at].is_one_of("=≠")
        && nodes[at..].iter().filter(|it| it.is_relation()).count() == 1
        && (is_short_range || nodes[at..].iter().any(|node| node.is(',')))
}

impl Parser<'_> {
    /// A condition in symbols and words.
    pub fn condition(&mut self, nodes: &[Node]) -> Read<Expr> {
        propositions_in(nodes, self).map(|all| Op::And.joining(all))
    }

    /// The propositions of one chain of relations, where a side may be a list.
    pub fn chain_of_conditions(&mut self, nodes: &[Node]) -> Read<Vec<Expr>> {
        let (nodes, modulus) = match (nodes, nodes.iter().position(|node| node.is_word("mod"))) {
            ([before @ .., Node { form: Form::Modulus(modulus), .. }], _) => (before, Some(self.value(modulus)?)),
            (_, Some(at)) if nodes.iter().any(|node| node.is_one_of("≡≢")) => {
                (&nodes[..at], Some(self.value(&nodes[at + 1..])?))
            }
            _ => (nodes, None),
        };
        let sides: Vec<&[Node]> = nodes.split(Node::is_relation).collect();
        let mut propositions = Vec::new();
        for (sign, pair) in nodes.iter().filter(|node| node.is_relation()).zip(sides.windows(2)) {
            for left in self.subjects(pair[0])? {
                let proposition = match sign.form {
                    Form::Sign('∈') => self.member(left, pair[1])?,
                    Form::Sign('∉') => negation(self.member(left, pair[1])?),
                    Form::Sign('=') if modulus.is_none() && is_enumeration(nodes) => self.listed(left, pair[1])?,
                    Form::Sign('≠') if is_enumeration(nodes) => negation(self.listed(left, pair[1])?),
                    _ => {
                        let rights = self
                            .subjects(pair[1])?
                            .into_iter()
                            .filter(|right| !left.is_infinite() && !right.is_infinite() || sign.is('='));
                        let related = rights.map(|right| Self::related(left.clone(), sign, right, modulus.clone()));
                        match related.collect::<Read<Vec<_>>>()? {
                            all if all.is_empty() && left.is_infinite() => {
                                self.value(pair[1])?.is(Relation::In, constant("Real"))
                            }
                            all if all.is_empty() => left.is(Relation::In, constant("Real")),
                            all if sign.is_one_of("≡=") => Op::Or.joining(all),
                            all => Op::And.joining(all),
                        }
                    }
                };
                propositions.extend_from_slice(proposition.parts(&Op::And));
            }
        }
        Ok(propositions)
    }

    /// The members of a list. A pair in brackets is one member.
    pub fn subjects(&mut self, nodes: &[Node]) -> Read<Vec<Expr>> {
        self.values(split_at_commas(nodes))
    }

    pub fn related(left: Expr, sign: &Node, right: Expr, modulus: Option<Expr>) -> Read<Expr> {
        let Form::Sign(sign) = sign.form else { return Err(super::unexpected(Some(sign))) };
        let relation = match sign {
            '=' | '≡' | '≔' | '≕' => Relation::Equal,
            '≠' | '≢' => Relation::Unequal,
            '<' => Relation::Less,
            '≤' => Relation::AtMost,
            '>' => Relation::Greater,
            '≥' => Relation::AtLeast,
            '∣' => return Ok(call("divides", [left, right])),
            '∤' => return Ok(Op::Not.of([call("divides", [left, right])])),
            '≈' | '∼' | '≪' | '≍' | '∝' => return Err("it is an approximation or an estimate".into()),
            '∈' | '∉' | '⊂' => return Err("it is about sets".into()),
            _ => return Err(format!("`{sign}` is not read")),
        };
        Ok(match modulus.filter(|_| !relation.is_order()) {
            Some(modulus) => Op::Congruent(relation).of([left, right, modulus]),
            None => left.is(relation, right),
        })
    }

    /// That `subject` is among some values, which dots may continue by a constant step.
    fn listed(&mut self, subject: Expr, nodes: &[Node]) -> Read<Expr> {
        let entries: Vec<&[Node]> =
            nodes.split(|node| node.is(',') || node.form == Form::Dots).filter(|it| !it.is_empty()).collect();
        let mut values = self.values(entries)?;
        let Some(dots) = nodes.iter().position(|node| node.form == Form::Dots) else {
            return Ok(subject.is(Relation::In, Op::List.of(values)));
        };
        let last = values.pop_if(|_| nodes[dots + 1..].iter().any(|node| !node.is(',')));
        let unread = || "a list with dots has no constant step".to_owned();
        let first = values.first().cloned().ok_or_else(unread)?;
        if values.iter().any(|value| matches!(value.op, Op::EitherSign(_))) {
            let whole = subject.clone().is(Relation::In, constant("Integer"));
            let is_from_zero = first.integer() == Some(0);
            return Ok(if is_from_zero {
                whole
            } else {
                Op::And.of([whole, subject.is(Relation::Unequal, integer(0))])
            });
        }
        let mut steps = values.windows(2).map(|pair| simplified(&pair[1].clone().minus(pair[0].clone()), 1).integer());
        let step = steps.next().unwrap_or(Some(1)).filter(|step| *step != 0 && steps.all(|other| other == Some(*step)));
        let step = step.ok_or_else(unread)?;
        let (from, to) =
            if step > 0 { (Relation::AtLeast, Relation::AtMost) } else { (Relation::AtMost, Relation::AtLeast) };
        let is_whole = !first.any(&|part| part.op == Op::Divide);
        let offset = if is_whole { subject.clone() } else { subject.clone().minus(first.clone()) };
        let mut conditions =
            vec![offset.is(Relation::In, constant("Integer")), subject.clone().is(from, first.clone())];
        conditions.extend(last.map(|last| subject.clone().is(to, last)));
        conditions
            .extend((step.abs() > 1).then(|| Op::Congruent(Relation::Equal).of([subject, first, integer(step.abs())])));
        Ok(Op::And.of(conditions))
    }

    fn member(&mut self, subject: Expr, set: &[Node]) -> Read<Expr> {
        let unread = || "it is about sets".to_owned();
        if let Some(at) = set.iter().position(|node| node.is('∖')) {
            return Ok(Op::And
                .of([self.member(subject.clone(), &set[..at])?, negation(self.member(subject, &set[at + 1..])?)]));
        }
        if set.iter().any(|node| node.is('∪')) {
            let parts = set.split(|node| node.is('∪')).map(|part| self.member(subject.clone(), part));
            return Ok(Op::Or.of(parts.collect::<Read<Vec<_>>>()?));
        }
        let whole = |value: Expr| value.is(Relation::In, constant("Integer"));
        match set {
            [Node { form: Form::Fence('{', '}', inside), .. }] => self.listed(subject, inside),
            [Node { form: Form::Fence(open, close, inside), .. }] => {
                let [from, to] = <[Expr; 2]>::try_from(self.subjects(inside)?).map_err(|_| unread())?;
                let mut conditions = vec![subject.clone().is(Relation::In, constant("Real"))];
                let above = if *open == '[' { Relation::AtLeast } else { Relation::Greater };
                let below = if *close == ']' { Relation::AtMost } else { Relation::Less };
                let ends = [(above, from), (below, to)].into_iter().filter(|(_, end)| !end.is_infinite());
                conditions.extend(ends.map(|(relation, end)| subject.clone().is(relation, end)));
                Ok(Op::And.of(conditions))
            }
            [only] => self.number_set(subject, only).ok_or_else(unread),
            [scale, set] if set.letter() == Some("bbZ") && set.is_bare() => {
                let scale = self.value(std::slice::from_ref(scale))?;
                Ok(call("is_integer", [Op::Divide.of([subject, scale])]))
            }
            [set, sign, shift @ ..] if set.letter() == Some("bbZ") && set.is_bare() && sign.is('+') => {
                Ok(whole(subject.minus(self.value(shift)?)))
            }
            _ => Err(unread()),
        }
    }

    fn number_set(&mut self, subject: Expr, set: &Node) -> Option<Expr> {
        let letter = set.letter()?;
        let letter = letter.strip_prefix("bb").or(letter.strip_prefix("bf"))?;
        let domain = match letter {
            "N" | "Z" => "Integer",
            "Q" => "Rational",
            "R" => "Real",
            "C" => "Complex",
            "P" => "Prime",
            _ => return None,
        };
        let compared = |relation| subject.clone().is(relation, integer(0));
        let mut conditions = vec![subject.clone().is(Relation::In, constant(domain))];
        for script in [&set.lower, &set.upper] {
            conditions.push(match &script[..] {
                [] => continue,
                [mark] if mark.is('+') || mark.is_one_of("·×") && letter == "N" => compared(Relation::Greater),
                [mark] if mark.is_one_of("·×") => compared(Relation::Unequal),
                [Node { form: Form::Digits(zero), .. }] if zero == "0" && letter == "N" => compared(Relation::AtLeast),
                [sign, bound @ ..] => Self::related(subject.clone(), sign, self.value(bound).ok()?, None).ok()?,
            });
        }
        // Authors differ on whether 0 is natural, so it is left out unless it is named.
        conditions.extend((letter == "N" && set.is_bare()).then(|| compared(Relation::Greater)));
        Some(Op::And.joining(conditions))
    }
}

fn negation(proposition: Expr) -> Expr {
    match proposition.op {
        Op::Compare(Relation::In) => Op::Compare(Relation::NotIn).of(proposition.operands),
        _ => Op::Not.of([proposition]),
    }
}
