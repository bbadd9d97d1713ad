//! Writes a resolved reading as a spec: parameters, definitions and one claim.

use super::Goal;
use super::domains::{Domain, Domains, Variable, ordered};
use super::forms::is_costly;
use super::lets::{Body, Let};
use super::resolve::Resolver;
use super::shapes::Shapes;
use crate::ledger::{Hint, HintKind, names_in};
use crate::tree::{Expr, Op, Point, Read, Symbol, conjunction, name};

/// How many generic cases a claim gets if each takes milliseconds.
const COSTLY_SAMPLES: usize = 4;
/// How many it gets if it has several integers, since it may be false only where one is much the larger.
const INTEGER_SAMPLES: usize = 60;

/// A top-level item of a draft, with the name that it declares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Draft {
    pub items: Vec<Item>,
    pub proposition: String,
    pub clauses: Vec<String>,
}

impl Draft {
    fn claim_of(&self, name: &str, proposition: &str) -> String {
        self.clauses.iter().fold(format!("claim {name}: {proposition}\n"), |text, clause| format!("{text}  {clause}\n"))
    }

    pub fn claim(&self, name: &str) -> String {
        self.claim_of(name, &self.proposition)
    }

    /// A whole spec. It has nothing of the formula's place, so it changes only if the formula's meaning does.
    pub fn text(&self) -> String {
        self.text_with(&self.proposition)
    }

    /// The same draft, with the variables of each declaration in the other order.
    pub(crate) fn reversed(&self) -> Self {
        let reversed = |clause: &String| {
            let (names, domain) = clause.strip_prefix("for ")?.split_once(" in ")?;
            Some(format!("for {} in {domain}", names.rsplit(", ").collect::<Vec<_>>().join(", ")))
        };
        Self {
            clauses: self.clauses.iter().map(|clause| reversed(clause).unwrap_or(clause.clone())).collect(),
            ..self.clone()
        }
    }

    /// The same spec for another proposition.
    pub fn text_with(&self, proposition: &str) -> String {
        self.items
            .iter()
            .map(|item| format!("{}\n", item.text))
            .chain([self.claim_of("formula", proposition)])
            .collect()
    }
}

/// The names of the definitions in a draft, which differ from one another and from every variable.
pub(super) struct Names(Vec<(Symbol, String)>);

impl Names {
    pub(super) fn new(lets: &[Let], exprs: &[Expr]) -> Self {
        let equations = lets.iter().flat_map(Let::equations);
        let bodies = equations.flat_map(|it| it.patterns.iter().chain([&it.value]).chain(&it.condition));
        let exprs: Vec<&Expr> = bodies.chain(exprs).collect();
        let mut names: Vec<(Symbol, String)> = Vec::new();
        for it in lets {
            let is_taken = |name: &String| {
                let is_used = |part: &Expr| {
                    part.name() == Some(name)
                        || part.binds_in(0) == Some(name)
                        || matches!(&part.op, Op::Defined(own, _) if own == name)
                };
                name == "I"
                    || matches!(it.body, Body::Standard(_, value) if names_in(value).any(|used| used == name))
                    || names.iter().any(|(_, taken)| taken == name)
                    || exprs.iter().any(|expr| expr.any(&is_used))
            };
            let mut name = it.symbol.spelling();
            while !matches!(it.body, Body::Hinted(..)) && is_taken(&name) {
                name.push('_');
            }
            names.push((it.symbol.clone(), name));
        }
        Self(names)
    }

    fn of(&self, symbol: &Symbol) -> &str {
        self.0.iter().find(|(own, _)| own == symbol).map_or("", |(_, name)| name)
    }

    pub(super) fn apply(&self, expr: &Expr) -> Expr {
        let op = match &expr.op {
            Op::Symbol(symbol) => Op::Defined(self.of(symbol).into(), symbol.indices()),
            Op::Name(name) => Op::Name(variable_name(name).into()),
            Op::Bind(binder, name) => Op::Bind(*binder, variable_name(name).into()),
            other => other.clone(),
        };
        op.of(expr.operands.iter().map(|operand| self.apply(operand)).collect::<Vec<_>>()).at(expr.place)
    }

