//! The indeterminates and the series variables that a machine has in use.

use super::machine::Machine;
use algebra::formal::{Expansion, Series, SeriesVariable};
use algebra::{Answer, Number};
use language::builtins::Value;

/// Terms beyond the stated power that a series has at the first attempt, and at the last.
const FIRST_SPARE_TERMS: usize = 4;
const MOST_SPARE_TERMS: usize = 1024;

/// A `Formal order` parameter.
#[derive(Clone, Copy)]
struct SeriesParameter {
    parameter: usize,
    id: usize,
    through: i64,
    at_infinity: bool,
}

pub(super) struct Variables {
    /// The names of the indeterminates, by their number.
    names: Vec<String>,
    /// How many further ones `diff` and its like have in use.
    pub(super) temporaries: usize,
    series: Vec<SeriesParameter>,
    spare_terms: usize,
}

impl Default for Variables {
    fn default() -> Self {
        Self { names: Vec::new(), temporaries: 0, series: Vec::new(), spare_terms: FIRST_SPARE_TERMS }
    }
}

impl Machine<'_> {
    /// The number of the indeterminate that has this name.
    pub fn variable_named(&mut self, name: &str) -> usize {
        self.variables.names.iter().position(|known| known == name).unwrap_or_else(|| {
            self.variables.names.push(name.into());
            self.variables.names.len() - 1
        })
    }

    /// The number of a variable that no value has yet.
    pub(super) fn unused_variable(&self) -> usize {
        self.variables.names.len() + self.variables.temporaries
    }

    pub fn indeterminate(&mut self, name: &str) -> Value {
        Number::indeterminate(self.variable_named(name)).into()
    }

    /// Makes a parameter the variable of a series, or its reciprocal, for good.
    pub fn bind_series(&mut self, parameter: usize, through: i64, at_infinity: bool) {
        let id = self.variable_named(&self.program.parameters[parameter].name);
        self.variables.series.push(SeriesParameter { parameter, id, through, at_infinity });
        self.renew_series();
    }

    fn renew_series(&mut self) {
        for &SeriesParameter { parameter, id, through, at_infinity } in &self.variables.series {
            let (expansion, terms) =
                (Expansion::Parameter { through, at_infinity }, through as usize + 1 + self.variables.spare_terms);
            let series = Series::monomial(SeriesVariable { id, expansion, terms }, if at_infinity { -1 } else { 1 });
            self.parameters[parameter] = series.into();
        }
    }

    /// As `lemmata eval` prints it.
    pub fn display(&mut self, value: &Value) -> Answer<String> {
        value.display(&self.variables.names, &mut self.work)
    }

    /// Gives the series more terms, unless there is none or they have as many as they may.
    pub(super) fn lengthen_series(&mut self) -> bool {
        let has_room = !self.variables.series.is_empty() && self.variables.spare_terms < MOST_SPARE_TERMS;
        if has_room {
            self.variables.spare_terms *= 4;
            self.renew_series();
        }
        has_room
    }

    /// Runs `task`, and takes back the terms that it added, so that a case which needs many does not slow the rest.
    pub(super) fn keeping_series_short<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let spare_terms = self.variables.spare_terms;
        let result = task(self);
        if std::mem::replace(&mut self.variables.spare_terms, spare_terms) != spare_terms {
            self.renew_series();
        }
        result
    }
}
