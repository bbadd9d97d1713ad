//! Why a formula may mean something that cannot be checked. It may then hold, but is never accused.

use super::domains::Variable;
use crate::layout::any_node;
use crate::ledger::View;
use crate::tree::{Expr, Op, constant, name};

/// A decimal with fewer digits than this, such as 0.25, is as a rule exact.
const ROUNDED_DIGITS: usize = 3;

/// Why the author may mean something else by these sides, as a clause.
pub(super) fn other_meaning(sides: &[Expr; 2], variables: &[Variable], view: View) -> Option<String> {
    let has = |test: fn(&Expr) -> bool| sides.iter().any(|side| side.any(&test));
    // A logarithm of numerals may be a discrete one, and `e` may be a unit.
    let is_analytic = has(|part| matches!(part.op, Op::Call(_) | Op::Bind(..)))
        && (!variables.is_empty() || has(|part| matches!(part.op, Op::Bind(..))));
    let reason = match variables.iter().find(|it| is_operator(it, sides, variables)) {
        Some(operator) => return Some(format!("{} may be a differential or an operator", operator.name)),
        None if let Some(words) = view.ring().filter(|_| !is_analytic) => {
            return Some(format!("its section has {words}"));
        }
        None if has(has_whole_threshold) => "its random variables may take whole values only",
        None if has(has_tuple_term) => "a pair in brackets may be a product or a point",
        None if ["log", "ln"].iter().all(|word| {
            view.chain.is_some_and(|it| any_node(&it.nodes, &|node| node.is_word(word) && node.lower.is_empty()))
        }) =>
        {
            "its logarithms may have several bases"
        }
        None if has(is_idle_floor) => "the brackets round an integer may be no floor",
        None if has(is_zero_log_zero) => "0 log 0 may be 0 by convention",
        None if has(is_modular_inverse) => "a quotient under `mod` may be an inverse",
        None if has(is_multiple_zeta) => "ζ may be a multiple zeta value",
        None if has(is_long_decimal) && !sides.iter().any(is_decimal) && in_scientific_form(&sides[1]).is_none() => {
            "its decimals may be rounded"
        }
        None if has(is_decimal_with_bracket) => "the digits in brackets may repeat, or be an uncertainty",
        None if variables.iter().any(|it| counts_branches(it, sides)) => {
            "it may give the values of a many-valued function"
        }
        None if has_cut_operand(sides) => "its series may be cut too late",
        None => return None,
    };
    Some(reason.into())
}

/// With or without a minus sign.
pub(super) fn is_decimal(side: &Expr) -> bool {
    matches!(&side.parts(&Op::Negate)[0].op, Op::Number(digits) if digits.contains('.'))
}

/// A decimal, and the power of 10 that it is multiplied by.
pub(super) fn in_scientific_form(side: &Expr) -> Option<&[Expr; 2]> {
    let factors @ [digits, power] = side.parts(&Op::Multiply).as_array()?;
    (is_decimal(digits) && power.op == Op::Power && power.operands[0].integer() == Some(10)).then_some(factors)
}

pub(super) fn is_long_decimal(part: &Expr) -> bool {
    let Op::Number(digits) = &part.op else { return false };
    digits.contains('.') && digits.replace('.', "").trim_start_matches('0').len() >= ROUNDED_DIGITS
}

/// As in `0.1(6)`, but not in `0.1 \cdot 6`: the bracket begins where the decimal ends.
fn is_decimal_with_bracket(part: &Expr) -> bool {
    matches!(part.parts(&Op::Multiply), [decimal, digits]
        if is_decimal(decimal) && digits.integer().is_some() && digits.place.start == decimal.place.end + 1)
}

fn has_whole_threshold(part: &Expr) -> bool {
    let is_step = |it: &Expr| it.parts(&Op::Add).last().and_then(Expr::integer).is_some_and(|value| value != 0);
    part.op == Op::Call("probability")
        && part.any(&|it| matches!(it.op, Op::Compare(_)) && it.operands.iter().any(is_step))
}

fn has_tuple_term(sum: &Expr) -> bool {
    sum.op == Op::Add
        && sum.operands.iter().any(|term| term.op == Op::List && term.operands.iter().all(|it| it.op != Op::List))
}

