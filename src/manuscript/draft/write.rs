//! Writes a resolved reading as a spec: parameters, definitions and one claim.

use super::domains::{Domain, Domains, Variable, ordered};
use super::kinds::is_costly;
use super::lets::{Body, Let};
use super::resolve::Resolver;
use crate::context::{Hint, HintKind, names_in};
use crate::tree::{Expr, Op, Point, Printed, Symbol, name};

/// A top-level item of a draft, with the name that it declares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Draft {
    pub items: Vec<Item>,
    pub proposition: Printed,
    pub clauses: Vec<String>,
}

impl Draft {
    pub fn claim(&self, name: &str) -> String {
        self.clauses
            .iter()
            .fold(format!("claim {name}: {}\n", self.proposition.text), |text, clause| format!("{text}  {clause}\n"))
    }

    /// A whole spec. It has nothing of the formula's place, so it changes only if the formula's meaning does.
    pub fn text(&self) -> String {
        self.items.iter().map(|item| format!("{}\n", item.text)).chain([self.claim("formula")]).collect()
    }
}

/// The names of the definitions in a draft, which differ from one another and from every variable.
struct Names(Vec<(Symbol, String)>);

impl Names {
    fn new(lets: &[Let], exprs: &[&Expr]) -> Self {
        let mut names: Vec<(Symbol, String)> = Vec::new();
        for it in lets {
            let is_taken = |name: &String| {
                let is_used = |part: &Expr| part.name() == Some(name) || part.binds_in(0) == Some(name);
                name == "I"
                    || matches!(it.body, Body::Standard(_, value) if names_in(value).any(|used| used == name))
                    || names.iter().any(|(_, taken)| taken == name)
                    || exprs.iter().any(|expr| expr.any(&is_used))
            };
            let mut name = it.symbol.name.clone();
            while !matches!(it.body, Body::Hinted(_)) && is_taken(&name) {
                name.push('_');
            }
            names.push((it.symbol.clone(), name));
        }
        Self(names)
    }

    fn of(&self, symbol: &Symbol) -> &str {
        self.0.iter().find(|(own, _)| own == symbol).map_or("", |(_, name)| name)
    }