    fn item(&self, it: &Let) -> Item {
        let head = |patterns: Vec<Expr>| self.apply(&Op::Symbol(it.symbol.clone()).of(patterns));
        let lines: Vec<String> = match &it.body {
            Body::Hinted(hints, _) => hints.iter().map(|hint| hint.text.clone()).collect(),
            Body::Standard(names, value) => {
                vec![format!("let {} = {value}", head(names.iter().map(|letter| name(letter)).collect()))]
            }
            Body::Own(_, equations) => (equations.iter())
                .map(|rule| {
                    let condition = rule.condition.iter().map(|condition| format!(" where {}", self.apply(condition)));
                    format!(
                        "let {} = {}{}",
                        head(rule.patterns.clone()),
                        self.apply(&rule.value),
                        condition.collect::<String>()
                    )
                })
                .collect(),
        };
        Item { name: self.of(&it.symbol).into(), text: lines.join("\n") }
    }
}

/// `I` is the imaginary unit of the spec language.
fn variable_name(name: &str) -> &str {
    if name == "I" { "I_var" } else { name }
}

/// The first few values of an integer, for a claim that can afford only a few cases.
fn first_values(variable: &Variable, conditions: &[Expr]) -> String {
    let number =
        |side: &Expr| Some(Point::trials()[0].value(side)).filter(|it| side.free_names().is_empty() && it.is_finite());
    let bounds = conditions.iter().filter_map(ordered);
    let (is_own, step) =
        (|side: &Expr| side.name() == Some(&variable.name), |is_strict| f64::from(u8::from(is_strict)));
    let lows = bounds.clone().filter(|it| is_own(it.1)).filter_map(|it| Some(number(it.0)?.floor() + step(it.2)));
    let highs = bounds.filter(|it| is_own(it.0)).filter_map(|it| Some(number(it.1)?.ceil() - step(it.2)));
    let from = lows.reduce(f64::max).unwrap_or(highs.fold(3.0, f64::min) - 4.0) as i64;
    format!("{from}..{}", from.saturating_add(if variable.domain == Domain::Set("Prime") { 12 } else { 4 }))
}

/// The clauses that choose the cases. An identity shows a slip at any generic point, and so needs no search.
fn trials((goal, has_premises): (Goal, bool), is_costly: bool, domains: &Domains) -> Vec<String> {
    let variables = &domains.variables;
    let is_half = |it: &&Variable| {
        it.domain == Domain::Set("Rational")
            && domains.conditions.iter().any(|own| own.op == Op::Call("is_integer") && own.mentions(&it.name))
    };
    let is_dense =
        |it: &&Variable| matches!(it.domain, Domain::Set(_) | Domain::Objects(_)) && !it.counts() && !is_half(it);
    let is_costly = is_costly || variables.iter().any(|it| matches!(it.domain, Domain::Series { .. }));
    let is_open = |it: &Variable| !it.is_stated || matches!(it.domain, Domain::Objects(_));
    let mut dense = variables.iter().filter(is_dense).peekable();
    let is_generic =
        dense.peek().is_some() && (is_costly || has_premises || goal == Goal::Equation && dense.any(is_open));
    let counters = variables.iter().filter(|it| is_costly && matches!(it.domain, Domain::Set(_)) && it.counts());
    let counters =
        counters.map(|it| format!("try {} in {}", variable_name(&it.name), first_values(it, &domains.conditions)));
    let halves = variables.iter().filter(is_half).map(|it| format!("try {} in [1/2, 1, 3/2, 2, 5/2, 3, 7/2]", it.name));
    let mut trials: Vec<String> = counters.chain(halves).collect();
    let has_several_integers =
        variables.iter().filter(|it| matches!(it.domain, Domain::Set(_)) && it.counts()).count() > 1;
    let samples = if is_costly { Some(COSTLY_SAMPLES) } else { has_several_integers.then_some(INTEGER_SAMPLES) };
    match is_generic {
        true => {
            trials.extend(["try generic".into()].into_iter().chain(samples.map(|count| format!("samples {count}"))))
        }
        false => trials.extend((!trials.is_empty()).then(|| "samples 0".into())),
    }
    trials
}

