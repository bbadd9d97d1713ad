//! Comparisons, connectives and membership. What a claim asserts keeps its sides, for the script to print.

use super::expr::{Code, Translated, Translator, refusal};
use language::builtins::{Reduction, Structure};
use language::spec::Precedence;
use language::spec::ir::*;

/// GP ranks `&&` and `||` alike, so either is bracketed inside the other.
pub(super) fn joined(mut parts: Vec<Code>, sign: &str) -> Code {
    match parts.len() {
        0 => Code::atom("1".into()),
        1 => parts.remove(0),
        _ => {
            let parts: Vec<String> = parts.into_iter().map(|part| part.first_above(Precedence::And)).collect();
            Code::new(parts.join(sign), Precedence::Or)
        }
    }
}

pub(super) fn negated(operand: Code) -> Code {
    Code::new(format!("!{}", operand.above(Precedence::Factorial)), Precedence::Not)
}

impl Translator<'_> {
    pub(super) fn proposition(&mut self, expr: &Expr, is_asserted: bool) -> Translated {
        Ok(match &expr.kind {
            Kind::Compare(comparison) => {
                let links = comparison.sides.windows(2).zip(&comparison.relations);
                let links = links.map(|(pair, relation)| self.link(pair, *relation, comparison, is_asserted));
                joined(links.collect::<Translated<_>>()?, " && ")
            }
            Kind::Not(operand) => negated(self.proposition(operand, is_asserted)?),
            Kind::Logic(connective, operands) => {
                let last = operands.len() - 1;
                let parts = operands.iter().enumerate().map(|(at, operand)| match connective {
                    Connective::Implies if at < last => self.code(operand).map(negated),
                    Connective::Iff => self
                        .proposition(operand, is_asserted)
                        .map(|part| Code::atom(format!("({})", negated(part).text))),
                    _ => self.proposition(operand, is_asserted),
                });
                let sign = match connective {
                    Connective::And => " && ",
                    Connective::Or | Connective::Implies => " || ",
                    Connective::Iff => " == ",
                };
                joined(parts.collect::<Translated<_>>()?, sign)
            }
            Kind::With(bindings, body) if is_asserted => {
                let body = self.proposition(body, true)?.text;
                self.with(bindings, &body)?
            }
            Kind::If(parts) if is_asserted => {
                let [yes, no] = [self.proposition(&parts[1], true)?.text, self.proposition(&parts[2], true)?.text];
                Code::atom(format!("if({}, {yes}, {no})", self.bare(&parts[0])?))
            }
            Kind::Binder(binder) if is_asserted && binder.reduction == Reduction::All => {
                let body = self.proposition(&binder.body, true)?;
                self.for_all(&binder.loops, body)?
            }
            _ if is_asserted => Code::atom(format!("fact({})", self.bare(expr)?)),
            Kind::Member(parts) => {
                let element = self.code(&parts[0])?.above(Precedence::Factorial);
                self.membership(&element, &parts[1])?
            }
            _ => self.code(expr)?,
        })
    }

    fn link(&mut self, pair: &[Expr], relation: Relation, whole: &Comparison, is_asserted: bool) -> Translated {
        let (function, sign) = match relation {
            Relation::HasDigits => {
                let printed = if let Kind::Negate(unsigned) = &pair[1].kind { unsigned } else { &pair[1] };
                let Kind::Numeral(_, numeral) = &printed.kind else { return Err(refusal(printed, "this")) };
                return Ok(Code::atom(format!("has_digits({}, {})", self.all(pair)?, numeral.unit)));
            }
            Relation::Equal => ("eq", "=="),
            Relation::Unequal => ("eq", "!="),
            Relation::Less => ("lt", "<"),
            Relation::AtMost => ("le", "<="),
            Relation::Greater => ("gt", ">"),
            Relation::AtLeast => ("ge", ">="),
        };
        let call = match &whole.modulus {
            Some(modulus) => {
                let [a, b, m] = [self.snapped(&pair[0])?, self.snapped(&pair[1])?, self.snapped(modulus)?];
                format!("congruent({}, {}, {})", a.text, b.text, m.text)
            }
            None if self.survey.is_exact && !is_asserted => {
                let left = self.code(&pair[0])?;
                // `n! ==` would begin with `!=`.
                let level = if left.text.ends_with('!') { Precedence::Atom } else { Precedence::Comparison };
                let text = format!(
                    "{} {sign} {}",
                    left.first_above(level),
                    self.code(&pair[1])?.above(Precedence::Comparison)
                );
                return Ok(Code::new(text, Precedence::Comparison));
            }
            None => format!("{function}({})", self.all(pair)?),
        };
        Ok(if relation == Relation::Unequal { negated(Code::atom(call)) } else { Code::atom(call) })
    }

    /// Whether the value of `element`, which needs no brackets, is in a domain.
    pub(super) fn membership(&mut self, element: &str, domain: &Expr) -> Translated {
        let mut tests = Vec::new();
        match &domain.kind {
            Kind::Range(low, high) => {
                tests.push(format!("is_whole({element})"));
                tests.push(format!("snap({element}) >= {}", self.code(low)?.above(Precedence::Comparison)));
                for high in high.iter() {
                    tests.push(format!("snap({element}) <= {}", self.code(high)?.above(Precedence::Comparison)));
                }
            }
            Kind::Set(Set::Integer) => tests.push(format!("is_whole({element})")),
            Kind::Set(Set::Prime) => tests.push(format!("is_whole({element}) && ispseudoprime(snap({element}))")),
            Kind::Set(Set::Rational) if self.survey.is_exact => {}
            Kind::Set(Set::Rational) => tests.push(format!("is_rational({element})")),
            Kind::Set(Set::Real) if !self.survey.is_exact => tests.push(format!("imag(snap({element})) == 0")),
            Kind::Set(_) => {}
            Kind::Tuples(parts) => {
                tests.extend(self.each_among(element, &parts[1], |this, entry| this.membership(entry, &parts[0]))?)
            }
            _ if let Some(matrices) = domain.as_matrices() => tests.extend(self.among_matrices(element, &matrices)?),
            _ if let Some(Arbitrary::Interval(ends)) = domain.as_arbitrary() => {
                let low = ends.map_or(Ok("0".into()), |[low, _]| self.bare(low))?;
                tests.push(format!("imag(snap({element})) == 0 && lt({low}, {element})"));
                for [_, high] in ends.iter() {
                    tests.push(format!("lt({element}, {})", self.bare(high)?));
                }
            }
            _ if domain.as_arbitrary().is_some() => return Err(refusal(domain, "a test of this kind of object")),
            _ => tests.push(format!("among({element}, {})", self.bare(domain)?)),
        }
        Ok(if tests.is_empty() { Code::atom("1".into()) } else { Code::new(tests.join(" && "), Precedence::And) })
    }

    fn among_matrices(&mut self, element: &str, matrices: &Matrices) -> Translated<Vec<String>> {
        let entry = |this: &mut Self, entry: &str| match matrices.entries {
            Some(entries) => this.membership(entry, entries),
            None => Ok(Code::new(format!("imag(snap({entry})) == 0"), Precedence::Comparison)),
        };
        let row = |this: &mut Self, row: &str| {
            if matrices.structure.has_vectors(matrices.sizes.len()) {
                return entry(this, row);
            }
            let tests = this.each_among(row, &matrices.sizes[matrices.sizes.len() - 1], entry)?;
            Ok(Code::new(tests.join(" && "), Precedence::And))
        };
        let mut tests = self.each_among(element, &matrices.sizes[0], row)?;
        let has_structure = match matrices.structure {
            Structure::General | Structure::Vector => return Ok(tests),
            Structure::Symmetric => "is_symmetric",
            Structure::PositiveDefinite => "is_definite",
            Structure::Orthogonal | Structure::UnitVector => "is_orthogonal",
            Structure::Invertible => "is_invertible",
            Structure::Skew => "is_skew",
            Structure::Diagonal => "is_diagonal",
            Structure::UpperTriangular => "is_upper_triangular",
            Structure::LowerTriangular => "is_lower_triangular",
            Structure::Distribution => "is_distribution",
            Structure::Stochastic => "is_stochastic",
        };
        tests.push(format!("{has_structure}({element})"));
        Ok(tests)
    }

    /// That a list has so many entries, and that each passes a test.
    fn each_among(
        &mut self,
        list: &str,
        length: &Expr,
        test: impl FnOnce(&mut Self, &str) -> Translated,
    ) -> Translated<Vec<String>> {
        let mut tests = vec![format!("#{list} == {}", self.code(length)?.above(Precedence::Comparison))];
        let test = test(self, "entry")?;
        tests.extend((test.text != "1").then(|| format!("!#[1 | entry <- {list}, {}]", negated(test).text)));
        Ok(tests)
    }
}
