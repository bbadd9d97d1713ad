//! A certificate in words, written while the checker follows it. Side conditions are named and not argued.

use super::typeset::Notation;
use algebra::Answer;
use checker::{Context, Formula, Goal, Rule, Sort, instance};
use language::builtins::Id;
use language::results::ProofStep;
use language::spec::ir::{Relation, Set};
use language::symbolic::Head;

const MOST_STEPS: usize = 80;
const MOST_DIVISORS: usize = 4;

/// How the proof of a goal is told.
#[derive(Clone)]
enum Telling {
    Silent,
    At { depth: usize, heading: Option<String> },
}

pub(super) struct Narrator {
    notation: Notation,
    lemmas: Vec<String>,
    cited: Option<String>,
    /// Whether the last step gave a relation between sums.
    has_relation: bool,
    open: Vec<Telling>,
    steps: Vec<ProofStep>,
    methods: Vec<&'static str>,
}

/// The formula without the conditions that the context settles.
fn settled<'t>(context: &Context<'t>, formula: Formula<'t>) -> Answer<Formula<'t>> {
    let parts = formula.parts();
    match formula.head() {
        Head::Given => settled(context, parts[0]),
        Head::If if let Some(branch) = context.decide(parts[0])? => settled(context, parts[if branch { 1 } else { 2 }]),
        _ => Ok(formula),
    }
}

impl Narrator {
    pub(super) fn new(notation: Notation, lemmas: Vec<String>) -> Self {
        let open = vec![Telling::At { depth: 0, heading: None }];
        Self { notation, lemmas, cited: None, has_relation: false, open, steps: Vec::new(), methods: Vec::new() }
    }

    /// The chief method, and the steps.
    pub(super) fn finish(mut self) -> (String, Vec<ProofStep>) {
        if self.steps.len() > MOST_STEPS {
            self.steps.truncate(MOST_STEPS);
            self.steps.push(ProofStep { depth: 0, text: "The remaining steps are in the certificate.".into() });
        }
        let ranked = ["creative telescoping", "induction", "lemmas", "residues", "subdivision", "signs"];
        (ranked.into_iter().find(|method| self.methods.contains(method)).unwrap_or("normal form").into(), self.steps)
    }

