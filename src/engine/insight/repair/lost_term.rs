//! Finds a term that one side of an equation has lost, from the values of the difference of its sides.

use super::asserted::links;
use super::screen::Screen;
use super::site::Site;
use crate::eval::Machine;
use crate::insight::edits::{Edit, GUESS};
use crate::insight::subject::Subject;
use crate::search::{Plan, estimate, simplest};
use algebra::{Answer, Equality, Number, Rational, Work};
use language::spec::ir::*;
use language::spec::uses;

/// A lost term is made of so many names or calls at most, up to this degree, with a coefficient of so many bits.
const MOST_ATOMS: usize = 8;
const HIGHEST_DEGREE: usize = 4;
const COEFFICIENT_BITS: u64 = 16;
/// In how many cases it must match the difference of the sides.
const MATCHING_CASES: usize = 5;

/// A text, and its value in each of some cases.
type Column = (String, Vec<Number>);

/// The term that a side of an equation lacks, if the sides differ by a multiple of a product of the claim's parts.
pub(super) fn lost_terms(claim: &Site, subject: &Subject, screen: &Screen) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (pair, _) in links(claim.root).filter(|(_, relation)| *relation == Relation::Equal).take(MOST_ATOMS) {
        let (differences, atoms) = tabulate(claim, pair, subject, screen);
        let work = &mut Work::new(screen.allowance, subject.budget.deadline);
        if let Ok(Some((is_negative, term))) = matching_term(&differences, &atoms, work) {
            // The term goes to a side that is a sum already, or else to the right.
            let is_sum = |side: &Expr| matches!(side.kind, Kind::Sum(_)) && !side.is_bracketed();
            let place = usize::from(is_sum(&pair[1]) || !is_sum(&pair[0]));
            let (sign, end) = (if is_negative == (place == 1) { '-' } else { '+' }, pair[place].outer.range().end);
            edits.push(Edit::new(end..end, format!(" {sign} {term}"), GUESS));
        }
        subject.charge(work.spent());
    }
    edits
}

/// Left minus right in some cases, and the values there of the names and calls that a term could be made of.
fn tabulate(claim: &Site, sides: &[Expr], subject: &Subject, screen: &Screen) -> (Vec<Number>, Vec<Column>) {
    let mut atoms: Vec<&Expr> = Vec::new();
    claim.root.each_node(&mut |node| {
        let is_atom = match &node.kind {
            Kind::Parameter(_) | Kind::Apply(..) | Kind::Builtin(..) => true,
            Kind::Power(parts) => parts[1].as_word().is_none(),
            _ => false,
        };
        let is_new =
            |atoms: &[&Expr]| atoms.iter().all(|known| claim.text[known.span.range()] != claim.text[node.span.range()]);
        if is_atom
            && atoms.len() < 4 * MOST_ATOMS
            && is_new(&atoms)
            && uses(node, &subject.claim.program).locals.is_empty()
        {
            atoms.push(node);
        }
    });
    atoms.sort_by_key(|atom| (!matches!(atom.kind, Kind::Parameter(_)), atom.span.range().len()));
    let mut columns: Vec<(&Expr, Vec<Number>)> =
        atoms.into_iter().take(MOST_ATOMS).map(|atom| (atom, Vec::new())).collect();
    let mut differences = Vec::new();
    subject.with_runner(&Plan::new(&subject.claim), screen.allowance, |runner| {
        for case in screen.first_cases().iter().rev().step_by(2).take(MATCHING_CASES) {
            let is_inside = runner.descend_to(case).is_some();
            let mut value =
                |task: &dyn Fn(&mut Machine) -> Answer<Number>| runner.attempt(&mut Default::default(), task).ok();
            let difference = value(&|machine| {
                machine.eval(&sides[0])?.number()?.sub(machine.eval(&sides[1])?.number()?, &mut machine.work)
            });
            if let Some(difference) = difference.filter(|_| is_inside) {
                differences.push(difference);
                for (atom, values) in &mut columns {
                    values.extend(value(&|machine| machine.eval(atom)?.into_number()));
                }
            }
        }
    });
    columns.retain(|(_, values)| values.len() == differences.len());
    (differences, columns.into_iter().map(|(atom, values)| (claim.text[atom.span.range()].into(), values)).collect())
}

/// The product of the least degree that has these values but for a factor, without its sign.
fn matching_term(wanted: &[Number], atoms: &[Column], work: &mut Work) -> Answer<Option<(bool, String)>> {
    // Each product is the ascending list of its atoms' places.
    let mut products = vec![(Vec::new(), vec![Number::ONE; wanted.len()])];
    for _ in 0..=HIGHEST_DEGREE {
        let mut higher = Vec::new();
        for (places, values) in &products {
            if let Some(factor) = common_ratio(wanted, values, work)? {
                return Ok(Some((factor.sign().is_lt(), written(&factor, places, atoms, work)?)));
            }
        }
        for (places, values) in &products {
            for (place, (_, own)) in atoms.iter().enumerate().skip(places.last().copied().unwrap_or(0)) {
                let values = values.iter().zip(own).map(|(a, b)| a.mul(b, work)).collect::<Answer<_>>()?;
                higher.push(([places.as_slice(), &[place]].concat(), values));
            }
        }
        products = higher;
    }
    Ok(None)
}

/// A short rational, other than 0, that each of `wanted` is so many times its partner.
fn common_ratio(wanted: &[Number], values: &[Number], work: &mut Work) -> Answer<Option<Rational>> {
    work.charge(100)?;
    let Some((first, value)) = wanted.iter().zip(values).find(|pair| !pair.0.is_plainly_zero()) else {
        return Ok(None);
    };
    let ratio = match first.div(value, work) {
        Ok(Number::Series(series)) => series.coefficient(0).ok().cloned(),
        ratio => ratio.and_then(|ratio| ratio.constant_value(work)).ok().flatten(),
    };
    let size = ratio.and_then(|ratio| estimate(&ratio, work).ok());
    let ratio = size.and_then(|[size, _]| simplest(size, size.abs() * 1e-12));
    let Some(Number::Rational(ratio)) = ratio.filter(|ratio| ratio.bits() <= COEFFICIENT_BITS) else { return Ok(None) };
    for (wanted, value) in wanted.iter().zip(values) {
        let product = value.mul(&ratio.clone().into(), work)?;
        if matches!(wanted.equate(&product, work), Ok(Equality::Unequal)) {
            return Ok(None);
        }
    }
    Ok(Some(ratio).filter(|ratio| !ratio.is_zero()))
}

fn written(factor: &Rational, places: &[usize], atoms: &[Column], work: &mut Work) -> Answer<String> {
    let (above, below) = factor.abs(work)?.lowest_terms(work)?.into_raw();
    let powers = places.chunk_by(|a, b| a == b).map(|run| match (&atoms[run[0]].0, run.len()) {
        (atom, 1) => atom.clone(),
        (atom, power) if atom.contains('^') => format!("({atom})^{power}"),
        (atom, power) => format!("{atom}^{power}"),
    });
    let mut text = if above == 1.into() && !places.is_empty() { String::new() } else { above.to_string() };
    for power in powers {
        let gap = if power.starts_with(|first: char| first.is_ascii_digit()) { " * " } else { " " };
        text = if text.is_empty() { power } else { text + gap + &power };
    }
    Ok(if below == 1.into() { text } else { format!("{text}/{below}") })
}
