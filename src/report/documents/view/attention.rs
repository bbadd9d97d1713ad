//! Whatever is not as the specs expect: broken files, other verdicts, and hypotheses that seem needless.

use super::writer::Writer;
use crate::documents::markup::{Escaped, Markup};
use crate::documents::paper::Paper;
use language::results::Problem;
use language::syntax::ast::Verdict;
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Attention {
    errors: Vec<Notice>,
    surprises: Vec<Notice>,
    warnings: Vec<Notice>,
}

#[derive(Serialize)]
pub(super) struct Notice {
    sentence: Escaped,
    /// The source line, with the fault underlined.
    excerpt: Option<Escaped>,
}

impl Attention {
    pub(super) fn new(paper: &Paper, markup: &dyn Markup) -> Self {
        let writers = || paper.claims().map(|(statement, claim)| Writer { statement, claim, markup });
        let problems =
            |problems: &[Problem]| problems.iter().map(|each| Notice::of_problem(each, markup)).collect::<Vec<_>>();
        // A claim that could not be read has its error above.
        let is_news = |writer: &Writer| {
            !writer.finding().as_expected && (writer.claim.tree.is_some() || paper.results.errors.is_empty())
        };
        let plain = |sentence| Notice { sentence, excerpt: None };
        let needless = writers().flat_map(|writer| {
            let omissions = writer.finding().needs.iter().filter(|omission| omission.verdict == Verdict::Verified);
            omissions.map(move |omission| {
                let parts = [writer.linked_place(), writer.typesetter().condition(&omission.condition)];
                markup.fill("{} is said to need {}, but nothing went wrong in the cases tried without it.", parts)
            })
        });
        Self {
            errors: problems(&paper.results.errors),
            surprises: writers().filter(is_news).map(surprise).map(plain).collect(),
            warnings: problems(&paper.results.warnings).into_iter().chain(needless.map(plain)).collect(),
        }
    }
}

fn surprise(writer: Writer) -> Escaped {
    let (markup, found, expected) = (writer.markup, writer.finding().verdict, writer.claim.result.expected);
    let (place, verdict) = (writer.linked_place(), markup.text(found.name()));
    match expected {
        _ if expected == found => markup.fill("{} is {}, but not in the case that its spec names.", [place, verdict]),
        Verdict::Verified => markup.fill("{} is {}.", [place, verdict]),
        _ => markup.fill("{} is {}, and was expected to be {}.", [place, verdict, markup.text(expected.name())]),
    }
}

impl Notice {
    pub(super) fn of_problem(problem: &Problem, markup: &dyn Markup) -> Self {
        let message = markup.line(&problem.message.replace('\n', "; "));
        let excerpt = problem.excerpt.as_ref().map(|excerpt| {
            let length = |range| excerpt.text.get(range).map_or(0, |part: &str| part.chars().count());
            let underline =
                " ".repeat(length(0..excerpt.start)) + &"^".repeat(length(excerpt.start..excerpt.end).max(1));
            markup.listing(&format!("{}\n{underline}", excerpt.text))
        });
        let place = problem.place();
        Self {
            sentence: if place.is_empty() { message } else { markup.fill("{}: {}", [markup.code(&place), message]) },
            excerpt,
        }
    }
}
