//! Propositions: comparisons by the signs of polynomials, the connectives, and distinctions of cases.

use super::quotients::Value;
use super::scope::{Hypothesis, Split, Writer, stuck};
use super::signs::{Has, Sign};
use super::syntax::{Lean, Name, Operator, Quantifier, Shape, Type};
use algebra::Answer;
use language::spec::ir::Relation;

/// A proof has at most this many cases along any chain of distinctions, counting the siblings at each.
const MOST_CASES: i64 = 64;

/// A comparison as the sign of a difference, with the lemma of `Is` that says so.
struct Comparison {
    difference: Value,
    sign: Sign,
    lemma: String,
}

/// For `¬ comparison`: the comparison that says the same, and the lemma for the equivalence.
fn negated(comparison: &Lean) -> Option<(Lean, &'static str)> {
    let (&Shape::Binary(Operator::Compare(relation, of)), [a, b]) = (&comparison.shape, &comparison.parts[..]) else {
        return None;
    };
    let lemma = match (relation, of) {
        (Relation::Equal, _) => "Iff.rfl",
        (Relation::Unequal, _) => "Classical.not_not",
        (Relation::Less | Relation::Greater, Type::Integer) => "Int.not_lt",
        (Relation::Less | Relation::Greater, _) => "not_less",
        (_, Type::Integer) => "Int.not_le",
        _ => "not_at_most",
    };
    Some((a.compare(relation.negated()?, of, b), lemma))
}

impl Writer {
    fn comparison(&mut self, relation: Relation, of: Type, sides: &[Lean]) -> Answer<Comparison> {
        let is_mirrored = matches!(relation, Relation::Greater | Relation::AtLeast);
        let (low, high) = if is_mirrored { (&sides[1], &sides[0]) } else { (&sides[0], &sides[1]) };
        let (lemma, sign, low) = match relation {
            Relation::Equal => ("equal", Sign::Zero, low.clone()),
            Relation::Unequal => ("unequal", Sign::Nonzero, low.clone()),
            Relation::AtMost | Relation::AtLeast => ("le", Sign::Nonnegative, low.clone()),
            _ if of == Type::Integer => ("lt", Sign::Nonnegative, low.plus(1)),
            _ => ("lt", Sign::Positive, low.clone()),
        };
        let (prefix, [low, high]) = match of {
            Type::Integer => ("int_", [&low, high].map(|side| side.under(Shape::Cast))),
            _ => ("", [low, high.clone()]),
        };
        let difference = self.value(&high.with(Operator::Subtract, &low))?;
        Ok(Comparison { lemma: format!("{}.{prefix}{lemma}", difference.proof), difference, sign })
    }

    /// Keeps what a proposition says of polynomials. Whatever cannot be used is passed over, and gives `false`.
    pub(super) fn learn(&mut self, proof: &str, proposition: &Lean) -> bool {
        self.deeper(|this| this.learn_or_fail(proof, proposition)).is_ok()
    }

