//! Symbols with no meaning, tried as anything of their kind.
//!
//! Where the operands of `f(x)`, `a_n` or `E[X]` stay fixed, each such term is one more variable. An identity in those
//! variables is true whatever the terms mean. Where a sum, an integral or a derivative moves an operand, the symbol is
//! an arbitrary sequence or function.

use super::derivatives::differentiate;
use super::resolve::Resolver;
use crate::ledger::Kind;
use crate::tree::{Binder, Derivative, Expr, Op, POSITION, Point, Read, Symbol, fresh, name};

/// What a variable stands for, if it stands for an unknown symbol.
#[derive(Clone, Debug)]
pub(super) enum StandIn {
    /// One term, which is given with its operands.
    Term(Expr),
    Sequence(Symbol),
    Function(Symbol),
}

impl StandIn {
    pub(super) fn symbol(&self) -> Option<&Symbol> {
        match self {
            Self::Term(Expr { op: Op::Symbol(symbol), .. }) | Self::Sequence(symbol) | Self::Function(symbol) => {
                Some(symbol)
            }
            Self::Term(_) => None,
        }
    }

    /// Whether it is no more than a variable with a label, as `x_0` is.
    pub(super) fn is_plain_variable(&self) -> bool {
        let is_label =
            |index: &Expr| index.integer().is_some() || index.name().is_some_and(|it| !"ijklmn".contains(it));
        matches!(self, Self::Term(Expr { op: Op::Symbol(symbol), operands, .. })
            if symbol.is_letter() && symbol.arguments == 0 && operands.iter().all(is_label))
    }
}

#[derive(Default)]
pub(super) struct Unknowns {
    pub(super) stand_ins: Vec<(String, StandIn)>,
    /// The letters that depend on `variables`, although they are printed with no argument.
    dependents: Vec<String>,
    variables: Vec<String>,
    /// The names that are in use.
    taken: Vec<String>,
}

fn differentiated_in(part: &Expr) -> Option<(&str, &Expr)> {
    match (&part.op, part.operands.first()) {
        (
            Op::Call("diff" | "limit" | "gradient" | "hessian"),
            Some(Expr { op: Op::Bind(Binder::Function, variable), operands, .. }),
        ) => Some((variable, &operands[0])),
        _ => None,
    }
}

fn has_no_end(part: &Expr) -> bool {
    let is_limit = part.op == Op::Call("limit") && part.operands.get(1).is_none_or(Expr::is_infinite);
    let is_integral = matches!(part.op, Op::Bind(Binder::Over("integral"), _))
        && part.operands[1].operands.iter().any(Expr::is_infinite);
    is_limit || is_integral || part.is_infinite_series()
}

impl Unknowns {
    pub(super) fn is_field(&self, name: &str) -> bool {
        self.variables == [POSITION] && self.dependents.iter().any(|it| it == name)
    }

    fn add(&mut self, wanted: String, stand_in: StandIn) -> String {
        let mut name = wanted;
        while self.taken.contains(&name) || name == "I" {
            name.push('_');
        }
        self.taken.push(name.clone());
        self.stand_ins.push((name.clone(), stand_in));
        name
    }

    fn family(&self, symbol: &Symbol) -> Option<&(String, StandIn)> {
        let is_it = |it: &StandIn| !matches!(it, StandIn::Term(_)) && it.symbol() == Some(symbol);
        self.stand_ins.iter().find(|(_, stand_in)| is_it(stand_in))
    }

    /// The variable that stands for a term. Terms whose operands have the same values are one.
    pub(super) fn term(&self, term: &Expr) -> Option<&str> {
        let agree = |(a, b): (&Expr, &Expr)| a == b || Point::agree(a, b);
        let is_it = |it: &Expr| it.op == term.op && it.operands.iter().zip(&term.operands).all(agree);
        self.stand_ins.iter().find(|(_, it)| matches!(it, StandIn::Term(it) if is_it(it))).map(|(name, _)| &**name)
    }

    fn applied(&self, symbol: &Symbol, operands: &[Expr]) -> Option<Expr> {
        let (name, stand_in) = self.family(symbol)?;
        let indices = if matches!(stand_in, StandIn::Sequence(_)) { operands.len() } else { 0 };
        Some(Op::Defined(name.clone(), indices).of(operands))
    }

    fn dependent(&self, letter: &str) -> Option<Expr> {
        let arguments: Vec<Expr> = self.variables.iter().map(|variable| name(variable)).collect();
        let is_dependent = self.dependents.iter().any(|it| it == letter);
        self.applied(&Symbol::function(letter, arguments.len()), &arguments).filter(|_| is_dependent)
    }

