//! Solves the equations among the hypotheses, which few small cases meet and no random one. A solution is only a
//! proposal: it goes through the plan, where the hypotheses are read as they are for any other value.

mod choose;
mod coordinates;
mod degree;
mod eliminate;
mod isolate;
mod roots;

pub(super) use choose::choose;
pub(super) use coordinates::map_coordinates;
pub(super) use roots::{root_of_unity, roots};

use crate::eval::Machine;
use algebra::{Answer, Failure, Number};
use eliminate::{Elimination, Unknown};
use language::builtins::{Sort, Value};
use language::spec::ir::{Expr, Kind, Program, Set, Slots};

/// Of a list or a function, only the first coordinates are solved for.
const MOST_COORDINATES: usize = 64;

/// An equation, or under `all` a family of them, that a hypothesis asks for.
#[derive(Clone, Copy)]
struct Equation<'a> {
    hypothesis: &'a Expr,
    /// `None` for a family.
    sides: Option<[&'a Expr; 2]>,
    /// The parameters that it depends on, directly or through computed ones. None of these is computed.
    parameters: Slots,
}

/// The equations that one parameter is solved from, once the earlier parameters have their values.
#[derive(Clone)]
pub(super) struct System<'a> {
    pub(super) parameter: usize,
    equations: Vec<Equation<'a>>,
    /// The parameters of the equations that get their values later, and are eliminated meanwhile.
    later: Vec<usize>,
    /// The computed parameters with their formulas, each after those that it needs.
    computed: Vec<(usize, &'a Expr)>,
    /// Whether the operations around the parameter are undone first, since the equation is not linear in it.
    isolates: bool,
}

/// A value that an unknown keeps if the equations leave it free. No small solution is likely to equal it.
fn default_value(place: usize) -> Number {
    Number::fraction(1013 + 212 * place as i64, 1009)
}

impl<'a> System<'a> {
    pub(super) fn has_equation_from(&self, hypothesis: &Expr) -> bool {
        self.equations.iter().any(|equation| std::ptr::eq(equation.hypothesis, hypothesis))
    }

    /// The parameters of an equation that sets a product to 0. Its solutions fall into a family for each factor, and
    /// one unknown reaches only the factors that it occurs in.
    pub(super) fn parameters_of_factors(&self) -> Slots {
        let is_product = |side: &Expr| match &side.kind {
            Kind::Negate(operand) => matches!(operand.kind, Kind::Product(_)),
            kind => matches!(kind, Kind::Product(_) | Kind::Apply(..) | Kind::Parameter(_)),
        };
        let splits =
            |[a, b]: [&Expr; 2]| is_product(a) && b.as_word() == Some(0) || is_product(b) && a.as_word() == Some(0);
        let splitting = self.equations.iter().filter(|equation| equation.sides.is_some_and(splits));
        splitting.fold(Slots::NONE, |all, equation| all.with(equation.parameters))
    }

    /// Whether it is one whole hypothesis between two numbers, so that a solution meets that by its construction. The
    /// equations of a larger system may repeat one another, which enclosures cannot show for certain.
    pub(super) fn is_one_equation(&self) -> bool {
        matches!(&self.equations[..], [only] if !only.is_family()
            && matches!(&only.hypothesis.kind, Kind::Compare(comparison) if comparison.sides.len() == 2))
    }

    /// The values of a number that solve the equations. `None` if they leave it free.
    pub(super) fn roots(&self, machine: &mut Machine) -> Answer<Option<Vec<Value>>> {
        let proposal = default_value(0).into();
        let roots = self.solutions(&proposal, machine)?;
        Ok((!roots.iter().any(|root| root.is_identical(&proposal))).then_some(roots))
    }

    /// Solutions that keep as many coordinates of the proposal as the equations leave free.
    pub(super) fn solutions(&self, proposal: &Value, machine: &mut Machine) -> Answer<Vec<Value>> {
        let (program, outer) = (machine.program, machine.parameters.clone());
        let domain = &program.parameters[self.parameter].domain;
        let mut unknowns = Vec::new();
        let alternatives = self.residuals(proposal, &mut unknowns, machine);
        machine.parameters = outer;
        let elimination = Elimination { unknowns: &unknowns, spares_last: !self.later.is_empty() };
        let mut found = Vec::new();
        for residuals in alternatives? {
            for solution in elimination.solve(&residuals, &mut machine.work)? {
                let mut solved = solution.into_iter().skip(self.later.len());
                found.push(map_coordinates(domain, proposal, machine, &mut |kept, _| solved.next().unwrap_or(kept))?);
            }
        }
        Ok(found)
    }

    /// Binds the unknowns to indeterminates, and gives lists of values of which one must be all zero.
    fn residuals(
        &self,
        proposal: &Value,
        unknowns: &mut Vec<Unknown>,
        machine: &mut Machine,
    ) -> Answer<Vec<Vec<Number>>> {
        let program = machine.program;
        let mut unknown = |parameter: usize, default: Number, machine: &mut Machine| {
            if unknowns.len() == MOST_COORDINATES {
                return default;
            }
            let variable = machine.variable_named(&format!("?{}", unknowns.len()));
            let is_complex = program.parameters[parameter].domain.base_set() == Some(Set::Complex);
            unknowns.push(Unknown { variable, default, is_complex });
            Number::indeterminate(variable)
        };
        for (place, &parameter) in self.later.iter().enumerate().rev() {
            machine.parameters[parameter] = unknown(parameter, default_value(1 + place), machine).into();
        }
        let domain = &program.parameters[self.parameter].domain;
        machine.parameters[self.parameter] =
            map_coordinates(domain, proposal, machine, &mut |own, machine| unknown(self.parameter, own, machine))?;
        for (parameter, formula) in &self.computed {
            match machine.eval(formula) {
                Ok(value) => machine.parameters[*parameter] = value,
                // Isolation goes into such a formula, and does not need its value.
                Err(_) if self.isolates => {}
                Err(failure) => return Err(failure),
            }
        }
        if self.isolates {
            let sides = self.equations[0].sides.ok_or_else(|| Failure::undecided("a family is not rearranged"))?;
            return self.dependence(program).isolated(sides, machine);
        }
        let mut residuals = Vec::new();
        for equation in &self.equations {
            match equation.sides {
                Some(sides) => machine.add_difference(sides, &mut residuals)?,
                None => machine.add_residuals(equation.hypothesis, &mut residuals)?,
            }
        }
        Ok(vec![residuals])
    }

    fn dependence<'s>(&'s self, program: &'a Program) -> degree::Dependence<'s, 'a> {
        degree::Dependence { unknown: self.parameter, computed: &self.computed, program }
    }
}

impl Equation<'_> {
    /// Whether it stands for several equations between numbers.
    fn is_family(&self) -> bool {
        self.sides.is_none_or(|sides| sides.iter().any(|side| side.sort == Sort::List))
    }
}
