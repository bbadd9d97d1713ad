//! Decimal digits: those of an enclosure that are certain, and whether a number has the digits that a paper prints.

use super::{Number, Order};
use crate::enclosure::{ComplexBall, RealBall};
use crate::{Answer, Rational, Work};
use std::cmp::Ordering;

impl Number {
    /// Rounds to at most `digits` significant digits, and gives only as many as are certain.
    pub fn decimal(&self, digits: u32, work: &mut Work) -> Answer<String> {
        let ball = self.enclose(work)?;
        let real = real_decimal(&ball.re, digits, work)?;
        if !ball.im.excludes_zero() {
            return Ok(real);
        }
        let imaginary = real_decimal(&ball.im.abs(), digits, work)?;
        Ok(match (ball.re.excludes_zero(), ball.im.sign() == Some(Ordering::Less)) {
            (true, negative) => format!("{real} {} {imaginary} I", if negative { '-' } else { '+' }),
            (false, negative) => format!("{}{imaginary} I", if negative { "-" } else { "" }),
        })
    }

    /// Whether the number rounds or truncates to `shown`, whose last digit stands for `unit`.
    pub fn has_digits(&self, shown: &Rational, unit: &Rational, work: &mut Work) -> Answer<bool> {
        let size = if shown.sign().is_lt() { self.neg(work)? } else { self.clone() };
        let excess = size.sub(&shown.abs(work)?.into(), work)?.div(&unit.clone().into(), work)?;
        // Truncation is toward zero, so a shown 0 is reached from both sides.
        let reaches = if shown.is_zero() {
            excess.compare(&(-1).into(), work)?.decided()?.is_gt()
        } else {
            excess.compare(&Self::fraction(-1, 2), work)?.decided()?.is_ge()
        };
        Ok(reaches && Order::decided(excess.compare(&Self::ONE, work)?)?.is_lt())
    }
}

/// `value * 10^power`.
fn scaled(value: &RealBall, power: i64, work: &mut Work) -> Answer<RealBall> {
    let factor = ComplexBall::from(RealBall::from(10)).pow(power.unsigned_abs(), work)?.re;
    if power < 0 { value.div(&factor, work) } else { value.mul(&factor, work) }
}

fn real_decimal(value: &RealBall, most_digits: u32, work: &mut Work) -> Answer<String> {
    if !value.excludes_zero() {
        let certain_places = (-value.log_size() * 3 / 10 - 1).clamp(0, most_digits.into());
        let zeros = if value.is_exactly_zero() { String::new() } else { "0".repeat(certain_places as usize) };
        return Ok(if zeros.is_empty() { "0".into() } else { format!("0.{zeros}") });
    }
    // The power of ten of the leading digit, or one less.
    let leading = (i128::from(value.log_size() - 1) * 30_102_999_566_398 / 100_000_000_000_000) as i64 - 1;
    let half = RealBall::from(1).shifted(-1);
    let mut places = i64::from(most_digits) - leading;
    let digits = loop {
        let shifted = scaled(&value.abs(), places, work)?.add(&half, work)?;
        let low = shifted.lower().floor_of_middle(work)?;
        let text = low.to_string();
        if low == shifted.upper().floor_of_middle(work)? && text.len() <= most_digits as usize {
            break text;
        }
        places -= 1;
    };
    let sign = if value.sign() == Some(Ordering::Less) { "-" } else { "" };
    let whole_digits = digits.len() as i64 - places;
    Ok(match whole_digits {
        _ if places == 0 => format!("{sign}{digits}"),
        -6..=0 if places > 0 => format!("{sign}0.{}{digits}", "0".repeat(-whole_digits as usize)),
        1.. if places > 0 => format!("{sign}{}.{}", &digits[..whole_digits as usize], &digits[whole_digits as usize..]),
        _ if digits.len() == 1 => format!("{sign}{digits}e{}", whole_digits - 1),
        _ => format!("{sign}{}.{}e{}", &digits[..1], &digits[1..], whole_digits - 1),
    })
}