    /// The derivative of an arbitrary function, if that is what a symbol is.
    fn derivative(&self, symbol: &Symbol, operands: &[Expr]) -> Option<Expr> {
        let by = |body, variable: &str, order| differentiate(body, variable, order, name(variable));
        match (&symbol.derivative, operands) {
            (Derivative::Primes(order), [others @ .., point]) if symbol.arguments > 0 => {
                let variable = fresh("tsuvw", operands);
                let body = self.applied(&symbol.underived(), &[others, &[name(&variable)]].concat())?;
                Some(differentiate(body, &variable, *order, point.clone()))
            }
            (Derivative::Primes(order), []) => Some(by(self.dependent(&symbol.name)?, &self.variables[0], *order)),
            (Derivative::By(all), []) => {
                Some(all.iter().fold(self.dependent(&symbol.name)?, |body, it| by(body, it, 1)))
            }
            _ => None,
        }
    }

    fn lowered(&mut self, expr: &Expr, is_unknown: &impl Fn(&Symbol) -> bool) -> Expr {
        expr.mapped(&mut |part| {
            let found = match &part.op {
                Op::Name(letter) => self.dependent(letter),
                Op::Symbol(symbol) if is_unknown(symbol) => self
                    .applied(symbol, &part.operands)
                    .or_else(|| self.derivative(symbol, &part.operands))
                    .or_else(|| {
                        let known = self.term(&part).map(String::from);
                        Some(name(&known.unwrap_or_else(|| self.add(name_of_term(&part), StandIn::Term(part.clone())))))
                    }),
                _ => None,
            };
            found.map_or(part.clone(), |found| found.at(part.place))
        })
    }
}

/// A name for the variable that stands for a term, such as `a_n_plus_1`.
fn name_of_term(term: &Expr) -> String {
    const LONGEST: usize = 40;
    let text = term.to_string().replace('+', " plus ").replace('-', " minus ");
    let words = text.split(|it: char| !it.is_alphanumeric() && it != '\'').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").chars().take(LONGEST).collect()
}