    fn learn_or_fail(&mut self, proof: &str, proposition: &Lean) -> Answer<()> {
        match (&proposition.shape, &proposition.parts[..]) {
            (&Shape::Binary(Operator::Compare(relation, of)), sides) => {
                let Comparison { difference, sign, lemma } = self.comparison(relation, of, sides)?;
                let product = self.deciding(&difference, sign)?;
                let polynomial = product.numerator(&mut self.work)?;
                self.keep(&Has { proof: format!("({lemma}.1 {proof})"), sign, polynomial }, &product)?;
            }
            (Shape::Binary(Operator::And), [first, second]) => {
                self.learn(&format!("(And.left {proof})"), first);
                self.learn(&format!("(And.right {proof})"), second);
            }
            (Shape::Binary(Operator::Implies), [premise, conclusion]) if !self.is_weighing => {
                self.is_weighing = true;
                let reason = self.briefly(|this| this.prove(premise));
                let is_open = reason.is_err() && self.briefly(|this| this.prove(&premise.under(Shape::Not))).is_err();
                self.is_weighing = false;
                self.scope.splits.extend(is_open.then(|| Split::Whether(premise.clone())));
                self.learn(&format!("({proof} {})", reason?), conclusion);
            }
            (Shape::Binary(Operator::Or), [first, second]) => {
                self.learn(&format!("(Or.resolve_left {proof})"), &first.under(Shape::Not).implies(second));
            }
            (Shape::Not, [inner]) if let Some((comparison, lemma)) = negated(inner) => {
                self.learn(&format!("(Iff.mp (a := {proposition}) {lemma} {proof})"), &comparison);
            }
            (Shape::Not, [inner]) if inner.shape == Shape::Not => {
                self.learn(&format!("(Classical.not_not.1 {proof})"), &inner.parts[0]);
            }
            (Shape::Not, [inner]) if inner.shape == Shape::Binary(Operator::Or) => {
                self.learn(
                    &format!("(not_or.1 {proof})"),
                    &Lean::all(inner.parts.iter().map(|part| part.under(Shape::Not))),
                );
            }
            (Shape::Not, [inner]) if inner.shape == Shape::Binary(Operator::And) => {
                self.learn(&format!("(not_and.1 {proof})"), &inner.parts[0].implies(&inner.parts[1].under(Shape::Not)));
            }
            _ => {}
        }
        Ok(())
    }

    /// A proof in the present scope.
    pub(super) fn prove(&mut self, proposition: &Lean) -> Answer<String> {
        if let Some(known) = self.hypotheses.iter().find(|known| known.proposition == *proposition) {
            return Ok(known.proof.clone());
        }
        self.deeper(|this| match (&proposition.shape, &proposition.parts[..]) {
            (Shape::Truth(true), _) => Ok("True.intro".into()),
            (Shape::Truth(false), _) => this.contradiction(),
            (&Shape::Binary(Operator::Compare(relation, of)), sides) => {
                let Comparison { difference, sign, lemma } = this.comparison(relation, of, sides)?;
                let product = this.deciding(&difference, sign)?;
                match this.sign_of_product(&product, sign) {
                    Ok(has) => Ok(this.step(format!("{lemma}.2 ({}.to _ _)", has.proof))),
                    Err(_) => {
                        this.suggest_order(&difference, sign);
                        this.by_squaring(relation, sides, &difference)
                    }
                }
            }
            (Shape::Binary(Operator::And), [first, second]) => {
                Ok(format!("(And.intro {}\n  {})", this.prove(first)?, this.prove(second)?))
            }
            (Shape::Binary(Operator::Iff), [a, b]) => {
                Ok(format!("(Iff.intro {}\n  {})", this.prove(&a.implies(b))?, this.prove(&b.implies(a))?))
            }
            (Shape::Binary(Operator::Or), [first, second]) => {
                (this.prove(first).map(|proof| format!("(Or.inl {proof})")))
                    .or_else(|_| this.prove(second).map(|proof| format!("(Or.inr {proof})")))
                    .or_else(|_| {
                        Ok(format!(
                            "(Classical.or_iff_not_imp_left.2 {})",
                            this.prove(&first.under(Shape::Not).implies(second))?
                        ))
                    })
            }
            (Shape::Not, [inner]) if let Some((comparison, lemma)) = negated(inner) => {
                Ok(format!("(Iff.mpr (a := {proposition}) {lemma} {})", this.prove(&comparison)?))
            }
            (Shape::Not, [inner]) => this.prove(&inner.implies(&Lean::truth(false))),
            (Shape::Binary(Operator::Implies), _) => this.introducing(proposition, false, Self::by_cases),
            // What holds at each index of a range does not depend on the sums and sequences of the hypotheses.
            (Shape::Bind(Quantifier::ForAll, ..), _) => this.introducing(proposition, true, Self::by_cases),
            _ => Err(stuck()),
        })
    }

