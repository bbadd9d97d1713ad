//! Vectors and matrices: which variables are such, and what each product of them is in the spec language.

use super::resolve::Resolver;
use super::unknowns::{StandIn, Unknowns};
use crate::ledger::Kind;
use crate::tree::{Binder, Expr, Op, POSITION, Read, Relation, call, integer, name};
use std::collections::BTreeMap;

/// The variable for a dimension that the text does not name.
const DIMENSION: &str = "dim";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    Number,
    Column,
    /// A row is written as the column that it is the transpose of.
    Row,
    Matrix,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Shapes {
    /// The variables that are no numbers, each with its size filled in.
    pub(super) kinds: BTreeMap<String, Kind>,
    /// The random variables and the events, each with its set.
    pub(super) random: BTreeMap<String, &'static str>,
    /// The letters for the identity matrix, and its size.
    identities: Vec<String>,
    size: Option<Expr>,
}

fn misfit<T>() -> Read<T> {
    Err("its vectors and matrices do not fit together".into())
}

fn transpose(matrix: Expr) -> Expr {
    call("transpose", [matrix])
}

fn product((left, left_shape): (Expr, Shape), (right, right_shape): (Expr, Shape)) -> Read<(Expr, Shape)> {
    use Shape::*;
    let times = |left: Expr, right| Op::Multiply.of([left.parts(&Op::Multiply), &[right]].concat());
    Ok(match (left_shape, right_shape) {
        (Number, shape) | (shape, Number) | (Matrix, shape @ (Column | Matrix)) => (times(left, right), shape),
        (Row, Column) => (call("dot", [left, right]), Number),
        (Column, Row) => (call("outer", [left, right]), Matrix),
        (Row, Matrix) => (times(transpose(right), left), Row),
        _ => return misfit(),
    })
}

impl Shapes {
    pub(super) fn has_arrays(&self) -> bool {
        self.size.is_some()
    }

    pub(super) fn is_identity(&self, letter: &str) -> bool {
        self.identities.iter().any(|it| it == letter || it == "I" && letter == "I_var")
    }

    /// The variables that its sizes depend on.
    pub(super) fn dimensions(&self) -> Vec<&str> {
        let sizes = self.kinds.values().flat_map(|kind| match kind {
            Kind::Vector { length } => length.as_slice(),
            Kind::Matrix { size, .. } => size.as_ref().map_or(&[][..], |size| size),
            _ => &[],
        });
        let identity = self.size.iter().filter(|_| !self.identities.is_empty());
        sizes.chain(identity).flat_map(Expr::free_names).collect()
    }

    /// The set of the spec language from which a variable takes its values, if they are no numbers.
    pub(super) fn domain(&self, variable: &str) -> Option<String> {
        if let Some(set) = self.random.get(variable) {
            return Some((*set).into());
        }
        Some(match self.kinds.get(variable)? {
            Kind::Vector { length: Some(length) } => format!("vectors({length})"),
            Kind::Matrix { size: Some([rows, columns]), domain } => match domain {
                None => format!("matrices(Real, {rows}, {columns})"),
                Some(domain @ "symmetric_matrices") => format!("{domain}(Real, {rows})"),
                Some(domain) => format!("{domain}({rows})"),
            },
            _ => return None,
        })
    }

    pub(super) fn lowered(&self, expr: &Expr) -> Read<Expr> {
        if self.has_arrays() { Ok(self.typed(expr)?.0) } else { Ok(expr.clone()) }
    }

    /// A literal vector or matrix, whose entries may be blocks.
    fn literal(&self, entries: &[Expr]) -> Read<(Expr, Shape)> {
        let number = |entry: &Expr| {
            self.typed(entry).and_then(|(it, shape)| if shape == Shape::Number { Ok(it) } else { misfit() })
        };
        let numbers = |entries: &[Expr]| entries.iter().map(number).collect::<Read<Vec<_>>>();
        if entries.iter().any(|row| row.op != Op::List) {
            return Ok((Op::List.of(numbers(entries)?), Shape::Column));
        }
        let rows = entries.iter().map(|row| numbers(&row.operands)).collect::<Read<Vec<_>>>();
        let mut rows = rows.map_err(|_| "a matrix of blocks is not read")?;
        Ok(match (rows.len(), rows.iter().all(|row| row.len() == 1)) {
            (_, true) => (Op::List.of(rows.concat()), Shape::Column),
            (1, _) => (Op::List.of(rows.remove(0)), Shape::Row),
            _ => (Op::List.of(rows.into_iter().map(|row| Op::List.of(row)).collect::<Vec<_>>()), Shape::Matrix),
        })
    }

