//! Writes a claim and its proof, or its refutation, as one file for core Lean. Lemmata trusts none of this: Lean checks
//! the proof, and a reader checks the statement. `docs/export.md` describes the file.
//!
//! The statement comes from `translate`, `statement` and `print`. The other modules look for the reasons: the cofactors
//! of an identity, the multipliers of a bound, the squares. They leave Lean nothing to search for.

mod angles;
mod binomials;
mod bounds;
mod calls;
mod equations;
mod floors;
mod induction;
mod lemmas;
mod library;
mod logic;
mod print;
mod quotients;
mod reader;
mod scope;
mod signs;
mod simplex;
mod statement;
mod syntax;
mod telescope;
mod translate;

#[cfg(test)]
mod tests;

use algebra::{Answer, Failure, FailureKind, Work};
use language::results::Witness;
use language::spec::Claim;

use scope::{Hypothesis, Writer};
use statement::Statement;
use syntax::{Function, Lean, Shape};

/// The work for one attempt at a theorem, at an effort of 1.
const ALLOWANCE: u64 = 1_000_000_000;
/// A longer proof would keep Lean busy for minutes.
const MOST_BYTES: usize = 600_000;
const LONGEST_COMMENT: usize = 110;

/// A proof of the claim, or with a witness its refutation. `origin` says where the claim stands. `lemmas` are those
/// of its certificate, each after the ones that it uses. They are proved too, as far as they are needed.
pub fn export(
    claim: &Claim,
    witness: Option<&Witness>,
    lemmas: &[&Claim],
    origin: &str,
    effort: u64,
) -> Answer<String> {
    let Statement { formula, functions, witness: values, restricted } = statement::of(claim, witness)?;
    let (stated_count, classes) = (functions.len(), classes(&formula, &functions));
    let allowance = ALLOWANCE.saturating_mul(effort).min(u64::MAX / 64);
    let mut writer = Writer::new(functions, Work::new(allowance, None));
    let proved = lemmas.iter().filter_map(|lemma| proved_lemma(&mut writer, lemma, &classes, allowance));
    let proved: Vec<_> = proved.collect();
    let instance = values.iter().fold(formula.clone(), |formula, value| formula.open(value));
    let proof = writer.theorem(&instance, allowance).map_err(|failure| match failure.kind() {
        FailureKind::TooLarge => Failure::too_large("its proof would be too large"),
        _ => Failure::undecided("none of the methods that Lean can follow reaches it"),
    })?;
    let mut lemmas = String::new();
    for (name, text) in proved.iter().rev() {
        if reader::words(&proof).chain(reader::words(&lemmas)).any(|word| word == name) {
            lemmas.insert_str(0, text);
        }
    }
    if lemmas.len() + proof.len() > MOST_BYTES {
        return Err(Failure::too_large("its proof would be too large"));
    }
    let proof = values.iter().rfold(proof, |proof, value| format!("(Exists.intro ({value}) {proof})"));

    let (definitions, of_lemmas) =
        (definitions(&writer.functions[..stated_count]), definitions(&writer.functions[stated_count..]));
    let (asserted, name) = match witness {
        Some(_) => ("The claim is defined and false for some values of its parameters.", "refutation"),
        None => ("The claim is defined and true for all values of its parameters.", "proof"),
    };
    let formal =
        restricted.iter().map(|name| format!("\n{name} is an indeterminate, for which the values above 1 are enough."));
    let classes: String = ["Field", "LE", "LT"].iter().chain(&classes).map(|class| format!(" [{class} K]")).collect();
    let stated = format!(
        "namespace Claim\n\n{definitions}/-- {asserted}{} -/\n\
         def statement (K : Type){classes} : Prop :=\n  {}\n\nend Claim\n",
        formal.collect::<String>(),
        formula.in_lines()
    );
    let proof = format!(
        "{}{of_lemmas}{lemmas}theorem {name} : statement K :=\n  {}\n",
        writer.moduli.iter().map(residues).collect::<String>(),
        proof.replace('\n', "\n  ")
    );
    let laws = library::needed(library::LAWS, &proof);
    let vocabulary = library::needed(library::VOCABULARY, &[&*stated, &laws, &proof].concat());
    Ok(format!(
        "{}-- Check this with `lean FILE`. It needs only core Lean 4.33.\n\n\
         {}\nnamespace Lemmata\n\n{vocabulary}{stated}\n\
         -- That is all that has to be read. Lean checks the rest.\n\n\
         {}\n{laws}namespace Claim\n\n{proof}\n#print axioms {name}\n",
        comment(&format!("{origin} {}", claim.text)),
        library::HEADER,
        library::CALCULUS,
    ))
}

/// Those of the claim's own among some functions.
fn definitions(functions: &[Function]) -> String {
    functions.iter().filter(|own| !library::is_reserved(&own.name)).map(definition).collect()
}

fn classes(formula: &Lean, functions: &[Function]) -> Vec<&'static str> {
    library::classes(&format!("{} {formula}", definitions(functions)))
}

/// The name and the text of a theorem for a lemma. It must keep to the classes that the claim's field is `offered`.
fn proved_lemma(writer: &mut Writer, claim: &Claim, offered: &[&str], allowance: u64) -> Option<(String, String)> {
    let Statement { formula, functions, .. } = statement::of_lemma(claim).ok()?;
    let is_different = |own: &Function| writer.function(&own.name).is_ok_and(|known| !known.is_same_as(own));
    if classes(&formula, &functions).iter().any(|class| !offered.contains(class)) || functions.iter().any(is_different)
    {
        return None;
    }
    let new: Vec<_> = functions.into_iter().filter(|own| writer.function(&own.name).is_err()).collect();
    writer.functions.extend(new);
    let (proof, name) = (writer.theorem(&formula, allowance).ok()?.replace('\n', "\n  "), writer.name("lemma"));
    let text = format!("{}theorem {name} :\n  {} :=\n  {proof}\n\n", comment(&claim.text), formula.in_lines());
    writer.lemmas.push(Hypothesis { proof: format!("({name} (K := K))"), proposition: formula });
    Some((name, text))
}

/// Line comments, which no text can end early.
fn comment(text: &str) -> String {
    let mut lines = vec![String::from("--")];
    for word in text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()) {
        match lines.last_mut().filter(|line| line.len() + word.len() < LONGEST_COMMENT) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("-- {word}")),
        }
    }
    lines.join("\n") + "\n"
}

fn definition(Function { name, inputs, body, sequence }: &Function) -> String {
    let mut text = format!("def {name} {} : K :=\n  {body}\n", print::binders(inputs));
    if let Some(sequence) = sequence.as_ref().filter(|_| body.any(&|part| part.shape == Shape::Call(name.clone()))) {
        let (index, of) = &inputs[sequence.place];
        let distance = Lean::variable(index, *of).plus(-sequence.lowest);
        text += &format!("termination_by Int.toNat ({distance})\ndecreasing_by all_goals omega\n");
    }
    text + "\n"
}

fn residues(modulus: &i64) -> String {
    let cases: Vec<_> = (0..*modulus).map(|rest| format!("n = {modulus} * q + {rest}")).collect();
    format!(
        "theorem residues_{modulus} (n : Int) : ∃ q : Int, {} :=\n  ⟨n / {modulus}, by omega⟩\n\n",
        cases.join(" ∨ ")
    )
}
