//! Linear relations between sums over nearly the same range, by creative telescoping (Gosper, Zeilberger).

use super::linear::combination;
use super::search::{Effort, Prover, Steps, stuck};
use super::splits::open_conditions;
use super::survey::{atoms, linear_in, recurrent_atoms, stem, subject};
use algebra::Answer;
use checker::{Context, Formula, Goal, Rule, Signs, Sort};
use language::builtins::{Id, Reduction};
use language::symbolic::{Fraction, Head, Polynomial, Term};

const MOST_SUMS: usize = 6;
/// Terms this near an end of their range may have a form of their own.
const MARGIN: i64 = 8;
const MOST_UNKNOWNS: usize = 60;
const LARGEST_DISPERSION: i64 = 8;

/// A sum, with the constant terms of its ends.
#[derive(Clone, Copy)]
struct Placed<'t> {
    sum: Formula<'t>,
    low: i64,
    high: i64,
}

impl<'t> Prover<'t> {
    /// With one sum of the claim written by others, or cut where its terms change their form.
    pub(super) fn with_sums_related(
        &mut self,
        steps: &mut Steps<'t>,
        goal: &Goal<'t>,
        effort: Effort,
    ) -> Answer<Goal<'t>> {
        let (context, mut placed) = (&goal.context, Vec::new());
        let wanted = atoms(context, subject(goal.claim).ok_or_else(stuck)?)?;
        for sum in recurrent_atoms(goal)?.into_iter().filter(|atom| atom.head() == Head::Fold(Reduction::Sum)) {
            if let Some(cut) = self.attempt(50, |this| this.with_cut(steps, goal, sum)) {
                return Ok(cut);
            }
            if let Some((low, high)) = stem(context, sum.parts()[0])?.zip(stem(context, sum.parts()[1])?) {
                placed.push(((low.0, high.0), Placed { sum, low: low.1, high: high.1 }));
            }
        }
        placed.sort_by_key(|each| each.1.high);
        while let Some((stems, pivot)) = placed.pop() {
            let (inside, k) = context.with_unnamed(Sort::Integer)?;
            let ends = pivot.sum.parts();
            let inside = inside.assuming(k.at_least(ends[0] + MARGIN).and(k.at_most(ends[1] - MARGIN)))?;
            let factorials = |sum: Formula<'t>| -> Answer<Vec<Term>> {
                let is_factorial =
                    |atom: &Term| matches!(self.theory.at(*atom).head(), Head::Call(Id::FACTORIAL | Id::RISING));
                let all = inside.normal(sum.parts()[2].open(k)?)?.atoms().into_iter();
                Ok(all.filter(|atom| is_factorial(atom) && self.theory.at(*atom).mentions(k)).collect())
            };
            // Only terms with the same factorials can be combined.
            let mut others = Vec::new();
            for (_, other) in placed.iter().rev().filter(|other| other.0 == stems && wanted.contains(&pivot.sum)) {
                others.extend(
                    (others.len() < MOST_SUMS && factorials(other.sum)? == factorials(pivot.sum)?).then_some(*other),
                );
            }
            // Without the latest sums the common range is shorter, so the nearest are tried first.
            for count in 1..=others.len() {
                let is_whole_level =
                    others.get(count).is_none_or(|next| next.high != others[count - 1].high || count == 1);
                let sums = [&others[..count], &[pivot]].concat();
                if is_whole_level
                    && let Some(related) = self.attempt(90, |this| this.with_relation(steps, goal, &sums, effort))
                {
                    return Ok(related);
                }
            }
        }
        Err(stuck())
    }

    /// Cuts a sum where a condition on its terms, which is linear in the index, changes.
    fn with_cut(&mut self, steps: &mut Steps<'t>, goal: &Goal<'t>, sum: Formula<'t>) -> Answer<Goal<'t>> {
        let ((inside, k), parts) = (goal.context.with_unnamed(Sort::Integer)?, sum.parts());
        // Terms at the very ends are dealt with one by one.
        let inside = inside.assuming(k.at_least(parts[0] + MARGIN).and(k.at_most(parts[1] - MARGIN)))?;
        for atom in atoms(&inside, parts[2].open(k)?)? {
            for condition in open_conditions(&inside, atom)? {
                let Head::Compare(relation) = condition.head() else { continue };
                let gap = inside.whole(condition.parts()[0] - condition.parts()[1])?;
                let Some((slope, rest)) = gap.map(|gap| linear_in(&gap, k)).transpose()?.flatten() else { continue };
                let (Some(slope), signs) = (slope.word(), Signs::of_relation(relation)) else { continue };
                // The index at which the sides are equal goes with whichever side has the same truth.
                let below = if slope > 0 { Signs::NEGATIVE } else { Signs::POSITIVE };
                let is_with_lower = signs.contains(below) == signs.contains(Signs::ZERO);
                let after =
                    if is_with_lower { (-rest / slope).apply(Id::FLOOR) } else { (-rest / slope).apply(Id::CEIL) - 1 };
                let rule = Rule::Cut { sum, after: goal.context.canonical(after)? };
                return self.advance(steps, goal, rule, Effort::SIDE);
            }
        }
        Err(stuck())
    }

    /// With the last sum written by the others.
    fn with_relation(
        &mut self,
        steps: &mut Steps<'t>,
        goal: &Goal<'t>,
        sums: &[Placed<'t>],
        effort: Effort,
    ) -> Answer<Goal<'t>> {
        let (theory, pivot) = (self.theory, sums[sums.len() - 1]);
        let low = pivot.sum.parts()[0] + sums.iter().map(|each| each.low - pivot.low).max().unwrap_or(0);
        let high = pivot.sum.parts()[1] + sums.iter().map(|each| each.high - pivot.high).min().unwrap_or(0);
        let name = self.letter(goal, "kjil");
        let (inside, k) = goal.context.declaring(&name, Sort::Integer)?;
        let bodies = sums.iter().map(|each| each.sum.parts()[2].open(k)).collect::<Answer<Vec<_>>>()?;
        let shifted = bodies[0].replace(&[(k, k + 1)])?;
        let defined = theory.node(Head::And, bodies.iter().chain([&shifted]).map(|body| body.defined()));
        // Far from the ends, all factorials that differ by a constant are written by the same one.
        let inside = inside.assuming(k.at_least(low + MARGIN).and(k.at_most(high - MARGIN)).and(defined))?;
        let all = theory
            .node(Head::Sum, (1..).zip(bodies.iter().chain([&shifted])).map(|(place, &body)| body * (1 << place)));
        let inside = self.with_unfoldings(&mut Vec::new(), &Goal { context: inside, claim: all.equals(0) })?.context;
        let forms = bodies.iter().map(|&body| inside.normal(body)).collect::<Answer<Vec<_>>>()?;
        let (weights, potential) = solve(&inside, k, &forms)?.ok_or_else(stuck)?;
        let potential = reaching(&goal.context, &inside, k, [low, high], potential)?;
        // The potential is needed one index further on, so the last index is left to the ends.
        let high = if potential.word() == Some(0)
            && goal.context.holds(high.at_least(low - 1))?
            && !goal.context.holds(high.at_least(low))?
        {
            high
        } else {
            high - 1
        };
        let used = weights.into_iter().zip(sums).filter(|pair| pair.0.word() != Some(0));
        let (weights, own): (Vec<_>, Vec<_>) = used.map(|(weight, each)| (weight, each.sum)).unzip();
        let (low, high, potential) = (goal.context.canonical(low)?, goal.context.canonical(high)?, potential.close(k)?);
        let (rule, mut taken) = (Rule::Telescope { name, low, high, weights, sums: own, potential }, Vec::new());
        let related = self.advance(&mut taken, goal, rule, Effort { estimates: 1, ..effort })?;
        let fact =
            *related.context.facts().iter().rfind(|fact| matches!(fact.head(), Head::Compare(_))).ok_or_else(stuck)?;
        let solved = self.with_solved(&mut taken, &related, fact, pivot.sum)?;
        steps.extend(taken);
        Ok(solved)
    }
}

