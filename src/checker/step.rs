//! The steps that a certificate may take.

use super::{Orbit, Sort};
use algebra::Answer;
use serde::{Deserialize, Serialize};

/// A step of a proof, whose formulas are of type `F`. A `name` is that of a symbol that the step brings in.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "rule", rename_all = "snake_case")]
pub enum Rule<F> {
    /// Normal forms and signs show it, or the facts contradict one another.
    Evident,
    /// Takes a connective or a question of definedness apart.
    Split,
    Introduce {
        name: String,
    },
    Have {
        fact: F,
    },
    Cases {
        condition: F,
    },
    /// The statement of an earlier claim, by its place in the certificate's list.
    Lemma {
        number: usize,
    },
    Instance {
        fact: F,
        values: Vec<F>,
    },
    Induction {
        name: String,
        depth: i64,
    },
    Residues {
        name: String,
        integer: F,
        modulus: i64,
    },
    Substitute {
        symbol: F,
        value: F,
    },
    /// Writes `symbol` as a function `value` of a new symbol, which is `witness` and meets `condition`.
    Reparametrise {
        name: String,
        sort: Sort,
        symbol: F,
        witness: F,
        value: F,
        condition: F,
    },
    Generic {
        symbols: Vec<F>,
    },
    Unfold {
        call: F,
    },
    /// Cuts a sum in two after an index.
    Cut {
        sum: F,
        after: F,
    },
    /// Solves an equation for the highest power of an atom, and rewrites with it from then on.
    Eliminate {
        fact: F,
        atom: F,
    },
    /// From `low` to `high`, the terms of the weighted sums add up to the differences of `potential`.
    Telescope {
        name: String,
        low: F,
        high: F,
        weights: Vec<F>,
        sums: Vec<F>,
        potential: F,
    },
    Periodic {
        orbits: Vec<Orbit<F>>,
    },
    /// Enclosures between each cut and the next.
    Enclose {
        symbol: F,
        cuts: Vec<F>,
    },
}

impl<F> Rule<F> {
    pub fn map<G>(&self, f: &mut impl FnMut(&F) -> Answer<G>) -> Answer<Rule<G>> {
        fn all<F, G>(formulas: &[F], f: &mut impl FnMut(&F) -> Answer<G>) -> Answer<Vec<G>> {
            formulas.iter().map(f).collect()
        }
        Ok(match self {
            Self::Evident => Rule::Evident,
            Self::Split => Rule::Split,
            Self::Introduce { name } => Rule::Introduce { name: name.clone() },
            Self::Have { fact } => Rule::Have { fact: f(fact)? },
            Self::Cases { condition } => Rule::Cases { condition: f(condition)? },
            Self::Lemma { number } => Rule::Lemma { number: *number },
            Self::Instance { fact, values } => Rule::Instance { fact: f(fact)?, values: all(values, f)? },
            Self::Induction { name, depth } => Rule::Induction { name: name.clone(), depth: *depth },
            Self::Residues { name, integer, modulus } => {
                Rule::Residues { name: name.clone(), integer: f(integer)?, modulus: *modulus }
            }
            Self::Substitute { symbol, value } => Rule::Substitute { symbol: f(symbol)?, value: f(value)? },
            Self::Reparametrise { name, sort, symbol, witness, value, condition } => {
                let (symbol, witness, value, condition) = (f(symbol)?, f(witness)?, f(value)?, f(condition)?);
                Rule::Reparametrise { name: name.clone(), sort: *sort, symbol, witness, value, condition }
            }
            Self::Generic { symbols } => Rule::Generic { symbols: all(symbols, f)? },
            Self::Unfold { call } => Rule::Unfold { call: f(call)? },
            Self::Cut { sum, after } => Rule::Cut { sum: f(sum)?, after: f(after)? },
            Self::Eliminate { fact, atom } => Rule::Eliminate { fact: f(fact)?, atom: f(atom)? },
            Self::Telescope { name, low, high, weights, sums, potential } => {
                let (low, high, weights, sums) = (f(low)?, f(high)?, all(weights, f)?, all(sums, f)?);
                Rule::Telescope { name: name.clone(), low, high, weights, sums, potential: f(potential)? }
            }
            Self::Periodic { orbits } => {
                let orbit = |Orbit { index, start, state, next }: &Orbit<F>| {
                    Ok(Orbit { index: f(index)?, start: *start, state: all(state, f)?, next: all(next, f)? })
                };
                Rule::Periodic { orbits: orbits.iter().map(orbit).collect::<Answer<_>>()? }
            }
            Self::Enclose { symbol, cuts } => Rule::Enclose { symbol: f(symbol)?, cuts: all(cuts, f)? },
        })
    }
}
