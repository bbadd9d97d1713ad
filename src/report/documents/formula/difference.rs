//! Marks where two formulas differ.

use super::Math;
use super::layout::POWER;
use language::source::common_ends;

/// The widest part, in ems, that is quoted in "for this read that".
const EXCERPT_WIDTH: f32 = 9.5;
const MAX_EXCERPTS: usize = 2;

/// Both formulas, each with what the other lacks marked.
pub fn compared(old: &Math, new: &Math) -> (Math, Math) {
    match (old, new) {
        _ if old == new => (old.clone(), new.clone()),
        // A lone exponent is too small to catch the eye.
        (Math::Form(POWER, _), Math::Form(POWER, _)) if old.width().max(new.width()) < 1.5 => {
            (marked(old), marked(new))
        }
        (Math::Form(form, olds), Math::Form(same, news)) if form == same => {
            let (olds, news) = olds.iter().zip(news).map(|(old, new)| compared(old, new)).unzip();
            (Math::Form(form, olds), Math::Form(form, news))
        }
        (Math::Fenced(open, old, close), Math::Fenced(same, new, _)) if open == same => {
            let (old, new) = compared(old, new);
            (old.fenced(open, close), new.fenced(open, close))
        }
        (Math::Row(olds), Math::Row(news)) => compared_rows(olds, news),
        // `n + m` against `n m`: a mark on the plus alone would leave the other formula with none.
        _ if [old, new].iter().any(|math| matches!(math.first(), Math::Operator(_))) => (marked(old), marked(new)),
        (Math::Row(olds), _) if olds.contains(new) => compared_rows(olds, std::slice::from_ref(new)),
        (_, Math::Row(news)) if news.contains(old) => compared_rows(std::slice::from_ref(old), news),
        _ => (marked(old), marked(new)),
    }
}

fn marked(math: &Math) -> Math {
    match math {
        Math::Row(parts) if spans_cells(math) => Math::Row(parts.iter().map(marked).collect()),
        Math::Form(form, parts) if spans_cells(math) => Math::Form(form, parts.iter().map(marked).collect()),
        _ if *math == Math::Gap || spans_cells(math) => math.clone(),
        _ => Math::Marked(Box::new(math.clone())),
    }
}

/// Whether it has a `&` or a `\\` of a table around it. TeX can neither box that nor set it alone.
fn spans_cells(math: &Math) -> bool {
    let separates = |latex: &str| (latex.contains('&') || latex.contains(r"\\")) && !latex.starts_with(r"\begin");
    match math {
        Math::Token(latex) => separates(latex),
        Math::Form(latex, _) => separates(latex),
        Math::Row(parts) => parts.iter().any(spans_cells),
        _ => false,
    }
}

/// Leaves out the common ends. What remains is compared part by part if it is equally long, and is marked if not.
fn compared_rows(olds: &[Math], news: &[Math]) -> (Math, Math) {
    let (start, end) = common_ends(olds, news, Math::eq);
    let [old_middle, new_middle] = [olds, news].map(|parts| &parts[start..parts.len() - end]);
    let (old_middle, new_middle) = if old_middle.len() == new_middle.len() {
        old_middle.iter().zip(new_middle).map(|(old, new)| compared(old, new)).unzip()
    } else {
        (marked_unless_in(old_middle, new_middle), marked_unless_in(new_middle, old_middle))
    };
    let whole = |middle: Vec<Math>| Math::Row([&olds[..start], &middle, &olds[olds.len() - end..]].concat());
    (whole(old_middle), whole(new_middle))
}

fn marked_unless_in(parts: &[Math], mut others: &[Math]) -> Vec<Math> {
    let mark = |part: &Math| match others.iter().position(|other| other == part) {
        Some(at) => {
            others = &others[at + 1..];
            part.clone()
        }
        None => marked(part),
    };
    parts.iter().map(mark).collect()
}

/// Short parts of `old`, each with what `new` has instead, that cover the whole difference. Empty if there are none.
pub fn excerpts(old: &Math, new: &Math) -> Vec<(Math, Math)> {
    let mut found = Vec::new();
    if collect_excerpts(old, new, &mut found) && found.len() <= MAX_EXCERPTS { found } else { Vec::new() }
}

fn collect_excerpts(old: &Math, new: &Math, found: &mut Vec<(Math, Math)>) -> bool {
    let is_alike = match (old, new) {
        _ if old == new => return true,
        _ if [old, new].iter().all(|math| math.width() <= EXCERPT_WIDTH && !spans_cells(math)) => {
            let excerpt = compared(without_relation(old, new), without_relation(new, old));
            if !found.contains(&excerpt) {
                found.push(excerpt);
            }
            return true;
        }
        (Math::Row(olds), Math::Row(news)) => olds.len() == news.len(),
        (Math::Form(one, _), Math::Form(other, _)) | (Math::Fenced(one, ..), Math::Fenced(other, ..)) => one == other,
        _ => false,
    };
    is_alike && old.parts().iter().zip(new.parts()).all(|(old, new)| collect_excerpts(old, new, found))
}

/// Drops a leading operator that the other excerpt has too, unless a lone symbol would be left, which could be any.
fn without_relation<'a>(math: &'a Math, other: &Math) -> &'a Math {
    let is_lone = |math: &Math| matches!(math.parts(), [_, Math::Token(_)]);
    match math.parts() {
        [operator @ Math::Operator(_), operand]
            if other.parts().first() == Some(operator) && !is_lone(math) && !is_lone(other) =>
        {
            operand
        }
        _ => math,
    }
}
