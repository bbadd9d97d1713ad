//! From a claim's resolved tree to Lean formulas. With `statement` and `print`, it decides what an export says.

use super::library;
use super::syntax::{Function, Lean, Name, Operator, Quantifier, Sequence, Shape, Type};
use algebra::{Answer, Failure};
use language::builtins::{Id, Reduction};
use language::spec::ir::*;
use language::spec::print;

/// Definitions and `with` share their parts, so a short claim may stand for a formula that is too long to write.
pub(super) const LARGEST: usize = 20_000;
const MAX_DEPTH: usize = 200;
const MOST_VISITS: usize = 200_000;
const HIGHEST_EXPONENT: u32 = 200;
/// Each input of a definition is tried as a number and as an integer.
const MOST_INPUTS: usize = 4;
/// The built-ins that `vocabulary.lean` defines under their own names.
#[rustfmt::skip]
const SAME_NAMES: [Id; 23] = [
    Id::ABS, Id::SIGN, Id::SQRT, Id::FACTORIAL, Id::HARMONIC, Id::BINOMIAL, Id::CATALAN, Id::RISING, Id::FALLING,
    Id::FIBONACCI, Id::LUCAS, Id::CHEBYSHEV_T, Id::CHEBYSHEV_U, Id::CHEBYSHEV_V, Id::CHEBYSHEV_W,
    Id::PI, Id::COS, Id::SIN, Id::TAN, Id::EXP, Id::COSH, Id::SINH, Id::TANH,
];

/// A value as a number of the field, and as an integer if it is one by its form.
#[derive(Clone)]
pub(super) struct Binding {
    field: Lean,
    integer: Option<Lean>,
}

impl Binding {
    pub(super) fn of(formula: Lean, of: Type) -> Self {
        match of {
            Type::Integer => Self { field: formula.under(Shape::Cast), integer: Some(formula) },
            _ => Self { field: formula, integer: None },
        }
    }
}

/// What each local and each parameter stands for.
#[derive(Clone, Default)]
pub(super) struct Names {
    locals: Vec<(usize, Binding)>,
    parameters: Vec<Binding>,
    /// The variables of the sums and products around it, and the inputs of its definition.
    bound: Vec<Name>,
}

pub(super) struct Translator<'a> {
    program: &'a Program,
    pub(super) parameters: Vec<(Name, Type)>,
    /// The library's, and then the claim's own, each after those that it uses.
    pub(super) functions: Vec<Function>,
    /// For each definition that has been met, its name and the types of its inputs.
    signatures: Vec<Option<(Name, Vec<Type>)>>,
    taken: Vec<Name>,
    depth: usize,
    visits: usize,
}

pub(super) fn refusal(what: impl std::fmt::Display) -> Failure {
    Failure::undecided(format!("{what} has no translation"))
}

/// A name that Lean reads as one, and that is not in use.
pub(super) fn fresh(name: &str, taken: impl Fn(&str) -> bool) -> Name {
    let spell = |c: char| match c {
        'α'..='ω' if c != 'λ' => c.to_string(),
        _ if c.is_ascii_alphanumeric() || c == '_' || c == '\'' => c.to_string(),
        _ => language::source::greek_name(c).map_or(format!("u{:x}", u32::from(c)), String::from),
    };
    let mut name: String = name.chars().map(spell).collect();
    if !name.starts_with(char::is_alphabetic) {
        name.insert(0, 'v');
    }
    while library::is_reserved(&name) || taken(&name) {
        name.push('\'');
    }
    name.into()
}

