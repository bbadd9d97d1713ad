//! Legendre's elliptic integrals, through the arithmetic-geometric mean and Carlson's symmetric forms.

use super::agm::{agm_of_ratio, mean_and_gaps};
use crate::enclosure::Magnitude;
use crate::special::summation::pfq;
use crate::special::term::{Reach, Term};
use crate::{Answer, Number};

/// The degree at which the expansion about the mean is cut.
const DEGREE: usize = 12;
const MOST_DUPLICATIONS: i64 = 10_000;

const SINGULAR: &str = "the elliptic integral has a logarithmic singularity there";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    First,
    Second,
}

/// `R_F(x, y, z)` if z has the weight 1 and `R_D(x, y, z)` if it has 3, for arguments that are close together.
///
/// With the weights `2 b`, their sum `2 c`, `a = c - 1` and `Z = 1 - x/mean` for each argument, it is `mean^-a` times
/// the sum of `(a)_N/(c)_N T_N`, where `T_N` is the coefficient of `t^N` in `prod (1 - t Z)^-b` (DLMF 19.19.7). That is
/// at most `(c)_N/N! max |Z|^N`, and `(a)_N/N! <= N + 1`, which bounds the tail.
fn about_mean<'s>(arguments: [Term<'s>; 3], weight: i64) -> Answer<Term<'s>> {
    let ([x, y, z], sheet) = (arguments, arguments[0].sheet);
    let mean = (x + y + z * weight) / (weight + 2);
    let offsets = arguments.map(|argument| 1 - argument / mean);
    let (mut powers, mut power_sums, mut coefficients) = (offsets, Vec::new(), vec![sheet.number(1)]);
    let mut sum = sheet.number(1);
    for n in 1..DEGREE {
        power_sums.push(powers[0] + powers[1] + powers[2] * weight);
        powers = [0, 1, 2].map(|place| powers[place] * offsets[place]);
        let products = power_sums.iter().zip(coefficients.iter().rev());
        coefficients.push(products.fold(sheet.number(0), |sum, (&p, &t)| sum + p * t) / (2 * n as i64));
        sum = sum + coefficients[n] * weight / (weight + 2 * n as i64);
    }
    let reach = Reach::of(&offsets)?;
    let size = reach.most(offsets[0])?.max(reach.most(offsets[1])?).max(reach.most(offsets[2])?);
    let tail = Magnitude::from(DEGREE as u64 + 1) * size.pow(DEGREE as u64) * size.geometric().pow(2);
    Ok((sum + reach.remainder(tail)) / mean.sqrt().powi(weight))
}

/// `R_F(x, y, 1)`, less `multiple R_D(x, y, 1)` if one is given, from the roots of x and y. By the duplication
/// theorems, DLMF 19.26.18 and 19.26.20.
fn carlson<'s>(root_x: Term<'s>, root_y: Term<'s>, multiple: Option<Term<'s>>) -> Term<'s> {
    let sheet = root_x.sheet;
    let close = Magnitude::power_of_two(-(sheet.precision() as i64) / DEGREE as i64 - 2);
    let least_steps =
        if root_x.is_series() || root_y.is_series() { sheet.precision() as i64 / DEGREE as i64 } else { 1 };
    let start = [root_x.enclosed(), root_y.enclosed(), sheet.number(1), sheet.number(0), sheet.number(1)];
    let [x, y, z, sum, scale] = sheet.iterate(start, |step, &[x, y, z, sum, scale]| {
        let is_close = || [x, y].iter().all(|&root| (root - z).least() <= z.least() * close);
        if step >= least_steps && is_close() || step > MOST_DUPLICATIONS {
            return None;
        }
        let (xy, xz, yz) = (x + y, x + z, y + z);
        let [next_x, next_y, next_z] = [xy * xz, xy * yz, xz * yz];
        let sum = if multiple.is_some() { sum + scale * 3 / (z * next_z) } else { sum };
        Some([next_x.sqrt() / 2, next_y.sqrt() / 2, next_z.sqrt() / 2, sum, scale / 4])
    });
    let form =
        |weight| about_mean([x, y, z].map(Term::square), weight).unwrap_or_else(|failure| sheet.write(Err(failure)));
    multiple.map_or_else(|| form(1), |multiple| form(1) - multiple * (sum + scale * form(3)))
}

fn complete(kind: Kind, m: Term) -> Term {
    let (sheet, half) = (m.sheet, m.sheet.fraction(1, 2));
    match kind {
        Kind::First if m.is(1) => sheet.undefined(SINGULAR),
        Kind::Second if m.is(1) => m,
        // This keeps the Taylor coefficients exact.
        _ if m.centre().is(0) => {
            sheet.pi() / 2 * pfq(&[if kind == Kind::First { half } else { -half }, half], &[sheet.number(1)], m)
        }
        Kind::First => sheet.pi() / 2 / agm_of_ratio((1 - m).sqrt()),
        Kind::Second => {
            let root = (1 - m).sqrt();
            match root.read(mean_and_gaps) {
                // This is Gauss's formula, DLMF 19.8.6.
                Ok(Some([mean, gaps])) => sheet.pi() / 2 / sheet.number(mean) * (1 - m / 2 - sheet.number(gaps)),
                _ => carlson(sheet.number(0), root, Some(m / 3)),
            }
        }
    }
}

pub fn elliptic_k(m: Term) -> Term {
    complete(Kind::First, m)
}

pub fn elliptic_e(m: Term) -> Term {
    complete(Kind::Second, m)
}

/// By DLMF 19.25.5 and 19.25.9 in the strip `|Re phi| <= pi/2`, and by adding whole periods beyond it.
fn incomplete<'s>(kind: Kind, phi: Term<'s>, m: Term<'s>) -> Term<'s> {
    let sheet = phi.sheet;
    if phi.is(0) || m.is(0) {
        return phi;
    }
    let turns = phi / sheet.pi();
    if (turns * 2).is_whole() {
        let quarter = complete(kind, m);
        return if quarter.has_failed() { quarter } else { turns * 2 * quarter };
    }
    let place = turns.centre().re() + sheet.fraction(1, 2);
    let periods = place.map(|place, work| match place {
        Number::Ball(ball) => ball.re.floor_of_middle(work).map(Number::from),
        _ => place.floor(work),
    });
    let reduced = phi - periods * sheet.pi();
    let (sine, cosine) = (reduced.map(Number::sin), reduced.map(Number::cos));
    let y = 1 - m * sine.square();
    // With the cosine as the root of x, the formula continues across the edge of the strip. So does the function,
    // unless 1 - m sin^2 meets the cut on the way up that edge.
    let is_on_edge = place.may_be_whole() || place.is_whole() && phi.is_series();
    if is_on_edge && !(y.has_positive_re() && (1 - m).has_positive_re()) {
        return sheet.too_wide();
    }
    let within = match kind {
        Kind::First if m.is(1) && !periods.is(0) => return sheet.undefined(SINGULAR),
        Kind::Second if m.is(1) => sine,
        Kind::First => sine * carlson(cosine, y.sqrt(), None),
        Kind::Second => sine * carlson(cosine, y.sqrt(), Some(m * sine.square() / 3)),
    };
    if periods.is(0) { within } else { within + periods * 2 * complete(kind, m) }
}

pub fn elliptic_f<'s>(phi: Term<'s>, m: Term<'s>) -> Term<'s> {
    incomplete(Kind::First, phi, m)
}

pub fn incomplete_elliptic_e<'s>(phi: Term<'s>, m: Term<'s>) -> Term<'s> {
    incomplete(Kind::Second, phi, m)
}
