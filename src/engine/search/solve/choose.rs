//! Chooses, from the form of the hypotheses alone, which parameter each equation is solved for.
//!
//! A parameter that occurs in only one equation can be solved for last, so that equation is set aside, and the choice
//! starts again. The equations that are left share all their parameters, and are solved together.

use super::coordinates::has_coordinates;
use super::degree::{Degree, Dependence};
use super::{Equation, System};
use language::builtins::{Id, Reduction};
use language::spec::ir::*;
use language::spec::{Claim, print, uses};

const MOST_EQUATIONS: usize = 32;
/// Unknowns beyond the number of equations that are solved together, in case some turn out not to help.
const SPARE_UNKNOWNS: usize = 2;

/// How unwelcome it is to solve for a parameter. A linear equation has 1, and each further degree adds 2.
type Difficulty = u32;
/// What a list or a function adds, since a number is cheaper to solve for.
const OF_MANY_COORDINATES: Difficulty = 1;
/// What is added for a vector that may be left with no solution but 0.
const OF_HOMOGENEOUS_VECTOR: Difficulty = 2;
/// What is added for undoing a function, whose inverse may only be enclosed.
const OF_ISOLATION: Difficulty = 4;
/// Above the second degree, the roots are seldom radicals.
const OF_HIGH_DEGREE: Difficulty = 20;
/// For a number that is a factor of both sides, or that would have to solve several equations at once.
const OF_LAST_RESORT: Difficulty = 50;

struct Chooser<'a, 'n> {
    claim: &'a Claim,
    computed: Vec<(usize, &'a Expr)>,
    /// For each parameter, those that must have their values before it.
    needs: &'n mut [Slots],
    remaining: Vec<Equation<'a>>,
    /// The parameters that may still be solved for.
    candidates: Slots,
    /// The parameter that is chosen before others of the same difficulty.
    preferred: Option<usize>,
    systems: Vec<System<'a>>,
}

/// `hypotheses` are those that are to hold, and `computed` the parameters that some of them compute. What a parameter
/// is solved from is added to its `needs`.
pub(in crate::search) fn choose<'a>(
    claim: &'a Claim,
    hypotheses: impl Iterator<Item = &'a Expr>,
    computed: &[(usize, &'a Expr)],
    preferred: Option<usize>,
    needs: &mut [Slots],
) -> Vec<System<'a>> {
    let mut stated = Vec::new();
    hypotheses.for_each(|hypothesis| add_equations(hypothesis, &mut stated));
    let computes = |side: &Expr| computed.iter().any(|each| std::ptr::eq(each.1, side));
    stated.retain(|equation| !equation.sides.is_some_and(|sides| sides.into_iter().any(computes)));
    stated.truncate(MOST_EQUATIONS);
    if stated.is_empty() {
        return Vec::new();
    }
    let mut computed = computed.to_vec();
    computed.sort_by_cached_key(|each| closure(Slots::only(each.0), needs).iter().count());
    for equation in &mut stated {
        let parts = equation.sides.map_or(vec![equation.hypothesis], Vec::from);
        let named = parts.iter().map(|part| uses(part, &claim.program).parameters).fold(Slots::NONE, Slots::with);
        equation.parameters = computed.iter().rev().fold(named, |found, &(parameter, formula)| {
            let sources = uses(formula, &claim.program).parameters;
            if found.contains(parameter) { found.without(Slots::only(parameter)).with(sources) } else { found }
        });
    }
    let is_candidate = |&number: &usize| {
        has_coordinates(&claim.parameter(number).domain) && claim.tries.iter().all(|tried| tried.0 != number)
    };
    let candidates = claim.parameters.iter().filter(is_candidate).collect();
    let mut chooser = Chooser { claim, computed, needs, remaining: stated, candidates, preferred, systems: Vec::new() };
    while chooser.set_one_aside(OF_HIGH_DEGREE) {}
    chooser.solve_together();
    while chooser.set_one_aside(Difficulty::MAX) {}
    chooser.systems
}

/// These parameters, and all that they need.
fn closure(mut found: Slots, needs: &[Slots]) -> Slots {
    loop {
        let more = found.iter().fold(found, |all, parameter| all.with(needs[parameter]));
        if std::mem::replace(&mut found, more) == more {
            return found;
        }
    }
}

fn add_equations<'a>(hypothesis: &'a Expr, equations: &mut Vec<Equation<'a>>) {
    let mut add = |sides| equations.push(Equation { hypothesis, sides, parameters: Slots::NONE });
    match &hypothesis.kind {
        Kind::Compare(comparison) => comparison.equations().for_each(|sides| match sides.map(|side| &side.kind) {
            [Kind::List(left), Kind::List(right)] => left.iter().zip(right).for_each(|pair| add(Some(pair.into()))),
            _ => add(Some(sides)),
        }),
        Kind::Binder(binder) if binder.reduction == Reduction::All && has_equation(&binder.body) => add(None),
        _ => {}
    }
}