/// Polynomial weights for some terms in k, the last of them not zero, and a potential whose differences are their sum.
fn solve<'t>(
    context: &Context<'t>,
    k: Formula<'t>,
    terms: &[Fraction],
) -> Answer<Option<(Vec<Formula<'t>>, Fraction)>> {
    let theory = context.theory;
    let varies = |atom: Term| theory.at(atom).mentions(k);
    let (mut candidates, mut columns) = (Vec::new(), Vec::new());
    let combine = |columns: &[Fraction]| theory.with(|work| combination(&theory.terms, columns, varies, work));
    let mut found = combine(terms)?;
    if found.is_none() {
        candidates = potentials(context, k, terms)?;
        for &candidate in &candidates {
            columns.push(context.normal(candidate.replace(&[(k, k + 1)])? - candidate)?);
        }
        found = combine(&[&columns[..], terms].concat())?;
    }
    let Some(found) = found else { return Ok(None) };
    let (of_candidates, of_terms) = found.split_at(candidates.len());
    let one = Fraction::word(1);
    let present: Vec<_> = of_terms.iter().chain([&one]).filter(|weight| !weight.is_zero()).collect();
    let scale = theory.with(|work| Fraction::common_factor(&present, work)?.pow(-1, work))?;
    let scaled = |weight: &Fraction| theory.fraction(&theory.factored(&theory.with(|work| weight.mul(&scale, work))?)?);
    let mut weights = of_terms.iter().map(|weight| Ok(-scaled(weight)?)).collect::<Answer<Vec<_>>>()?;
    weights.push(scaled(&one)?);
    let potential = of_candidates.iter().zip(candidates).filter(|pair| !pair.0.is_zero());
    let potential = potential.map(|(weight, candidate)| Ok(scaled(weight)? * candidate)).collect::<Answer<Vec<_>>>()?;
    let potential = theory.factored(&context.normal(theory.node(Head::Sum, potential))?)?;
    let weights = weights
        .into_iter()
        .map(|weight| if context.normal(weight)?.is_zero() { Ok(theory.integer(0)) } else { Ok(weight) });
    Ok(Some((weights.collect::<Answer<_>>()?, potential)))
}

