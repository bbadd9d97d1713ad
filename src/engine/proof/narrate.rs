//! A certificate in words, written while the checker follows it. Side conditions are named and not argued.

use super::abbreviations::Abbreviations;
use super::typeset::Notation;
use algebra::Answer;
use checker::{Context, Formula, Goal, Rule, Sort, instance};
use language::builtins::Id;
use language::results::ProofStep;
use language::spec::ir::{Relation, Set};
use language::symbolic::{Head, Term};

const MOST_STEPS: usize = 80;
const MOST_DIVISORS: usize = 4;

/// Stands on both sides of an equation's place in `Narrator::equations`, until the equations are numbered.
const MARK: char = '\u{1}';

/// How the proof of a goal is told.
#[derive(Clone)]
enum Telling {
    Silent,
    /// The lines of the heading come first. All but the first stand inside it.
    At {
        depth: usize,
        heading: Vec<String>,
    },
}

/// What the reader has been told on the way to a goal.
#[derive(Clone, Default)]
struct Told {
    abbreviations: Abbreviations,
    /// The facts that have been stated, each with its mark.
    equations: Vec<(Term, String)>,
}

pub(super) struct Narrator {
    notation: Notation,
    lemmas: Vec<String>,
    cited: Option<String>,
    /// For the goal that is being told. The first goal has none until its definitions are read.
    told: Told,
    open: Vec<(Telling, Option<Told>)>,
    /// How many equations have been marked.
    equations: usize,
    steps: Vec<ProofStep>,
    methods: Vec<&'static str>,
}

