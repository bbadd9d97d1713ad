//! Which formulas are integers or real, and which are rational functions of some symbols.

use super::assumptions::Assumptions;
use super::signs::Signs;
use super::{Caching, Context, Formula};
use algebra::Answer;
use language::builtins::{Id, Reduction};
use language::spec::ir::Set;
use language::symbolic::{Head, Monomial, Polynomial};

/// Each kind of number includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sort {
    Integer,
    Real,
    Complex,
    /// Not known to be a number.
    #[serde(skip)]
    Other,
}

impl Sort {
    pub fn of(set: Set) -> Option<Self> {
        [Self::Integer, Self::Real, Self::Complex].into_iter().find(|sort| sort.set() == set)
    }

    pub fn set(self) -> Set {
        match self {
            Self::Integer => Set::Integer,
            Self::Real => Set::Real,
            Self::Complex | Self::Other => Set::Complex,
        }
    }
}

impl<'t> Context<'t> {
    /// The narrowest sort that its form shows.
    pub fn sort(&self, formula: Formula<'t>) -> Answer<Sort> {
        self.guarded(
            |cache| &cache.sorts,
            &formula.term,
            Sort::Other,
            || {
                let sort = self.sort_by_form(formula)?;
                let is_stated = |narrow: &Sort| *narrow < sort && self.facts.contains(&formula.is_in(narrow.set()));
                let alone = Polynomial::atom(formula.term);
                let is_ordered =
                    || self.known.iter().any(|(known, signs)| *known == alone && signs.within(Signs::REAL));
                let stated = [Sort::Integer, Sort::Real].into_iter().find(is_stated);
                Ok(stated.unwrap_or(if sort > Sort::Real && is_ordered() { Sort::Real } else { sort }))
            },
        )
    }