impl Resolver<'_> {
    pub(super) fn write(
        &self,
        names: &Names,
        (proposition, goal, has_premises): (String, Goal, bool),
        shapes: &Shapes,
        domains: &Domains,
    ) -> Read<Draft> {
        let lets: Vec<Item> = self.lets.iter().map(|it| names.item(it)).collect();
        let shared: Vec<String> =
            self.lets.iter().flat_map(|it| self.variables_in(&Op::Symbol(it.symbol.clone()).of([]))).collect();
        let is_costly = is_costly(&proposition) || lets.iter().any(|item| is_costly(&item.text));
        let (mut trials, mut conditions) =
            (trials((goal, has_premises), is_costly, domains), domains.conditions.clone());
        let (mut items, mut declarations) = (Vec::new(), Vec::<(Vec<&str>, String)>::new());
        for variable in &domains.variables {
            let (name, is_shared) = (variable_name(&variable.name), shared.contains(&variable.name));
            let domain = match &variable.domain {
                Domain::Hinted => continue,
                Domain::Series { through, at_infinity } => {
                    format!("Formal order {through}{}", if *at_infinity { " at infinity" } else { "" })
                }
                Domain::Set("Integer") if !is_shared => {
                    take_start(name, &mut conditions).map_or("Integer".into(), |start| format!("{start}.."))
                }
                Domain::Set(set) => (*set).into(),
                Domain::Objects(set) => set.clone(),
                Domain::Dimension => "2..4".into(),
            };
            match declarations.iter_mut().find(|(_, known)| *known == domain) {
                _ if is_shared => items.push(Item { name: name.into(), text: format!("for {name} in {domain}") }),
                Some((others, _)) => others.push(name),
                None => declarations.push((vec![name], domain)),
            }
        }
        let mut clauses: Vec<String> =
            declarations.iter().map(|(names, domain)| format!("for {} in {domain}", names.join(", "))).collect();
        let is_used = |name: &String| domains.variables.iter().any(|it| it.name == *name);
        let mut hinted_clauses = Vec::new();
        for Hint { kind, text, .. } in self.view.hints() {
            match kind {
                HintKind::For(names) if names.iter().any(|name| shared.contains(name)) => {
                    items.push(Item { name: names.join(" "), text: text.clone() })
                }
                HintKind::For(names) if names.iter().any(is_used) => clauses.push(text.clone()),
                HintKind::Clause => hinted_clauses.push(text.clone()),
                _ => {}
            }
        }
        let conditions = conditions.iter().map(|it| shapes.lowered(&names.apply(it))).collect::<Read<Vec<_>>>()?;
        clauses.extend((!conditions.is_empty()).then(|| format!("where {}", conjunction(&conditions))));
        // A hint that chooses the cases replaces our own choice.
        if hinted_clauses.iter().any(|own| own.starts_with("try") || own.starts_with("samples")) {
            trials.clear();
        }
        Ok(Draft { items: [items, lets].concat(), proposition, clauses: [clauses, trials, hinted_clauses].concat() })
    }
}

/// Takes from the conditions those that give an integer a least value, and gives that.
fn take_start(variable: &str, conditions: &mut Vec<Expr>) -> Option<i64> {
    let start = |condition: &Expr| {
        let (small, _, is_strict) = ordered(condition).filter(|(_, large, _)| large.name() == Some(variable))?;
        Some(small.integer()? + i64::from(is_strict))
    };
    conditions.extract_if(.., |condition| start(condition).is_some()).filter_map(|condition| start(&condition)).max()
}
