//! Reads the definitions and the statements of laws from our own Lean files, so that each is written only there.
//! It knows binders in brackets, arithmetic, comparisons, connectives, casts, `if`, `fun` and `∀` over the integers.

use super::print::notation;
use super::syntax::{Function, Lean, Name, Operator, Quantifier, Shape, Type, gives_integer};
use language::spec::ir::Relation;

/// A theorem whose arguments are its inputs, and then proofs of its premises.
pub(super) struct Law {
    pub(super) inputs: Vec<(Name, Type)>,
    pub(super) premises: Vec<Lean>,
    pub(super) conclusion: Lean,
}

struct Reader<'a> {
    /// The last comes first.
    words: Vec<&'a str>,
    variables: Vec<(Name, Type)>,
}

/// Names and numerals, and each other sign by itself.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let first = rest.chars().next()?;
        let length =
            if is_letter(first) { rest.find(|c| !is_letter(c)).unwrap_or(rest.len()) } else { first.len_utf8() };
        let word;
        (word, rest) = rest.split_at(length);
        Some(word)
    })
}

/// `text` is what follows the name in `theorem name …`.
pub(super) fn law(text: &str) -> Option<Law> {
    let mut reader = Reader::new(text.split_once(":=")?.0);
    let premises = reader.binders()?;
    let conclusion = reader.formula(0).filter(|_| reader.words.is_empty())?;
    Some(Law { inputs: reader.variables, premises, conclusion })
}

/// `text` is what follows the name in `def name …`. The body is `True` if it is nothing that this reader knows.
pub(super) fn function(name: &str, text: &str) -> Option<Function> {
    let (head, body) = text.split_once(":=")?;
    let mut reader = Reader::new(head);
    reader.binders()?;
    let mut reader = Reader { variables: reader.variables, ..Reader::new(body) };
    let inputs = reader.variables.clone();
    let body = reader.formula(0).filter(|_| reader.words.is_empty()).unwrap_or(Lean::truth(true));
    Some(Function { name: name.into(), inputs, body, sequence: None })
}

impl<'a> Reader<'a> {
    fn new(text: &'a str) -> Self {
        let mut words: Vec<_> = words(text).collect();
        words.reverse();
        Self { words, variables: Vec::new() }
    }

    fn take(&mut self, word: &str) -> Option<()> {
        self.words.pop_if(|next| *next == word).map(drop)
    }

    /// Reads up to the colon after the binders, and gives the premises among them.
    fn binders(&mut self) -> Option<Vec<Lean>> {
        let mut premises = Vec::new();
        while self.take("(").is_some() {
            let names: Vec<&str> = std::iter::from_fn(|| self.words.pop().filter(|word| *word != ":")).collect();
            match self.of() {
                Some(of) => self.variables.extend(names.into_iter().map(|name| (name.into(), of))),
                None => premises.push(self.formula(0)?),
            }
            self.take(")")?;
        }
        self.take(":").map(|()| premises)
    }

    fn of(&mut self) -> Option<Type> {
        if self.take("K").is_some() {
            return Some(Type::Field);
        }
        self.take("Int")?;
        Some(self.take("→").and_then(|()| self.take("K")).map_or(Type::Integer, |()| Type::Function))
    }

    fn formula(&mut self, least: u8) -> Option<Lean> {
        use {Operator::*, Relation::*};
        let relations = [Equal, Unequal, Less, AtMost].map(|relation| Compare(relation, Type::Field));
        let operators = [Add, Subtract, Multiply, Divide, Remainder, Power, And, Implies].into_iter().chain(relations);
        let mut left = self.operand()?;
        while let Some(operator) = operators.clone().find(|&own| self.words.last() == Some(&notation(own).0))
            && let (_, level, _, right) = notation(operator)
            && level >= least
        {
            self.words.pop();
            let right = self.formula(level + right)?;
            left = match (operator, &right.shape) {
                (Power, Shape::Numeral(exponent)) => left.under(Shape::Raised(exponent.try_into().ok()?)),
                (Compare(relation, _), _) if !is_in_field(&left) && !is_in_field(&right) => {
                    left.compare(relation, Type::Integer, &right)
                }
                _ => left.with(operator, &right),
            };
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Lean> {
        if self.take("-").is_some() {
            return Some(self.formula(notation(Operator::Power).1)?.under(Shape::Negative));
        }
        if self.take("if").is_some() {
            let condition = self.formula(0)?;
            let yes = self.take("then").and_then(|()| self.formula(0))?;
            return Some(Lean::new(Shape::If, [condition, yes, self.take("else").and_then(|()| self.formula(0))?]));
        }
        for (sign, quantifier, end) in [("fun", Quantifier::Function, ">"), ("∀", Quantifier::ForAll, ",")] {
            if self.take(sign).is_some() {
                let name: Name = self.words.pop()?.into();
                while self.words.pop()? != end {}
                self.variables.push((name.clone(), Type::Integer));
                let body = self.formula(0);
                self.variables.pop();
                return Some(body?.under(Shape::Bind(quantifier, name, Type::Integer)));
            }
        }
        let first = self.atom()?;
        match &first.shape {
            Shape::Call(name) | Shape::Variable(name, Type::Function) if first.parts.is_empty() => {
                Some(Lean::call(name, std::iter::from_fn(|| self.atom())))
            }
            _ => Some(first),
        }
    }

    fn atom(&mut self) -> Option<Lean> {
        if self.take("(").is_some() {
            let inner = self.formula(0)?;
            let of = self.take(":").and_then(|()| self.of());
            let is_cast = of == Some(Type::Field) && !matches!(inner.shape, Shape::Numeral(_));
            return self.take(")").map(|()| if is_cast { inner.under(Shape::Cast) } else { inner });
        }
        let word =
            self.words.pop_if(|word| word.starts_with(char::is_alphanumeric) && !["then", "else"].contains(word))?;
        Some(match (word.parse::<u32>(), self.variables.iter().rfind(|variable| *variable.0 == *word)) {
            (Ok(value), _) => Lean::integer(value),
            (_, Some((name, of))) => Lean::variable(name, *of),
            _ => Lean::call(word, []),
        })
    }
}

fn is_in_field(formula: &Lean) -> bool {
    formula.any(&|part| match &part.shape {
        Shape::Variable(_, Type::Field) | Shape::Cast | Shape::Binary(Operator::Power) => true,
        Shape::Call(name) => !gives_integer(name),
        _ => false,
    })
}