    fn widest(&self, parts: &[Formula<'t>]) -> Answer<Sort> {
        parts.iter().try_fold(Sort::Integer, |widest, &part| Ok(widest.max(self.sort(part)?)))
    }

    fn sort_by_form(&self, formula: Formula<'t>) -> Answer<Sort> {
        let parts = formula.parts();
        let at_least = |least: Sort| Ok(self.widest(&parts)?.max(least));
        let real_if = |condition: Formula<'t>| Ok(if self.holds(condition)? { Sort::Real } else { Sort::Complex });
        match (formula.head(), &parts[..]) {
            (Head::Number, _) => {
                let is_whole = formula.rational().is_some_and(|value| super::normal::is_integer(&value));
                Ok(if is_whole { Sort::Integer } else { Sort::Real })
            }
            (Head::Symbol, _) => Ok(self.symbols.iter().find(|known| known.0 == formula).map_or(Sort::Other, |k| k.1)),
            (Head::Undefined, _) => Ok(Sort::Integer),
            (Head::Sum | Head::Product, _) => self.widest(&parts),
            (Head::Given, &[value, ..]) => self.sort(value),
            (Head::If, &[condition, yes, no]) => match self.decide(condition)? {
                Some(branch) => self.sort(if branch { yes } else { no }),
                None => {
                    let aside = self.aside()?;
                    Ok(aside.assuming(condition)?.sort(yes)?.max(aside.assuming(!condition)?.sort(no)?))
                }
            },
            (Head::Power, &[base, exponent]) => match (self.sort(base)?, self.is_integer(exponent)?) {
                (Sort::Integer, true) if base.word() == Some(-1) || self.holds(exponent.at_least(0))? => {
                    Ok(Sort::Integer)
                }
                (sort, true) => Ok(sort.max(Sort::Real)),
                _ => real_if(exponent.is_in(Set::Real).and(base.is_in(Set::Real)).and(base.at_least(0))),
            },
            (Head::Fold(Reduction::Sum | Reduction::Product), _) => {
                let (inside, body) = self.within(formula)?;
                inside.sort(body)
            }
            (Head::Apply(_), _) => self.sort_of_call(formula),
            (Head::Iterate(_), _) => self.sort_of_loop(&parts),
            (Head::Call(id), _) => match id {
                Id::FLOOR | Id::CEIL | Id::ROUND | Id::SIGN | Id::GCD | Id::FACTORIAL | Id::DOUBLE_FACTORIAL => {
                    Ok(Sort::Integer)
                }
                Id::CATALAN | Id::FIBONACCI | Id::LUCAS => Ok(Sort::Integer),
                Id::PI | Id::HARMONIC | Id::RE | Id::IM | Id::ATAN | Id::ASINH => Ok(Sort::Real),
                Id::I => Ok(Sort::Complex),
                Id::ABS => Ok(self.sort(parts[0])?.min(Sort::Real)),
                Id::MOD | Id::MIN | Id::MAX | Id::CONJ => self.widest(&parts),
                Id::BINOMIAL => self.sort(parts[0]),
                Id::CHEBYSHEV_T | Id::CHEBYSHEV_U | Id::CHEBYSHEV_V | Id::CHEBYSHEV_W => self.sort(parts[1]),
                Id::RISING | Id::FALLING if self.holds(parts[1].at_least(0))? => self.sort(parts[0]),
                Id::RISING | Id::FALLING | Id::LEGENDRE_P | Id::EXP | Id::COS | Id::SIN | Id::TAN => {
                    at_least(Sort::Real)
                }
                Id::COSH | Id::SINH | Id::TANH => at_least(Sort::Real),
                Id::SQRT | Id::LOG => real_if(parts[0].is_in(Set::Real).and(parts[0].at_least(0))),
                Id::DIFF | Id::COEFF | Id::CONVERGENCE_ORDER => self.sort_in_calculus(id, &parts),
                _ => Ok(Sort::Other),
            },
            _ => Ok(Sort::Other),
        }
    }

    /// The same definition at new symbols, of which only the sorts of the call's operands are known.
    fn pattern_of(&self, call: Formula<'t>) -> Answer<(Self, Formula<'t>)> {
        let mut general = Self::empty(self.theory);
        for (place, input) in call.parts().into_iter().enumerate() {
            let sort = self.sort(input)?;
            general.edit().symbols.push((self.theory.symbol(&format!("?{place} {sort:?}")), sort));
        }
        let pattern = self.theory.node(call.head(), general.symbols());
        Ok((general, pattern))
    }

    /// A call has a sort if its rules keep to that sort whenever the calls in them do: by induction on the evaluation.
    fn sort_of_call(&self, call: Formula<'t>) -> Answer<Sort> {
        let (theory, (general, pattern)) = (self.theory, self.pattern_of(call)?);
        let supposed = self.supposed.iter().find(|supposed| supposed.0 == pattern).map(|supposed| supposed.1);
        if let Some(sort) = supposed.or_else(|| theory.sorts_of_calls.borrow().get(&pattern.term).copied()) {
            return Ok(sort);
        }
        let (rules, mut found) = (general.unfolded(pattern)?, Sort::Other);
        for sort in [Sort::Integer, Sort::Real, Sort::Complex] {
            let supposed = [&self.supposed[..], &[(pattern, sort)]].concat();
            let assumptions = Assumptions { supposed, symbols: general.symbols.clone(), ..Assumptions::default() };
            if Self::new(theory, assumptions).sort(rules)? <= sort {
                found = sort;
                break;
            }
        }
        if self.supposed.is_empty() && theory.caching == Caching::On {
            theory.sorts_of_calls.borrow_mut().insert(pattern.term, found);
        }
        Ok(found)
    }

    fn sort_of_loop(&self, parts: &[Formula<'t>]) -> Answer<Sort> {
        let (firsts, steps) = parts[2..].split_at((parts.len() - 2) / 2);
        for sort in [Sort::Integer, Sort::Real, Sort::Complex] {
            let (mut inside, index) = self.aside()?.with_unnamed(Sort::Integer)?;
            let mut nexts = steps.iter().map(|step| step.open(index)).collect::<Answer<Vec<_>>>()?;
            for _ in firsts {
                let variable;
                (inside, variable) = inside.with_unnamed(sort)?;
                nexts = nexts.iter().map(|next| next.open(variable)).collect::<Answer<_>>()?;
            }
            if self.widest(firsts)?.max(inside.assuming(index.at_least(parts[0]))?.widest(&nexts)?) <= sort {
                return Ok(sort);
            }
        }
        Ok(Sort::Other)
    }

    /// By its form, or by its normal form.
    pub fn is_integer(&self, formula: Formula<'t>) -> Answer<bool> {
        Ok(self.sort(formula)? == Sort::Integer || self.whole(formula)?.is_some())
    }

    /// Its normal form, if that is a polynomial with integer coefficients in atoms that are integers.
    pub fn whole(&self, formula: Formula<'t>) -> Answer<Option<Polynomial>> {
        let Some(polynomial) = self.polynomial(formula)? else { return Ok(None) };
        Ok(self.is_whole(&polynomial)?.then_some(polynomial))
    }

    pub fn is_whole(&self, polynomial: &Polynomial) -> Answer<bool> {
        let has_whole_coefficients = polynomial.terms().iter().all(|term| super::normal::is_integer(&term.1));
        Ok(has_whole_coefficients && self.sort_of_atoms(polynomial)? == Sort::Integer)
    }

    pub fn sort_of_atoms(&self, polynomial: &Polynomial) -> Answer<Sort> {
        self.widest(&polynomial.atoms().into_iter().map(|atom| self.theory.at(atom)).collect::<Vec<_>>())
    }

    /// Whether it is a polynomial in the generic symbols, with integer atoms in its coefficients, that is not constant.
    pub(super) fn is_transcendental(&self, polynomial: &Polynomial) -> Answer<bool> {
        let is_generic = |atom| self.is_generic(self.theory.at(atom));
        let (generic, others): (Vec<_>, Vec<_>) = polynomial.atoms().into_iter().partition(|&atom| is_generic(atom));
        let others: Vec<_> = others.into_iter().map(|atom| self.theory.at(atom)).collect();
        if generic.is_empty() || self.widest(&others)? != Sort::Integer {
            return Ok(false);
        }
        let mut groups = std::collections::BTreeMap::<_, Vec<_>>::new();
        for (monomial, coefficient) in polynomial.terms() {
            let part = |wanted| Monomial::new(monomial.powers().iter().copied().filter(|p| is_generic(p.0) == wanted));
            groups.entry(part(true)).or_default().push((part(false), coefficient.clone()));
        }
        groups.remove(&Monomial::default());
        for group in groups.into_values() {
            let coefficient = self.theory.with(|work| Polynomial::collect(group, work))?;
            if self.signs_of_polynomial(&coefficient)?.within(Signs::NONZERO) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether, once the other symbols have values, it is worked out from these by `+`, `-`, `*` and `/` alone, in an
    /// order that does not depend on them.
    pub fn is_rational_in(&self, formula: Formula<'t>, symbols: &[Formula<'t>]) -> Answer<bool> {
        self.is_rational(formula, symbols, &mut Vec::new(), &mut Vec::new())
    }

    /// `met` and `calls` have the parts and the definitions that have passed or are being looked at.
    /// One failure fails the whole.
    fn is_rational(
        &self,
        formula: Formula<'t>,
        symbols: &[Formula<'t>],
        met: &mut Vec<Formula<'t>>,
        calls: &mut Vec<Formula<'t>>,
    ) -> Answer<bool> {
        let is_free = |part: &Formula<'t>| !symbols.iter().any(|&symbol| part.mentions(symbol));
        self.theory.charge(200 * symbols.len() as u64 + met.len() as u64)?;
        if is_free(&formula) || met.contains(&formula) {
            return Ok(true);
        }
        met.push(formula);
        let parts = formula.parts();
        let (fixed, varying): (&[Formula<'t>], Vec<Formula<'t>>) = match formula.head() {
            Head::Symbol | Head::Sum | Head::Product | Head::Given => (&[], parts.to_vec()),
            Head::Power if self.is_integer(parts[1])? => (&parts[1..], vec![parts[0]]),
            Head::If => (&parts[..1], parts[1..].to_vec()),
            Head::Fold(Reduction::Sum | Reduction::Product) => {
                let (inside, body) = self.within(formula)?;
                return Ok(parts[..2].iter().all(is_free)
                    && self.nested(|| inside.is_rational(body, symbols, &mut vec![], calls))?);
            }
            Head::Call(Id::BINOMIAL | Id::RISING | Id::FALLING) => (&parts[1..], vec![parts[0]]),
            Head::Call(Id::CHEBYSHEV_T | Id::CHEBYSHEV_U | Id::CHEBYSHEV_V | Id::CHEBYSHEV_W | Id::LEGENDRE_P) => {
                (&parts[..1], vec![parts[1]])
            }
            Head::Call(Id::DIFF) => {
                let (inside, point) = self.with_unnamed(Sort::Complex)?;
                if !inside.is_rational_in(parts[0].open(point)?, &[symbols, &[point]].concat())? {
                    return Ok(false);
                }
                (&parts[1..2], vec![parts[2]])
            }
            Head::Apply(_) => {
                let (general, pattern) = self.pattern_of(formula)?;
                let inputs = general.symbols().zip(&parts).filter(|(_, part)| !is_free(part)).map(|input| input.0);
                let inputs: Vec<_> = inputs.collect();
                let key = self.theory.node(Head::List, [pattern].into_iter().chain(inputs.iter().copied()));
                if !calls.contains(&key) {
                    calls.push(key);
                    if !self.nested(|| general.is_rational(general.unfolded(pattern)?, &inputs, &mut vec![], calls))? {
                        return Ok(false);
                    }
                }
                (&[], parts.to_vec())
            }
            _ => return Ok(false),
        };
        if !fixed.iter().all(is_free) {
            return Ok(false);
        }
        varying
            .into_iter()
            .try_fold(true, |all, part| Ok(all && self.nested(|| self.is_rational(part, symbols, met, calls))?))
    }
}