/// A potential with its factorials raised until they are defined at both ends.
fn reaching<'t>(
    outside: &Context<'t>,
    inside: &Context<'t>,
    k: Formula<'t>,
    ends: [Formula<'t>; 2],
    mut potential: Fraction,
) -> Answer<Formula<'t>> {
    let theory = outside.theory;
    for atom in potential.atoms().into_iter().map(|atom| theory.at(atom)) {
        if atom.head() != Head::Call(Id::FACTORIAL) || !atom.mentions(k) {
            continue;
        }
        let (stem, exponent) = (atom.parts()[0], i64::from(potential.exponent(&Polynomial::atom(atom.term))));
        let (first, last) = (stem.replace(&[(k, ends[0])])?, stem.replace(&[(k, ends[1])])?);
        for raise in 0..=MARGIN {
            if outside.holds((first + raise).at_least(0).and((last + raise).at_least(0)))? {
                let raised = inside.canonical(stem + raise)?.apply(Id::FACTORIAL);
                let between = theory.node(Head::Product, (1..=raise).map(|step| stem + step));
                let old = inside.normal(atom * between)?;
                potential = theory.with(|work| {
                    potential
                        .mul(&Fraction::atom(raised.term).pow(exponent, work)?, work)?
                        .mul(&old.pow(-exponent, work)?, work)
                })?;
                break;
            }
        }
    }
    theory.fraction(&potential)
}

