//! Other claims as lemmas. One is applied where a sum, a product or a sequence of its own stands in
//! the goal, with any formulas for its variables.

use super::library::is_reserved;
use super::syntax::{Function, Lean, Name, Quantifier, Shape};

/// The instances of a statement that speak of something in the goal, each with the values of its variables.
pub(super) fn instances(statement: &Lean, goal: &Lean, functions: &[Function]) -> Vec<Vec<Lean>> {
    let (mut variables, mut body) = (Vec::new(), statement);
    while let Shape::Bind(Quantifier::ForAll, name, _) = &body.shape {
        variables.push(name.clone());
        body = &body.parts[0];
    }
    let mut found = Vec::new();
    for pattern in recurrent_parts(body, functions) {
        for part in recurrent_parts(goal, functions) {
            let mut matcher = Matcher { variables: &variables, values: vec![None; variables.len()], bound: Vec::new() };
            let values = matcher.fits(&pattern, &part).then_some(matcher.values);
            found.extend(
                values.and_then(|all| all.into_iter().collect::<Option<Vec<_>>>()).filter(|all| !found.contains(all)),
            );
        }
    }
    found
}

/// Those that stand under no binder, also inside the claim's own definitions.
fn recurrent_parts(formula: &Lean, functions: &[Function]) -> Vec<Lean> {
    let inside = || formula.parts.iter().flat_map(|part| recurrent_parts(part, functions)).collect();
    match &formula.shape {
        Shape::Bind(..) => Vec::new(),
        Shape::Call(name) if let Some(function) = functions.iter().find(|own| own.name == *name) => {
            match function.sequence.is_some() || matches!(&**name, "sum" | "prod") {
                true => vec![formula.clone()],
                false if is_reserved(name) => inside(),
                false => recurrent_parts(&function.at(&function.body, &formula.parts).bare(), functions),
            }
        }
        _ => inside(),
    }
}

struct Matcher<'a> {
    variables: &'a [Name],
    values: Vec<Option<Lean>>,
    /// The names of each binder that has been entered, in the pattern and in the formula.
    bound: Vec<(Name, Name)>,
}

impl Matcher<'_> {
    fn fits(&mut self, pattern: &Lean, formula: &Lean) -> bool {
        match (&pattern.shape, &formula.shape) {
            (Shape::Variable(name, of), _) if let Some(pair) = self.bound.iter().rfind(|pair| pair.0 == *name) => {
                *formula == Lean::variable(&pair.1, *of)
            }
            (Shape::Variable(name, _), _) if let Some(place) = self.variables.iter().position(|own| own == name) => {
                let is_closed = self.bound.iter().all(|pair| !formula.mentions(&pair.1));
                is_closed && *self.values[place].get_or_insert_with(|| formula.clone()) == *formula
            }
            (Shape::Bind(_, own, _), Shape::Bind(_, other, _)) => {
                self.bound.push((own.clone(), other.clone()));
                let fits = self.fits(&pattern.parts[0], &formula.parts[0]);
                self.bound.pop();
                fits
            }
            (own, other) => own == other && pattern.parts.iter().zip(&formula.parts).all(|(a, b)| self.fits(a, b)),
        }
    }
}
