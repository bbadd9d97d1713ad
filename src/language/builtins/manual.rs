//! The manual of the built-ins, made from their entries.

use super::entry::{Builtin, Family, Row};
use super::families::FAMILIES;

const OPENING: &str = "\
# Built-ins

`lemmata help NAME` prints the row of a built-in, and `lemmata help builtins` this page. Each example is an expression
for `lemmata eval`, and the last column is what that prints.

Outside the domain given here a built-in is [undefined](language.md#undefined-values). A name of your own hides a
built-in of the same name. \"Any x\" includes complex numbers and `Formal` parameters.
";

/// Each row, with the entries that share it.
fn rows(family: &Family) -> impl Iterator<Item = (&'static [Builtin], Row)> {
    family.entries.chunk_by(|_, next| next.row.is_none()).filter_map(|sharing| Some((sharing, sharing[0].row?)))
}

/// The ways to call each of them, in Markdown.
fn usages(sharing: &[Builtin]) -> String {
    let calls = sharing.iter().flat_map(|Builtin { name, usage, .. }| {
        usage.split('|').map(move |arguments| match arguments.trim() {
            "" => format!("`{name}`"),
            arguments => format!("`{name}({arguments})`"),
        })
    });
    calls.collect::<Vec<_>>().join(", ")
}

impl Builtin {
    /// Its row, and the first cell of that.
    pub fn manual(&self) -> (String, Row) {
        let mut all = FAMILIES.iter().flat_map(|family| rows(family));
        let own = all.find(|(sharing, _)| sharing.iter().any(|other| other.id == self.id));
        own.map(|(sharing, row)| (usages(sharing), row)).expect("the first entry of each family has a row")
    }
}

/// The text of `docs/builtins.md`.
pub fn manual_page() -> String {
    let mut page = OPENING.to_owned();
    for family in FAMILIES {
        page += &format!("\n## {}\n\n", family.title);
        if !family.introduction.is_empty() {
            page += &format!("{}\n\n", family.introduction);
        }
        page += "| Usage | Meaning and domain | Example | Value |\n| --- | --- | --- | --- |\n";
        for (sharing, Row { meaning, example, value }) in rows(family) {
            page += &format!("| {} | {meaning} | `{example}` | `{value}` |\n", usages(sharing));
        }
    }
    page
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_example_of_each_builtin_uses_it() {
        for builtin in crate::builtins::BUILTINS.iter() {
            assert!(builtin.manual().1.example.contains(builtin.name), "no example uses `{}`", builtin.name);
        }
    }
}
