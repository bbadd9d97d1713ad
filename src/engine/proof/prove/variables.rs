//! Changes of variable: hypotheses that fix one, indeterminates, and parameters that rationalise a root.

use super::search::Prover;
use super::survey::{atoms, equations, is_chebyshev, linear_in, parts_with_rules};
use algebra::Answer;
use checker::{Formula, Goal, Rule, Signs, Sort, is_rational_identity};
use language::builtins::Id;
use language::spec::ir::Relation;
use language::symbolic::Head;

type Step<'t> = Answer<Option<Rule<Formula<'t>>>>;

/// Each rationalised root may bring in another.
const MOST_SYMBOLS: usize = 24;

impl<'t> Prover<'t> {
    /// A step that turns a fact to use and loses nothing: a substitution, or the cases of an alternative.
    pub(super) fn use_of_fact(&mut self, goal: &Goal<'t>) -> Step<'t> {
        let context = &goal.context;
        if context.holds(self.theory.truth(false))? {
            return Ok(None);
        }
        for &fact in context.facts() {
            let parts = fact.parts();
            let condition = match fact.head() {
                Head::Compare(
                    Relation::Equal | Relation::AtLeast | Relation::AtMost | Relation::Less | Relation::Greater,
                ) => {
                    if let Some(rule) = self.substitution(goal, fact)? {
                        return Ok(Some(rule));
                    }
                    continue;
                }
                Head::Or => {
                    let mut open = Vec::new();
                    for &part in &parts {
                        open.push((context.decide(part)?, part));
                    }
                    let is_used = open.iter().any(|each| each.0 == Some(true));
                    open.into_iter().find(|each| each.0.is_none() && !is_used).map(|each| each.1)
                }
                Head::Implies | Head::If | Head::Iff => context.decide(parts[0])?.is_none().then_some(parts[0]),
                _ => None,
            };
            if let Some(condition) = condition.filter(|&condition| !context.facts().contains(&!condition)) {
                return Ok(Some(Rule::Cases { condition }));
            }
            if fact.head() == Head::Implies && context.holds(parts[0])? && !context.holds(parts[1])? {
                return Ok(Some(Rule::Instance { fact, values: Vec::new() }));
            }
        }
        // A parity is of most use as a formula for the symbol.
        let parities =
            context.facts().iter().filter(|fact| matches!(fact.head(), Head::Call(Id::IS_EVEN | Id::IS_ODD)));
        let integer = parities.map(|fact| fact.parts()[0]).find(|integer| integer.head() == Head::Symbol);
        Ok(integer.map(|integer| Rule::Residues { name: self.letter(goal, "mpqhlij"), integer, modulus: 2 }))
    }

    fn substitution(&mut self, goal: &Goal<'t>, fact: Formula<'t>) -> Step<'t> {
        let (context, theory, parts) = (&goal.context, self.theory, fact.parts());
        let (form, is_equation) = (context.normal(parts[0] - parts[1])?, fact.head() == Head::Compare(Relation::Equal));
        let is_plain = form.atoms().into_iter().all(|atom| theory.at(atom).head() == Head::Symbol);
        let polynomial = match theory.with(|work| form.as_polynomial(work))? {
            _ if form.size() > 24 || form.as_constant().is_some() => return Ok(None),
            _ if is_equation => context.vanishing_part(&form)?,
            // Bounds from both sides may leave one value.
            Some(linear) if is_plain && linear.total_degree() == 1 => {
                let range = context.range(&linear)?;
                let Some((low, high)) = range.low.zip(range.high) else { return Ok(None) };
                if low.value.structural_order(&high.value).is_ne() {
                    return Ok(None);
                }
                theory.with(|work| linear.sub(&language::symbolic::Polynomial::constant(low.value), work))?
            }
            _ => return Ok(None),
        };
        let own = polynomial.atoms().into_iter().map(|atom| theory.at(atom));
        if let Some(atom) = own.clone().find(|atom| {
            atom.head() == Head::Power && *atom == parts[0] && context.is_integer(parts[1]).unwrap_or(false)
        }) {
            return Ok((polynomial.total_degree() == 1
                && parts[1].subterms()?.iter().all(|part| part.head() != Head::Power))
            .then_some(Rule::Eliminate { fact, atom }));
        }
        let is_algebraic = own.clone().all(|atom| atom.head() == Head::Symbol || !theory.terms.has_symbols(atom.term));
        let candidates = [parts[0]].into_iter().filter(|left| left.head() == Head::Symbol);
        for symbol in candidates.chain(context.symbols().rev().filter(|_| is_algebraic)) {
            let Some((slope, rest)) = linear_in(&polynomial, symbol)? else { continue };
            let value = context.canonical(-rest / slope)?;
            let keeps_sort = context.sort(symbol)? != Sort::Integer || context.is_integer(value)? || symbol == parts[0];
            if keeps_sort
                && context.holds(slope.differs(0))?
                && context.is_defined(value)?
                && context.holds(symbol.equals(value))?
            {
                return Ok(Some(Rule::Substitute { symbol, value }));
            }
        }
        Ok(None)
    }

