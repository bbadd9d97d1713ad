//! A definition as a GP function: its rules in their order, and its blocks.

use super::expr::{Code, Translated, Translator};
use super::propositions::joined;
use language::spec::Precedence;
use language::spec::ir::*;
use std::collections::BTreeMap;

fn indented(lines: &str) -> String {
    lines.lines().map(|line| format!("\n  {line}")).collect()
}

/// The name that every rule which has a name in this place gives it, if that is the operand itself.
fn shared_name<'d>(definition: &'d Definition, place: usize, parameter_names: &[&str]) -> Option<&'d str> {
    let names = definition.rules.iter().filter_map(|rule| match &rule.patterns[place] {
        Pattern::Integer(_) => None,
        Pattern::Name { name, offset: 0, same_as: None } => Some(Some(&**name)),
        Pattern::Name { .. } => Some(None),
    });
    let is_elsewhere = |name: &&str| {
        let mut patterns = definition.rules.iter().flat_map(|rule| rule.patterns.iter().enumerate());
        patterns.any(|(at, other)| at != place && matches!(other, Pattern::Name { name: own, .. } if **own == **name))
    };
    // Another rule, or a definition that this one calls, may mean a parameter by the name.
    let is_parameter_too = |name: &&str| parameter_names.contains(name);
    names.reduce(|a, b| a.filter(|_| a == b)).flatten().filter(|name| !is_elsewhere(name) && !is_parameter_too(name))
}

