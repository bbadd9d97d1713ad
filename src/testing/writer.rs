//! Random spec text.

use crate::Dice;

/// Writes random expressions that are mostly well formed.
pub struct Writer {
    pub dice: Dice,
    pub names: Vec<String>,
    /// Further forms, in which each `_` is filled with a number and each `#` with a small integer.
    pub forms: &'static [&'static str],
}

impl Writer {
    fn small(&mut self) -> String {
        let name = self.names.iter().filter(|name| name.starts_with(['k', 'n'])).cloned().collect::<Vec<_>>();
        if name.is_empty() || self.dice.between(0, 1) == 0 {
            self.dice.between(0, 6).to_string()
        } else {
            self.dice.pick(&name)
        }
    }

    fn fill(&mut self, form: &str, depth: u32) -> String {
        let fill = |character| match character {
            '_' => format!("({})", self.number(depth)),
            '#' => self.small(),
            '?' => format!("({})", self.proposition(depth)),
            '\'' => "_".into(),
            other => other.into(),
        };
        form.chars().map(fill).collect()
    }

    pub fn number(&mut self, depth: u32) -> String {
        const FORMS: &[&str] = &[
            "_ + _",
            "_ - _ + _",
            "_ * _",
            "_ _",
            "_/_",
            "-_",
            "_^#",
            "_^-#",
            "2^# _",
            "#!",
            "(# + 3)!!",
            "binomial(_, #)",
            "binomial(# + 60, #)",
            "rising(_, #)",
            "chebyshev't(# + #, _)",
            "chebyshev'u(#, _)",
            "chebyshev'v(# - 2, _)",
            "chebyshev'w(#, _)",
            "legendre'p(#, _)",
            "if ? then _ else _",
            "[_, _][mod(#, 2) + 1]",
            "(t -> t _ + 1)(_)",
            "det([[_, 1, #], [2, _, 0], [#, 3, _]])",
            "(y _ with y = _)",
        ];
        match (depth, self.dice.between(0, 9)) {
            (0, 0..=5) if !self.names.is_empty() => self.dice.pick(&self.names),
            (0, _) => {
                self.dice.pick(&["0", "1", "2", "3", "7", "0.5", "18446744073709551615", "9223372036854775807"]).into()
            }
            (_, 0..=1) => {
                let (reduction, index) = (self.dice.pick(&["sum", "prod"]), format!("k{}", self.names.len()));
                let range = format!("{}..{}", self.dice.between(0, 2), self.small());
                self.names.push(index.clone());
                let (body, condition) = (self.number(depth - 1), self.dice.pick(&["", "", " where is'odd(#)"]));
                let condition = self.fill(condition, 0);
                self.names.pop();
                format!("{reduction}({body} for {index} in {range}{condition})")
            }
            (_, choice) => {
                let form = self.dice.pick(if choice > 6 && !self.forms.is_empty() { self.forms } else { FORMS });
                let depth = self.dice.between(0, i64::from(depth) - 1) as u32;
                self.fill(form, depth)
            }
        }
    }

    pub fn proposition(&mut self, depth: u32) -> String {
        let simple =
            ["_ = _", "_ != _", "# <= # < 5", "_ = _ (mod # + 2)", "_^(# + 20) = #! + _ (mod 77)", "# in 1..3"];
        let form = if depth > 0 && self.dice.between(0, 2) == 0 {
            self.dice.pick(&["? and ?", "? or ? and ?", "not ?", "? implies ?", "? iff ?"])
        } else {
            self.dice.pick(&simple)
        };
        self.fill(form, depth.saturating_sub(1))
    }
}