    /// Makes indeterminates of the symbols whose special values would each need a case of their own.
    pub(super) fn generalisation(&mut self, goal: &Goal<'t>) -> Step<'t> {
        let (context, mut awkward) = (&goal.context, Vec::new());
        if !matches!(goal.claim.head(), Head::Compare(Relation::Equal) | Head::And) {
            return Ok(None);
        }
        for part in parts_with_rules(context, goal.claim)? {
            let operands = part.parts();
            let (base, count) = match part.head() {
                Head::Power | Head::Call(Id::BINOMIAL | Id::RISING | Id::FALLING) => (operands[0], operands[1]),
                _ if is_chebyshev(part) => (operands[1].pow(2) - 1, operands[0]),
                _ => continue,
            };
            let is_apart = part.head() == Head::Power || is_chebyshev(part);
            if count.rational().is_none() && !(is_apart && base.is_closed() && context.holds(base.differs(0))?) {
                awkward.push(base);
            }
        }
        let (mut symbols, equations) = (Vec::new(), equations(context)?);
        for symbol in context.symbols().filter(|&symbol| awkward.iter().any(|base| base.mentions(symbol))) {
            let is_free = !context.is_generic(symbol) && !equations.iter().any(|equation| equation.0.mentions(symbol));
            symbols.extend((is_free && is_rational_identity(context, goal.claim, &[symbol])?).then_some(symbol));
        }
        Ok((!symbols.is_empty()).then_some(Rule::Generic { symbols }))
    }

    /// A new symbol in which a square root is rational: one that is written, or one that a Chebyshev polynomial or a
    /// derivative of unknown order is worked out with.
    pub(super) fn reparametrisation(&mut self, goal: &Goal<'t>) -> Step<'t> {
        let (context, theory, mut roots) = (&goal.context, self.theory, Vec::new());
        let is_known = |formula: Formula<'t>| formula.is_closed() && !formula.mentions(theory.symbol("? index"));
        for part in
            parts_with_rules(context, goal.claim)?.into_iter().filter(|_| context.symbols().count() < MOST_SYMBOLS)
        {
            match (part.head(), &part.parts()[..]) {
                (_, &[order, x]) if is_chebyshev(part) && order.word().is_none() && is_known(x) => {
                    if let Some(rule) = self.joukowski(goal, x)? {
                        return Ok(Some(rule));
                    }
                    roots.push(context.either_root((x - 1) * (x + 1))?);
                }
                (Head::Call(Id::SQRT), _) if is_known(part) => roots.push(part),
                (Head::Power, &[_, exponent])
                    if is_known(part) && exponent.rational().is_some() && exponent.word().is_none() =>
                {
                    roots.push(part)
                }
                (Head::Call(Id::DIFF), &[function, order, _])
                    if order.word().is_none() && is_known(function) && function.head() == Head::Lambda =>
                {
                    let (inside, t) = context.with_unnamed(Sort::Complex)?;
                    for (factor, _) in inside.normal(function.open(t)?)?.factors().filter(|factor| factor.1 < 0) {
                        let coefficients = theory.with(|work| factor.coefficients(t.term, work))?;
                        if let [c, b, a] =
                            coefficients.iter().map(|part| theory.polynomial(part)).collect::<Answer<Vec<_>>>()?[..]
                        {
                            roots.push(context.either_root(b.pow(2) - a * c * 4)?);
                        }
                    }
                }
                _ => {}
            }
        }
        for root in roots {
            for atom in atoms(context, root)?.into_iter().filter(|atom| atom.head() == Head::Call(Id::SQRT)) {
                if let Some(rule) = self.rationalisation(goal, atom)? {
                    return Ok(Some(rule));
                }
            }
        }
        Ok(None)
    }

    /// Writes x as (w + 1/w)/2, where it is linear in one real symbol and not between -1 and 1.
    fn joukowski(&mut self, goal: &Goal<'t>, x: Formula<'t>) -> Step<'t> {
        let (context, theory) = (&goal.context, self.theory);
        let Some(polynomial) = context.polynomial(x)? else { return Ok(None) };
        let [symbol] = polynomial.atoms().into_iter().map(|atom| theory.at(atom)).collect::<Vec<_>>()[..] else {
            return Ok(None);
        };
        let Some((slope, rest)) = linear_in(&polynomial, symbol)? else { return Ok(None) };
        if symbol.head() != Head::Symbol || context.sort(symbol)? != Sort::Real {
            return Ok(None);
        }
        let w = theory.symbol("? new");
        let (side, condition) = match (context.signs(x - 1)?, context.signs(x + 1)?) {
            (Signs::POSITIVE, _) => (1, w.above(1)),
            (Signs::AT_LEAST_ZERO, _) => (1, w.at_least(1)),
            (_, Signs::NEGATIVE) => (-1, w.below(-1)),
            (_, Signs::AT_MOST_ZERO) => (-1, w.at_most(-1)),
            _ => return Ok(None),
        };
        let (witness, value) = (x + (x.pow(2) - 1).apply(Id::SQRT) * side, ((w + w.inverse()) / 2 - rest) / slope);
        let (name, value, condition) = (self.letter(goal, "wyzv"), value.close(w)?, condition.close(w)?);
        Ok(Some(Rule::Reparametrise { name, sort: Sort::Real, symbol, witness, value, condition }))
    }

    /// Takes a root for the new symbol, where its radicand is linear in a real one.
    fn rationalisation(&mut self, goal: &Goal<'t>, root: Formula<'t>) -> Step<'t> {
        let (context, radicand, s) = (&goal.context, root.parts()[0], self.theory.symbol("? new"));
        let (Some(polynomial), signs) = (context.polynomial(radicand)?, context.signs(radicand)?) else {
            return Ok(None);
        };
        for symbol in context.symbols().rev().filter(|_| signs.within(Signs::AT_LEAST_ZERO)) {
            let Some((slope, rest)) = linear_in(&polynomial, symbol)? else { continue };
            if slope.rational().is_some() && context.sort(symbol)? == Sort::Real && context.is_defined(root)? {
                let condition = if signs == Signs::POSITIVE { s.above(0) } else { s.at_least(0) }.close(s)?;
                let (name, value) = (self.letter(goal, "stuvy"), ((s.pow(2) - rest) / slope).close(s)?);
                return Ok(Some(Rule::Reparametrise {
                    name,
                    sort: Sort::Real,
                    symbol,
                    witness: root,
                    value,
                    condition,
                }));
            }
        }
        Ok(None)
    }

    /// Counts an integer symbol from a bound, up or down.
    pub(super) fn recount(
        &self,
        goal: &Goal<'t>,
        symbol: Formula<'t>,
        bound: Formula<'t>,
        direction: i64,
    ) -> Answer<Rule<Formula<'t>>> {
        let (m, name) = (self.theory.symbol("? new"), self.letter(goal, "mpqhlij"));
        let (value, condition) = ((m * direction + bound).close(m)?, m.at_least(0).close(m)?);
        Ok(Rule::Reparametrise {
            name,
            sort: Sort::Integer,
            symbol,
            witness: (symbol - bound) * direction,
            value,
            condition,
        })
    }
}