/// Nobody rounds what is plainly an integer.
fn is_idle_floor(part: &Expr) -> bool {
    let may_be_fraction = |it: &Expr| it.integer().is_none() && !matches!(it.op, Op::Add | Op::Multiply | Op::Negate);
    part.op == Op::Call("floor") && !part.operands[0].any(&may_be_fraction)
}

fn is_zero_log_zero(product: &Expr) -> bool {
    let is_zero = |it: &Expr| it.parts(&Op::Negate)[0].integer() == Some(0);
    product.op == Op::Multiply
        && product.operands.iter().any(is_zero)
        && product.operands.iter().any(|it| it.op == Op::Call("log") && is_zero(&it.operands[0]))
}

fn is_modular_inverse(part: &Expr) -> bool {
    let is_quotient = |it: &Expr| it.op == Op::Divide || it.op == Op::Power && it.operands[1].op == Op::Negate;
    part.op == Op::Call("mod") && part.operands[0].any(&is_quotient)
}

/// Hurwitz's function is also written with two arguments, but mostly at a variable `s` or `z`, or at a fraction.
fn is_multiple_zeta(part: &Expr) -> bool {
    let (Op::Call("zeta"), [first, second]) = (&part.op, &part.operands[..]) else { return false };
    !first.mentions("s") && !first.mentions("z") && first.op != Op::Negate && !second.any(&|it| it.op == Op::Divide)
}

/// Whether it is a letter such as `d` or `Δ` that always stands before another factor.
fn is_operator(letter: &Variable, sides: &[Expr; 2], variables: &[Variable]) -> bool {
    let has_neighbour = |name: &str| variables.iter().any(|it| it.name == name);
    let takes_integers = match letter.name.as_str() {
        _ if letter.is_stated => return false,
        "d" if !has_neighbour("c") => false,
        "δ" if !has_neighbour("γ") => false,
        "Δ" | "D" => true,
        _ => return false,
    };
    let is_operand =
        |next: &Expr| variables.iter().any(|it| next.mentions(&it.name) && (takes_integers || !it.counts()));
    let (mut all, mut leading) = (0, 0);
    for side in sides {
        side.visit(&mut |part, _| {
            all += usize::from(part.name() == Some(&letter.name));
            let pairs = part.parts(&Op::Multiply).windows(2);
            leading += pairs.filter(|pair| pair[0].name() == Some(&letter.name) && is_operand(&pair[1])).count();
        });
    }
    all == leading && all > 0
}

/// Whether an integer counts the branches of a function: it stands only in a term such as `2 π k` or a factor such as
/// `exp(2 π i k)` of one side, or in such a factor of a function's argument.
fn counts_branches(variable: &Variable, sides: &[Expr; 2]) -> bool {
    let is_multiple_of_pi = |term: &Expr| {
        let factors = term.parts(&Op::Negate)[0].parts(&Op::Multiply);
        factors.contains(&constant("pi")) && factors.contains(&name(&variable.name))
    };
    let is_turned = |product: &Expr| {
        let is_turn = |it: &Expr| it.op == Op::Call("exp") && is_multiple_of_pi(&it.operands[0]);
        product.op == Op::Multiply && product.operands.iter().any(is_turn)
    };
    let terms = sides.iter().flat_map(|side| side.parts(&Op::Add)).filter(|term| term.mentions(&variable.name));
    let is_call_at_a_turn =
        |part: &Expr| matches!(part.op, Op::Call(_) | Op::Symbol(_)) && part.operands.iter().any(is_turned);
    variable.counts()
        && (matches!(terms.collect::<Vec<_>>()[..], [only] if is_multiple_of_pi(only) || is_turned(only))
            || sides.iter().any(|side| side.any(&is_call_at_a_turn)))
}

/// Whether a truncated series goes into further operations, after which it may be accurate to fewer terms.
fn has_cut_operand(sides: &[Expr; 2]) -> bool {
    sides.iter().flat_map(|side| side.parts(&Op::Add)).any(|term| {
        !term.parts(&Op::Negate)[0].operands.is_empty() && term.any(&|part| matches!(part.op, Op::Remainder { .. }))
    })
}
