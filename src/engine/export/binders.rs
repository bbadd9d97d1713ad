//! Sums, products and the other binders, and the loops of blocks.

use super::expr::{Code, Translated, Translator, refusal};
use super::propositions::{joined, negated};
use language::builtins::Reduction;
use language::spec::Precedence;
use language::spec::ir::*;

impl Translator<'_> {
    fn condition(&mut self, each: &Loop) -> Translated<Option<String>> {
        let conditions =
            each.conditions.iter().map(|condition| self.code(condition)).collect::<Translated<Vec<_>>>()?;
        Ok((!conditions.is_empty()).then(|| joined(conditions, " && ").text))
    }

    /// Runs GP statements at each turn of the loops.
    pub(super) fn looped(&mut self, loops: &[Loop], body: String) -> Translated<String> {
        loops.iter().rev().try_fold(body, |body, each| {
            let name = self.local(&each.variable.name);
            let body = self.condition(each)?.map_or(body.clone(), |condition| format!("if({condition}, {body})"));
            Ok(match &each.domain.kind {
                Kind::Range(low, high) => {
                    let high = high.as_ref().map_or(Ok("oo".into()), |high| self.bare(high))?;
                    format!("for({name} = {}, {high}, {body})", self.bare(low)?)
                }
                Kind::Set(Set::Prime) => format!("forprime({name} = 2, oo, {body})"),
                Kind::Set(_) => format!(r"for(turn = 1, oo, my({name} = (-1)^turn * (turn\2)); {body})"),
                _ => format!("foreach({}, {name}, {body})", self.bare(&each.domain)?),
            })
        })
    }

    /// Loops that may `return`, and the value if they do not.
    fn search(&mut self, loops: &[Loop], turn: String, otherwise: &str) -> Translated {
        Ok(Code::atom(format!("(() -> {}; {otherwise})()", self.looped(loops, turn)?)))
    }

    pub(super) fn for_all(&mut self, loops: &[Loop], body: Code) -> Translated {
        self.search(loops, format!("if({}, return(0))", negated(body).text), "1")
    }

    fn listed(&mut self, loops: &[Loop], body: &str) -> Translated<String> {
        let mut parts = Vec::new();
        for each in loops {
            let (name, domain) =
                (self.local(&each.variable.name), self.code(&each.domain)?.above(Precedence::Comparison));
            let condition = self.condition(each)?.map_or(String::new(), |condition| format!(", {condition}"));
            parts.push(format!("{name} <- {domain}{condition}"));
        }
        Ok(format!("[{body} | {}]", parts.join("; ")))
    }

    pub(super) fn binder(&mut self, expr: &Expr, binder: &Binder) -> Translated {
        let (body, loops) = (self.code(&binder.body)?, &binder.loops[..]);
        let is_infinite = loops.iter().any(Loop::is_infinite);
        let function = match binder.reduction {
            Reduction::All => return self.for_all(loops, body),
            Reduction::Any => return self.search(loops, format!("if({}, return(1))", body.text), "0"),
            Reduction::First => {
                return self.search(loops, format!("return({})", body.text), r#"undefined("there is no first term")"#);
            }
            Reduction::Sum | Reduction::Product if is_infinite || !self.may_be_matrix(&binder.body) => {
                let is_sum = binder.reduction == Reduction::Sum;
                return loops
                    .iter()
                    .rev()
                    .try_fold(body.text, |body, each| self.total(each, body, is_sum))
                    .map(Code::atom);
            }
            _ if is_infinite => return Err(refusal(expr, "this binder over an infinite range")),
            Reduction::Product => {
                let factors = self.listed(loops, &body.text)?;
                return Ok(Code::atom(format!("fold(times, concat([1], {factors}))")));
            }
            Reduction::Sum | Reduction::Count => "vecsum",
            Reduction::Min => "vecmin",
            Reduction::Max => "vecmax",
            Reduction::Gcd => "gcd",
            Reduction::Lcm => "lcm",
            Reduction::List => return self.listed(loops, &body.first_above(Precedence::Open)).map(Code::atom),
        };
        Ok(Code::atom(format!("{function}({})", self.listed(loops, &body.text)?)))
    }

    /// The sum or product over one loop.
    fn total(&mut self, each: &Loop, body: String, is_sum: bool) -> Translated<String> {
        let (word, infinite, unit, sign) =
            if is_sum { ("sum", "infinite_sum", 0, "+") } else { ("prod", "infinite_product", 1, "*") };
        let name = self.local(&each.variable.name);
        let body = self.condition(each)?.map_or(body.clone(), |condition| format!("if({condition}, {body}, {unit})"));
        Ok(match &each.domain.kind {
            Kind::Range(low, Some(high)) => {
                format!("{word}({name} = {}, {}, {body})", self.bare(low)?, self.bare(high)?)
            }
            Kind::Range(low, None) => format!("{infinite}({name} -> {body}, {})", self.bare(low)?),
            Kind::Set(Set::Prime) => format!("{infinite}({name} -> if(isprime({name}), {body}, {unit}), 2)"),
            Kind::Set(_) => {
                format!("(term -> {infinite}(term, 0) {sign} {infinite}(turn -> term(-turn), 1))({name} -> {body})")
            }
            _ => format!("vec{word}([{body} | {name} <- {}])", self.code(&each.domain)?.above(Precedence::Comparison)),
        })
    }
}
