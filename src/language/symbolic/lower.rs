//! From the resolved tree to terms. Where a term has a value, the evaluator gives its source the same one.

use super::rewrite::NODE_COST;
use super::{Head, Term, Terms};
use crate::builtins::{Id, Reduction};
use crate::spec::ir::*;
use crate::spec::uses;
use algebra::{Answer, Failure, Work};
use rustc_hash::FxHashMap;

/// Below this many nested expressions, a call of a definition stays a call.
const DEEPEST_UNFOLDING: usize = 200;
const MAX_DEPTH: usize = 1000;

/// What each name stands for.
#[derive(Clone)]
pub struct Scope {
    pub(super) locals: Vec<Option<Term>>,
    pub parameters: Vec<Term>,
}

impl Scope {
    /// Each parameter is a symbol with its own name. One that a later one hides gets a `#` and its number.
    pub fn of(program: &Program, terms: &Terms) -> Self {
        let symbol = |(number, parameter): (usize, &std::sync::Arc<Parameter>)| match program.parameters[number + 1..]
            .iter()
            .any(|later| later.name == parameter.name)
        {
            true => terms.symbol(&format!("{}#{number}", parameter.name)),
            false => terms.symbol(&parameter.name),
        };
        Self { locals: Vec::new(), parameters: program.parameters.iter().enumerate().map(symbol).collect() }
    }

    pub fn set(&mut self, slot: usize, term: Term) {
        self.locals.resize(self.locals.len().max(slot + 1), None);
        self.locals[slot] = Some(term);
    }

    pub(super) fn local(&self, slot: usize) -> Option<Term> {
        self.locals.get(slot).copied().flatten()
    }
}

pub struct Lowering<'p> {
    program: &'p Program,
    unfolds: bool,
    /// If set, a part that uses none of these symbols is left whole.
    varying: Option<Vec<Term>>,
    opaque: Vec<&'p Expr>,
    unfolded: FxHashMap<Term, Term>,
    temporaries: usize,
    depth: usize,
}

impl<'p> Lowering<'p> {
    pub fn new(program: &'p Program) -> Self {
        let (opaque, unfolded) = Default::default();
        Self { program, unfolds: true, varying: None, opaque, unfolded, temporaries: 0, depth: 0 }
    }

    /// Leaves each call of a definition as an `Apply`. Otherwise only those that recur are left.
    pub fn keeping_definitions(self) -> Self {
        Self { unfolds: false, ..self }
    }

    /// Makes each part `Opaque` that is no leaf and is free of `symbol`, so that the caller can evaluate it.
    pub fn varying(self, symbol: Term) -> Self {
        Self { varying: Some(vec![symbol]), ..self }
    }