/// The one side of an equation less the other.
fn difference(fact: Formula) -> Option<Formula> {
    (fact.head() == Head::Compare(Relation::Equal)).then(|| fact.parts()[0] - fact.parts()[1])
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
        let open = vec![(Telling::At { depth: 0, heading: Vec::new() }, None)];
        let (cited, told, equations, steps, methods) = Default::default();
        Self { notation, lemmas, cited, told, open, equations, steps, methods }
    }

    /// The chief method, and the steps.
    pub(super) fn finish(mut self) -> (String, Vec<ProofStep>) {
        if self.steps.len() > MOST_STEPS {
            self.steps.truncate(MOST_STEPS);
            self.steps.push(ProofStep { depth: 0, text: "The remaining steps are in the certificate.".into() });
        }
        // An equation gets a number only if a later step cites it.
        let mut numbers = 1..;
        for mark in (0..self.equations).map(|place| format!("{MARK}{place}{MARK}")) {
            let is_cited = self.steps.iter().filter(|step| step.text.contains(&mark)).count() > 1;
            let number = is_cited.then(|| numbers.next()).flatten();
            for step in &mut self.steps {
                step.text = match number {
                    Some(number) => step.text.replace(&mark, &format!("(E{number})")),
                    None => step.text.replace(&format!(" {mark}"), ""),
                };
            }
        }
        let ranked = ["creative telescoping", "induction", "lemmas", "residues", "subdivision", "signs"];
        (ranked.into_iter().find(|method| self.methods.contains(method)).unwrap_or("normal form").into(), self.steps)
    }

    pub(super) fn watch<'t>(&mut self, goal: &Goal<'t>, rule: &Rule<Formula<'t>>, goals: &[Goal<'t>]) {
        let mut tellings = vec![Telling::Silent; goals.len()];
        if let Some((Telling::At { depth, heading }, told)) = self.open.pop() {
            let first = || Abbreviations::of_definitions(goal.context.theory).unwrap_or_default();
            self.told = told.unwrap_or_else(|| Told { abbreviations: first(), ..Told::default() });
            let lines = heading.into_iter().enumerate();
            self.steps.extend(
                lines.map(|(place, text)| ProofStep { depth: depth.saturating_sub((place == 0).into()), text }),
            );
            tellings.last_mut().into_iter().for_each(|main| *main = Telling::At { depth, heading: Vec::new() });
            let text = self.tell(goal, rule, goals, depth, &mut tellings).ok().flatten();
            self.steps.extend(text.map(|text| ProofStep { depth, text }));
        }
        let told = |telling: &Telling| matches!(telling, Telling::At { .. }).then(|| self.told.clone());
        self.open.extend(tellings.into_iter().rev().map(|telling| (telling.clone(), told(&telling))));
    }

    /// A fact as a sentence's end, with a mark by which later steps can cite it.
    fn state(&mut self, fact: Formula, shown: Formula) -> String {
        let text = self.notation.or_else(self.told.abbreviations.shorten(shown), "a long formula holds");
        let mark = format!("{MARK}{}{MARK}", self.equations);
        self.equations += 1;
        let parts = if fact.head() == Head::And { fact.parts().to_vec() } else { vec![fact] };
        self.told.equations.extend(parts.into_iter().map(|part| (part.term, mark.clone())));
        format!("{text}. {mark}")
    }

    /// Its mark if it has been stated, and otherwise the fact itself.
    fn cite(&self, fact: Formula) -> String {
        let stated = self.told.equations.iter().rfind(|own| own.0 == fact.term).map(|own| own.1.clone());
        stated.unwrap_or_else(|| self.notation.or_else(self.told.abbreviations.shorten(fact), "a long equation"))
    }

    /// The stated facts go by their new forms once a symbol has been replaced.
    fn replace<'t>(&mut self, symbol: Formula<'t>, value: Formula<'t>) -> Answer<()> {
        for (fact, _) in &mut self.told.equations {
            *fact = symbol.theory.at(*fact).replace(&[(symbol, value)])?.term;
        }
        self.told.abbreviations.replace(symbol, value)
    }

    /// A formula's normal form, and a clause for the letters that it brings in. `None` if it is too long to show.
    fn worked_out<'t>(&mut self, context: &Context<'t>, formula: Formula<'t>) -> Answer<Option<(String, String)>> {
        let mut abbreviations = self.told.abbreviations.clone();
        let (form, equations) = abbreviations.worked_out(context, formula)?;
        let equations: Option<Vec<_>> = equations.into_iter().map(|equation| self.notation.quote(equation)).collect();
        let Some((form, equations)) = self.notation.quote(form).zip(equations) else { return Ok(None) };
        self.told.abbreviations = abbreviations;
        let clause = if equations.is_empty() { String::new() } else { format!(", where {}", equations.join(" and ")) };
        Ok(Some((form, clause)))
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
        let abbreviations = self.told.abbreviations.clone();
        let quote = |formula, otherwise: &str| notation.or_else(abbreviations.shorten(formula), otherwise);
        let math = |formula| quote(formula, "a long formula");
        let list =
            |formulas: &[Formula<'t>]| formulas.iter().map(|&formula| math(formula)).collect::<Vec<_>>().join(", ");
        let below = |heading: String| Telling::At { depth: depth + 1, heading: vec![heading] };
        let to_show = |claim| notation.quote(abbreviations.shorten(claim)).map(|claim| format!("To show: {claim}."));
        Ok(Some(match *rule {
            Rule::Evident => self.conclusion(goal)?,
            Rule::Introduce { ref name } if goal.claim.head() == Head::ForAll(Set::Formal) => format!(
                "Both sides are rational functions of {}, so it is enough to take it transcendental and above 1.",
                math(theory.symbol(name))
            ),
            Rule::Split if goal.claim.head() == Head::And => {
                let is_last = goals[1].claim.head() != Head::And;
                for (telling, part) in tellings.iter_mut().zip(goals).take(1 + usize::from(is_last)) {
                    *telling = below(format!("For {}:", quote(part.claim, "the next part")));
                }
                return Ok(None);
            }
            Rule::Introduce { .. } | Rule::Split => return Ok(None),
            Rule::Have { fact } if fact.head() == Head::Defined => {
                let is_divisor =
                    |part: &Formula<'t>| part.head() == Head::Power && part.parts()[1].word().is_some_and(|e| e < 0);
                let divisors = fact.subterms()?.into_iter().filter(|part| is_divisor(part) && part.is_closed());
                let mut conditions = Vec::new();
                for divisor in divisors.map(|part| abbreviations.shorten(part.parts()[0])) {
                    let factors =
                        if divisor.head() == Head::Product { divisor.parts().to_vec() } else { vec![divisor] };
                    for factor in factors.into_iter().filter(|factor| factor.rational().is_none()) {
                        conditions.extend((!conditions.contains(&factor.differs(0))).then(|| factor.differs(0)));
                    }
                }
                let divisors = &conditions[..conditions.len().min(MOST_DIVISORS)];
                return Ok(
                    (!divisors.is_empty()).then(|| format!("Each part has a value; in particular {}.", list(divisors)))
                );
            }
            Rule::Have { fact } if let Head::ForAll(_) = fact.head() => {
                let index =
                    theory.symbol(if context.symbols().any(|own| own == theory.symbol("j")) { "i" } else { "j" });
                let (start, property) = instance(fact, &[index])?;
                if property.subterms()?.iter().all(|part| part.head() != Head::Defined) {
                    (tellings[0], tellings[1]) = (Telling::At { depth, heading: Vec::new() }, Telling::Silent);
                    return Ok(None);
                }
                // That a value is positive already says that it exists.
                let parts = if property.head() == Head::And { property.parts().to_vec() } else { vec![property] };
                let bounds: Vec<_> = parts.iter().copied().filter(|part| part.head() != Head::Defined).collect();
                let shown = if bounds.is_empty() { property } else { theory.node(Head::And, bounds) };
                format!("By induction, {} for {}.", math(shown), list(&start.parts()[1..]))
            }
            Rule::Have { fact } if fact.head() == Head::Compare(Relation::Equal) => {
                // A combination of equations is clearer as its multipliers than written out.
                let (mut uses, mut clauses) = (Vec::new(), String::new());
                for &known in context.facts() {
                    let Some(gap) = difference(known) else { continue };
                    let marker = theory.symbol("? known");
                    let marked = fact.parts()[0].replace(&[(gap, marker)])?;
                    if marked.mentions(marker) {
                        let at = |value: i64| marked.replace(&[(marker, theory.integer(value))]);
                        let weight = at(1)? - at(0)?;
                        let times = match self.worked_out(context, weight)? {
                            _ if context.normal(weight)?.as_word() == Some(1) => String::new(),
                            Some((weight, clause)) => {
                                clauses += &clause;
                                format!("{weight} times ")
                            }
                            None => "a multiple of ".into(),
                        };
                        uses.push(format!("{times}that in {}", self.cite(known)));
                    }
                }
                if uses.is_empty() || fact.parts()[1].word() != Some(0) {
                    return Ok(Some(format!("We have {}", self.state(fact, fact))));
                }
                tellings.fill(Telling::Silent);
                let is_whole = difference(goal.claim).map(|gap| context.normal(gap - fact.parts()[0])).transpose()?;
                if is_whole.is_some_and(|rest| rest.is_zero()) {
                    return Ok(Some(format!(
                        "The difference of the sides is {}{clauses}. So it is 0.",
                        uses.join(" plus ")
                    )));
                }
                tellings[1] = Telling::At { depth, heading: Vec::new() };
                format!(
                    "As differences of sides, take {}{clauses}. This gives {}",
                    uses.join(" plus "),
                    self.state(fact, fact)
                )
            }
            Rule::Have { fact } => {
                format!("We have {}.", quote(fact, "a long sum of terms that are not negative"))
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
                let lemma = self.cited.take();
                return Ok(lemma.map(|lemma| format!("By {lemma}, {}", self.state(conclusion, conclusion))));
            }
            Rule::Induction { ref name, depth: count } => {
                self.methods.push("induction");
                let (n, start) = (theory.symbol(name), goals[0].claim);
                let start = instance(goal.claim, &[n])?.0.parts().get(1).map_or(start, |bound| bound.parts()[1]);
                for (offset, (telling, base)) in (0..).zip(tellings.iter_mut().zip(goals).skip(1)) {
                    let mut heading = vec![format!("At {}:", math(n.equals(start + offset)))];
                    if offset == count {
                        heading = vec![format!("For the step, let {}.", math(n.at_least(start)))];
                        for earlier in 0..count {
                            let body = goal.claim.parts()[0].open(n + earlier)?;
                            let hypothesis = body.parts().get(1).copied().filter(|_| body.head() == Head::Implies);
                            heading.extend(hypothesis.map(|fact| format!("Suppose that {}", self.state(fact, fact))));
                        }
                    }
                    heading.extend(to_show(base.claim));
                    *telling = Telling::At { depth: depth + 1, heading };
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
            Rule::Substitute { symbol, value } => {
                self.replace(symbol, value)?;
                format!("Put {}.", notation.or_else(symbol.equals(value), "in its value"))
            }
            Rule::Reparametrise { ref name, symbol, witness, value, condition, sort } => {
                let new = theory.symbol(name);
                let texts = [symbol.equals(value.open(new)?), new.equals(witness), condition.open(new)?].map(math);
                self.replace(symbol, value.open(new)?)?;
                if sort != Sort::Integer {
                    self.told.abbreviations.add(value.open(new)?, symbol);
                }
                let law = if sort == Sort::Integer { String::new() } else { self.chebyshev(&goals[1])? };
                let with = if sort == Sort::Integer { String::new() } else { format!(" with {},", texts[1]) };
                format!("Write {},{with} so that {}.{law}", texts[0], texts[2])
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
            Rule::Eliminate { fact, atom } if fact.parts()[0] == atom && !fact.parts()[1].mentions(atom) => {
                format!("Put in {} from {}.", math(atom), self.cite(fact))
            }
            Rule::Eliminate { fact, atom } => {
                let solved = goals[1].context.rewrites().last().copied();
                let (power, value) = solved.map_or((atom, atom), |own| (atom.pow(i64::from(own.degree)), own.value));
                match (self.worked_out(context, power)?, self.worked_out(context, value)?) {
                    (Some((power, first)), Some((value, second))) => {
                        let second = if first.is_empty() { second } else { second.replacen(", where", " and", 1) };
                        format!("By {}, {power} is {value}{first}{second}. Put this in.", self.cite(fact))
                    }
                    (power, _) => {
                        let (power, clause) = power.unwrap_or_else(|| (math(atom), String::new()));
                        format!("Solve {} for {power}{clause}, and put this in.", self.cite(fact))
                    }
                }
            }
            Rule::Telescope { ref name, low, high, ref sums, potential, .. } => {
                let (k, each) = (theory.symbol(name), goals[1].claim.parts()[0]);
                let range = format!("For {} from {} to {}", math(k), math(low), math(high));
                let fact = goals[2].claim.parts()[0];
                let result = self.state(fact, fact.parts()[0].equals(goals[3].context.canonical(fact.parts()[1])?));
                if potential.open(k)?.word() == Some(0) {
                    return Ok(Some(format!("{range}, {}. With the other terms, {result}", math(each.equals(0)))));
                }
                self.methods.push("creative telescoping");
                let term = sums[0].parts()[2].open(k)?;
                let ratio = theory.factored(&goals[1].context.normal(potential.open(k)? / term)?)?;
                let is_rational = ratio.atoms().into_iter().all(|atom| theory.at(atom).head() == Head::Symbol);
                let g = if is_rational { theory.fraction(&ratio)? * term } else { potential.open(k)? };
                let (g, each) = (math(g), math(each));
                format!(
                    "{range}, {each} is $G({name} + 1) - G({name})$, where $G({name})$ is {g}. \
                     Summing, with the terms outside that range, gives {result}"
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

    /// The closed forms of the Chebyshev polynomials in the claim, once their argument has been rationalised.
    fn chebyshev<'t>(&mut self, goal: &Goal<'t>) -> Answer<String> {
        let (context, parts) = (&goal.context, goal.claim.subterms()?);
        let kinds = [Id::CHEBYSHEV_T, Id::CHEBYSHEV_U, Id::CHEBYSHEV_V, Id::CHEBYSHEV_W];
        let calls = parts.iter().filter(|part| kinds.iter().any(|&kind| part.head() == Head::Call(kind)));
        let Some(x) = calls.map(|part| part.parts()[1]).find(|x| x.is_closed()) else { return Ok(String::new()) };
        let (w, m) = (context.canonical(x + context.either_root((x - 1) * (x + 1))?)?, context.theory.symbol("nu"));
        let (w, equation) =
            if w.head() == Head::Symbol { (w, None) } else { self.told.abbreviations.letter(context, w) };
        let values = [
            (w.pow(m) + w.pow(-m)) / 2,
            (w.pow(m + 1) - w.pow(-m - 1)) / (w - w.inverse()),
            (w.pow(m + 1) + w.pow(-m)) / (w + 1),
            (w.pow(m + 1) - w.pow(-m)) / (w - 1),
        ];
        let met = kinds.into_iter().zip(values).filter(|own| parts.iter().any(|part| part.head() == Head::Call(own.0)));
        let laws = met.map(|(kind, value)| m.apply_with(kind, self.told.abbreviations.shorten(x)).equals(value));
        let quote = |law| self.notation.or_else(law, "a long formula holds");
        let clause = equation.map_or(String::new(), |equation| format!(", where {}", quote(equation)));
        Ok(format!(" Then {} for each integer {}{clause}.", Vec::from_iter(laws.map(quote)).join(" and "), quote(m)))
    }

    fn conclusion<'t>(&mut self, goal: &Goal<'t>) -> Answer<String> {
        let (context, parts) = (&goal.context, goal.claim.parts());
        Ok(match goal.claim.head() {
            _ if context.holds(context.theory.truth(false))? => "This case does not occur.".into(),
            Head::Compare(Relation::Equal) if context.normal(parts[0] - parts[1])?.is_zero() => {
                match self.worked_out(context, parts[0])? {
                    Some((both, clause)) => format!("Both sides are {both}{clause}."),
                    None => "Both sides expand to the same formula.".into(),
                }
            }
            Head::Compare(Relation::Equal) => {
                let gap = context.normal(parts[0] - parts[1])?;
                let above = context.theory.with(|work| gap.numerator(work))?;
                for &fact in context.facts().iter().rev() {
                    let Some(known) = difference(fact) else { continue };
                    let factor = context.vanishing_part(&context.normal(known)?)?;
                    if !factor.is_zero() && context.theory.with(|work| above.exact_quotient(&factor, work))?.is_some() {
                        let ratio = self.worked_out(context, (parts[0] - parts[1]) / known)?;
                        let (ratio, clause) = ratio
                            .map_or(("a multiple of".into(), String::new()), |(ratio, clause)| {
                                (ratio + " times", clause)
                            });
                        let known = self.cite(fact);
                        return Ok(format!(
                            "The difference of the sides is {ratio} that in {known}{clause}. So it is 0."
                        ));
                    }
                }
                "The bounds above leave the difference of the sides no value but 0.".into()
            }
            Head::Compare(_) => {
                self.methods.push("signs");
                match self.worked_out(context, parts[0] - parts[1])? {
                    Some((gap, clause)) => {
                        format!("The difference of the sides is {gap}{clause}. It has the sign that is claimed.")
                    }
                    None => "The difference of the sides has the sign that is claimed.".into(),
                }
            }
            _ => "It holds once each side is expanded.".into(),
        })
    }
}