/// Formulas of which a potential is a combination, if Gosper's equation has a solution.
fn potentials<'t>(context: &Context<'t>, k: Formula<'t>, terms: &[Fraction]) -> Answer<Vec<Formula<'t>>> {
    let theory = context.theory;
    let next = |formula: Formula<'t>, by: i64| formula.replace(&[(k, k + by)]);
    let is_plain = |atom: Term| atom == k.term || !theory.at(atom).mentions(k);
    let terms =
        terms.iter().filter(|term| !term.is_zero()).map(|term| theory.factored(term)).collect::<Answer<Vec<_>>>()?;
    let common = theory.with(|work| Fraction::common_factor(&terms.iter().collect::<Vec<_>>(), work))?;
    let mut hypergeometric = Vec::new();
    for atom in common.atoms().into_iter().filter(|&atom| !is_plain(atom)) {
        let ratio = context.normal(next(theory.at(atom), 1)? / theory.at(atom))?;
        hypergeometric.extend(ratio.atoms().into_iter().all(is_plain).then_some(atom));
    }
    // The kernel has a rational ratio, and each term is the kernel times a polynomial.
    let mut kernel = common.part(|factor, exponent| match factor.as_atom() {
        Some(atom) if hypergeometric.contains(&atom) => true,
        _ => exponent < 0 || factor.atoms().into_iter().all(|atom| !theory.at(atom).mentions(k)),
    });
    let ratio_of = |kernel: &Fraction| -> Answer<Fraction> {
        let formula = theory.fraction(kernel)?;
        Ok(theory.factored(&context.normal(next(formula, 1)? / formula)?)?.part(|factor, _| factor.degree(k.term) > 0))
    };
    let mut ratio = ratio_of(&kernel)?;
    for _ in 0..MOST_SUMS {
        let Some((factor, gap)) = dispersion(context, k, &ratio)? else { break };
        let shifts = (1..=gap).map(|by| next(factor, -by)).collect::<Answer<Vec<_>>>()?;
        let shifts = context.normal(theory.node(Head::Product, shifts))?;
        kernel = theory.with(|work| kernel.div(&shifts, work))?;
        ratio = ratio_of(&kernel)?;
    }
    let (above, below) = theory.with(|work| -> Answer<_> { Ok((ratio.numerator(work)?, ratio.denominator(work)?)) })?;
    let (mut degree, mut others, mut other_degree) = (0, Vec::new(), 0);
    for term in &terms {
        let cofactor = theory.with(|work| term.cofactor(&kernel, work))?;
        degree = degree.max(cofactor.degree(k.term));
        for (monomial, _) in cofactor.terms() {
            let own = monomial.powers().iter().filter(|power| !is_plain(power.0));
            other_degree = other_degree.max(own.clone().map(|power| power.1).sum());
            others.extend(own.map(|power| power.0));
        }
    }
    others.sort();
    others.dedup();
    for atom in others.clone() {
        let later = context.normal(next(theory.at(atom), 1)?)?.atoms();
        others.extend(
            later.into_iter().filter(|&later| !is_plain(later) && !others.contains(&later)).collect::<Vec<_>>(),
        );
    }
    let degree = (i64::from(degree) + 1 - i64::from(above.degree(k.term).max(below.degree(k.term)))).max(0);
    let mut monomials = vec![(theory.integer(1), 0, 0)];
    for place in 0.. {
        let Some(&(monomial, first, own)) = monomials.get(place).filter(|_| monomials.len() < MOST_UNKNOWNS) else {
            break;
        };
        let longer = (first..others.len()).map(|other| (monomial * theory.at(others[other]), other, own + 1));
        monomials.extend(longer.filter(|_| own < other_degree));
    }
    let front =
        theory.fraction(&kernel)? * next(theory.fraction(&ratio.part(|_, exponent| exponent < 0))?, -1)?.inverse();
    let front = context.normal(front)?;
    let front = theory.fraction(&theory.with(|work| front.div(&Fraction::constant(front.scale().clone()), work))?)?;
    let all = (0..=degree).flat_map(|power| monomials.iter().map(move |monomial| front * monomial.0 * k.pow(power)));
    Ok(all.take(MOST_UNKNOWNS).collect())
}

/// A linear factor f above the line and an h > 0 such that f(k - h) is below it.
fn dispersion<'t>(context: &Context<'t>, k: Formula<'t>, ratio: &Fraction) -> Answer<Option<(Formula<'t>, i64)>> {
    let root = |factor: &Polynomial| Ok(linear_in(factor, k)?.map(|(slope, rest)| rest / slope));
    for (above, _) in ratio.factors().filter(|factor| factor.1 > 0) {
        for (below, _) in ratio.factors().filter(|factor| factor.1 < 0) {
            let roots: Answer<_> = root(above).and_then(|own| Ok(own.zip(root(below)?)));
            if let Some((own, other)) = roots?
                && let Some(gap @ 1..=LARGEST_DISPERSION) = context.normal(own - other)?.as_word()
            {
                return Ok(Some((context.theory.polynomial(above)?, gap)));
            }
        }
    }
    Ok(None)
}