    pub(super) fn watch<'t>(&mut self, goal: &Goal<'t>, rule: &Rule<Formula<'t>>, goals: &[Goal<'t>]) {
        let mut tellings = vec![Telling::Silent; goals.len()];
        if let Some(Telling::At { depth, heading }) = self.open.pop() {
            self.steps.extend(heading.map(|text| ProofStep { depth: depth.saturating_sub(1), text }));
            tellings.last_mut().into_iter().for_each(|main| *main = Telling::At { depth, heading: None });
            let text = self.tell(goal, rule, goals, depth, &mut tellings).ok().flatten();
            self.steps.extend(text.map(|text| ProofStep { depth, text }));
        }
        self.open.extend(tellings.into_iter().rev());
    }

    fn tell<'t>(
        &mut self,
        goal: &Goal<'t>,
        rule: &Rule<Formula<'t>>,
        goals: &[Goal<'t>],
        depth: usize,
        tellings: &mut [Telling],
    ) -> Answer<Option<String>> {
        let (context, theory, notation) = (&goal.context, goal.context.theory, self.notation);
        let math = |formula| notation.or_else(formula, "a long formula");
        let list =
            |formulas: &[Formula<'t>]| formulas.iter().map(|&formula| math(formula)).collect::<Vec<_>>().join(", ");
        let below = |heading: String| Telling::At { depth: depth + 1, heading: Some(heading) };
        let to_show = |claim| notation.quote(claim).map_or(String::new(), |claim| format!(" To show: {claim}."));
        Ok(Some(match *rule {
            Rule::Evident => self.conclusion(goal)?,
            Rule::Introduce { ref name } if goal.claim.head() == Head::ForAll(Set::Formal) => format!(
                "Both sides are rational functions of {}, so it is enough to take it transcendental and above 1.",
                math(theory.symbol(name))
            ),
            Rule::Split if goal.claim.head() == Head::And => {
                let is_last = goals[1].claim.head() != Head::And;
                for (telling, part) in tellings.iter_mut().zip(goals).take(1 + usize::from(is_last)) {
                    *telling = below(format!("For {}:", notation.or_else(part.claim, "the next part")));
                }
                return Ok(None);
            }
            Rule::Introduce { .. } | Rule::Split => return Ok(None),
            Rule::Have { fact } if fact.head() == Head::Defined => {
                let is_divisor =
                    |part: &Formula<'t>| part.head() == Head::Power && part.parts()[1].word().is_some_and(|e| e < 0);
                let divisors = fact.subterms()?.into_iter().filter(|part| is_divisor(part) && part.is_closed());
                let divisors: Vec<_> = divisors.map(|part| part.parts()[0].differs(0)).take(MOST_DIVISORS).collect();
                return Ok((!divisors.is_empty())
                    .then(|| format!("Each part has a value; in particular {}.", list(&divisors))));
            }
            Rule::Have { fact } if let Head::ForAll(_) = fact.head() => {
                let index =
                    theory.symbol(if context.symbols().any(|own| own == theory.symbol("j")) { "i" } else { "j" });
                let (start, property) = instance(fact, &[index])?;
                if property.subterms()?.iter().all(|part| part.head() != Head::Defined) {
                    (tellings[0], tellings[1]) = (Telling::At { depth, heading: None }, Telling::Silent);
                    return Ok(None);
                }
                format!("By induction, {} for {}.", math(property), list(&start.parts()[1..]))
            }
            Rule::Have { fact } if fact.head() == Head::Compare(Relation::Equal) => {
                format!("By what is known, {}.", math(fact))
            }
            Rule::Have { fact } => {
                format!("We have {}.", notation.or_else(fact, "a long sum of terms that are not negative"))
            }
            Rule::Cases { condition } => {
                (tellings[1], tellings[2]) =
                    [condition, !condition].map(|case| below(format!("If {}:", math(case)))).into();
                return Ok(None);
            }
            Rule::Lemma { number } => {
                self.methods.push("lemmas");
                self.cited = self.lemmas.get(number).cloned();
                return Ok(None);
            }
            Rule::Instance { fact, ref values } => {
                let conclusion = instance(fact, values)?.1;
                return Ok(self
                    .cited
                    .take()
                    .map(|lemma| format!("By {lemma}, {}.", notation.or_else(conclusion, "its formula holds here"))));
            }
            Rule::Induction { ref name, depth: count } => {
                self.methods.push("induction");
                let (n, start) = (theory.symbol(name), goals[0].claim);
                let start = instance(goal.claim, &[n])?.0.parts().get(1).map_or(start, |bound| bound.parts()[1]);
                for (offset, (telling, base)) in (0..).zip(tellings.iter_mut().zip(goals).skip(1)) {
                    let earlier: Vec<_> = (0..count).map(|offset| n + offset).collect();
                    *telling = below(match offset < count {
                        true => format!("At {}.{}", math(n.equals(start + offset)), to_show(base.claim)),
                        false => format!(
                            "Suppose that it holds at {}, where {}.{}",
                            list(&earlier),
                            math(n.at_least(start)),
                            to_show(base.claim)
                        ),
                    });
                }
                format!("Use induction on {}.", math(n))
            }
            Rule::Residues { ref name, integer, modulus } => {
                self.methods.push("residues");
                for (rest, (telling, case)) in (0..).zip(tellings.iter_mut().zip(goals).skip(1)) {
                    let heading = format!("If {}:", math(integer.equals(theory.symbol(name) * modulus + rest)));
                    *telling = if case.context.holds(theory.truth(false))? { Telling::Silent } else { below(heading) };
                }
                return Ok(None);
            }
            Rule::Substitute { symbol, value } => format!("Put {}.", math(symbol.equals(value))),
            Rule::Reparametrise { ref name, symbol, witness, value, condition, sort } => {
                let new = theory.symbol(name);
                let texts = [symbol.equals(value.open(new)?), new.equals(witness), condition.open(new)?].map(math);
                let law = if sort == Sort::Integer { String::new() } else { self.chebyshev(&goals[1])? };
                format!("Write {}, with {}, so that {}.{law}", texts[0], texts[1], texts[2])
            }
            Rule::Generic { ref symbols } => {
                format!(
                    "Both sides are rational functions of {}, so take them as independent transcendentals above 1.",
                    list(symbols)
                )
            }
            Rule::Unfold { call } => {
                format!("By definition, {}.", math(call.equals(settled(context, context.unfolded(call)?)?)))
            }
            Rule::Cut { sum, after } => format!("Cut {} after the index {}.", math(sum), math(after)),
            Rule::Eliminate { atom, .. } if std::mem::take(&mut self.has_relation) => {
                format!("Solve that for {}, and substitute.", math(atom))
            }
            Rule::Eliminate { fact, atom } => {
                format!("Solve {} for {}, and substitute.", notation.or_else(fact, "a known equation"), math(atom))
            }
            Rule::Telescope { ref name, low, high, ref sums, potential, .. } => {
                self.has_relation = true;
                let (k, each) = (theory.symbol(name), goals[1].claim.parts()[0]);
                let range = format!("For {} from {} to {}", math(k), math(low), math(high));
                let result = goals[2].claim.parts()[0].parts();
                let result = math(result[0].equals(goals[3].context.canonical(result[1])?));
                if potential.open(k)?.word() == Some(0) {
                    return Ok(Some(format!("{range}, {}. With the other terms, {result}.", math(each.equals(0)))));
                }
                self.methods.push("creative telescoping");
                let term = sums[0].parts()[2].open(k)?;
                let ratio = theory.factored(&goals[1].context.normal(potential.open(k)? / term)?)?;
                let is_rational = ratio.atoms().into_iter().all(|atom| theory.at(atom).head() == Head::Symbol);
                let g = if is_rational { theory.fraction(&ratio)? * term } else { potential.open(k)? };
                let (g, each) = (math(g), math(each));
                format!(
                    "{range}, {each} is $G({name} + 1) - G({name})$, where $G({name})$ is {g}. \
                     Summing, with the terms outside that range, gives {result}."
                )
            }
            Rule::Periodic { ref orbits } => {
                self.methods.push("residues");
                tellings.fill(Telling::Silent);
                let found = goal.combinations(orbits)?;
                let mut text = format!("Only residues modulo {} matter.", found.modulus);
                for (orbit, length) in orbits.iter().zip(&found.lengths) {
                    let (state, next) = (list(&orbit.state), list(&orbit.next));
                    text += &format!(
                        " As {} grows by 1, {state} become {next}, so their residues repeat after {length} states.",
                        math(orbit.index)
                    );
                }
                text + " The claim holds for each combination."
            }
            Rule::Enclose { ref cuts, .. } => {
                self.methods.push("subdivision");
                tellings.fill(Telling::Silent);
                let (pieces, ends) = (cuts.len() - 1, [cuts[0], cuts[cuts.len() - 1]].map(math));
                format!(
                    "Cut the interval from {} to {} into {pieces}. Enclosures show the inequality on each piece.",
                    ends[0], ends[1]
                )
            }
        }))
    }

    /// The closed form of a Chebyshev polynomial in the claim, once its argument has been rationalised.
    fn chebyshev(&self, goal: &Goal) -> Answer<String> {
        let (context, theory) = (&goal.context, goal.context.theory);
        let is_chebyshev = |part: &Formula| {
            matches!(part.head(), Head::Call(Id::CHEBYSHEV_T | Id::CHEBYSHEV_U | Id::CHEBYSHEV_V | Id::CHEBYSHEV_W))
        };
        let arguments = goal.claim.subterms()?.into_iter().filter(is_chebyshev).map(|part| part.parts()[1]);
        let Some(x) = { arguments }.find(|x| x.is_closed()) else { return Ok(String::new()) };
        let (w, m) = (context.canonical(x + context.either_root((x - 1) * (x + 1))?)?, theory.symbol("nu"));
        let law = self.notation.quote(m.apply_with(Id::CHEBYSHEV_T, x).equals((w.pow(m) + w.pow(-m)) / 2));
        Ok(law.map_or(String::new(), |law| {
            format!(" Then {law} for each integer order, and likewise for the other kinds.")
        }))
    }

    fn conclusion<'t>(&mut self, goal: &Goal<'t>) -> Answer<String> {
        let (context, parts) = (&goal.context, goal.claim.parts());
        let short = |formula| -> Answer<_> {
            let form = context.theory.fraction(&context.theory.factored(&context.normal(formula)?)?)?;
            Ok(self.notation.quote(form))
        };
        Ok(match goal.claim.head() {
            _ if context.holds(context.theory.truth(false))? => "This case does not occur.".into(),
            Head::Compare(Relation::Equal) if context.normal(parts[0] - parts[1])?.is_zero() => short(parts[0])?
                .map_or("Both sides expand to the same formula.".into(), |both| format!("Both sides are {both}.")),
            Head::Compare(Relation::Equal) => {
                let is_equation = |fact: &&Formula| fact.head() == Head::Compare(Relation::Equal);
                let known = context.facts().iter().rfind(is_equation).map(|fact| fact.parts()[0] - fact.parts()[1]);
                let known = known.filter(|&known| context.normal(known).is_ok_and(|form| !form.is_zero()));
                match known.map(|known| short((parts[0] - parts[1]) / known)).transpose()?.flatten() {
                    Some(ratio) => {
                        format!("The difference of the sides is {ratio} times that in the last known equation.")
                    }
                    None => "The difference of the sides is a multiple of that in a known equation.".into(),
                }
            }
            Head::Compare(_) => {
                let text = short(parts[0] - parts[1])?.map_or(String::new(), |difference| format!(", {difference},"));
                self.methods.push("signs");
                format!("The difference of the sides{text} has the sign that is claimed.")
            }
            _ => "It holds once each side is expanded.".into(),
        })
    }
}
