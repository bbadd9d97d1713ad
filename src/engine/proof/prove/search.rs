//! The search for a proof: which methods are tried on a goal, and in what order. Every step goes through the checker's
//! own rules, so a method may guess freely.

use super::instances::Aim;
use super::obstacle::Obstacles;
use algebra::{Answer, Failure};
use checker::{Formula, Goal, Rule, Theory};
use language::builtins::Reduction;
use language::symbolic::Head;

pub(super) type Steps<'t> = Vec<Rule<Formula<'t>>>;

/// The search recurses once for each step on a path.
const LONGEST_PATH: u32 = 160;

/// What a goal may still use.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub(super) inductions: u8,
    pub(super) splits: u8,
    /// Of a recursive definition, to show that it has a value.
    pub(super) unfoldings: u8,
    /// Facts made up on the way to an inequality.
    pub(super) estimates: u8,
    pub(super) may_generalise: bool,
}

impl Effort {
    pub(super) const FULL: Self = Self { inductions: 2, splits: 8, unfoldings: 1, estimates: 3, may_generalise: true };
    /// For a side condition, of which there are many.
    pub(super) const SIDE: Self = Self { inductions: 0, splits: 4, unfoldings: 0, estimates: 1, may_generalise: false };

    pub(super) fn direct(self) -> Self {
        Self { inductions: 0, may_generalise: false, ..self }
    }
}

pub(super) fn stuck() -> Failure {
    Failure::undecided("no method applies")
}

/// What the prover knows of a lemma besides its statement.
pub(super) struct Lemma {
    pub(super) parameters: Vec<String>,
    pub(super) is_proved: bool,
    /// Whether it would have been applied, had it been proved.
    pub(super) is_wanted: bool,
}

impl Lemma {
    pub(super) fn new(parameters: Vec<String>, is_proved: bool) -> Self {
        Self { parameters, is_proved, is_wanted: false }
    }
}

pub(super) struct Prover<'t> {
    pub(super) theory: &'t Theory<'t>,
    pub(super) lemmas: Vec<Formula<'t>>,
    pub(super) standings: Vec<Lemma>,
    pub(super) uses_lemmas: bool,
    /// Instances of lemmas whose premises could not be shown.
    pub(super) refused: Vec<Formula<'t>>,
    /// The names of the claim's parameters that are still to be introduced, the last first.
    pub(super) parameters: Vec<String>,
    /// Sequences whose values are being shown to exist, or could not be.
    pub(super) examined: Vec<Formula<'t>>,
    pub(super) obstacles: Obstacles<'t>,
    path: u32,
    /// The work that has gone into dead ends, and how much may.
    wasted: u64,
    patience: u64,
}

impl<'t> Prover<'t> {
    pub(super) fn new(theory: &'t Theory<'t>, lemmas: Vec<Formula<'t>>, standings: Vec<Lemma>) -> Self {
        let (refused, parameters, examined, obstacles, path, wasted, patience) = Default::default();
        let uses_lemmas = !lemmas.is_empty();
        Self {
            theory,
            lemmas,
            standings,
            uses_lemmas,
            refused,
            parameters,
            examined,
            obstacles,
            path,
            wasted,
            patience,
        }
    }

    /// Proves a whole statement. A long proof spends most of its work on steps that it keeps, so the search gives up
    /// once a fair part of the allowance has gone into dead ends.
    pub(super) fn search(&mut self, goal: &Goal<'t>, parameters: Vec<String>, allowance: u64) -> Answer<Steps<'t>> {
        self.theory.with(|work| work.allow(allowance));
        // With a lemma the way is short, or it is the one that has failed before.
        let share = if self.standings.iter().any(|lemma| lemma.is_proved) { 7 } else { 4 };
        (self.parameters, self.wasted, self.patience) = (parameters.into_iter().rev().collect(), 0, allowance / share);
        self.prove(goal, Effort::FULL)
    }

    pub(super) fn has_given_up(&self) -> bool {
        self.wasted > self.patience
    }

    /// A name that the context lacks. What follows a `~` is not shown to a reader.
    pub(super) fn name(&self, goal: &Goal<'t>, stem: &str) -> String {
        let stem = stem.split('~').next().unwrap_or(stem);
        let names = [stem.to_owned()].into_iter().chain((1..).map(|number| format!("{stem}~{number}")));
        { names }.find(|name| goal.context.symbols().all(|own| own != self.theory.symbol(name))).unwrap_or_default()
    }

    /// The first of some letters that reads differently from every symbol and definition.
    pub(super) fn letter(&self, goal: &Goal<'t>, letters: &str) -> String {
        let program = self.theory.program;
        let is_free = |letter: &String| {
            goal.context.symbols().all(|own| self.stem(own) != *letter)
                && program.definitions.iter().all(|definition| *definition.name != **letter)
                && program.parameters.iter().all(|parameter| *parameter.name != **letter)
        };
        letters.chars().map(String::from).find(is_free).unwrap_or_else(|| {
            let numbered = (1..).map(|number| format!("{}_{number}", &letters[..1]));
            { numbered }.find(is_free).unwrap_or_default()
        })
    }

    pub(super) fn stem(&self, symbol: Formula<'t>) -> String {
        self.theory.terms.name(symbol.term).unwrap_or_default().split('~').next().unwrap_or_default().to_owned()
    }

    /// Runs a method with a share of the work that is left, in percent.
    pub(super) fn attempt<T>(&mut self, share: u64, method: impl FnOnce(&mut Self) -> Answer<T>) -> Option<T> {
        if self.has_given_up() {
            return None;
        }
        let (wasted, before) = (self.wasted, self.theory.with(|work| work.spent()));
        let limit = self.theory.with(|work| work.narrow(work.left() / 100 * share));
        let found = method(self);
        self.theory.with(|work| work.widen(limit));
        if found.is_err() {
            self.wasted = wasted + self.theory.with(|work| work.spent()) - before;
        }
        found.ok()
    }

    /// Takes a step whose last goal is the main one. It proves the others, and gives that one.
    pub(super) fn advance(
        &mut self,
        steps: &mut Steps<'t>,
        goal: &Goal<'t>,
        rule: Rule<Formula<'t>>,
        effort: Effort,
    ) -> Answer<Goal<'t>> {
        let mut goals = goal.apply(&rule, &self.lemmas)?;
        let (main, mut own) = (goals.pop().ok_or_else(stuck)?, vec![rule]);
        for side in &goals {
            own.extend(self.prove(side, effort)?);
        }
        steps.extend(own);
        Ok(main)
    }

