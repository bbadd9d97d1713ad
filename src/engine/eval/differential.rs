//! Partial derivatives and the operators of vector calculus, each made of derivatives in one variable.

use super::machine::Machine;
use algebra::{Answer, Failure, Number, Work};
use language::builtins::matrices::arithmetic;
use language::builtins::{Closure, Code, Differential, Layout, Value};
use language::spec::ir::Lambda;

/// Each variable with a positive order nests one more series, and doubles the cost.
const MOST_MIXED: usize = 16;

/// A function, as one of the coordinates of a point.
struct Field<'v> {
    function: &'v Value,
    layout: Layout,
    /// Whether the function takes the coordinates one by one, and not the point as a list.
    takes_coordinates: bool,
}

fn layout_of(point: &Value) -> Answer<Layout> {
    let parts = point.elements()?;
    Ok(match parts.first() {
        Some(Value::List(row)) => Layout::Matrix(parts.len(), row.len()),
        _ => Layout::Vector(parts.len()),
    })
}

/// The components of a value that is a number or a vector.
fn components(value: &Value) -> Answer<Vec<Number>> {
    if let Value::Number(number) = value { Ok(vec![number.clone()]) } else { value.numbers() }
}

fn total(terms: &[Value], work: &mut Work) -> Answer<Value> {
    terms.iter().try_fold(0.into(), |total, term| arithmetic::sum(&total, term, work))
}

impl Machine<'_> {
    /// How many arguments a function takes, unless that varies.
    pub(super) fn arity(&self, closure: &Closure) -> Option<usize> {
        match &closure.code {
            Code::Builtin(builtin) => Some(*builtin.arity.start()).filter(|least| least == builtin.arity.end()),
            Code::Definition(number) => {
                let definition = &self.program.definitions[*number];
                let given = closure.captured.len() - definition.parameters.iter().count();
                Some(definition.indices + definition.arguments - given)
            }
            Code::Lambda(lambda) => lambda.downcast_ref::<Lambda>().map(|lambda| lambda.arguments.len()),
            Code::Polynomial(function) => Some(function.space.arguments.len()),
            Code::Periodic(indices) => Some(*indices),
            Code::Outcome => None,
        }
    }

    pub(super) fn differential(&mut self, operator: Differential, arguments: &[Value]) -> Answer<Value> {
        let (function, point) = (&arguments[0], &arguments[arguments.len() - 1]);
        let layout = layout_of(point)?;
        let takes_coordinates = self.arity(function.function()?).is_some_and(|arity| arity > 1);
        let (field, point) = (Field { function, layout, takes_coordinates }, layout.numbers(point)?);
        let dimension = point.len();
        self.work.charge(100 * dimension as u64)?;
        let each_variable = |this: &mut Self, order: u64| {
            (0..dimension)
                .map(|variable| this.partial(&field, &point, &[(variable, order)]))
                .collect::<Answer<Vec<_>>>()
        };
        match operator {
            Differential::Partial => {
                let orders = arguments[1].elements()?.iter().map(|order| order.natural(&mut self.work));
                let mut orders: Vec<(usize, u64)> =
                    orders.collect::<Answer<Vec<_>>>()?.into_iter().enumerate().collect();
                if orders.len() != dimension {
                    return Err(Failure::undefined("a partial derivative needs one order for each variable"));
                }
                orders.retain(|(_, order)| *order > 0);
                if orders.len() > MOST_MIXED {
                    return Err(Failure::too_large("a partial derivative mixes too many variables"));
                }
                self.partial(&field, &point, &orders)
            }
            Differential::Gradient => {
                let slopes = each_variable(self, 1)?.into_iter().map(Value::into_number);
                layout.filled(&slopes.collect::<Answer<Vec<_>>>()?, &mut self.work)
            }
            Differential::Laplacian => total(&each_variable(self, 2)?, &mut self.work),
            Differential::Hessian => {
                self.work.require((dimension as u64).pow(2) * 1000)?;
                let mut entries = vec![Number::ZERO; dimension * dimension];
                for (i, j) in (0..dimension).flat_map(|i| (0..=i).map(move |j| (i, j))) {
                    let orders: &[_] = if i == j { &[(i, 2)] } else { &[(i, 1), (j, 1)] };
                    entries[i * dimension + j] = self.partial(&field, &point, orders)?.into_number()?;
                    entries[j * dimension + i] = entries[i * dimension + j].clone();
                }
                Layout::Matrix(dimension, dimension).filled(&entries, &mut self.work)
            }
            Differential::Jacobian | Differential::Divergence | Differential::Curl => {
                let columns = each_variable(self, 1)?.iter().map(components).collect::<Answer<Vec<_>>>()?;
                of_jacobian(operator, &columns, &mut self.work)
            }
        }
    }

    /// `orders` are the variables to differentiate in, each with how often.
    fn partial(&mut self, field: &Field, point: &[Number], orders: &[(usize, u64)]) -> Answer<Value> {
        let Some((&(variable, order), inner)) = orders.split_first() else {
            let arguments = match field.takes_coordinates {
                true => point.iter().cloned().map(Value::from).collect(),
                false => vec![field.layout.filled(point, &mut self.work)?],
            };
            return self.call(field.function, &arguments);
        };
        let along = |this: &mut Self, coordinate: Value| {
            let mut moved = point.to_vec();
            moved[variable] = coordinate.into_number()?;
            this.partial(field, &moved, inner)
        };
        self.derivative(&along, order, &point[variable])
    }
}

/// `columns[j][i]` is the derivative of component i in variable j.
fn of_jacobian(operator: Differential, columns: &[Vec<Number>], work: &mut Work) -> Answer<Value> {
    let (height, width) = (columns.first().map_or(0, Vec::len), columns.len());
    let wanted = match operator {
        Differential::Curl => (3, 3),
        Differential::Divergence => (width, width),
        _ => (height, width),
    };
    if (height, width) != wanted || columns.iter().any(|column| column.len() != height) {
        return Err(Failure::undefined("the field does not have the dimensions that this derivative needs"));
    }
    match operator {
        Differential::Curl => {
            let component = |i: usize| columns[(i + 1) % 3][(i + 2) % 3].sub(&columns[(i + 2) % 3][(i + 1) % 3], work);
            Layout::Vector(3).filled(&(0..3).map(component).collect::<Answer<Vec<_>>>()?, work)
        }
        Differential::Divergence => total(&(0..width).map(|i| columns[i][i].clone().into()).collect::<Vec<_>>(), work),
        _ => {
            let entries: Vec<Number> =
                (0..height).flat_map(|i| columns.iter().map(move |each| each[i].clone())).collect();
            Layout::Matrix(height, width).filled(&entries, work)
        }
    }
}