impl Translator<'_> {
    pub(super) fn definition(&mut self, number: usize) -> Translated<String> {
        let (name, definition) = (self.definition_name(number), &*self.program.definitions[number]);
        let parameter_names: Vec<&str> =
            definition.parameters.iter().map(|at| &*self.program.parameters[at].name).collect();
        let operand = |place| match shared_name(definition, place, &parameter_names) {
            Some(name) => self.local(name),
            None => format!("operand{}", place + 1),
        };
        let operands: Vec<String> = (0..definition.indices + definition.arguments).map(operand).collect();
        let mut steps = Vec::new();
        for (operand, lowest) in operands.iter().zip(&definition.lowest).take(definition.indices) {
            steps.extend(
                lowest.map(|lowest| format!(r#"if({operand} < ({lowest}), undefined("an index is too low"))"#)),
            );
        }
        let mut is_open = true;
        for rule in &definition.rules {
            let step;
            (step, is_open) = self.rule(rule, &operands, &definition.lowest)?;
            steps.push(step);
            if !is_open {
                break;
            }
        }
        steps.extend(is_open.then(|| r#"undefined("no rule matches")"#.to_owned()));
        let (head, mut body) = (format!("{name}({})", operands.join(", ")), steps.join(";\n"));
        if definition.is_recursive {
            let parameters: Vec<String> = definition.parameters.iter().map(|number| self.parameter(number)).collect();
            let key = [vec![format!("\"{name}\"")], operands, parameters].concat().join(", ");
            body = format!("remembered([{key}], () ->{})", indented(&body));
        }
        Ok(if body.contains('\n') {
            format!("{head} =\n{{{};\n}}\n", indented(&body))
        } else {
            format!("{head} = {body};\n")
        })
    }

    /// Its statement, and whether that may go on to the next rule.
    fn rule(&mut self, rule: &Rule, operands: &[String], lowest: &[Option<i64>]) -> Translated<(String, bool)> {
        let (mut names, mut tests) = (Vec::new(), Vec::new());
        for ((pattern, operand), lowest) in rule.patterns.iter().zip(operands).zip(lowest) {
            let (name, offset, same_as) = match pattern {
                Pattern::Integer(stated) => {
                    let is_exact = self.survey.is_exact;
                    tests.push(if is_exact {
                        format!("{operand} == {stated}")
                    } else {
                        format!("same({operand}, {stated})")
                    });
                    continue;
                }
                Pattern::Name { name, offset, same_as } => (name, *offset, same_as),
            };
            let value = if offset == 0 { operand.clone() } else { format!("{operand} - ({offset})") };
            tests.extend(lowest.filter(|_| offset != 0).map(|lowest| format!("{value} >= {lowest}")));
            match self.local(name) {
                name if same_as.is_some() => tests.push(format!("{name} == {value}")),
                name if name != value => names.push(format!("my({name} = {value}); ")),
                _ => {}
            }
        }
        let mut tests: Vec<Code> = tests.into_iter().map(|test| Code::new(test, Precedence::Comparison)).collect();
        tests.extend(rule.guard.as_ref().map(|guard| self.code(guard)).transpose()?);
        let body = match &rule.body.kind {
            Kind::Block(statements) => self.block(&rule.body, statements, rule.patterns.len())?,
            _ if tests.is_empty() => self.bare(&rule.body)?,
            _ => format!("return({})", self.bare(&rule.body)?),
        };
        if tests.is_empty() {
            return Ok((names.concat() + &body, false));
        }
        let step = format!("if({}, {body})", joined(tests, " && ").text);
        // The names of one rule must not be seen by the next.
        Ok((if names.is_empty() { step } else { format!("if(1, {}{step})", names.concat()) }, true))
    }

    /// The slots below `operands` are declared already.
    fn block(&mut self, whole: &Expr, statements: &[Statement], operands: usize) -> Translated<String> {
        let mut variables = BTreeMap::new();
        assigned(statements, &mut variables);
        let mut text = String::new();
        for (&slot, variable) in variables.range(operands..) {
            let mut first = Ok(String::new());
            whole.each_node(&mut |node| match &node.kind {
                Kind::Assigned(local, outer) if local.slot == slot => {
                    let value = outer.as_ref().map_or(Ok(r#""unset""#.into()), |outer| self.bare(outer));
                    first = value.map(|value| format!(" = {value}"));
                }
                _ => {}
            });
            let first = first?;
            text += &format!("my({}{first}); ", self.local(&variable.name));
        }
        Ok(format!("{text}\n{};\nundefined(\"no return is reached\")", self.statements(statements)?)
            .trim_start()
            .into())
    }

    fn statements(&mut self, statements: &[Statement]) -> Translated<String> {
        let statement = |statement: &Statement| match statement {
            Statement::Assign(variable, value) => {
                Ok(format!("{} = {}", self.local(&variable.name), self.code(value)?.first_above(Precedence::Open)))
            }
            Statement::Return(value) => Ok(format!("return({})", self.bare(value)?)),
            Statement::For(loops, body) => {
                // GP's loop would go on from the value that its variable was given.
                let mut variables = BTreeMap::new();
                assigned(body, &mut variables);
                let changed = loops.iter().filter(|each| variables.contains_key(&each.variable.slot));
                let copies: String =
                    changed.map(|each| format!("my({0} = {0});\n", self.local(&each.variable.name))).collect();
                let body = indented(&(copies + &self.statements(body)?));
                self.looped(loops, body)
            }
            Statement::If(condition, yes, no) => {
                let no = if no.is_empty() { String::new() } else { format!(",{}", indented(&self.statements(no)?)) };
                Ok(format!("if({},{}{no})", self.bare(condition)?, indented(&self.statements(yes)?)))
            }
        };
        Ok(statements.iter().map(statement).collect::<Translated<Vec<_>>>()?.join(";\n"))
    }
}

/// The variables that are assigned, by their slots.
pub(super) fn assigned<'s>(statements: &'s [Statement], found: &mut BTreeMap<usize, &'s Local>) {
    for statement in statements {
        match statement {
            Statement::Assign(variable, _) => drop(found.insert(variable.slot, variable)),
            Statement::For(_, body) => assigned(body, found),
            Statement::If(_, yes, no) => [yes, no].into_iter().for_each(|branch| assigned(branch, found)),
            Statement::Return(_) => {}
        }
    }
}
