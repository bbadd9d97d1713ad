//! A form of a formula for a narrow screen, in which a line can break near each marked part.

use super::Math;
use super::layout::FRACTION;

/// What is wider than this, in ems, does not fit on a phone.
const PHONE: f32 = 16.0;

/// With each wide fraction or call that hides a mark written along the line. `None` if there is none.
pub fn narrowed(math: &Math) -> Option<Math> {
    Some(opened(math, true)).filter(|narrow| narrow != math)
}

/// A slash would take in any factor that follows, unless the part `ends` its term.
fn opened(math: &Math, ends: bool) -> Math {
    if math.width() <= PHONE || !math.contains(&|part| matches!(part, Math::Marked(_))) {
        return math.clone();
    }
    match math {
        Math::Row(parts) => {
            let starts_term = |next: &Math| matches!(next.first(), Math::Operator(sign) if *sign != r"\cdot");
            let part = |(at, part)| opened(part, parts.get(at + 1).map_or(ends, starts_term));
            Math::Row(parts.iter().enumerate().map(part).collect())
        }
        Math::Fenced(open, inner, close) => opened(inner, true).fenced(open, close),
        Math::Form("@@", parts) => Math::Row(parts.iter().map(|part| opened(part, true)).collect()),
        Math::Form(FRACTION, parts) => {
            let sides = parts.iter().map(|side| match opened(side, true) {
                whole @ (Math::Token(_) | Math::Fenced(..) | Math::Form(super::layout::POWER, _)) => whole,
                open => open.bracketed(),
            });
            let line = Math::separated(sides, &[Math::Gap, Math::token("/")]);
            if ends { line } else { line.bracketed() }
        }
        _ => math.clone(),
    }
}
