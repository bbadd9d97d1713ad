//! Probabilities and moments in GP. A random parameter keeps its whole value, and a second variable has its outcome.

use super::expr::{Code, Translated, Translator};
use language::builtins::{Sort, Statistic};
use language::spec::ir::*;
use language::spec::uses;

impl Translator<'_> {
    /// The variable that has a random parameter's outcome. GP's dynamic scope lets definitions see it.
    pub(super) fn outcome(&mut self, number: usize) -> String {
        format!("{}_outcome", self.parameter(number))
    }

    /// `name` is that of the GP function which takes the rows of probabilities and operands.
    pub(super) fn statistic(&mut self, name: &str, statistic: Statistic, arguments: &[Expr]) -> Translated {
        let used = arguments.iter().map(|argument| uses(argument, self.program).parameters);
        let (mut joint, mut independent) = (Vec::new(), Vec::new());
        for number in used.fold(Slots::NONE, Slots::with).iter() {
            let (parameter, outcome) = (self.parameter(number), self.outcome(number));
            match self.program.parameters[number].as_random() {
                None => {}
                Some(Random::Joint { .. }) => joint.push((parameter, outcome)),
                Some(Random::IndependentList { .. }) => {
                    independent.push((format!("product_law({parameter})"), outcome))
                }
                Some(_) => independent.push((parameter, outcome)),
            }
        }
        let listed = |all: &[(String, String)]| all.iter().map(|each| &*each.0).collect::<Vec<_>>().join(", ");
        let mut laws = format!("joint_law([{}])", listed(&joint));
        laws.extend(independent.iter().map(|law| format!(", {}", law.0)));
        let of_joint = joint.iter().zip(1..).map(|(each, place)| format!("local({} = drawn[1][{place}]); ", each.1));
        let of_others =
            independent.iter().zip(2..).map(|(each, place)| format!("local({} = drawn[{place}]); ", each.1));
        let bindings: String = of_joint.chain(of_others).collect();
        let (operands, condition) = arguments.split_at(statistic.operands());
        let (present, is_kept) = match condition.first() {
            None => ("0".into(), "1".into()),
            Some(event) if event.sort == Sort::Truth => ("0".into(), self.bare(event)?),
            Some(given) => (self.bare(given)?, format!("same({}, present)", self.bare(given)?)),
        };
        let row = format!("(drawn, present) -> {bindings}if({is_kept}, [{}], 0)", self.all(operands)?);
        Ok(Code::atom(format!("{name}(outcome_rows(product_law([{laws}]), {present}, {row}))")))
    }
}