fn has_equation(proposition: &Expr) -> bool {
    match &proposition.kind {
        Kind::Compare(comparison) => comparison.equations().next().is_some(),
        Kind::Logic(Connective::And, parts) => parts.iter().any(has_equation),
        Kind::Binder(binder) => binder.reduction == Reduction::All && has_equation(&binder.body),
        _ => false,
    }
}

impl<'a> Chooser<'a, '_> {
    fn dependence(&self, unknown: usize) -> Dependence<'_, 'a> {
        Dependence { unknown, computed: &self.computed, program: &self.claim.program }
    }

    /// The difficulty of solving the equation as it stands.
    fn direct_difficulty(&self, equation: &Equation, unknown: usize) -> Option<Difficulty> {
        let parts = equation.sides.map_or(vec![equation.hypothesis], Vec::from);
        Some(self.difficulty_of(self.dependence(unknown).degree_of_sum(&parts)?, equation, unknown))
    }

    fn difficulty_of(&self, Degree { low, high, .. }: Degree, equation: &Equation, unknown: usize) -> Difficulty {
        let domain = &self.claim.parameter(unknown).domain;
        let by_degree = |degree: i32| if degree <= 2 { 2 * degree.max(1) as u32 - 1 } else { OF_HIGH_DEGREE };
        if domain.is_continuum() {
            let is_cancelled = low == high || self.is_in_common_factors(equation, unknown);
            return if is_cancelled || equation.is_family() { OF_LAST_RESORT } else { by_degree(high - low) };
        }
        let is_matrix = domain.as_matrices().is_some_and(|all| !all.structure.has_vectors(all.sizes.len()));
        let is_homogeneous_vector = equation.is_family() && low > 0 && !is_matrix;
        by_degree(high - low.min(0)) + OF_MANY_COORDINATES + u32::from(is_homogeneous_vector) * OF_HOMOGENEOUS_VECTOR
    }

    /// Whether the unknown occurs only in factors that both sides have, which an author would cancel.
    fn is_in_common_factors(&self, equation: &Equation, unknown: usize) -> bool {
        let program = &self.claim.program;
        let varying_factors = |side: &Expr| {
            let Kind::Product(factors) = &side.kind else { return None };
            let varying = factors.iter().filter(|factor| uses(&factor.1, program).parameters.contains(unknown));
            Some(
                varying
                    .map(|(operator, factor)| (*operator == ProductOperator::Over, print(factor, program)))
                    .collect::<Vec<_>>(),
            )
        };
        let sides = equation.sides.map(|sides| sides.map(varying_factors));
        matches!(sides, Some([Some(left), Some(right)]) if left == right && !left.is_empty())
    }

    /// The difficulty of solving the equation after the operations around the unknown have been undone.
    fn isolated_difficulty(&self, equation: &Equation<'a>, unknown: usize) -> Option<Difficulty> {
        let (layers, other) = self.dependence(unknown).layers(equation.sides.filter(|_| !equation.is_family())?)?;
        let innermost = layers[layers.len() - 1];
        let terms = match innermost.as_call(Id::NORM) {
            Some([vector]) => [vector, other],
            _ if layers.len() > 1 => [innermost, other],
            _ => return None,
        };
        let degree = self.dependence(unknown).degree_of_sum(&terms)?;
        let is_factor = other.as_word() == Some(0) && self.direct_difficulty(equation, unknown) == Some(OF_LAST_RESORT);
        (!is_factor)
            .then(|| OF_ISOLATION + self.difficulty_of(Degree { low: degree.low.min(0), ..degree }, equation, unknown))
    }

    /// Whether the unknown can wait for all these parameters.
    fn can_wait(&self, unknown: usize, parameters: Slots) -> bool {
        !closure(parameters.without(Slots::only(unknown)), self.needs).contains(unknown)
    }

    /// The system that solves for a parameter all the remaining equations that it occurs in.
    fn system_for(&self, unknown: usize) -> Option<(Difficulty, System<'a>)> {
        let equations: Vec<Equation> =
            self.remaining.iter().filter(|equation| equation.parameters.contains(unknown)).copied().collect();
        let (difficulty, isolates) = match &equations[..] {
            [] => return None,
            [only] => {
                let direct = self.direct_difficulty(only, unknown).map(|difficulty| (difficulty, false));
                direct.into_iter().chain(self.isolated_difficulty(only, unknown).map(|each| (each, true))).min()?
            }
            _ if self.claim.parameter(unknown).domain.is_continuum() => return None,
            several => {
                let each = several.iter().map(|equation| self.direct_difficulty(equation, unknown));
                (each.collect::<Option<Vec<_>>>()?.into_iter().max()? + 1, false)
            }
        };
        let system = System { isolates, ..self.system(unknown, equations, &[]) };
        self.can_wait(unknown, system.parameters()).then_some((difficulty, system))
    }

    fn system(&self, parameter: usize, equations: Vec<Equation<'a>>, later: &[usize]) -> System<'a> {
        let named = equations.iter().map(|equation| uses(equation.hypothesis, &self.claim.program).parameters);
        let mut wanted = named.fold(Slots::NONE, Slots::with);
        let mut system = System { parameter, equations, later: later.to_vec(), computed: Vec::new(), isolates: false };
        let known: Slots = self.computed.iter().map(|each| each.0).chain(system.parameters().iter()).collect();
        for &(parameter, formula) in self.computed.iter().rev() {
            let sources = uses(formula, &self.claim.program).parameters;
            if wanted.contains(parameter) && sources.is_within(known) {
                wanted = wanted.with(sources);
                system.computed.insert(0, (parameter, formula));
            }
        }
        system
    }

    fn add(&mut self, system: System<'a>) {
        let unknowns: Slots = system.later.iter().copied().chain([system.parameter]).collect();
        self.needs[system.parameter] = self.needs[system.parameter].with(system.parameters().without(unknowns));
        self.candidates = self.candidates.without(Slots::only(system.parameter));
        self.systems.push(system);
    }

    /// Says whether some equation could be set aside with less than this difficulty.
    fn set_one_aside(&mut self, bound: Difficulty) -> bool {
        let systems = self.candidates.iter().filter_map(|unknown| self.system_for(unknown));
        let easiest = systems.min_by_key(|(difficulty, system)| {
            (*difficulty, self.preferred != Some(system.parameter), std::cmp::Reverse(system.parameter))
        });
        let Some((_, system)) = easiest.filter(|easiest| easiest.0 < bound) else { return false };
        self.remaining.retain(|equation| !equation.parameters.contains(system.parameter));
        self.add(system);
        true
    }

    /// Gives each of several numbers all the remaining equations, with those after it still to be eliminated.
    fn solve_together(&mut self) {
        let together: Vec<Equation> = self.remaining.clone();
        let parameters = together.iter().fold(Slots::NONE, |all, equation| all.with(equation.parameters));
        let ranked = |unknown: usize| {
            let own = together.iter().filter(|equation| equation.parameters.contains(unknown));
            let each = own.map(|equation| self.direct_difficulty(equation, unknown)).collect::<Option<Vec<_>>>()?;
            let is_number = self.claim.parameter(unknown).domain.is_continuum();
            let difficulty = (*each.iter().min()?, *each.iter().max()?);
            (is_number && self.can_wait(unknown, parameters)).then_some((difficulty, std::cmp::Reverse(unknown)))
        };
        let mut ranked: Vec<_> = self.candidates.iter().filter_map(ranked).collect();
        ranked.sort();
        let is_useful = |unknown: usize, equation: &Equation| {
            equation.parameters.contains(unknown) && self.direct_difficulty(equation, unknown) < Some(OF_LAST_RESORT)
        };
        // Each equation gets an unknown of its own first.
        let (mut unknowns, ranked): (Vec<usize>, Vec<usize>) =
            (Vec::new(), ranked.iter().map(|each| each.1.0).collect());
        for equation in &together {
            let own = ranked.iter().find(|unknown| !unknowns.contains(unknown) && is_useful(**unknown, equation));
            unknowns.extend(own);
        }
        let has_family = together.iter().any(Equation::is_family);
        let is_spare = |unknown: &&usize| {
            !unknowns.contains(unknown) && (has_family || together.iter().any(|each| is_useful(**unknown, each)))
        };
        let spare: Vec<usize> = ranked.iter().filter(is_spare).copied().collect();
        unknowns.extend(spare.into_iter().take(if has_family { 3 * SPARE_UNKNOWNS } else { SPARE_UNKNOWNS }));
        if unknowns.is_empty() || together.len() == 1 && !has_family {
            return;
        }
        unknowns.reverse();
        for (place, &unknown) in unknowns.iter().enumerate() {
            self.needs[unknown] = self.needs[unknown].with(unknowns[..place].iter().copied().collect());
            let system = self.system(unknown, together.clone(), &unknowns[place + 1..]);
            self.add(system);
        }
        self.remaining.clear();
    }
}

impl System<'_> {
    fn parameters(&self) -> Slots {
        self.equations.iter().fold(Slots::NONE, |all, equation| all.with(equation.parameters))
    }
}