    /// Takes a step, and proves every goal that it leaves.
    pub(super) fn by(&mut self, goal: &Goal<'t>, rule: Rule<Formula<'t>>, effort: Effort) -> Answer<Steps<'t>> {
        let goals = goal.apply(&rule, &self.lemmas)?;
        let mut steps = vec![rule];
        for each in &goals {
            steps.extend(self.prove(each, effort)?);
        }
        Ok(steps)
    }

    /// Takes steps that have only side conditions, and goes on with the main goal.
    pub(super) fn after(&mut self, goal: &Goal<'t>, rules: Steps<'t>, effort: Effort) -> Answer<Steps<'t>> {
        let (mut steps, mut goal) = (Vec::new(), goal.clone());
        for rule in rules {
            goal = self.advance(&mut steps, &goal, rule, Effort::SIDE)?;
        }
        self.then(steps, &goal, effort)
    }

    pub(super) fn then(&mut self, mut steps: Steps<'t>, goal: &Goal<'t>, effort: Effort) -> Answer<Steps<'t>> {
        steps.extend(self.prove(goal, effort)?);
        Ok(steps)
    }

    pub(super) fn prove(&mut self, goal: &Goal<'t>, effort: Effort) -> Answer<Steps<'t>> {
        if self.path >= LONGEST_PATH || self.has_given_up() {
            return Err(stuck());
        }
        self.path += 1;
        let found = self.by_any_method(goal, effort);
        self.path -= 1;
        found
    }

    /// The normal forms that this works out are remembered, so the work is not wasted if it is not.
    pub(super) fn is_evident(&mut self, goal: &Goal<'t>) -> bool {
        let wasted = self.wasted;
        let found = self.attempt(90, |_| goal.apply(&Rule::Evident, &[]));
        self.wasted = wasted;
        found.is_some()
    }

    fn by_any_method(&mut self, goal: &Goal<'t>, effort: Effort) -> Answer<Steps<'t>> {
        let (context, claim) = (&goal.context, goal.claim);
        self.theory.charge(2_000)?;
        if let Head::ForAll(_) = claim.head() {
            let name = match self.parameters.pop() {
                Some(parameter) => self.name(goal, &parameter),
                None if self.is_evident(goal) => return Ok(vec![Rule::Evident]),
                None => self.letter(goal, "kjil"),
            };
            return self.by(goal, Rule::Introduce { name }, effort);
        }
        if claim.head() == Head::Implies
            && (!self.parameters.is_empty() || context.remainders(claim.parts()[0])?.is_empty())
        {
            // The statement's own variables come after its hypotheses.
            let (mut steps, parameters) = (Vec::new(), std::mem::take(&mut self.parameters));
            let main = self.advance(&mut steps, goal, Rule::Split, effort);
            self.parameters = parameters;
            return self.then(steps, &main?, effort);
        }
        if self.is_evident(goal) {
            return Ok(vec![Rule::Evident]);
        }
        if let Some(rule) = self.use_of_fact(goal)? {
            return self.by(goal, rule, effort);
        }
        if effort.may_generalise
            && let Some(rule) = self.generalisation(goal)?
            && let Some(steps) =
                self.attempt(90, |this| this.by(goal, rule, Effort { may_generalise: false, ..effort }))
        {
            return Ok(steps);
        }
        if effort.splits > 0
            && let Some(rule) = self.residues_for_rules(goal)?
        {
            return self.by(goal, rule, Effort { splits: effort.splits - 1, ..effort });
        }
        if let Some(rule) = self.reparametrisation(goal)? {
            return self.after(goal, vec![rule], effort);
        }
        let mut steps = Vec::new();
        let informed = self.with_sequences(&mut steps, goal)?;
        let informed = self.with_instances(&mut steps, &informed)?;
        if !steps.is_empty() {
            return self.then(steps, &informed, effort);
        }
        let is_compound = matches!(
            claim.head(),
            Head::And | Head::Or | Head::Implies | Head::Iff | Head::If | Head::Given | Head::Fold(Reduction::All)
        ) || claim.head() == Head::Not && goal.apply(&Rule::Split, &[]).is_ok();
        if claim.head() == Head::Defined {
            return self.has_value(goal, effort);
        }
        let has_remainders = !context.remainders(claim)?.is_empty() && claim.head() != Head::And;
        if (!is_compound || has_remainders) && !context.is_defined(claim)? {
            let rule = Rule::Have { fact: claim.defined() };
            return match self.attempt(90, |this| this.advance(&mut steps, goal, rule, effort)) {
                Some(defined) => self.then(steps, &defined, effort),
                None => self.by_induction(goal, effort),
            };
        }
        if has_remainders && let Some(steps) = self.attempt(80, |this| this.by_remainders(goal)) {
            return Ok(steps);
        }
        if !is_compound {
            return self.atomic(goal, effort);
        }
        if effort.inductions == 0 || claim.head() != Head::And || claim.parts()[0].head() == Head::Defined {
            return self.by(goal, Rule::Split, effort);
        }
        self.attempt(95, |this| this.by(goal, Rule::Split, effort)).map_or_else(|| self.by_induction(goal, effort), Ok)
    }

    fn has_value(&mut self, goal: &Goal<'t>, mut effort: Effort) -> Answer<Steps<'t>> {
        let formula = goal.claim.parts()[0];
        if matches!(formula.head(), Head::Apply(_) | Head::Iterate(_)) && !goal.context.is_concrete(formula)? {
            effort.unfoldings = effort.unfoldings.checked_sub(1).ok_or_else(|| self.obstacles.at_call(formula))?;
        }
        self.obstacles.in_definedness += 1;
        let found = self.by(goal, Rule::Split, Effort { inductions: effort.inductions.min(1), ..effort });
        self.obstacles.in_definedness -= 1;
        found
    }

    /// For a comparison or a test that is known to be defined.
    fn atomic(&mut self, goal: &Goal<'t>, effort: Effort) -> Answer<Steps<'t>> {
        let split = if effort.splits > 0 { self.case_split(goal)? } else { None };
        let is_refuted = goal.context.decide(goal.claim)? == Some(false);
        if split.is_some()
            && let Some(steps) = self.attempt(80, |this| this.by_lemmas_on_rounded_sums(goal, effort))
        {
            return Ok(steps);
        }
        let method = |this: &mut Self| match split {
            Some(rule) => this.by(goal, rule, Effort { splits: effort.splits - 1, ..effort }),
            None => this.directly(goal, effort.direct()),
        };
        let found = self.attempt(if effort.inductions == 0 { 100 } else { 90 }, method);
        if found.is_none() {
            self.obstacles.at_leaf(goal);
        }
        found.map_or_else(|| if is_refuted { Err(stuck()) } else { self.by_induction(goal, effort) }, Ok)
    }

    /// A lemma may remove a sum whole, and with it the cases of an end such as `floor(n/2)`.
    fn by_lemmas_on_rounded_sums(&mut self, goal: &Goal<'t>, effort: Effort) -> Answer<Steps<'t>> {
        let (mut steps, mut goal, mut taken) = (Vec::new(), goal.clone(), None);
        while taken.replace(steps.len()) != Some(steps.len()) {
            goal = self.with_lemmas(&mut steps, &goal, Aim::RoundedSums)?;
        }
        if steps.is_empty() { Err(stuck()) } else { self.then(steps, &goal, Effort { splits: 0, ..effort.direct() }) }
    }

    /// Without an induction.
    fn directly(&mut self, goal: &Goal<'t>, effort: Effort) -> Answer<Steps<'t>> {
        let mut steps = Vec::new();
        let related = self.with_unfoldings(&mut steps, goal)?;
        let related = if steps.is_empty() { self.with_lemmas(&mut steps, goal, Aim::Any)? } else { related };
        if !steps.is_empty() {
            return self.then(steps, &related, effort);
        }
        if let Some(steps) = self.attempt(80, |this| this.by_combination(goal)) {
            return Ok(steps);
        }
        if let Some(related) = self.attempt(90, |this| this.with_sums_related(&mut steps, goal, effort)) {
            return self.then(steps, &related, effort);
        }
        if let Some(reduced) = self.attempt(90, |this| this.with_elimination(&mut steps, goal)) {
            return self.then(steps, &reduced, effort);
        }
        self.by_estimates(goal, effort)
    }
}