    fn apply(&self, expr: &Expr) -> Expr {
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
            Body::Hinted(hints) => hints.iter().map(|hint| hint.text.clone()).collect(),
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

/// The numbers between which the conditions keep a variable, its real part or its size.
fn interval(variable: &str, conditions: &[Expr]) -> (Option<f64>, Option<f64>) {
    let (mut low, mut high) = (None::<f64>, None::<f64>);
    for (small, large, is_strict) in conditions.iter().filter_map(ordered) {
        let is_own = |side: &Expr| match side.op {
            Op::Call("re" | "abs") => side.operands[0].name() == Some(variable),
            _ => side.name() == Some(variable),
        };
        let number = |side: &Expr| {
            Some(Point::trials()[0].value(side)).filter(|value| side.free_names().is_empty() && value.is_finite())
        };
        let slack = if is_strict { 1e-6 } else { 0.0 };
        if let Some(bound) = number(small).filter(|_| is_own(large)) {
            low = Some(low.map_or(bound + slack, |low| low.max(bound + slack)));
        }
        if let Some(bound) = number(large).filter(|_| is_own(small)) {
            high = Some(high.map_or(bound - slack, |high| high.min(bound - slack)));
            low = low.or((small.op == Op::Call("abs")).then_some(-bound));
        }
    }
    (low, high)
}

/// A few values of a variable that are in no way special, for a claim that can afford only a few cases. Each variable
/// has a denominator of its own, so that no two differ by an integer.
fn trial_values(variable: &Variable, number: usize, conditions: &[Expr]) -> Option<String> {
    let (Domain::Set(set), (low, high)) = (&variable.domain, interval(&variable.name, conditions)) else { return None };
    if variable.counts() {
        let from = low.map_or(high.map_or(-1.0, |high| high.floor().min(3.0) - 4.0), f64::ceil) as i64;
        return Some(format!("{from}..{}", from.saturating_add(if *set == "Prime" { 12 } else { 4 })));
    }
    if *set == "Rational" && conditions.iter().any(|it| it.mentions(&variable.name) && ordered(it).is_none()) {
        let from = (2.0 * low.unwrap_or(0.0)).ceil() as i64;
        return Some(format!(
            "[{}]",
            (0..6).map(|step| format!("{}/2", from.saturating_add(step))).collect::<Vec<_>>().join(", ")
        ));
    }
    let shift = 0.04 * (number % 6) as f64;
    let points = match (low, high) {
        (Some(low), Some(high)) => [0.62, 0.27, 0.79].map(|share| low + (high - low) * (share + shift / 2.0)).to_vec(),
        (Some(low), None) => [0.55, 1.3, 3.15].map(|step| low + step + shift).to_vec(),
        (None, Some(high)) => [0.55, 1.3, 3.15].map(|step| high - step - shift).to_vec(),
        (None, None) => [0.55, 1.3, -0.35, 3.15].map(|point| point + shift).to_vec(),
    };
    let width = low.zip(high).map_or(1.0, |(low, high)| high - low);
    let denominator = [7, 11, 13, 17, 19, 23][number % 6] * if width < 0.9 { 10 } else { 1 };
    let fraction = |point: &f64| {
        let numerator = (point * denominator as f64).round() as i64;
        format!("{}/{denominator}", numerator.saturating_add(i64::from(numerator % denominator == 0)))
    };
    let mut values: Vec<String> = points.iter().map(fraction).collect();
    if *set == "Complex" {
        values.insert(1, format!("{} + I/{}", values[0], 3 + number));
    }
    Some(format!("[{}]", values.join(", ")))
}

impl Resolver<'_> {
    pub(super) fn write(&self, claim: &Expr, mut domains: Domains) -> Draft {
        let equations =
            self.lets.iter().flat_map(|it| if let Body::Own(_, equations) = &it.body { &equations[..] } else { &[] });
        let bodies = equations.flat_map(|it| it.patterns.iter().chain([&it.value]).chain(&it.condition));
        let names = Names::new(&self.lets, &bodies.chain([claim]).chain(&domains.conditions).collect::<Vec<_>>());
        let lets: Vec<Item> = self.lets.iter().map(|it| names.item(it)).collect();
        let proposition = Printed::of(&names.apply(claim));
        let is_shared = |name: &String| self.lets.iter().any(|it| it.variables.contains(name));
        let has_series = domains.variables.iter().any(|it| matches!(it.domain, Domain::Series { .. }));
        let mut trials = Vec::new();
        if has_series || is_costly(&proposition.text) || lets.iter().any(|item| is_costly(&item.text)) {
            for (number, variable) in domains.variables.iter().enumerate() {
                let values = trial_values(variable, number, &domains.conditions);
                trials.extend(values.map(|values| format!("try {} in {values}", variable_name(&variable.name))));
            }
            trials.extend((!trials.is_empty()).then(|| "samples 0".into()));
        }
        let (mut items, mut declarations) = (Vec::new(), Vec::<(Vec<&str>, String)>::new());
        for variable in &domains.variables {
            let (name, is_shared) = (variable_name(&variable.name), is_shared(&variable.name));
            let domain = match variable.domain {
                Domain::Hinted => continue,
                Domain::Series { through, at_infinity } => {
                    format!("Formal order {through}{}", if at_infinity { " at infinity" } else { "" })
                }
                Domain::Set("Integer") if !is_shared => {
                    take_start(name, &mut domains.conditions).map_or("Integer".into(), |start| format!("{start}.."))
                }
                Domain::Set(set) => set.into(),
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
        for Hint { kind, text, .. } in &self.context.hints {
            match kind {
                HintKind::For(names) if names.iter().any(is_shared) => {
                    items.push(Item { name: names.join(" "), text: text.clone() })
                }
                HintKind::For(names) if names.iter().any(is_used) => clauses.push(text.clone()),
                HintKind::Clause => hinted_clauses.push(text.clone()),
                _ => {}
            }
        }
        let conditions: Vec<Expr> = domains.conditions.iter().map(|condition| names.apply(condition)).collect();
        clauses.extend((!conditions.is_empty()).then(|| format!("where {}", Printed::all(&conditions))));
        trials.retain(|trial| {
            !hinted_clauses.iter().any(|own| {
                own.split(' ').take(2).eq(trial.split(' ').take(2))
                    || own.starts_with("samples") && trial.starts_with("samples")
            })
        });
        Draft { items: [items, lets].concat(), proposition, clauses: [clauses, trials, hinted_clauses].concat() }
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
