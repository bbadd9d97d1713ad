//! A claim as a script for PARI/GP, by which a reader can check it without trusting our arithmetic. The script holds
//! the definitions, the claim and the cases to try, and no value that we worked out.

mod binders;
mod definitions;
mod expr;
mod first;
mod names;
mod prelude;
mod propositions;
mod random;
mod survey;

pub use first::first_cases;

use crate::search::Plan;
use expr::{Translated, Translator, refusal};
use language::results::{Sides, Witness};
use language::source::{Diagnostic, Files, Snapshot};
use language::spec::ir::*;
use language::spec::{Claim, Library, Unit};
use std::sync::Arc;
use survey::Survey;

/// The digits to which floating-point numbers must agree, and those where GP extrapolates or integrates, or is
/// given a rounded value.
const DIGITS: usize = 100;
const APPROXIMATED_DIGITS: usize = 25;
/// The terms that a series carries beyond those that are compared.
const SPARE_TERMS: i64 = 40;

/// Text that cannot end its comment, or go on to the next line.
fn comment(text: &str) -> String {
    let line: String = text.chars().map(|each| if each.is_control() || each == '\\' { ' ' } else { each }).collect();
    format!("\\\\ {}\n", line.trim_end())
}

/// The tree of a printed value. An enclosure or a function has none.
fn read(text: &str) -> Option<Arc<Expr>> {
    let mut library = Library::new(Files::stored(Snapshot::default()));
    let (module, span) = library.typed("", text, &[]);
    let unit = Unit::of_expression(&library, module, span).ok()?;
    unit.claims().next().map(|claim| claim.proposition.clone())
}

/// How many more digits it takes to tell sides apart that are this small, or this close.
fn further_digits(sides: &Sides) -> usize {
    let places = |number: &String| number.rsplit_once("e-")?.1.parse::<usize>().ok();
    let leading = |side: &String| side.find(['.', '/']).unwrap_or(side.len());
    let smallest = [&sides.left, &sides.right].into_iter().chain(&sides.difference).filter_map(places).max();
    (smallest.unwrap_or(0) + sides.difference.as_ref().map_or(0, |_| leading(&sides.left))).min(20_000)
}

/// The values of the free parameters in one case.
type Given = Vec<(usize, Arc<Expr>)>;

fn given(plan: &Plan, case: &Witness) -> Translated<Given> {
    let value = |number: usize| {
        let parameter = plan.claim.parameter(number);
        // GP itself tests whether the digits of an enclosed solution meet their equation.
        let value = case.get(&*parameter.name).and_then(|text| match plan.solves_equations() {
            true => read(&text.replace('~', "")),
            false => read(text),
        });
        let what = || format!("a value of `{}` that is an enclosure, or a function with no formula", parameter.name);
        Ok((number, value.ok_or_else(|| refusal(&parameter.domain, &what()))?))
    };
    plan.free_steps().map(|step| value(step.parameter)).collect()
}