    /// For a comparison with a square root, between sides that are not yet squares.
    fn by_squaring(&mut self, relation: Relation, sides: &[Lean], difference: &Value) -> Answer<String> {
        let has_root = difference
            .above
            .atoms()
            .into_iter()
            .any(|atom| self.atom(atom).formula.shape == Shape::Call("sqrt".into()));
        let is_spent = sides.contains(&Lean::integer(0)) || sides.iter().all(|side| side.shape == Shape::Raised(2));
        let (law, [a, b]) = match relation {
            _ if !has_root || is_spent || !self.scope.is_thorough => return Err(stuck()),
            Relation::Equal => ("equal_of_squares", [0, 1]),
            Relation::Less => ("less_of_squares", [0, 1]),
            Relation::Greater => ("less_of_squares", [1, 0]),
            Relation::AtMost => ("at_most_of_squares", [0, 1]),
            Relation::AtLeast => ("at_most_of_squares", [1, 0]),
            _ => return Err(stuck()),
        };
        Ok(self.cite(law, &[&sides[a], &sides[b]])?.proof)
    }

    /// A polynomial inequality is often plain once its variables have signs and an order.
    fn suggest_order(&mut self, difference: &Value, sign: Sign) {
        let mut atoms = difference.above.atoms();
        atoms.sort_by_key(|&atom| self.place(atom));
        let variables: Vec<_> = atoms.into_iter().map(|atom| self.atom(atom).formula.clone()).collect();
        if !sign.is_bound()
            || !self.scope.is_thorough
            || variables.iter().any(|own| !matches!(own.shape, Shape::Variable(..)))
        {
            return;
        }
        let ends = [0, 1, -1].map(Lean::integer);
        let signs = variables.iter().map(|variable| [&ends[0], variable]);
        let orders =
            variables.iter().enumerate().flat_map(|(place, a)| variables[place + 1..].iter().map(move |b| [a, b]));
        let units = ends[1..].iter().flat_map(|end| variables.iter().map(move |variable| [end, variable]));
        for [a, b] in signs.chain(orders).chain(units) {
            let [up, down] = [Relation::AtMost, Relation::AtLeast].map(|relation| a.compare(relation, Type::Field, b));
            if self.briefly(|this| this.prove(&up).or_else(|_| this.prove(&down))).is_err() {
                return self.scope.splits.push(Split::Whether(up));
            }
        }
    }

    /// Runs a task with more hypotheses. With `is_apart`, those about sums and sequences are first set aside: to learn
    /// them in a scope that looks inside a sum would open that scope again.
    pub(super) fn assuming<T>(&mut self, new: Vec<Hypothesis>, is_apart: bool, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.hypotheses.clone();
        let kept = outer.iter().filter(|own| !is_apart || !self.recurs(&own.proposition)).cloned();
        self.hypotheses = kept.chain(new).collect();
        let found = task(self);
        self.hypotheses = outer;
        found
    }

    /// Whether it has a sum, a product or a sequence, directly or through definitions.
    fn recurs(&self, formula: &Lean) -> bool {
        let mut names: Vec<&Name> = Vec::new();
        let is_call = |part: &Lean, names: &[&Name]| match &part.shape {
            Shape::Bind(..) => true,
            Shape::Call(name) => names.contains(&name),
            _ => false,
        };
        for function in &self.functions {
            if function.sequence.is_some() || function.body.any(&|part| is_call(part, &names)) {
                names.push(&function.name);
            }
        }
        formula.any(&|part| is_call(part, &names))
    }

