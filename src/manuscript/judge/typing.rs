//! What a hand may type by mistake in a numeral, and what no hand would write on purpose.

use crate::tree::{Expr, Op};

/// How many parts nobody would write, such as `x * 1` and `x - x`. An edit that makes one is not what the author meant.
pub(super) fn oddities(expr: &Expr) -> usize {
    let is_odd = match (&expr.op, &expr.operands[..]) {
        (Op::Multiply, [first, second]) if second.op == Op::Divide && second.operands[1] == *first => true,
        (Op::Multiply, factors) => factors.iter().any(|it| matches!(it.integer(), Some(-1..=1))),
        (Op::Divide, [above, below]) => above == below || above.integer() == Some(0) || below.integer() == Some(1),
        (Op::Power, [base, exponent]) => {
            [base, exponent].iter().any(|it| matches!(it.integer(), Some(0 | 1)))
                || base.op == Op::Call("sqrt") && exponent.integer() == Some(2)
        }
        (Op::Add, [first, second]) => first.clone().negated() == *second,
        (Op::Call("sqrt"), [square]) => square.op == Op::Power && square.operands[1].integer() == Some(2),
        (Op::Range, [from, to]) if from == to => true,
        (Op::Call("transpose") | Op::Postfix(_), [inner]) => inner.op == expr.op || inner.op == Op::Call("limit"),
        (Op::Defined(..) | Op::Range, operands) => operands.iter().any(|it| {
            it.op == Op::Negate && it.operands[0].name().is_some()
                || it.op == Op::Divide && matches!(expr.op, Op::Defined(_, 1..))
        }),
        _ => false,
    };
    usize::from(is_odd) + expr.operands.iter().map(oddities).sum::<usize>()
}

/// The numerals that one false keystroke makes of this one.
pub(super) fn misprinted(digits: &str) -> Vec<String> {
    let (all, mut found): (Vec<char>, _) = (digits.chars().collect(), Vec::new());
    for at in (0..all.len()).filter(|at| all[*at] != '.') {
        let with = |new: &[char], length| all[..at].iter().chain(new).chain(&all[at + length..]).collect::<String>();
        let mut others: Vec<char> = ('0'..='9').filter(|other| *other != all[at]).collect();
        others.sort_by_key(|other| u32::from(*other).abs_diff(all[at].into()));
        found.extend(others.into_iter().map(|other| with(&[other], 1)));
        found.extend(all.get(at + 1).filter(|next| **next != '.').map(|next| with(&[*next, all[at]], 2)));
        found.extend([with(&[], 1)].into_iter().chain((all.len() > 1).then(|| with(&[all[at]; 2], 1))));
    }
    let is_numeral = |it: &String| it.starts_with("0.") || !it.starts_with(['0', '.']);
    found.retain(|it| it != digits && !it.is_empty() && !it.ends_with('.') && is_numeral(it));
    found
}
