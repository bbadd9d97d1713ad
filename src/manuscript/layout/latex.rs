//! Writes nodes as standard LaTeX again, so that a report can show a formula without the manuscript's macros.

use super::vocabulary::{accent, command_for};
use super::{Form, Node, Phrase};

pub fn latex(nodes: &[Node]) -> String {
    nodes.iter().map(written).collect::<Vec<_>>().join(" ")
}

fn character(character: char) -> String {
    command_for(character).map_or(character.into(), |command| format!("\\{command}"))
}

pub fn letter(name: &str) -> String {
    let fonts = ["bf", "cal", "bb", "sf", "frak"].into_iter();
    let in_font = fonts.filter_map(|font| Some((font, name.strip_prefix(font)?))).find(|(_, rest)| !rest.is_empty());
    match (name.rsplit_once('_').filter(|(_, mark)| accent(mark).is_some()), in_font) {
        (Some((base, mark)), _) => format!("\\{mark}{{{}}}", letter(base)),
        (_, Some((font, base))) => format!("\\math{font}{{{}}}", letter(base)),
        _ if name == "ⅈ" => r"\mathrm{i}".into(),
        _ if let Some(base) = name.strip_suffix("_star") => format!("{{{}}}^*", letter(base)),
        _ if let Some((base, label)) = name.rsplit_once('_') => format!("{{{}}}_{{{}}}", letter(base), letter(label)),
        _ if name.len() > 2 && name.is_ascii() => format!(r"\mathrm{{{name}}}"),
        _ => name.chars().map(character).collect::<Vec<_>>().join(" "),
    }
}

fn matrix<'a>(rows: impl Iterator<Item = &'a [Vec<Node>]>) -> String {
    let rows = rows.map(|row| row.iter().map(|cell| latex(cell)).collect::<Vec<_>>().join(" & "));
    format!(r"\begin{{matrix}} {} \end{{matrix}}", rows.collect::<Vec<_>>().join(r" \\ "))
}

/// The command that a reason names, if the reason is that it is not known.
fn unknown_command(why: &str) -> Option<&str> {
    why.strip_prefix('`')?.strip_suffix("` is not known")
}

fn written(node: &Node) -> String {
    let mut text = match &node.form {
        Form::Letter(name) => letter(name),
        Form::Digits(digits) => digits.clone(),
        Form::Sign('≢') => r"\not\equiv".into(),
        Form::Sign('≔') => ":=".into(),
        Form::Sign(sign) | Form::Opening(sign) | Form::Closing(sign) => character(*sign),
        Form::Word(word) if word == "lim" => r"\lim".into(),
        Form::Word(word) => format!(r"\operatorname{{{word}}}"),
        Form::Text(phrases) => (phrases.iter())
            .map(|phrase| match phrase {
                Phrase::Word(word) => format!(r"\text{{ {} }}", word.replace(|it: char| !it.is_alphanumeric(), "")),
                Phrase::Math(nodes) => latex(nodes),
            })
            .collect(),
        Form::Fence(open, close, inside) => match (open, &inside[..]) {
            ('(', [Node { form: Form::Stack(rows), .. }]) if rows.len() == 2 => {
                format!(r"\binom{{{}}}{{{}}}", latex(&rows[0]), latex(&rows[1]))
            }
            _ => format!(r"\left{} {} \right{}", character(*open), latex(inside), character(*close)),
        },
        Form::Fraction(above, below) => format!(r"\frac{{{}}}{{{}}}", latex(above), latex(below)),
        Form::Stack(rows) => matrix(rows.iter().map(std::slice::from_ref)),
        Form::Table(rows) => matrix(rows.iter().map(Vec::as_slice)),
        Form::Root(degree, radicand) if degree.is_empty() => format!(r"\sqrt{{{}}}", latex(radicand)),
        Form::Root(degree, radicand) => format!(r"\sqrt[{}]{{{}}}", latex(degree), latex(radicand)),
        Form::Line(is_above, inside) => {
            format!(r"\{}line{{{}}}", if *is_above { "over" } else { "under" }, latex(inside))
        }
        Form::Modulus(modulus) => format!(r"\pmod{{{}}}", latex(modulus)),
        Form::Macro(name, inside) => format!(r"\{name}{{{}}}", latex(inside)),
        Form::Dots => r"\cdots".into(),
        Form::Empty => "{}".into(),
        Form::Gap | Form::Break => r"\quad".into(),
        Form::Tab => String::new(),
        Form::Unread(why) => unknown_command(why).unwrap_or("?").into(),
    };
    if !node.lower.is_empty() {
        text += &format!("_{{{}}}", latex(&node.lower));
    }
    if node.primes > 0 || !node.upper.is_empty() {
        // The layout has one sign for a star and a dot, and a dot cannot end a superscript.
        let stars = node.upper.iter().rev().take_while(|it| it.is('·') && it.is_bare()).count();
        let upper = latex(&node.upper[..node.upper.len() - stars]) + &"*".repeat(stars);
        text += &format!("^{{{}{upper}}}", r"\prime ".repeat(node.primes));
    }
    text
}