    fn typed(&self, expr: &Expr) -> Read<(Expr, Shape)> {
        use Shape::*;
        match &expr.op {
            Op::Name(letter) if self.is_identity(letter) => {
                return Ok((call("identity", Vec::from_iter(self.size.clone())), Matrix));
            }
            Op::List => return self.literal(&expr.operands),
            Op::Compare(Relation::In | Relation::NotIn) => return Ok((expr.clone(), Number)),
            _ => {}
        }
        let typed = expr.operands.iter().map(|operand| self.typed(operand)).collect::<Read<Vec<_>>>()?;
        let (mut operands, shapes): (Vec<Expr>, Vec<Shape>) = typed.iter().cloned().unzip();
        let shape = match (&expr.op, &shapes[..]) {
            (Op::Entry, [Column, Number] | [Matrix, Number, Number]) => Number,
            (Op::Entry, _) => return misfit(),
            (Op::Bind(Binder::Function, _), [shape]) => *shape,
            (Op::Call("gradient"), [Number, Column]) | (Op::Call("curl"), [Column, Column]) => Column,
            (Op::Call("hessian"), [Number, Column]) => Matrix,
            (Op::Call("divergence"), [Column, Column]) | (Op::Call("laplacian"), [Number, Column]) => Number,
            (Op::Call("gradient" | "curl" | "hessian" | "divergence" | "laplacian"), _) => return misfit(),
            (Op::Name(own) | Op::Defined(own, _), _)
                if shapes.iter().all(|it| *it == Number) || operands == [name(POSITION)] =>
            {
                match self.kinds.get(own) {
                    Some(Kind::Vector { .. }) => Column,
                    Some(_) => Matrix,
                    None => Number,
                }
            }
            (Op::Call("transpose"), [shape @ (Number | Column | Row)]) => {
                return Ok((
                    operands.remove(0),
                    if *shape == Column {
                        Row
                    } else if *shape == Row {
                        Column
                    } else {
                        Number
                    },
                ));
            }
            (Op::Call("dot" | "cross"), [Column, Column]) => {
                if expr.op == Op::Call("dot") {
                    Number
                } else {
                    Column
                }
            }
            (Op::Call("dot" | "cross"), [Number, Number]) => return misfit(),
            (Op::Multiply | Op::Call("dot" | "cross"), _) => {
                let mut factors = typed.into_iter();
                let first = factors.next().ok_or("it has an empty product")?;
                return factors.try_fold(first, product);
            }
            (Op::Call("norm" | "frobenius_norm"), [Number, ..]) => return misfit(),
            (_, shapes) if shapes.iter().all(|it| *it == Number) => Number,
            (Op::Add | Op::Compare(Relation::Equal | Relation::Unequal), _) => {
                let mut shapes = typed.iter().filter(|(term, _)| term.integer() != Some(0)).map(|(_, shape)| *shape);
                let first = shapes.next().unwrap_or(Number);
                match shapes.all(|other| other == first) {
                    true if expr.op == Op::Add => first,
                    true => Number,
                    false => return misfit(),
                }
            }
            (Op::Negate | Op::Call("transpose"), [shape]) | (Op::Divide, [shape, Number]) => *shape,
            (Op::Bind(Binder::Over("sum") | Binder::With, _), [shape, rest @ ..])
                if rest.iter().all(|it| *it == Number) =>
            {
                *shape
            }
            (Op::Power, [Matrix, Number]) if !operands[1].any(&|part| part.op == Op::Divide) => Matrix,
            (Op::Power, [Column, Number]) if operands[1].integer() == Some(2) => {
                return Ok((call("dot", [operands[0].clone(), operands[0].clone()]), Number));
            }
            (Op::Call("abs"), [shape]) => {
                return Ok((call(if *shape == Matrix { "det" } else { "norm" }, operands), Number));
            }
            (Op::Call("det" | "trace" | "rank" | "frobenius_norm"), [Matrix]) | (Op::Call("norm"), _) => Number,
            _ => return misfit(),
        };
        Ok((expr.op.clone().of(operands).at(expr.place), shape))
    }
}