impl<'a> Translator<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let mut parameters: Vec<(Name, Type)> = Vec::new();
        // A later parameter hides an earlier one of the same name, so it keeps that name.
        for parameter in program.parameters.iter().rev() {
            let is_integer = matches!(parameter.domain.kind, Kind::Range(..) | Kind::Set(Set::Integer));
            let name = fresh(&parameter.name, |name| parameters.iter().any(|own| *own.0 == *name));
            parameters.insert(0, (name, if is_integer { Type::Integer } else { Type::Field }));
        }
        let (taken, signatures) =
            (parameters.iter().map(|own| own.0.clone()).collect(), vec![None; program.definitions.len()]);
        Self { program, parameters, functions: library::functions(), signatures, taken, depth: 0, visits: 0 }
    }

    /// Each parameter stands for itself.
    pub(super) fn names(&self) -> Names {
        let parameters = self.parameters.iter().map(|(name, of)| Binding::of(Lean::variable(name, *of), *of));
        Names { parameters: parameters.collect(), ..Names::default() }
    }

    /// A variable may share its name with a parameter only if that has no part in what it stands in.
    fn bind(&self, name: &str, names: &mut Names) -> Name {
        let is_defined = |own: &str| self.program.definitions.iter().any(|each| *fresh(&each.name, |_| false) == *own);
        let name =
            fresh(name, |own| is_defined(own) || self.taken.iter().chain(&names.bound).any(|used| **used == *own));
        names.bound.push(name.clone());
        name
    }

    fn refuse(&self, expr: &Expr) -> Failure {
        let text = print(expr, self.program);
        let text = text.char_indices().nth(60).map_or(text.clone(), |(end, _)| format!("{} …", &text[..end]));
        refusal(format_args!("`{text}`"))
    }

    fn bounded(&mut self, task: impl FnOnce(&mut Self) -> Answer<Lean>) -> Answer<Lean> {
        let too_large = || Failure::too_large("its formulas are too large");
        self.visits += 1;
        if self.depth == MAX_DEPTH || self.visits > MOST_VISITS {
            return Err(too_large());
        }
        self.depth += 1;
        let found = task(self);
        self.depth -= 1;
        Some(found?).filter(|formula| formula.size <= LARGEST).ok_or_else(too_large)
    }

    pub(super) fn number(&mut self, expr: &'a Expr, of: Type, names: &Names) -> Answer<Lean> {
        self.bounded(|this| this.own_number(expr, of, names)?.ok_or_else(|| this.refuse(expr)))
    }

    fn own_number(&mut self, expr: &'a Expr, of: Type, names: &Names) -> Answer<Option<Lean>> {
        let is_field = of == Type::Field;
        let read = |binding: &Binding| if is_field { Some(binding.field.clone()) } else { binding.integer.clone() };
        Ok(Some(match &expr.kind {
            Kind::Numeral(value, _) => return Ok(rational(value).filter(|number| is_field || number.parts.is_empty())),
            Kind::Parameter(number) => return Ok(read(&names.parameters[*number])),
            Kind::Local(local) => {
                return Ok(names.locals.iter().rfind(|own| own.0 == local.slot).and_then(|own| read(&own.1)));
            }
            Kind::Negate(operand) => self.number(operand, of, names)?.under(Shape::Negative),
            Kind::Sum(parts) => {
                let first = self.number(&parts[0].1, of, names)?;
                let first = if parts[0].0 == SumOperator::Minus { first.under(Shape::Negative) } else { first };
                parts[1..].iter().try_fold(first, |sum, (sign, part)| -> Answer<_> {
                    let operator = if *sign == SumOperator::Minus { Operator::Subtract } else { Operator::Add };
                    self.bounded(|this| Ok(sum.with(operator, &this.number(part, of, names)?)))
                })?
            }
            Kind::Product(parts) => return self.product(parts, of, names),
            Kind::Power(parts) => {
                let base = self.number(&parts[0], of, names)?;
                match parts[1].as_word().map(u32::try_from) {
                    Some(Ok(exponent @ ..=HIGHEST_EXPONENT)) => base.under(Shape::Raised(exponent)),
                    _ if is_field && let Some(halves) = halves(&parts[1]) => {
                        Lean::call("sqrt", [base]).with(Operator::Power, &Lean::integer(halves))
                    }
                    _ if is_field => base.with(Operator::Power, &self.number(&parts[1], Type::Integer, names)?),
                    _ => Lean::call("power", [base, self.number(&parts[1], Type::Integer, names)?]),
                }
            }
            Kind::Builtin(builtin, arguments) => return self.builtin(builtin.id, arguments, of, names),
            Kind::Apply(number, operands) if is_field => self.call(*number, operands, names)?,
            Kind::Apply(..) | Kind::With(..) => {
                return self.inlined(expr, names, |this, body, names| this.number(body, of, names));
            }
            Kind::If(parts) if is_field => {
                let condition = self.proposition(&parts[0], names)?;
                Lean::new(
                    Shape::If,
                    [condition, self.number(&parts[1], of, names)?, self.number(&parts[2], of, names)?],
                )
            }
            Kind::Binder(binder) if is_field => return self.fold(binder, &binder.loops, names),
            _ => return Ok(None),
        }))
    }

    fn product(&mut self, parts: &'a [(ProductOperator, Expr)], of: Type, names: &Names) -> Answer<Option<Lean>> {
        let mut product = self.number(&parts[0].1, of, names)?;
        for (sign, part) in &parts[1..] {
            let operator = if *sign == ProductOperator::Over { Operator::Divide } else { Operator::Multiply };
            if operator == Operator::Divide && of == Type::Integer {
                // Where an integer is wanted, such as the order `d/2`, the division must come out even.
                let Some(m) = modulus(part).filter(|_| product.any(&|own| matches!(own.shape, Shape::Variable(..))))
                else {
                    return Ok(None);
                };
                let rest = product.with(Operator::Remainder, &m);
                let is_even = rest.compare(Relation::Equal, Type::Integer, &Lean::integer(0));
                product = self.bounded(|_| Ok(product.with(operator, &m).provided(&is_even)))?;
                continue;
            }
            product = self.bounded(|this| Ok(product.with(operator, &this.number(part, of, names)?)))?;
        }
        Ok(Some(product))
    }

    fn builtin(&mut self, id: Id, arguments: &'a [Expr], of: Type, names: &Names) -> Answer<Option<Lean>> {
        let integer = match (id, arguments) {
            (Id::MOD, [a, m]) if let Some(m) = modulus(m) => {
                self.number(a, Type::Integer, names)?.with(Operator::Remainder, &m)
            }
            (Id::ABS, [n]) if of == Type::Integer => Lean::call("magnitude", [self.number(n, of, names)?]),
            (Id::FLOOR | Id::CEIL | Id::ROUND, [Expr { kind: Kind::Product(parts), .. }])
                if let Some(((ProductOperator::Over, divisor), above)) = parts.split_last()
                    && let Some((m, divisor)) = modulus(divisor).zip(divisor.as_word())
                    && let Some(above) = self.product(above, Type::Integer, names)? =>
            {
                match id {
                    Id::FLOOR => above.with(Operator::Divide, &m),
                    // A half goes away from zero, which is upwards only from 0 on.
                    Id::ROUND => {
                        let half = Lean::integer(divisor / 2);
                        above
                            .with(Operator::Add, &half)
                            .with(Operator::Divide, &m)
                            .provided(&Lean::integer(0).at_most(&above))
                    }
                    _ => above.under(Shape::Negative).with(Operator::Divide, &m).under(Shape::Negative),
                }
            }
            _ => {
                let name = match id {
                    Id::MIN => "minimum",
                    Id::MAX => "maximum",
                    _ if SAME_NAMES.contains(&id) => id.entry().name,
                    _ => return Ok(None),
                };
                let fits =
                    |own: &&Function| *own.name == *name && own.inputs.len() == arguments.len() && of == Type::Field;
                let Some(function) = self.functions.iter().find(fits).cloned() else { return Ok(None) };
                let operands =
                    arguments.iter().zip(function.inputs).map(|(own, input)| self.number(own, input.1, names));
                return Ok(Some(Lean::call(name, operands.collect::<Answer<Vec<_>>>()?)));
            }
        };
        Ok(Some(if of == Type::Field { integer.under(Shape::Cast) } else { integer }))
    }

    fn fold(&mut self, binder: &'a Binder, loops: &'a [Loop], names: &Names) -> Answer<Option<Lean>> {
        let Some((first, rest)) = loops.split_first() else {
            return self.number(&binder.body, Type::Field, names).map(Some);
        };
        let name = match binder.reduction {
            Reduction::Sum => "sum",
            Reduction::Product => "prod",
            _ => return Ok(None),
        };
        let (Kind::Range(low, Some(high)), []) = (&first.domain.kind, &first.conditions[..]) else { return Ok(None) };
        let (low, high) = (self.number(low, Type::Integer, names)?, self.number(high, Type::Integer, names)?);
        let mut inner = names.clone();
        let index = self.bind(&first.variable.name, &mut inner);
        inner.locals.push((first.variable.slot, Binding::of(Lean::variable(&index, Type::Integer), Type::Integer)));
        let term = self.fold(binder, rest, &inner)?;
        Ok(term.map(|term| {
            Lean::call(name, [term.under(Shape::Bind(Quantifier::Function, index, Type::Integer)), low, high])
        }))
    }

    /// The body of a `with` or of a definition that is one formula, with the values put in.
    fn inlined(
        &mut self,
        expr: &'a Expr,
        names: &Names,
        translate: impl FnOnce(&mut Self, &'a Expr, &Names) -> Answer<Lean>,
    ) -> Answer<Option<Lean>> {
        let (mut inner, mut values) = (names.clone(), Vec::new());
        let mut binding = |this: &mut Self, value| -> Answer<_> {
            let field = this.number(value, Type::Field, names)?;
            values.push(field.clone());
            Ok(Binding { field, integer: this.number(value, Type::Integer, names).ok() })
        };
        let body = match &expr.kind {
            Kind::With(bindings, body) => {
                for (target, value) in bindings {
                    match target {
                        Target::Local(local) => inner.locals.push((local.slot, binding(self, value)?)),
                        Target::Parameter(number) => inner.parameters[*number] = binding(self, value)?,
                    }
                }
                &**body
            }
            Kind::Apply(number, operands) if let Some(body) = self.program.definitions[*number].formula() => {
                let locals = operands.iter().enumerate().map(|(slot, operand)| Ok((slot, binding(self, operand)?)));
                inner.locals = locals.collect::<Answer<_>>()?;
                body
            }
            _ => return Ok(None),
        };
        Ok(Some(Lean::new(Shape::Given, [translate(self, body, &inner)?].into_iter().chain(values))))
    }

    /// A definition takes its parameters first, and then its operands.
    fn call(&mut self, number: usize, operands: &'a [Expr], names: &Names) -> Answer<Lean> {
        let (name, types) = self.signatures[number].clone().map_or_else(|| self.define(number), Ok)?;
        let mut inputs = Vec::new();
        for parameter in self.program.definitions[number].parameters.iter() {
            let Binding { field, integer } = names.parameters[parameter].clone();
            let value = if self.parameters[parameter].1 == Type::Field { Some(field) } else { integer };
            inputs.push(value.ok_or_else(|| refusal("an integer parameter that is given another value"))?);
        }
        for (operand, of) in operands.iter().zip(types) {
            inputs.push(self.number(operand, of, names)?);
        }
        Ok(Lean::call(&name, inputs))
    }

    /// An index is an integer, and so is an argument if the rules need that.
    fn define(&mut self, number: usize) -> Answer<(Name, Vec<Type>)> {
        let definition = &*self.program.definitions[number];
        let name = fresh(&definition.name, |own| self.taken.iter().any(|used| **used == *own));
        self.taken.push(name.clone());
        let mut first_failure = None;
        for choice in 0..1usize << definition.arguments.min(MOST_INPUTS) {
            let is_integer = |place: usize| {
                let is_chosen = |argument| argument < MOST_INPUTS && choice >> argument & 1 == 1;
                place.checked_sub(definition.indices).is_none_or(is_chosen) || definition.lowest[place].is_some()
            };
            let places = 0..definition.indices + definition.arguments;
            let types: Vec<_> =
                places.map(|place| if is_integer(place) { Type::Integer } else { Type::Field }).collect();
            self.signatures[number] = Some((name.clone(), types.clone()));
            let has_guard = definition.rules.iter().any(|rule| rule.guard.is_some());
            let is_table =
                definition.rules.iter().all(|rule| rule.patterns.iter().any(|own| matches!(own, Pattern::Integer(_))));
            let translate =
                if !definition.is_recursive && (has_guard || is_table) { Self::piecewise } else { Self::function };
            match translate(self, definition, &name, &types) {
                Ok(function) => {
                    self.functions.push(function);
                    return Ok((name, types));
                }
                Err(failure) => first_failure = first_failure.or(Some(failure)),
            }
        }
        self.signatures[number] = None;
        Err(first_failure.unwrap_or_else(|| refusal(&name)))
    }

    /// For a definition that does not recur. Its rules are tried from the top, and the last has to apply.
    fn piecewise(&mut self, definition: &'a Definition, name: &Name, types: &[Type]) -> Answer<Function> {
        let (mut names, mut operands, mut bounds) = (self.names(), Vec::new(), Vec::new());
        for (slot, &of) in types.iter().enumerate() {
            let stem = if let Pattern::Name { name, .. } = &definition.rules[0].patterns[slot] { name } else { "n" };
            let operand = self.bind(stem, &mut names);
            names.locals.push((slot, Binding::of(Lean::variable(&operand, of), of)));
            bounds.extend(
                definition.lowest[slot].map(|lowest| Lean::integer(lowest).at_most(&Lean::variable(&operand, of))),
            );
            operands.push((operand, of));
        }
        let mut body = None;
        for rule in definition.rules.iter().rev() {
            let mut tests = Vec::new();
            for (pattern, (operand, of)) in rule.patterns.iter().zip(&operands) {
                match pattern {
                    Pattern::Name { offset: 0, same_as: None, .. } => {}
                    Pattern::Integer(value) => {
                        tests.push(Lean::variable(operand, *of).compare(Relation::Equal, *of, &Lean::integer(*value)))
                    }
                    _ => return Err(refusal(format_args!("a pattern of `{}`", definition.name))),
                }
            }
            tests.extend(rule.guard.as_ref().map(|guard| self.proposition(guard, &names)).transpose()?);
            let value = self.number(&rule.body, Type::Field, &names)?;
            body = Some(match body {
                _ if tests.is_empty() => value,
                Some(rest) => Lean::new(Shape::If, [Lean::all(tests), value, rest]),
                None => value.provided(&Lean::all(tests)),
            });
        }
        let body = bounds.iter().fold(body.ok_or_else(|| refusal(name))?, |body, bound| body.provided(bound));
        let inputs = definition.parameters.iter().map(|number| self.parameters[number].clone()).chain(operands);
        Ok(Function { name: name.clone(), inputs: inputs.collect(), body, sequence: None })
    }

    /// For a definition that is one formula, or first values at consecutive indices and then one rule.
    fn function(&mut self, definition: &'a Definition, name: &Name, types: &[Type]) -> Answer<Function> {
        let irregular =
            || refusal(format_args!("`{}`, which is no recurrence in one index by earlier values,", definition.name));
        let (last, firsts) = definition.rules.split_last().ok_or_else(irregular)?;
        let (mut names, mut operands) = (self.names(), Vec::new());
        for (pattern, &of) in last.patterns.iter().zip(types) {
            let Pattern::Name { name, .. } = pattern else { return Err(irregular()) };
            operands.push((self.bind(name, &mut names), of));
        }
        let index = definition.lowest.iter().enumerate().find_map(|(place, lowest)| Some((place, (*lowest)?)));
        let mut cases = Vec::new();
        for (count, rule) in (0i64..).zip(&definition.rules) {
            let is_first = count < firsts.len() as i64;
            names.locals.clear();
            for (slot, (pattern, (operand, of))) in rule.patterns.iter().zip(&operands).enumerate() {
                let offset = match (pattern, index.filter(|index| index.0 == slot)) {
                    (Pattern::Integer(stated), Some((_, lowest))) if lowest.checked_add(count) == Some(*stated) => 0,
                    (Pattern::Name { offset, same_as: None, .. }, Some(_))
                        if !is_first && (0..=count).contains(offset) =>
                    {
                        *offset
                    }
                    (Pattern::Name { offset: 0, same_as: None, .. }, None) => 0,
                    _ => return Err(irregular()),
                };
                names.locals.push((slot, Binding::of(Lean::variable(operand, *of).plus(-offset), *of)));
            }
            if rule.guard.is_some() || is_first && index.is_none() {
                return Err(irregular());
            }
            cases.push(self.number(&rule.body, Type::Field, &names)?);
        }
        let mut inputs: Vec<_> = definition.parameters.iter().map(|number| self.parameters[number].clone()).collect();
        let sequence =
            index.map(|(place, lowest)| Sequence { place: inputs.len() + place, lowest, cases: cases.clone() });
        inputs.extend(operands);
        let mut body = cases.pop().ok_or_else(irregular)?;
        let is_later = |part: &Lean| match &part.shape {
            Shape::Call(own) if own == name => !sequence.as_ref().is_some_and(|own| goes_back(part, &inputs, own)),
            Shape::Call(own) => self.functions.iter().all(|known| known.name != *own),
            _ => false,
        };
        if body.any(&is_later)
            || cases
                .iter()
                .any(|first| first.any(&is_later) || first.any(&|part| part.shape == Shape::Call(name.clone())))
        {
            return Err(irregular());
        }
        if let Some(Sequence { place, lowest, .. }) = sequence {
            for (count, first) in cases.into_iter().enumerate().rev() {
                let is_reached =
                    Lean::variable(&inputs[place].0, Type::Integer).at_most(&Lean::integer(lowest + count as i64));
                body = Lean::new(Shape::If, [is_reached, first, body]);
            }
        }
        Ok(Function { name: name.clone(), inputs, body, sequence })
    }

    pub(super) fn proposition(&mut self, expr: &'a Expr, names: &Names) -> Answer<Lean> {
        self.bounded(|this| this.own_proposition(expr, names)?.ok_or_else(|| this.refuse(expr)))
    }

    fn own_proposition(&mut self, expr: &'a Expr, names: &Names) -> Answer<Option<Lean>> {
        let leaves = |integer: Lean, modulus: &Lean, relation, rest: i64| {
            integer.with(Operator::Remainder, modulus).compare(relation, Type::Integer, &Lean::integer(rest))
        };
        Ok(Some(match &expr.kind {
            Kind::Builtin(builtin, arguments) => match (builtin.id, &arguments[..]) {
                (Id::TRUE | Id::FALSE, _) => Lean::truth(builtin.id == Id::TRUE),
                (Id::IS_EVEN | Id::IS_ODD, [n]) => {
                    let rest = (builtin.id == Id::IS_ODD).into();
                    leaves(self.number(n, Type::Integer, names)?, &Lean::integer(2), Relation::Equal, rest)
                }
                (Id::DIVIDES, [m, n]) if let Some(m) = modulus(m) => {
                    leaves(self.number(n, Type::Integer, names)?, &m, Relation::Equal, 0)
                }
                _ => return Ok(None),
            },
            Kind::Compare(chain) if !chain.relations.contains(&Relation::HasDigits) => {
                let mut links = Vec::new();
                for (pair, &relation) in chain.sides.windows(2).zip(&chain.relations) {
                    let mut sides = |of| -> Answer<_> {
                        Ok([self.number(&pair[0], of, names)?, self.number(&pair[1], of, names)?])
                    };
                    // As integers, powers and quotients have conditions that a comparison does not need.
                    let is_plain =
                        |side: &Lean| !side.any(&|part| matches!(part.shape, Shape::Call(_) | Shape::Condition));
                    links.push(match (chain.modulus.as_ref().map(modulus), sides(Type::Integer)) {
                        (Some(None), _) => return Ok(None),
                        (Some(Some(m)), sides) => {
                            sides.map(|[a, b]| leaves(a.with(Operator::Subtract, &b), &m, relation, 0))?
                        }
                        (None, Ok([a, b])) if is_plain(&a) && is_plain(&b) => a.compare(relation, Type::Integer, &b),
                        (None, _) => sides(Type::Field).map(|[a, b]| a.compare(relation, Type::Field, &b))?,
                    });
                }
                Lean::all(links)
            }
            Kind::Member(parts) if let Kind::List(values) = &parts[1].kind => {
                let mut cases = Vec::new();
                for value in values {
                    let [a, b] = [&parts[0], value].map(|side| self.number(side, Type::Field, names));
                    cases.push(a?.compare(Relation::Equal, Type::Field, &b?));
                }
                // Each value of the list is worked out, also after the one that matches.
                let either = cases.iter().cloned().rev().reduce(|rest, case| case.with(Operator::Or, &rest));
                return Ok(either.map(|either| Lean::new(Shape::Given, [either].into_iter().chain(cases))));
            }
            Kind::Not(operand) => self.proposition(operand, names)?.under(Shape::Not),
            Kind::Logic(connective, operands) if *connective != Connective::Iff || operands.len() == 2 => {
                let operator = match connective {
                    Connective::And => Operator::And,
                    Connective::Or => Operator::Or,
                    Connective::Implies => Operator::Implies,
                    Connective::Iff => Operator::Iff,
                };
                let parts =
                    operands.iter().map(|operand| self.proposition(operand, names)).collect::<Answer<Vec<_>>>()?;
                return Ok(parts.into_iter().rev().reduce(|rest, part| part.with(operator, &rest)));
            }
            Kind::Apply(..) | Kind::With(..) => return self.inlined(expr, names, Self::proposition),
            _ => return Ok(None),
        }))
    }
}

