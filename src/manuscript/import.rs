//! Sets the drafts of a checked manuscript out as spec files, one for each statement or section.

use super::Manuscript;
use super::document::Heading;
use super::judge::Checked;
use super::ledger::Formula;
use super::problem::Item;
use language::results::{FormulaStatus, LinkResult};
use language::syntax::ast::Verdict;

const HEADERS: [&str; 6] = ["theorem", "lemma", "corollary", "proposition", "conjecture", "algorithm"];

struct Spec<'a> {
    heading: &'a Heading,
    items: Vec<Item>,
    claim_names: Vec<String>,
    body: String,
    is_in_proof: bool,
}

/// Text that stays within quotes, or within a comment, whatever it holds.
fn on_one_line(text: &str) -> String {
    let words = text.split(|it: char| it.is_whitespace() || it.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").replace(['"', '“', '”'], "'")
}

fn slug(text: &str) -> String {
    let words = text.split(|it: char| !it.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.take(6).collect::<Vec<_>>().join("-").to_lowercase().chars().take(60).collect()
}

impl<'a> Spec<'a> {
    fn new(heading: &'a Heading) -> Self {
        Self { heading, items: Vec::new(), claim_names: Vec::new(), body: String::new(), is_in_proof: false }
    }

    /// Whether these items can stand in one file with its own.
    fn admits(&self, items: &[Item]) -> bool {
        let shares_name =
            |own: &Item, other: &Item| own.name.split(' ').any(|name| other.name.split(' ').any(|it| it == name));
        items.iter().all(|item| self.items.iter().all(|own| own == item || !shares_name(own, item)))
    }

    fn text(&self) -> String {
        let Heading { kind, number, title, .. } = self.heading;
        let title = title.as_deref().map(on_one_line);
        let header = match HEADERS.contains(&kind.as_str()) {
            true => {
                let is_plain = |number: &&String| number.chars().all(|it| it.is_ascii_alphanumeric() || it == '.');
                let parts = [
                    Some(kind.clone()),
                    number.as_ref().filter(is_plain).cloned(),
                    title.map(|it| format!("\"{it}\"")),
                ];
                parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
            }
            false => format!(
                "# {}",
                on_one_line(&self.heading.name().into_iter().chain(title).collect::<Vec<_>>().join(": "))
            ),
        };
        let (parameters, lets): (Vec<&Item>, Vec<&Item>) =
            self.items.iter().partition(|item| item.text.starts_with("for"));
        let items: String = parameters.into_iter().chain(lets).map(|item| format!("{}\n", item.text)).collect();
        [header.trim_end_matches("# "), items.trim_end(), self.body.trim()]
            .into_iter()
            .filter(|it| !it.is_empty())
            .collect::<Vec<_>>()
            .join("\n\n")
            + "\n"
    }
}

fn expectation(link: &LinkResult) -> String {
    // A formula that fails is left to fail. Any other verdict is recorded, so that the draft passes as it stands.
    match link.finding.verdict {
        verdict
            if verdict == Verdict::Verified
                || link.status == FormulaStatus::Fails
                || link.spec.contains("  expect ") =>
        {
            String::new()
        }
        verdict => format!("  expect {}\n", verdict.name()),
    }
}

/// The name and the text of each file, in the manuscript's order.
pub fn specs(manuscript: &Manuscript, formulas: &[(&Formula, Checked)]) -> Vec<(String, String)> {
    let mut specs: Vec<Spec> = Vec::new();
    for (formula, Checked { result, drafts, .. }) in formulas {
        let place = on_one_line(&format!("{}:{}", result.file.rsplit('/').next().unwrap_or_default(), result.line));
        let source = result.number.iter().fold(place, |place, number| format!("({}), {place}", on_one_line(number)));
        let mut notes: Vec<String> = result.reason.iter().chain(&result.unread).map(|note| on_one_line(note)).collect();
        notes.dedup();
        let mut comment = format!(
            "\n# {source}: {}{}\n",
            result.status.name(),
            notes.iter().map(|it| format!("; {it}")).collect::<String>()
        );
        if result.links.is_empty() {
            comment += &format!("#   {}\n", on_one_line(manuscript.texts.at(formula.place)));
        }
        comment.extend(result.assumed.iter().map(|guess| format!("#   assumed: {}\n", on_one_line(guess))));
        // A spec that is false would put an erratum before the author, which only a link that fails may do.
        let is_kept = |link: &LinkResult| {
            link.status == FormulaStatus::Fails
                || link.finding.verdict != Verdict::Counterexampled && link.finding.suspect.is_none()
        };
        let (kept, withheld): (Vec<_>, Vec<_>) = result.links.iter().zip(drafts).partition(|(link, _)| is_kept(link));
        for (_, draft) in withheld {
            comment.extend(draft.text().lines().map(|line| format!("#   {line}\n")));
        }
        let is_comment = kept.is_empty();
        for entry in kept.into_iter().map(Some).chain(is_comment.then_some(None)) {
            let items = entry.map_or(&[][..], |(_, draft)| &draft.items);
            let at = specs
                .iter()
                .position(|spec| *spec.heading == formula.heading && spec.admits(items))
                .unwrap_or_else(|| {
                    specs.push(Spec::new(&formula.heading));
                    specs.len() - 1
                });
            let spec = &mut specs[at];
            if HEADERS.contains(&formula.heading.kind.as_str())
                && !formula.is_in_statement
                && !std::mem::replace(&mut spec.is_in_proof, true)
            {
                spec.body += "\nproof\n";
            }
            spec.body += &std::mem::take(&mut comment);
            let Some((link, draft)) = entry else { continue };
            let new: Vec<Item> = items.iter().filter(|item| !spec.items.contains(item)).cloned().collect();
            spec.items.extend(new);
            let mut name = link.name.clone();
            while spec.claim_names.contains(&name) {
                name.push('b');
            }
            spec.body += &format!("{}{}  source \"{source}\"\n", draft.claim(&name), expectation(link));
            spec.claim_names.push(name);
        }
    }
    let width = specs.len().to_string().len().max(2);
    let named = specs.iter().zip(1..).map(|(spec, number)| {
        let name = spec.heading.name().unwrap_or("opening".into());
        (format!("{number:0width$}-{}.thm", slug(&name)), spec.text())
    });
    named.collect()
}
