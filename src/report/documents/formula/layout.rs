//! A formula as nested boxes: enough structure to compare two of them, and to break a long one.

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Math {
    /// A name, a numeral or a symbol, in LaTeX.
    Token(String),
    /// A binary operator or a relation. A line may break before it.
    Operator(&'static str),
    /// A place where a line may break.
    Gap,
    Row(Vec<Math>),
    /// LaTeX with a `@` for each part.
    Form(&'static str, Vec<Math>),
    /// Between delimiters, which grow if it is tall.
    Fenced(&'static str, Box<Math>, &'static str),
    /// Where this formula differs from another.
    Marked(Box<Math>),
}

pub const FRACTION: &str = r"\frac{@}{@}";
pub const POWER: &str = "@^{@}";

impl Math {
    pub fn token(latex: impl Into<String>) -> Self {
        Self::Token(latex.into())
    }

    pub(super) fn words(words: &'static str) -> Self {
        Self::Token(format!(r"\text{{{words}}}"))
    }

    pub fn row(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<Self> = parts.into_iter().collect();
        if parts.len() == 1 { parts.remove(0) } else { Self::Row(parts) }
    }

    pub(super) fn form<const N: usize>(latex: &'static str, parts: [Self; N]) -> Self {
        Self::Form(latex, parts.into())
    }

    pub(super) fn separated(parts: impl IntoIterator<Item = Self>, separator: &[Self]) -> Self {
        let with_separators = parts.into_iter().flat_map(|part| separator.iter().cloned().chain([part]));
        Self::row(with_separators.skip(separator.len()))
    }

    pub(super) fn commas(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::separated(parts, &[Self::token(",")])
    }

    /// Set further apart than by `commas`, as conditions are.
    pub fn clauses(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::separated(parts, &[Self::token(r",\;"), Self::Gap])
    }

    pub fn infix(self, operator: &'static str, right: Self) -> Self {
        Self::Row(vec![self, Self::Row(vec![Self::Operator(operator), right])])
    }

    /// With its fractions as large as in a display, even within a sentence.
    pub fn full_size(self) -> Self {
        match self {
            Self::Form(FRACTION, _) => Self::form(r"{\displaystyle @}", [self]),
            Self::Row(parts) => Self::Row(parts.into_iter().map(Self::full_size).collect()),
            _ => self,
        }
    }

    pub(super) fn fenced(self, open: &'static str, close: &'static str) -> Self {
        Self::Fenced(open, Box::new(self), close)
    }

    pub(super) fn bracketed(self) -> Self {
        self.fenced("(", ")")
    }

    pub(super) fn subscripted(self, index: Self) -> Self {
        if let Self::Token(name) = &self
            && let Some((letter, own_index)) = name.strip_suffix('}').and_then(|name| name.split_once("_{"))
            && !letter.contains('{')
        {
            return Self::form("@_{@,@}", [Self::token(letter), Self::token(own_index), index]);
        }
        // TeX refuses a second subscript on one base.
        let has_script = !matches!(self, Self::Fenced(..)) && self.latex().contains('_');
        Self::form(if has_script { "{@}_{@}" } else { "@_{@}" }, [self, index])
    }

    pub(super) fn called_with(self, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::form("@@", [self, Self::commas(arguments).bracketed()])
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Token(_) | Self::Operator(_) | Self::Gap => &[],
            Self::Row(parts) | Self::Form(_, parts) => parts,
            Self::Fenced(_, inner, _) | Self::Marked(inner) => std::slice::from_ref(inner),
        }
    }

    pub(super) fn contains(&self, is_wanted: &impl Fn(&Self) -> bool) -> bool {
        is_wanted(self) || self.parts().iter().any(|part| part.contains(is_wanted))
    }

    /// What stands at the left end, outside any form or fence.
    pub(super) fn first(&self) -> &Self {
        match self {
            Self::Row(_) | Self::Marked(_) => self.parts().first().map_or(self, Self::first),
            _ => self,
        }
    }

    /// Whether it is higher than a bracket of ordinary size.
    pub(super) fn is_tall(&self) -> bool {
        const STACKED: [&str; 7] = [r"\int", r"\frac", r"\binom", r"\genfrac", r"\sum", r"\prod", r"\begin"];
        self.contains(&|part| matches!(part, Self::Form(latex, _) if STACKED.iter().any(|name| latex.contains(name))))
    }

    /// A rough width, in ems.
    pub fn width(&self) -> f32 {
        let widths = || self.parts().iter().map(Self::width);
        match self {
            Self::Token(latex) => 0.55 * glyphs(latex) as f32,
            Self::Operator(_) => 1.25,
            Self::Form(FRACTION | r"\binom{@}{@}", _) => widths().fold(0.0, f32::max) + 0.4,
            Self::Form(latex, _) => {
                let scales = latex
                    .split('@')
                    .map(|before| if before.ends_with("_{") || before.ends_with("^{") { 0.7 } else { 1.0 });
                widths().zip(scales).map(|(width, scale)| width * scale).sum::<f32>() + 0.55 * glyphs(latex) as f32
            }
            Self::Fenced(..) => widths().sum::<f32>() + 0.8,
            Self::Gap | Self::Row(_) | Self::Marked(_) => widths().sum(),
        }
    }

    /// With no sign of what is marked.
    pub fn latex(&self) -> String {
        self.marked_latex("{@}")
    }

    /// `mark` is the LaTeX around each marked part, which has a `@` in its place.
    pub fn marked_latex(&self, mark: &'static str) -> String {
        let mut latex = String::new();
        self.write(mark, &mut latex);
        latex.trim().into()
    }

    fn write(&self, mark: &'static str, out: &mut String) {
        let fill = |form: &str, out: &mut String| {
            for (at, fixed) in form.split('@').enumerate() {
                push(out, fixed);
                self.parts().get(at).into_iter().for_each(|part| part.write(mark, out));
            }
        };
        match self {
            Self::Token(latex) => push(out, latex),
            // With nothing on its left, an operator would be set as a sign.
            Self::Operator(latex) if out.is_empty() || out.ends_with('{') => out.extend(["{} ", latex, " "]),
            Self::Operator(latex) => out.extend([" ", latex, " "]),
            Self::Gap => {}
            Self::Row(parts) => parts.iter().for_each(|part| part.write(mark, out)),
            Self::Form(latex, _) => fill(latex, out),
            Self::Fenced(open, inner, close) if inner.is_tall() => fill(&format!(r"\left{open}@\right{close}"), out),
            Self::Fenced(open, _, close) => fill(&format!("{open}@{close}"), out),
            Self::Marked(inner) => match **inner {
                // Inside the mark, an operator no longer gets space from its neighbours.
                Self::Operator(latex) => out.extend([r"\:", &mark.replace('@', &format!("{{{latex}}}")), r"\:"]),
                _ => fill(mark, out),
            },
        }
    }
}

/// Keeps a letter from running into the command before it.
fn push(out: &mut String, latex: &str) {
    let is_letter = |character: char| character.is_ascii_alphabetic();
    if latex.starts_with(is_letter) && out.ends_with(is_letter) {
        out.push(' ');
    }
    out.push_str(latex);
}

/// About how many characters the LaTeX prints. A command with an argument prints none of its own.
fn glyphs(latex: &str) -> usize {
    let visible = |text: &str| text.chars().filter(|character| !"{}_^@".contains(*character)).count();
    let mut runs = latex.split('\\');
    let before = runs.next().map_or(0, visible);
    let after_commands = runs.map(|run| run.trim_start_matches(|character: char| character.is_ascii_alphabetic()));
    before + after_commands.map(|rest| visible(rest) + usize::from(!rest.starts_with('{'))).sum::<usize>()
}