impl Translator<'_> {
    /// What must come before everything else, since GP ranks its variables by their age.
    fn series_variable(&mut self, claim: &Claim) -> Translated<String> {
        let is_series = |number: &usize| matches!(claim.parameter(*number).domain.kind, Kind::Set(Set::Series { .. }));
        let domains: Vec<&Expr> =
            claim.parameters.iter().filter(is_series).map(|at| &claim.parameter(at).domain).collect();
        Ok(match domains[..] {
            [_, second, ..] => return Err(refusal(second, "a second `Formal order` parameter")),
            [Expr { kind: Kind::Set(Set::Series { through, .. }), .. }] => {
                format!(
                    "series_variable = varhigher(\"t\"); series_order = {through};\ngap(a, b) = series_gap(a, b);\n"
                )
            }
            _ => "gap(a, b) = a - b;\n".into(),
        })
    }

    fn indeterminate(&mut self, name: &str, domain: &Expr) -> Translated<String> {
        let entry = |indices: &str| format!("varlower(Str(\"{name}\", {indices}))");
        Ok(match &domain.kind {
            Kind::Set(Set::Series { through, at_infinity }) => {
                let series = format!("series_variable + O(series_variable^{})", through + SPARE_TERMS);
                if *at_infinity { format!("1/({series})") } else { series }
            }
            Kind::Tuples(parts) => format!("vector({}, place, {})", self.bare(&parts[1])?, entry("[place]")),
            _ if let Some(Matrices { sizes: [height, width], .. }) = domain.as_matrices() => {
                let (height, width) = (self.bare(height)?, self.bare(width)?);
                format!("vector({height}, row, vector({width}, column, {}))", entry("[row, column]"))
            }
            _ if let Some(Matrices { sizes: [size], .. }) = domain.as_matrices() => {
                let (size, entry) = (self.bare(size)?, entry("[row, column]"));
                format!("as_rows(mirrored(matrix({size}, {size}, row, column, if(column <= row, {entry}))))")
            }
            _ => format!("'{name}"),
        })
    }

    /// A label, and a closure that gives each parameter its value.
    fn case(&mut self, plan: &Plan, given: &Given) -> Translated<String> {
        let (mut label, mut assignments) = (Vec::new(), Vec::new());
        for (number, computed) in plan.order() {
            let name = self.parameter(number);
            let value = match (given.iter().find(|each| each.0 == number), computed) {
                (Some((_, value)), _) => {
                    label.push(format!("{name} = {}", self.bare(value)?));
                    self.snapped(value)?.text
                }
                (None, Some(value)) => self.snapped(value)?.text,
                (None, None) => self.indeterminate(&name, &plan.claim.parameter(number).domain)?,
            };
            // The body of a GP closure would take in the assignments after it.
            assignments.push(if value.contains(" -> ") {
                format!("{name} = ({value})")
            } else {
                format!("{name} = {value}")
            });
        }
        let label = if label.is_empty() { "The only case:".into() } else { format!("At {}:", label.join(", ")) };
        Ok(format!(
            "  [\"{label}\", () -> {}]",
            if assignments.is_empty() { "0".into() } else { assignments.join("; ") }
        ))
    }

    fn assumptions(&mut self, claim: &Claim) -> Translated<String> {
        let mut tests = Vec::new();
        // A sequence, a function or a random variable is written out in its case, where a reader can see what it is.
        let is_tested = |parameter: &Parameter| !parameter.is_formal() && !parameter.domain.has_arbitrary_objects();
        for number in claim.parameters.iter().filter(|&number| is_tested(claim.parameter(number))) {
            let name = self.parameter(number);
            tests.push(self.membership(&name, &claim.parameter(number).domain)?);
        }
        tests.retain(|test| test.text != "1");
        for hypothesis in &claim.hypotheses {
            tests.push(self.code(&hypothesis.condition)?);
        }
        Ok(propositions::joined(tests, " && ").text)
    }
}

/// `origin` says where the claim stands. `sides` are those at a failing case: they only set the precision.
pub fn script(claim: &Claim, origin: &str, cases: &[Witness], sides: Option<&Sides>) -> Result<String, Diagnostic> {
    let plan = Plan::new(claim);
    let has_rounded_values = cases.iter().flat_map(|case| case.values()).any(|text| text.contains('~'));
    let cases = cases.iter().map(|case| given(&plan, case)).collect::<Translated<Vec<_>>>()?;
    let values = cases.iter().flatten().map(|(_, value)| &**value);
    let translator =
        &mut Translator::new(&claim.program, Survey::of(claim.expressions().chain(values), &claim.program));
    // The claim's own names are spelt first, so that they stay the plainest.
    claim.parameters.iter().for_each(|number| drop(translator.parameter(number)));
    claim.definitions().into_iter().for_each(|number| drop(translator.definition_name(number)));

    let variables = translator.series_variable(claim)?;
    let mut own =
        claim.definitions().into_iter().map(|number| translator.definition(number)).collect::<Translated<String>>()?;
    own += &format!("assumed() = {};\n", translator.assumptions(claim)?);
    own += &format!("claim() = {};\n", translator.proposition(&claim.proposition, true)?.text);
    let cases = cases.iter().map(|case| translator.case(&plan, case)).collect::<Translated<Vec<_>>>()?;
    own += &format!("\n{{\nexamine([\n{}\n]);\n}}\nquit\n", cases.join(",\n"));
    let builtins: String = translator.builtins.values().map(String::as_str).collect();
    let helpers = prelude::needed_by(&[&*variables, &builtins, &own].concat());

    let is_approximated = has_rounded_values || prelude::mentions(&helpers, "settled");
    let digits = if is_approximated { APPROXIMATED_DIGITS } else { DIGITS } + sides.map_or(0, further_digits);
    let opening = [comment(origin), comment(&format!("  {}", claim.text))].concat();
    Ok(format!(
        "{opening}\\\\ Run it with `gp -q < FILE`. Its last line is refuted, holds, undefined or undecided.\n\
         default(debugmem, 0); default(colors, \"no\");\n\
         default(parisizemax, 2*10^9);\n\
         \\\\ Floating-point numbers count as equal if they agree to {digits} digits.\n\
         default(realprecision, {}); default(format, \"g.30\"); tolerance = ceil({digits} * log(10)/log(2));\n\
         {variables}{helpers}{builtins}\n\\\\ The claim, with its definitions and hypotheses.\n{own}",
        2 * digits + 20
    ))
}
