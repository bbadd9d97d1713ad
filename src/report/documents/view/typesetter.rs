//! Typesets the texts in one claim's result (values, conditions, repairs) by reading them where the claim stands.

use crate::documents::formula::{Math, name, typeset};
use crate::documents::markup::{Escaped, Markup};
use crate::sentences::abbreviated;
use language::results::Witness;
use language::spec::ir::Kind;
use language::spec::{Claim, Unit};

#[derive(Clone, Copy)]
pub(super) struct Typesetter<'a> {
    pub(super) unit: &'a Unit<'a>,
    /// `None` if the claim has an error.
    pub(super) tree: Option<&'a Claim>,
    pub(super) markup: &'a dyn Markup,
}

/// An enclosure is printed to all its certain digits, of which a reader wants only the first.
fn with_few_places(decimal: &str) -> String {
    const LONG: usize = 32;
    const KEPT: usize = 10;
    let cut = |(at, part): (usize, &str)| match part.bytes().take_while(u8::is_ascii_digit).count() {
        places if at > 0 && places > LONG => {
            let zeros = part.len() - part.trim_start_matches('0').len();
            [&part[..places.min(zeros + KEPT)], &part[places..]].concat()
        }
        _ => part.into(),
    };
    decimal.split('.').enumerate().map(cut).collect::<Vec<_>>().join(".")
}

impl Typesetter<'_> {
    /// Whether "left side" and "right side" need no explaining.
    pub(super) fn has_two_sides(self) -> bool {
        self.tree.is_none_or(|tree| matches!(&tree.proposition.kind, Kind::Compare(chain) if chain.sides.len() == 2))
    }

    pub(super) fn is_congruence(self) -> bool {
        self.tree.is_some_and(|tree| matches!(&tree.proposition.kind, Kind::Compare(chain) if chain.modulus.is_some()))
    }

    pub(super) fn variant(self, text: &str) -> Option<Claim> {
        self.unit.variant(self.tree?, text)
    }

    /// A proposition, read with the claim's own clauses so that it sees the same parameters.
    fn in_scope(self, proposition: &str) -> Option<Claim> {
        let tree = self.tree?;
        self.variant(&format!("{proposition}{}", tree.text.get(tree.proposition_length..)?))
    }

    pub(super) fn proposition(self, text: &str) -> Option<Math> {
        self.in_scope(text).map(|claim| typeset(&claim.proposition, &claim.program))
    }

    pub(super) fn condition(self, text: &str) -> Escaped {
        self.proposition(text).map_or_else(|| self.markup.code(text), |math| self.markup.inline(&math))
    }

    /// `None` for a value that is too long to show whole.
    fn value_layout(self, text: &str) -> Option<Math> {
        const MAX_LENGTH: usize = 200;
        const MAX_DIGITS: usize = 40;
        if let Some(digits) = text.strip_prefix('~') {
            return Some(Math::token("").infix(r"\approx", self.value_layout(&with_few_places(digits))?));
        }
        let has_long_numeral =
            text.split(|character: char| !character.is_ascii_digit()).any(|run| run.len() > MAX_DIGITS);
        if text.len() > MAX_LENGTH || has_long_numeral || (text.contains('.') && abbreviated(text) != text) {
            return None;
        }
        // In a list, a value of any sort makes a proposition.
        let claim = self.in_scope(&format!("[{text}] = []"))?;
        let Kind::Compare(comparison) = &claim.proposition.kind else { return None };
        let Kind::List(values) = &comparison.sides.first()?.kind else { return None };
        let [value] = &values[..] else { return None };
        Some(typeset(value, &claim.program))
    }

    fn abbreviated(self, value: &str) -> Escaped {
        self.markup.text(&abbreviated(value).replace('~', "≈ ").replace('-', "−"))
    }

    pub(super) fn value(self, text: &str) -> Escaped {
        self.value_layout(text).map_or_else(|| self.abbreviated(text), |math| self.markup.inline(&math.full_size()))
    }

    /// `b = 3/2`, for a part of the claim and its value.
    pub(super) fn equation_of(self, part: &str, value: &str) -> Escaped {
        match (self.value_layout(part), self.value_layout(value)) {
            (Some(part), Some(math)) if !value.starts_with('~') => self.markup.inline(&part.infix("=", math)),
            _ => self
                .markup
                .fill(if value.starts_with('~') { "{} {}" } else { "{} = {}" }, [self.value(part), self.value(value)]),
        }
    }

    /// A reason quotes expressions, or opens with a number that "is not" something. Each is typeset if it can be read
    /// on its own.
    pub(super) fn reason(self, reason: &str) -> Escaped {
        let (reason, markup) = (reason.trim_end_matches('.'), self.markup);
        let set = |expression| self.value_layout(expression).map(|math| markup.inline(&math));
        if let Some((subject, rest)) = reason.split_once(" is not ")
            && let Some(subject) = set(subject)
        {
            return markup.fill("{} is not {}", [subject, markup.line(rest)]);
        }
        let part = |(at, part)| match at % 2 {
            0 => markup.text(&abbreviated(part)),
            _ => set(part).unwrap_or_else(|| markup.code(part)),
        };
        Escaped::joined(reason.split('`').enumerate().map(part), "")
    }

    /// `x = 1, r = 2`. `None` if the claim has no parameters.
    pub(super) fn case(self, witness: Option<&Witness>) -> Option<Escaped> {
        let assignment = |(parameter, value): (&String, &String)| match self.value_layout(value) {
            Some(math) if !value.starts_with('~') => self.markup.inline(&name(parameter).infix("=", math)),
            _ => self.markup.fill("{} = {}", [self.markup.inline(&name(parameter)), self.abbreviated(value)]),
        };
        witness
            .filter(|witness| !witness.is_empty())
            .map(|witness| Escaped::joined(witness.iter().map(assignment), ", "))
    }
}