impl Resolver<'_> {
    /// Replaces the unknown symbols of these expressions, and of the definitions that they use. `series` is the
    /// variable of a power series, whose values cannot be treated as fixed.
    pub(super) fn unknowns(&mut self, exprs: &mut [Expr], series: Option<&str>) -> Read<Unknowns> {
        let equations = self.lets.iter().flat_map(|it| it.equations());
        let bodies = equations
            .flat_map(|it| std::iter::once(&it.value).chain(&it.condition).map(|body| (body, &it.patterns[..])));
        let all: Vec<(&Expr, &[Expr])> = exprs.iter().map(|expr| (expr, &[][..])).chain(bodies).collect();
        let (mut unknowns, mut uses, mut compounds) = (Unknowns::default(), Vec::new(), Vec::new());
        for (expr, patterns) in all {
            expr.visit(&mut |part, bound| {
                unknowns.taken.extend(part.name().or(part.binds_in(0)).map(String::from));
                compounds.extend(differentiated_in(part).map(|found| (part.op == Op::Call("diff"), found)));
                if let Op::Symbol(symbol) = &part.op
                    && self.is_unknown(symbol)
                {
                    let moves = |it: &str| {
                        bound.contains(&it) || series == Some(it) || patterns.iter().any(|own| own.mentions(it))
                    };
                    let moving: Vec<String> =
                        part.operands.iter().flat_map(|it| self.variables_in(it)).filter(|it| moves(it)).collect();
                    uses.push((symbol, moving));
                }
            });
            let is_moved = |part: &Expr, variable: &str| {
                matches!(&part.op, Op::Symbol(it) if self.is_unknown(it)) && part.mentions(variable)
            };
            let mut far = None;
            expr.visit(&mut |part, _| {
                let variable = part.binds_in(0).or(differentiated_in(part).map(|found| found.0));
                if let Some(variable) = variable.filter(|_| has_no_end(part)) {
                    part.operands[0]
                        .visit(&mut |inner, _| far = far.or(Some(inner).filter(|it| is_moved(it, variable))));
                }
            });
            if let Some(Expr { op: Op::Symbol(symbol), .. }) = far {
                return Err(format!("`{symbol}` has no definition"));
            }
        }
        let derived = uses
            .iter()
            .filter(|(it, _)| it.is_plain() && matches!(it.derivative, Derivative::Primes(_) | Derivative::By(_)));
        let derived: Vec<&Symbol> = derived.map(|(symbol, _)| *symbol).collect();
        let is_idle_bar = |part: &Expr| {
            let Op::Bind(Binder::With, variable) = &part.op else { return false };
            let leaves = self.leaves(&part.operands[0]);
            leaves.iter().any(|it| !it.is_letter() && it.is_plain())
                || !leaves.is_empty() && !leaves.contains(&Symbol::plain(variable))
        };
        if exprs.iter().any(|expr| expr.any(&is_idle_bar)) {
            return Err("a bar sets a variable in something that is not a known function of it".into());
        }
        let mut fields = Vec::new();
        for expr in exprs.iter() {
            expr.visit(&mut |part, _| {
                fields.extend((part.binds_in(0) == Some(POSITION)).then(|| self.leaves(part)).into_iter().flatten())
            });
        }
        let is_coordinate = |it: &Symbol| ["x", "y", "z", "r", "bfr", "bfx", "r_vec"].contains(&&*it.name);
        if fields.iter().any(|it| !it.is_plain() || !it.is_letter() || is_coordinate(it))
            || !fields.is_empty() && !derived.is_empty()
        {
            return Err("a field in coordinates or in time is not read".into());
        }
        for (is_derivative, (variable, body)) in
            compounds.into_iter().filter(|(_, (variable, _))| *variable != POSITION)
        {
            let has_dependent = derived
                .iter()
                .any(|it| body.mentions(&it.name) || body.any(&|part| part.op == Op::Symbol((*it).clone())));
            if is_derivative && has_dependent {
                unknowns.variables.push(variable.into());
            } else if let Some(other) =
                self.leaves(body).first().filter(|_| !self.variables_in(body).iter().any(|it| it == variable))
            {
                return Err(format!("`{other}` is not a known function of {variable}"));
            }
        }
        if !unknowns.variables.is_empty() {
            let named =
                derived.iter().flat_map(|it| if let Derivative::By(all) = &it.derivative { &all[..] } else { &[] });
            let variables: indexmap::IndexSet<String> = unknowns.variables.iter().chain(named).cloned().collect();
            unknowns.variables = variables.into_iter().collect();
            unknowns.dependents =
                derived.iter().map(|it| it.name.clone()).filter(|it| !unknowns.variables.contains(it)).collect();
            unknowns.taken.retain(|name| !unknowns.dependents.contains(name));
        }
        if !fields.is_empty() {
            (unknowns.variables, unknowns.dependents) =
                (vec![POSITION.into()], fields.into_iter().map(|it| it.name).collect());
            unknowns.taken.retain(|name| !unknowns.dependents.contains(name));
        }
        let dependents = unknowns.dependents.iter().map(|it| (Symbol::function(it, unknowns.variables.len()), false));
        let moved = uses.iter().filter(|(_, moving)| !moving.is_empty()).map(|(symbol, _)| {
            let is_primed = symbol.arguments > 0 && matches!(symbol.derivative, Derivative::Primes(_));
            let family = if is_primed { symbol.underived() } else { (*symbol).clone() };
            let mut moving = uses.iter().filter(|(it, _)| it.name == symbol.name).flat_map(|(_, moving)| moving);
            (
                family,
                !is_primed && moving.all(|variable| "ijklmnℓ".contains(variable) && series != Some(variable))
                    || symbol.arguments == 0,
            )
        });
        let families: Vec<(Symbol, bool)> = dependents.chain(moved).collect();
        for (symbol, is_sequence) in families {
            if unknowns.family(&symbol).is_none() {
                let name = symbol.spelling();
                unknowns.add(name, if is_sequence { StandIn::Sequence(symbol) } else { StandIn::Function(symbol) });
            }
        }
        exprs.iter_mut().for_each(|expr| *expr = unknowns.lowered(expr, &|symbol| self.is_unknown(symbol)));
        self.change_lets(|this, body, _| Ok(unknowns.lowered(body, &|symbol| this.is_unknown(symbol))))?;
        for symbol in unknowns.stand_ins.iter().filter_map(|(_, stand_in)| stand_in.symbol()) {
            if symbol.term.is_empty() && self.view.kind(&symbol.name, symbol.lower > 0) == Kind::Unknown {
                return Err(format!("`{symbol}` is not known to be a number"));
            }
        }
        Ok(unknowns)
    }
}