pub(super) fn rational(value: &algebra::Rational) -> Option<Lean> {
    let (above, below) = value.raw_parts();
    let above = Lean::integer(above.into_owned());
    let number =
        if *below == 1.into() { above } else { above.with(Operator::Divide, &Lean::integer(below.into_owned())) };
    (value.bits() < LARGEST as u64).then_some(number)
}

/// Twice an exponent that is written as an odd number of halves, such as `-1/2`.
fn halves(exponent: &Expr) -> Option<i64> {
    let signed = |expr: &Expr| match &expr.kind {
        Kind::Negate(size) => size.as_word()?.checked_neg(),
        _ => expr.as_word(),
    };
    match &exponent.kind {
        Kind::Negate(size) => halves(size)?.checked_neg(),
        Kind::Product(parts) if let [(_, above), (ProductOperator::Over, below)] = &parts[..] => {
            signed(above).filter(|above| above % 2 != 0 && below.as_word() == Some(2))
        }
        _ => None,
    }
}

/// Lean's `/` and `%` on integers agree with `floor` and `mod` for a positive divisor.
fn modulus(expr: &Expr) -> Option<Lean> {
    expr.as_word().filter(|word| *word > 0).map(Lean::integer)
}

/// Whether a sequence's call of itself has the same inputs, and an index that is lower but not below the first.
fn goes_back(call: &Lean, inputs: &[(Name, Type)], sequence: &Sequence) -> bool {
    call.parts.iter().zip(inputs).enumerate().all(|(place, (operand, (name, of)))| {
        let (variable, mut rest, mut offset) = (Lean::variable(name, *of), operand, 0i64);
        while let (Shape::Binary(operator @ (Operator::Add | Operator::Subtract)), [first, step]) =
            (&rest.shape, &rest.parts[..])
            && let Shape::Numeral(step) = &step.shape
            && let Ok(step) = i32::try_from(step)
            && place == sequence.place
        {
            (rest, offset) = (first, offset + i64::from(if *operator == Operator::Add { step } else { -step }));
        }
        *rest == variable && (place != sequence.place || (-sequence.order()..0).contains(&offset))
    })
}
