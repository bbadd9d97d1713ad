//! Evaluates a formula on numbers, and wins back what it loses to cancellation.

use super::term::{Sheet, Term};
use crate::enclosure::{ComplexBall, Magnitude};
use crate::{Answer, FailureKind, Marks, Number, Work};

/// Kept for rounding errors.
const GUARD_BITS: u64 = 20;
/// A value that falls short by no more than this is not computed again.
const TOLERATED_LOSS: i64 = 32;
/// How often to raise the precision. The value may be exactly 0, which no precision shows.
const MOST_RETRIES: usize = 3;
/// What a call costs, beside its arithmetic.
const CALL_COST: u64 = 400;

type Formula<'f> = &'f dyn for<'s> Fn(&[Term<'s>]) -> Term<'s>;

pub fn evaluate(arguments: &[Number], work: &mut Work, formula: Formula) -> Answer<Number> {
    work.charge(CALL_COST)?;
    let took_part = work.marks.has(Marks::TOOK_PART);
    let value = evaluate_on_sheet(arguments, work, formula);
    // A formula takes parts only to choose its way, and a box across a cut makes it fail.
    work.marks.set(Marks::TOOK_PART, took_part);
    value
}

fn evaluate_on_sheet(arguments: &[Number], work: &mut Work, formula: Formula) -> Answer<Number> {
    let sheet = Sheet::new(work);
    let terms: Vec<_> = arguments.iter().map(|argument| sheet.number(argument.clone())).collect();
    let mut value = accurate(&terms, formula);
    if terms.iter().any(|term| term.is_series()) {
        value = with_exact_centre(value, &terms, formula);
    } else if terms.iter().any(|term| !term.is_exact()) {
        value = by_mean_value(value, &terms, formula);
    }
    // A formula goes by the known coefficients of a series, and the rest may not be real.
    let is_off_axis = terms.iter().any(|term| term.is_series() && !term.stays_real());
    let extrapolated = arguments.iter().any(is_extrapolated);
    match value.value() {
        Ok(number) if extrapolated || is_off_axis => sheet.with_work(|work| doubted(&number, extrapolated, work)),
        // An indeterminate or a pole among the arguments is the cause of whatever went wrong after.
        Err(failure) if failure.kind() != FailureKind::Undefined => {
            Err(terms.iter().find_map(|term| term.rough().err()).unwrap_or(failure))
        }
        answer => answer,
    }
}

fn is_extrapolated(number: &Number) -> bool {
    match number {
        Number::Series(series) => series.coefficients().iter().any(is_extrapolated),
        _ => matches!(number, Number::Ball(ball) if ball.extrapolated),
    }
}

/// No longer known to be real if it is a series, and perhaps marked as extrapolated.
fn doubted(number: &Number, extrapolated: bool, work: &mut Work) -> Answer<Number> {
    Ok(match number {
        Number::Series(series) => series.map(work, |part, work| doubted(part, extrapolated, work))?.into(),
        Number::Ball(ball) => ComplexBall { extrapolated, ..(**ball).clone() }.into(),
        _ => number.clone(),
    })
}

/// Raises the precision for as long as that narrows the value.
fn accurate<'s>(arguments: &[Term<'s>], formula: Formula) -> Term<'s> {
    let sheet = arguments[0].sheet;
    let wanted = sheet.precision();
    let is_exact = arguments.iter().all(|argument| argument.is_exact());
    let has_series = arguments.iter().any(|argument| argument.is_series());
    // The whole part of a phase such as z log z is lost to a sine.
    let phase = arguments.iter().filter(|_| is_exact).filter_map(|argument| argument.rough().ok());
    let mut precision =
        wanted + GUARD_BITS + phase.map(|ball| ball.log_size().clamp(0, 2048)).max().unwrap_or(0) as u64;
    let mut value = sheet.at_precision(precision, || formula(arguments));
    for _ in 0..if is_exact { MOST_RETRIES } else { 0 } {
        precision += match value.value() {
            Ok(Number::Ball(_)) if value.accuracy() <= 0 => precision,
            Ok(Number::Ball(_)) if value.accuracy() < wanted as i64 - TOLERATED_LOSS => {
                wanted - value.accuracy() as u64 + GUARD_BITS
            }
            Err(failure) if failure.kind() == FailureKind::NeedsPrecision => precision,
            // A small divisor that was lost to rounding seems to agree with 0.
            Err(failure) if failure.kind() == FailureKind::Undecided && !has_series => precision,
            _ => break,
        };
        value = sheet.at_precision(precision, || formula(arguments));
    }
    value
}

/// A formula that cancels magnifies the radii of its arguments as much as its rounding errors. In the mean value form,
/// `f(m) + f'(x) (x - m)` for the midpoint m, it magnifies only their squares.
fn by_mean_value<'s>(value: Term<'s>, arguments: &[Term<'s>], formula: Formula) -> Term<'s> {
    let sheet = value.sheet;
    let known = arguments.iter().map(|argument| argument.accuracy()).fold(sheet.precision() as i64, i64::min);
    if value.has_failed() || known < TOLERATED_LOSS || value.accuracy() >= known - TOLERATED_LOSS {
        return value;
    }
    let (mut middle, mut spread) = (arguments.to_vec(), Magnitude::ZERO);
    for (place, &argument) in arguments.iter().enumerate().filter(|(_, argument)| !argument.is_exact()) {
        middle[place] = argument.midpoint();
        let slope = sheet.coefficient(1, |step| {
            let mut near = arguments.to_vec();
            near[place] = argument + step;
            formula(&near)
        });
        spread += slope.most() * (argument - middle[place]).most();
    }
    if !spread.is_finite() {
        return value;
    }
    let narrowed = accurate(&middle, formula).map(|number, work| Ok(number.enclose(work)?.widened(spread).into()));
    if !narrowed.has_failed() && narrowed.accuracy() > value.accuracy() {
        narrowed.real_if(value.is_real())
    } else {
        value
    }
}

/// Gives a series the exact value that its function has at the centre, so that it can cancel, as in the limit of
/// `(zeta(s) + 1/2)/s`.
fn with_exact_centre<'s>(value: Term<'s>, arguments: &[Term<'s>], formula: Formula) -> Term<'s> {
    let has_one_variable = arguments.iter().filter(|argument| argument.is_series()).count() == 1;
    if !has_one_variable || !value.centre().is_enclosure() || !arguments.iter().all(|argument| argument.is_exact()) {
        return value;
    }
    let centres: Vec<_> = arguments.iter().map(|argument| argument.centre()).collect();
    let centre = formula(&centres);
    let is_same = !centre.has_failed() && !centre.is_enclosure() && (centre - value.centre()).least().is_zero();
    if is_same { value.with_centre(centre) } else { value }
}