fn is_capital(letter: &str) -> bool {
    letter.starts_with(|first: char| first.is_ascii_uppercase() || "ΛΣ".contains(first))
}

impl Resolver<'_> {
    /// The kind of a letter that nothing marks, in a formula about vectors or matrices.
    fn guessed_kind(&mut self, letter: &str, variable: &str, whole: &Expr, has_bold: bool) -> Kind {
        let counts = super::forms::counters(whole).contains(&variable)
            || whole.any(&|part| part.op == Op::Power && part.operands[1].mentions(variable));
        let is_likely = match letter {
            _ if counts => return Kind::Scalar,
            _ if is_capital(letter) => !has_bold || self.view.has_matrices() || "ABPQ".contains(letter),
            _ if letter.starts_with(|first: char| first.is_ascii_lowercase()) && !has_bold => {
                letter.starts_with(['u', 'v', 'w', 'x', 'y', 'z', 'b'])
            }
            _ => return Kind::Scalar,
        };
        if self.choices.decide(&format!("whether {variable} is a number"), !is_likely) {
            Kind::Scalar
        } else {
            Kind::of_array(letter)
        }
    }

    /// Finds the vectors and matrices among the variables of `whole`.
    pub(super) fn shapes(&mut self, whole: &Expr, unknowns: &Unknowns) -> Read<Shapes> {
        let mut letters = Vec::new();
        for variable in self.variables_in(whole) {
            let stand_in = unknowns.stand_ins.iter().find(|(name, _)| *name == variable).map(|(_, it)| it);
            let letter = match stand_in.and_then(StandIn::symbol) {
                // Two subscripts pick an entry.
                Some(symbol)
                    if !symbol.term.is_empty()
                        || symbol.lower == 2
                        || symbol.name.len() > 3 && symbol.arguments > 0 =>
                {
                    continue;
                }
                Some(symbol) => (symbol.name.clone(), symbol.lower > 0, symbol.arguments == 0),
                None => (variable.clone(), false, true),
            };
            letters.push((variable, letter));
        }
        let mut shapes = Shapes { random: self.random_variables(whole)?, ..Shapes::default() };
        letters.retain(|(variable, (letter, is_indexed, _))| {
            !shapes.random.contains_key(variable) || self.view.kind(letter, *is_indexed).is_array()
        });
        for (variable, (letter, is_indexed, _)) in &letters {
            let is_differentiated = |part: &Expr| {
                matches!(part.op, Op::Call("gradient" | "hessian")) && part.operands[1].name() == Some(variable)
            };
            match self.view.kind(letter, *is_indexed) {
                _ if variable == POSITION => drop(shapes.kinds.insert(variable.clone(), Kind::VECTOR)),
                Kind::Scalar if whole.any(&is_differentiated) => {
                    drop(shapes.kinds.insert(variable.clone(), Kind::VECTOR))
                }
                Kind::Matrix { .. } if unknowns.is_field(variable) => {
                    drop(shapes.kinds.insert(variable.clone(), Kind::VECTOR))
                }
                Kind::Unknown => return Err(format!("`{letter}` is not known to be a number")),
                kind if kind.is_array() => drop(shapes.kinds.insert(variable.clone(), kind)),
                _ => {}
            }
        }
        let is_unmarked_capital = |factor: &Expr| {
            let base = &factor.parts(&Op::Power)[0];
            letters.iter().any(|(it, (letter, is_indexed, is_bare))| {
                base.name() == Some(it) && *is_bare && is_capital(letter) && self.view.is_unmarked(letter, *is_indexed)
            })
        };
        let has_product = self.view.has_matrices()
            && whole.any(&|part| {
                part.op == Op::Multiply && part.operands.iter().filter(|it| is_unmarked_capital(it)).count() > 1
            });
        let is_guessing = has_product || !shapes.kinds.is_empty();
        let mut literal_size = None;
        for relation in &whole.operands {
            relation.visit(&mut |part, _| {
                let is_literal = part.op == Op::List
                    && !relation.any(&|it| {
                        matches!(it.op, Op::Call(_) | Op::Compare(_) | Op::Bind(..)) && is_list_argument(it, part)
                    });
                literal_size = literal_size.or(is_literal.then_some(part.operands.len() as i64));
            });
        }
        if !is_guessing && literal_size.is_none() {
            return Ok(shapes);
        }
        if !shapes.random.is_empty() {
            return Err("random vectors and matrices are not read".into());
        }
        if whole.any(&|part| matches!(part.op, Op::Constant("I") | Op::Call("conj"))) && is_guessing {
            return Err("complex vectors and matrices are not read".into());
        }
        let has_bold = letters.iter().any(|(_, (letter, ..))| letter.starts_with("bf") || letter.ends_with("_vec"));
        for (variable, (letter, is_indexed, is_bare)) in &letters {
            if letter.trim_start_matches("bf") == "I" && *is_bare {
                shapes.kinds.remove(variable);
                shapes.identities.push(variable.clone());
            } else if is_guessing
                && *is_bare
                && !shapes.kinds.contains_key(variable)
                && self.view.is_unmarked(letter, *is_indexed)
            {
                let kind = self.guessed_kind(letter, variable, whole, has_bold);
                shapes.kinds.extend(kind.is_array().then(|| (variable.clone(), kind)));
            }
        }
        let in_space = whole.any(&|part| part.op == Op::Call("cross") || part.name() == Some(POSITION)).then_some(3);
        let is_sized =
            |kind: &Kind| matches!(kind, Kind::Vector { length: Some(_) } | Kind::Matrix { size: Some(_), .. });
        let keeps_sizes =
            shapes.kinds.values().all(is_sized) && shapes.identities.is_empty() && in_space.or(literal_size).is_none();
        let mut counter = (whole.mentions("n") && !shapes.kinds.contains_key("n")).then_some("n");
        // A sum of entries runs through all of them.
        whole.visit(&mut |part, _| {
            if matches!(part.op, Op::Bind(Binder::Over(_), _)) && part.any(&|it| it.op == Op::Entry) {
                counter = part.operands[1].operands.last().and_then(Expr::name).or(counter);
            }
        });
        let counter = counter.unwrap_or(DIMENSION);
        let size = in_space.or(literal_size).map_or(name(counter), integer);
        let is_symmetric = shapes.kinds.values().any(|kind| matches!(kind, Kind::Matrix { domain: None, .. }))
            && whole.any(&|part| part.op == Op::Call("transpose"))
            && self.choices.narrows("its matrices are symmetric");
        for (variable, kind) in &mut shapes.kinds {
            match kind {
                Kind::Vector { length } if !keeps_sizes => *length = Some(size.clone()),
                Kind::Matrix { size: own, domain } => {
                    *own = if keeps_sizes { own.take() } else { Some([size.clone(), size.clone()]) };
                    *domain = domain.or(is_symmetric.then_some("symmetric_matrices"));
                }
                _ => {}
            }
            self.choices.assume(format!(
                "{variable} is a {}",
                if matches!(kind, Kind::Vector { .. }) { "vector" } else { "matrix" }
            ));
        }
        shapes.size = Some(size);
        Ok(shapes)
    }
}

/// Whether a list is given to something that takes lists as such, as the parameters of a hypergeometric series are.
fn is_list_argument(outer: &Expr, list: &Expr) -> bool {
    let takes_lists = matches!(
        outer.op,
        Op::Call("hypergeometric" | "q_hypergeometric" | "det")
            | Op::Compare(Relation::In | Relation::NotIn)
            | Op::Bind(Binder::Over(_), _)
    );
    let lists = &outer.operands[usize::from(matches!(outer.op, Op::Bind(..)))..];
    takes_lists
        && lists.iter().any(|it| {
            it.op == Op::List && (std::ptr::eq(it, list) || it.operands.iter().any(|row| std::ptr::eq(row, list)))
        })
}
