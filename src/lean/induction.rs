//! The outline of a proof: what holds throughout each sequence, and then each part of the statement, by induction if
//! it does not follow at once.

use super::lemmas;
use super::library::is_reserved;
use super::scope::{Chebyshev, Hypothesis, Writer, stuck};
use super::syntax::{Lean, Name, Operator, Quantifier, Shape, Type};
use algebra::Answer;
use language::spec::ir::Relation;

/// The library has a lemma for each number of earlier instances up to this.
const MAX_DEPTH: i64 = 3;
const MOST_CALLS: usize = 200;

impl Writer {
    /// Runs a method with at most half of the work that is left, so that the next one has some.
    pub(super) fn attempt<T>(&mut self, method: impl FnOnce(&mut Self) -> Answer<T>) -> Answer<T> {
        let limit = self.work.narrow(self.work.left() / 2);
        let found = method(self);
        self.work.widen(limit);
        found
    }

    /// The proof of a whole statement. Each attempt may do `allowance` of work.
    pub(super) fn theorem(&mut self, statement: &Lean, allowance: u64) -> Answer<String> {
        let own = self.functions.iter().filter(|own| !is_reserved(&own.name)).map(|own| &own.body);
        let formulas: Vec<_> = own.chain([statement]).collect();
        let calls = |kind: &str| {
            formulas.iter().any(|own| own.any(&|part| part.shape == Shape::Call(format!("chebyshev_{kind}").into())))
        };
        let ways = match ["u", "v", "w"].into_iter().any(calls) {
            true => &[Chebyshev::ByBasis, Chebyshev::Growing][..],
            false if calls("t") => &[Chebyshev::FirstKind, Chebyshev::ByBasis, Chebyshev::Growing],
            false => &[Chebyshev::ByBasis],
        };
        let mut found = Err(stuck());
        for &way in ways {
            self.chebyshev = way;
            self.work.allow(allowance);
            found = found.or_else(|_| self.conclude(statement));
        }
        found
    }

    fn conclude(&mut self, proposition: &Lean) -> Answer<String> {
        self.scope.is_thorough = true;
        self.introducing(proposition, false, |this, rest| {
            let (known, mut lines) = (this.invariants.len(), Vec::new());
            for (sequence, place, lowest) in this.sequences(rest)? {
                if this.invariants.iter().all(|own| own.0 != sequence) {
                    lines.extend(this.invariant(&sequence, place, lowest));
                }
            }
            let proof = this.assuming(this.instances(rest), false, |this| this.by_parts(rest));
            this.invariants.truncate(known);
            let mut proof = proof?;
            for (name, reason) in lines.iter().rev() {
                if super::reader::words(&proof).any(|word| word == name) {
                    proof =
                        format!("(have {name} := {};\n {})", reason.replace('\n', "\n   "), proof.replace('\n', "\n "));
                }
            }
            Ok(proof)
        })
    }

    fn instances(&self, goal: &Lean) -> Vec<Hypothesis> {
        let instance = |lemma: &Hypothesis, value: &Lean| {
            let of = if let Shape::Bind(_, _, of) = lemma.proposition.shape { of } else { Type::Field };
            Hypothesis {
                proof: format!("({} {})", lemma.proof, value.argument(of)),
                proposition: lemma.proposition.open(value),
            }
        };
        let of_lemma = |lemma: &Hypothesis| {
            let all = lemmas::instances(&lemma.proposition, goal, &self.functions).into_iter();
            all.map(|values| values.iter().fold(lemma.clone(), |lemma, value| instance(&lemma, value)))
                .collect::<Vec<_>>()
        };
        self.lemmas.iter().flat_map(of_lemma).collect()
    }

    fn by_parts(&mut self, proposition: &Lean) -> Answer<String> {
        let whole = self.attempt(|this| this.by_cases(proposition));
        whole.or_else(|failure| {
            match (&proposition.shape, &proposition.parts[..]) {
                (Shape::Binary(Operator::Implies) | Shape::Bind(..), _) => return self.conclude(proposition),
                (Shape::Binary(Operator::And), [first, rest])
                    if let Ok(first) = self.attempt(|this| this.by_parts(first)) =>
                {
                    return Ok(format!("(And.intro {first}\n  {})", self.by_parts(rest)?));
                }
                _ => {}
            }
            self.by_induction(proposition).map_err(|_| failure)
        })
    }