    pub fn opaque(&self, number: u32) -> &'p Expr {
        self.opaque[number as usize]
    }

    /// A symbol that no spec can name, to be closed over.
    pub fn temporary(&mut self, terms: &Terms) -> Term {
        self.temporaries += 1;
        let symbol = terms.symbol(&format!("#{}", self.temporaries));
        self.varying.iter_mut().for_each(|varying| varying.push(symbol));
        symbol
    }

    fn inputs(&self, terms: &Terms, expr: &Expr, scope: &Scope, work: &mut Work) -> Answer<Vec<Term>> {
        let mut nodes = 0;
        expr.each_node(&mut |_| nodes += 1);
        work.charge(20 * nodes)?;
        let used = uses(expr, self.program);
        let locals = used.locals.iter().map(|slot| scope.local(slot).unwrap_or(terms.node(Head::Undefined, &[])));
        Ok(locals.chain(used.parameters.iter().map(|number| scope.parameters[number])).collect())
    }

    pub(super) fn whole(&mut self, terms: &Terms, expr: &'p Expr, scope: &Scope, work: &mut Work) -> Answer<Term> {
        work.charge(self.opaque.len() as u64)?;
        let number = self.opaque.iter().position(|known| std::ptr::eq(*known, expr)).unwrap_or_else(|| {
            self.opaque.push(expr);
            self.opaque.len() - 1
        });
        Ok(terms.node(Head::Opaque(number as u32), &self.inputs(terms, expr, scope, work)?))
    }

    pub fn lower(&mut self, terms: &Terms, expr: &'p Expr, scope: &Scope, work: &mut Work) -> Answer<Term> {
        work.charge(2 * NODE_COST)?;
        let term = self.deeper(|this| match this.is_fixed(terms, expr, scope, work)? {
            true => Ok(None),
            false => this.modelled(terms, expr, scope, work),
        })?;
        terms.shallow(term.map_or_else(|| self.whole(terms, expr, scope, work), Ok)?)
    }

    /// Takes one level of the recursion, whose depth the spec would otherwise decide.
    pub(super) fn deeper<T>(&mut self, task: impl FnOnce(&mut Self) -> Answer<T>) -> Answer<T> {
        if self.depth == MAX_DEPTH {
            return Err(Failure::too_large("a formula is too deep"));
        }
        self.depth += 1;
        let found = task(self);
        self.depth -= 1;
        found
    }

    fn is_fixed(&self, terms: &Terms, expr: &Expr, scope: &Scope, work: &mut Work) -> Answer<bool> {
        let is_leaf = matches!(expr.kind, Kind::Numeral(..) | Kind::Local(_) | Kind::Parameter(_));
        let Some(varying) = self.varying.as_ref().filter(|_| !is_leaf && !expr.sort.is_function()) else {
            return Ok(false);
        };
        let inputs = self.inputs(terms, expr, scope, work)?;
        work.charge(NODE_COST * (inputs.len() * varying.len()) as u64)?;
        let varies = |&input: &Term| {
            terms.head(input) == Head::Lambda || varying.iter().any(|&symbol| terms.mentions(input, symbol))
        };
        Ok(!inputs.iter().any(varies))
    }

    pub(super) fn all(
        &mut self,
        terms: &Terms,
        exprs: impl IntoIterator<Item = &'p Expr>,
        scope: &Scope,
        work: &mut Work,
    ) -> Answer<Vec<Term>> {
        exprs.into_iter().map(|expr| self.lower(terms, expr, scope, work)).collect()
    }

    fn modelled(&mut self, terms: &Terms, expr: &'p Expr, scope: &Scope, work: &mut Work) -> Answer<Option<Term>> {
        let mut lower = |expr: &'p Expr| self.lower(terms, expr, scope, work);
        Ok(Some(match &expr.kind {
            Kind::Numeral(value, _) => terms.number(value, work)?,
            Kind::Local(local) | Kind::Assigned(local, _) if let Some(term) = scope.local(local.slot) => term,
            Kind::Assigned(_, Some(outer)) => lower(outer)?,
            Kind::Local(_) | Kind::Assigned(_, None) => terms.node(Head::Undefined, &[]),
            Kind::Parameter(number) => scope.parameters[*number],
            Kind::Negate(operand) => terms.negative(lower(operand)?),
            Kind::Sum(parts) => {
                let signed = parts.iter().map(|(operator, part)| {
                    lower(part).map(|part| if *operator == SumOperator::Minus { terms.negative(part) } else { part })
                });
                terms.sum(&signed.collect::<Answer<Vec<_>>>()?)
            }
            Kind::Product(parts) => {
                let factors = parts.iter().map(|(operator, part)| {
                    let exponent = terms.integer(if *operator == ProductOperator::Over { -1 } else { 1 });
                    Ok(terms.power(lower(part)?, exponent))
                });
                terms.product(&factors.collect::<Answer<Vec<_>>>()?)
            }
            Kind::Power(parts) => terms.power(lower(&parts[0])?, lower(&parts[1])?),
            Kind::Builtin(builtin, _) if let Id::TRUE | Id::FALSE = builtin.id => terms.truth(builtin.id == Id::TRUE),
            Kind::Builtin(builtin, arguments) => terms.call(builtin.id, &self.all(terms, arguments, scope, work)?),
            Kind::Apply(definition, operands) | Kind::Partial(definition, operands) => {
                let operands = self.all(terms, operands, scope, work)?;
                self.applied(terms, *definition, operands, scope, work)?
            }
            Kind::BuiltinValue(builtin) if builtin.arity == (1..=1) => {
                terms.node(Head::Lambda, &[terms.call(builtin.id, &[terms.node(Head::Bound(0), &[])])])
            }
            Kind::Lambda(lambda) => {
                let (mut inner, mut symbols) = (scope.clone(), Vec::new());
                for argument in &lambda.arguments {
                    symbols.push(self.temporary(terms));
                    inner.set(argument.slot, symbols[symbols.len() - 1]);
                }
                let body = self.lower(terms, &lambda.body, &inner, work)?;
                symbols.iter().rev().try_fold(body, |body, &symbol| terms.close(symbol, body, work))?
            }
            Kind::Call { function, arguments, .. } => {
                let mut value = lower(function)?;
                let arguments = self.all(terms, arguments, scope, work)?;
                for &argument in &arguments {
                    if terms.head(value) != Head::Lambda {
                        return Ok(None);
                    }
                    value = terms.open(value, argument, work)?;
                }
                terms.given(value, &arguments, work)?
            }
            Kind::List(elements) => terms.node(Head::List, &self.all(terms, elements, scope, work)?),
            Kind::Compare(comparison) if !comparison.relations.contains(&Relation::HasDigits) => {
                self.comparison(terms, comparison, scope, work)?
            }
            Kind::Member(parts) => {
                let element = lower(&parts[0])?;
                return self.membership(terms, element, &parts[1], scope, work);
            }
            Kind::Not(operand) => terms.node(Head::Not, &[lower(operand)?]),
            Kind::Logic(connective, operands) => {
                let mut operands = self.all(terms, operands, scope, work)?;
                match connective {
                    Connective::And => terms.node(Head::And, &operands),
                    Connective::Or => terms.node(Head::Or, &operands),
                    Connective::Iff => terms.node(Head::Iff, &operands),
                    Connective::Implies => {
                        let conclusion = operands.split_off(operands.len() - 1)[0];
                        terms.node(Head::Implies, &[terms.node(Head::And, &operands), conclusion])
                    }
                }
            }
            Kind::If(parts) => terms.node(Head::If, &self.all(terms, parts.iter(), scope, work)?),
            Kind::With(bindings, body) => {
                let (mut inner, mut parameters, mut values) = (scope.clone(), scope.parameters.clone(), Vec::new());
                for (target, value) in bindings {
                    let value = self.lower(terms, value, &inner, work)?;
                    match target {
                        Target::Local(local) => inner.set(local.slot, value),
                        Target::Parameter(number) => parameters[*number] = value,
                    }
                    values.push(value);
                }
                terms.given(self.lower(terms, body, &Scope { parameters, ..inner }, work)?, &values, work)?
            }
            Kind::Binder(binder) => return self.binder(terms, binder, &binder.loops, scope, work),
            Kind::Block(statements) => return self.block(terms, expr, statements, scope, work),
            Kind::BuiltinValue(_) | Kind::Compare(_) | Kind::Element(_) | Kind::Range(..) => return Ok(None),
            Kind::Set(_) | Kind::Tuples(_) | Kind::Invalid => return Ok(None),
        }))
    }

    fn comparison(&mut self, terms: &Terms, chain: &'p Comparison, scope: &Scope, work: &mut Work) -> Answer<Term> {
        let sides = self.all(terms, &chain.sides, scope, work)?;
        let modulus = self.all(terms, &chain.modulus, scope, work)?.pop();
        let link = |(pair, &relation): (&[Term], &Relation)| match modulus {
            None => terms.compare(pair[0], relation, pair[1]),
            Some(modulus) => {
                let congruent = terms.node(Head::Congruent, &[pair[0], pair[1], modulus]);
                if relation == Relation::Equal { congruent } else { terms.node(Head::Not, &[congruent]) }
            }
        };
        let links: Vec<Term> = sides.windows(2).zip(&chain.relations).map(link).collect();
        // A chain of congruences does not stop at a false link.
        terms.given(terms.node(Head::And, &links), if modulus.is_some() { &links } else { &[] }, work)
    }

    /// That `element` is in `domain`, if that is a range, a set or a written list.
    pub fn membership(
        &mut self,
        terms: &Terms,
        element: Term,
        domain: &'p Expr,
        scope: &Scope,
        work: &mut Work,
    ) -> Answer<Option<Term>> {
        let is_integer = |term| terms.node(Head::Member(Set::Integer), &[term]);
        Ok(Some(match &domain.kind {
            Kind::Set(set) => terms.node(Head::Member(*set), &[element]),
            Kind::Range(low, high) => {
                let ends = self.all(terms, std::iter::once(&**low).chain(high.as_deref()), scope, work)?;
                let bounds = ends.iter().zip([Relation::AtLeast, Relation::AtMost]);
                let bounds = bounds.map(|(&end, relation)| terms.compare(element, relation, end));
                let inside =
                    terms.node(Head::And, &[is_integer(element)].into_iter().chain(bounds).collect::<Vec<_>>());
                let is_range = terms.node(Head::And, &ends.into_iter().map(is_integer).collect::<Vec<_>>());
                terms.node(Head::If, &[is_range, inside, terms.node(Head::Undefined, &[])])
            }
            _ => {
                let list = self.lower(terms, domain, scope, work)?;
                if terms.head(list) != Head::List {
                    return Ok(None);
                }
                let mut members = terms.operands(list).to_vec();
                let equations: Vec<_> = members.iter().map(|&m| terms.compare(element, Relation::Equal, m)).collect();
                members.push(element);
                terms.given(terms.node(Head::Or, &equations), &members, work)?
            }
        }))
    }

    fn binder(
        &mut self,
        terms: &Terms,
        binder: &'p Binder,
        loops: &'p [Loop],
        scope: &Scope,
        work: &mut Work,
    ) -> Answer<Option<Term>> {
        let Some((outer, inner_loops)) = loops.split_first() else {
            return self.lower(terms, &binder.body, scope, work).map(Some);
        };
        let skipped = match binder.reduction {
            Reduction::Sum | Reduction::Product => terms.integer((binder.reduction == Reduction::Product).into()),
            Reduction::All | Reduction::Any => terms.truth(binder.reduction == Reduction::All),
            _ if binder.loops.len() == 1 && outer.conditions.is_empty() => terms.node(Head::Undefined, &[]),
            _ => return Ok(None),
        };
        let Kind::Range(low, high) = &outer.domain.kind else { return Ok(None) };
        let mut operands = self.all(terms, std::iter::once(&**low).chain(high.as_deref()), scope, work)?;
        let (index, mut inner) = (self.temporary(terms), scope.clone());
        inner.set(outer.variable.slot, index);
        let condition = terms.node(Head::And, &self.all(terms, &outer.conditions, &inner, work)?);
        let Some(body) = self.binder(terms, binder, inner_loops, &inner, work)? else { return Ok(None) };
        operands.push(terms.close(index, terms.node(Head::If, &[condition, body, skipped]), work)?);
        let head = if high.is_some() { Head::Fold(binder.reduction) } else { Head::Infinite(binder.reduction) };
        Ok(Some(terms.node(head, &operands)))
    }

    /// A call, or a function of the operands that are left off.
    fn applied(
        &mut self,
        terms: &Terms,
        number: usize,
        mut operands: Vec<Term>,
        scope: &Scope,
        work: &mut Work,
    ) -> Answer<Term> {
        let definition = &self.program.definitions[number];
        let stated = operands.len();
        let missing: Vec<_> =
            (stated..definition.indices + definition.arguments).map(|_| self.temporary(terms)).collect();
        operands.extend(&missing);
        operands.extend(definition.parameters.iter().map(|parameter| scope.parameters[parameter]));
        let mut call = terms.node(Head::Apply(number), &operands);
        if self.unfolds && !definition.is_recursive && self.depth < DEEPEST_UNFOLDING {
            call = self.unfold(terms, call, work)?;
        }
        if missing.is_empty() {
            return Ok(call);
        }
        let function = missing.iter().rev().try_fold(call, |body, &symbol| terms.close(symbol, body, work))?;
        terms.given(function, &operands[..stated], work)
    }

    /// One step of a closed `Apply` or `Iterate`. A definition's rules become a chain of `If`.
    pub fn unfold(&mut self, terms: &Terms, call: Term, work: &mut Work) -> Answer<Term> {
        if let Some(&known) = self.unfolded.get(&call) {
            return Ok(known);
        }
        let inputs = terms.operands(call);
        let value = match terms.head(call) {
            Head::Apply(number) => self.rules(terms, &self.program.definitions[number], &inputs, work)?,
            Head::Iterate(variable) => super::blocks::last_turn(terms, variable, &inputs, work)?,
            _ => return Err(Failure::misuse("only a call or a loop can be unfolded")),
        };
        self.unfolded.insert(call, terms.shallow(value)?);
        Ok(value)
    }

    fn rules(&mut self, terms: &Terms, definition: &'p Definition, inputs: &[Term], work: &mut Work) -> Answer<Term> {
        let (operands, values) = inputs.split_at(definition.indices + definition.arguments);
        let undefined = terms.node(Head::Undefined, &[]);
        let mut parameters = vec![undefined; self.program.parameters.len()];
        definition.parameters.iter().zip(values).for_each(|(number, &value)| parameters[number] = value);
        let reaches = |term, lowest: i64| terms.compare(term, Relation::AtLeast, terms.integer(lowest));
        let mut value = undefined;
        for rule in definition.rules.iter().rev() {
            let (mut scope, mut conditions) =
                (Scope { locals: Vec::new(), parameters: parameters.clone() }, Vec::new());
            for (slot, (pattern, &operand)) in rule.patterns.iter().zip(operands).enumerate() {
                match *pattern {
                    Pattern::Integer(stated) => {
                        conditions.push(terms.compare(operand, Relation::Equal, terms.integer(stated)));
                    }
                    Pattern::Name { offset, same_as, .. } => {
                        let named = terms.plus(operand, -offset);
                        conditions
                            .extend(definition.lowest[slot].filter(|_| offset != 0).map(|low| reaches(named, low)));
                        let earlier = same_as.and_then(|earlier| scope.local(earlier));
                        conditions.extend(earlier.map(|earlier| terms.compare(earlier, Relation::Equal, named)));
                        scope.set(slot, named);
                    }
                }
            }
            conditions.extend(self.all(terms, &rule.guard, &scope, work)?);
            let applies = terms.node(Head::And, &conditions);
            if terms.head(applies) != Head::Truth(false) {
                value = terms.node(Head::If, &[applies, self.lower(terms, &rule.body, &scope, work)?, value]);
            }
        }
        let starts = operands.iter().zip(&definition.lowest).take(definition.indices);
        let starts: Vec<_> = starts.filter_map(|(&index, lowest)| Some(reaches(index, (*lowest)?))).collect();
        terms.given(terms.node(Head::If, &[terms.node(Head::And, &starts), value, undefined]), inputs, work)
    }
}