    /// Takes the variables and the premises at the front of a proposition, and has `method` prove the rest.
    pub(super) fn introducing(
        &mut self,
        proposition: &Lean,
        is_apart: bool,
        method: fn(&mut Self, &Lean) -> Answer<String>,
    ) -> Answer<String> {
        let (mut rest, mut names, mut new) = (proposition.clone(), Vec::new(), Vec::new());
        loop {
            rest = match (&rest.shape, &rest.parts[..]) {
                (Shape::Bind(Quantifier::ForAll, name, of), _) => {
                    let name = self.name(name);
                    names.push(format!("({name} : {of})"));
                    rest.open(&Lean::variable(&name.into(), *of))
                }
                (Shape::Binary(Operator::Implies), [premise, conclusion]) => {
                    let proof = self.name("h");
                    names.push(proof.clone());
                    new.push(Hypothesis { proof, proposition: premise.clone() });
                    conclusion.clone()
                }
                _ => break,
            };
        }
        let proof = self.assuming(new, is_apart, |this| method(this, &rest))?;
        Ok(if names.is_empty() {
            proof
        } else {
            format!("(fun {} =>\n  {})", names.join(" "), proof.replace('\n', "\n  "))
        })
    }

    /// A proof in a scope of its own, or else in each of the cases that this scope asks for.
    pub(super) fn by_cases(&mut self, proposition: &Lean) -> Answer<String> {
        let is_thorough = self.scope.is_thorough;
        let (found, scope) = self.aside(|this| {
            this.scope.is_thorough = is_thorough;
            let found = this.prove(proposition);
            let found = found
                .or_else(|failure| this.contradiction().map(|proof| format!("(False.elim {proof})")).or(Err(failure)));
            let may_telescope = is_thorough && found.is_err() && !this.scope.is_stale && this.scope.splits.is_empty();
            if may_telescope && this.relate_sums()? { this.prove(proposition) } else { found }
        });
        let (split, outer) = match (found, scope.splits.first()) {
            (Ok(proof), _) => return scope.close(&proof),
            (Err(_), Some(split)) if is_thorough => (split.clone(), self.cases),
            (Err(failure), _) => return Err(failure),
        };
        let (mut proof, cases) = match &split {
            Split::Whether(condition) => {
                (format!("(Or.elim (Classical.em ({condition}))"), vec![condition.clone(), condition.under(Shape::Not)])
            }
            Split::Successor(n) if outer < MOST_CASES => {
                let m: Name = self.name("m").into();
                let case = n
                    .compare(Relation::Equal, Type::Integer, &Lean::variable(&m, Type::Integer).plus(1))
                    .implies(proposition);
                self.cases *= 2;
                let proof = self.introducing(
                    &case.under(Shape::Bind(Quantifier::ForAll, m, Type::Integer)),
                    false,
                    Self::by_cases,
                );
                self.cases = outer;
                return Ok(format!("(Exists.elim (predecessor {n})\n  {})", proof?));
            }
            Split::Successor(_) => return Err(stuck()),
            Split::Residues(_, modulus) if *modulus > MOST_CASES => return Err(stuck()),
            Split::Residues(n, modulus) => {
                let (quotient, all) = (self.name("q"), self.name("h"));
                self.moduli.insert(*modulus);
                let multiple = Lean::integer(*modulus)
                    .with(Operator::Multiply, &Lean::variable(&quotient.clone().into(), Type::Integer));
                let case = |rest| {
                    n.compare(Relation::Equal, Type::Integer, &multiple.with(Operator::Add, &Lean::integer(rest)))
                };
                (
                    format!("(Exists.elim (residues_{modulus} {n}) fun {quotient} {all} => Or.elim {all}"),
                    (0..*modulus).map(case).collect(),
                )
            }
        };
        self.cases *= cases.len() as i64;
        let is_new = cases.iter().all(|case| self.hypotheses.iter().all(|known| known.proposition != *case));
        let each = cases.iter().map(|case| match self.cases <= MOST_CASES && is_new {
            true => self.introducing(&case.implies(proposition), false, Self::by_cases),
            false => Err(stuck()),
        });
        let each = each.collect::<Answer<Vec<_>>>();
        self.cases = outer;
        for (place, case) in each?.iter().enumerate() {
            let rest = if (1..cases.len() - 1).contains(&place) { self.name("h") } else { String::new() };
            proof += &if rest.is_empty() {
                format!("\n  {case}")
            } else {
                format!(" fun {rest} => Or.elim {rest}\n  {case}")
            };
        }
        Ok(proof + ")")
    }
}