    /// The sequences that a formula leads to, each with 0 for its index, the place of that, and the first index.
    fn sequences(&self, formula: &Lean) -> Answer<Vec<(Lean, usize, i64)>> {
        let (mut pending, mut seen, mut found) = (vec![(formula.clone(), Vec::<Name>::new())], Vec::new(), Vec::new());
        while let Some((part, mut bound)) = pending.pop() {
            match &part.shape {
                Shape::Bind(_, name, _) => bound.push(name.clone()),
                Shape::Call(name) if !seen.contains(&part) && seen.len() < MOST_CALLS => {
                    let function = self.function(name)?;
                    let call = function
                        .sequence
                        .as_ref()
                        .map_or(part.clone(), |own| part.with_part(own.place, &Lean::integer(0)));
                    if let Some(own) = &function.sequence {
                        if bound.iter().any(|name| call.mentions(name)) || seen.contains(&call) {
                            continue;
                        }
                        found.push((call.clone(), own.place, own.lowest));
                    }
                    pending.push((function.at(&function.body, &call.parts).bare(), bound.clone()));
                    seen.push(call);
                }
                _ => {}
            }
            pending.extend(part.parts.iter().map(|own| (own.clone(), bound.clone())));
        }
        found.sort_by_key(|own| {
            self.functions.iter().position(|function| own.0.shape == Shape::Call(function.name.clone()))
        });
        Ok(found)
    }

    /// Finds a bound on all the values of a sequence, and gives its name and its proof.
    fn invariant(&mut self, sequence: &Lean, place: usize, lowest: i64) -> Option<(String, String)> {
        let index: Name = self.name("n").into();
        let (n, start) = (Lean::variable(&index, Type::Integer), Lean::integer(lowest));
        let value = sequence.with_part(place, &n);
        let bounds = [(0, Relation::Less), (1, Relation::Less), (0, Relation::Unequal), (0, Relation::AtMost)];
        bounds.into_iter().find_map(|(bound, relation)| {
            let property = Lean::integer(bound).compare(relation, Type::Field, &value);
            let reason = self
                .attempt(|this| this.assuming(Vec::new(), true, |this| this.induct(&index, &start, &property)))
                .ok()?;
            let proposition = start.at_most(&n).implies(&property).under(Shape::Bind(
                Quantifier::ForAll,
                index.clone(),
                Type::Integer,
            ));
            let proof = self.name("h");
            self.invariants.push((sequence.clone(), Hypothesis { proof: proof.clone(), proposition }));
            Some((proof, reason))
        })
    }

    fn by_induction(&mut self, proposition: &Lean) -> Answer<String> {
        let mut tried = Vec::new();
        for bound in self.hypotheses.clone().iter().rev() {
            let (Shape::Binary(Operator::Compare(relation, Type::Integer)), [a, b]) =
                (&bound.proposition.shape, &bound.proposition.parts[..])
            else {
                continue;
            };
            let (start, n) = match relation {
                Relation::AtMost => (a.clone(), b),
                Relation::AtLeast => (b.clone(), a),
                Relation::Less => (a.plus(1), b),
                Relation::Greater => (b.plus(1), a),
                _ => continue,
            };
            let Shape::Variable(name, _) = &n.shape else { continue };
            if tried.contains(name) || start.mentions(name) || !proposition.mentions(name) {
                continue;
            }
            tried.push(name.clone());
            let is_premise = |own: &&Hypothesis| own.proof != bound.proof && own.proposition.mentions(name);
            let premises: Vec<_> = self.hypotheses.iter().filter(is_premise).cloned().collect();
            let property = premises.iter().rfold(proposition.clone(), |rest, own| own.proposition.implies(&rest));
            // What is known of the variable says nothing of the instances, and would only add atoms.
            let outer = self.hypotheses.clone();
            self.hypotheses.retain(|own| !own.proposition.mentions(name));
            let found = self.induct(name, &start, &property);
            self.hypotheses = outer;
            if let Ok(proof) = found {
                let reasons: String =
                    [bound].into_iter().chain(&premises).map(|own| format!(" {}", own.proof)).collect();
                return Ok(format!("({proof} {name}{reasons})"));
            }
        }
        Err(stuck())
    }

    /// That a property holds for each value of a variable from some start on.
    fn induct(&mut self, name: &Name, start: &Lean, property: &Lean) -> Answer<String> {
        let (n, function) = (
            Lean::variable(name, Type::Integer),
            property.under(Shape::Bind(Quantifier::Function, name.clone(), Type::Integer)),
        );
        let mut firsts = String::new();
        for depth in 1..=MAX_DEPTH {
            firsts +=
                &format!("\n  {}", self.introducing(&function.open(&start.plus(depth - 1)), false, Self::by_cases)?);
            let step = (0..depth)
                .rfold(function.open(&n.plus(depth)), |rest, offset| function.open(&n.plus(offset)).implies(&rest));
            let step =
                start.at_most(&n).implies(&step).under(Shape::Bind(Quantifier::ForAll, name.clone(), Type::Integer));
            if let Ok(step) = self.attempt(|this| this.introducing(&step, false, Self::by_cases)) {
                return Ok(format!(
                    "(induction_{depth} ({function}) {}{firsts}\n  {step})",
                    start.argument(Type::Integer)
                ));
            }
        }
        Err(stuck())
    }
}
