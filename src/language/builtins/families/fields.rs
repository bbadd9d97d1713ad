//! The derivatives of functions of several variables, whose code is in the evaluator.

use crate::builtins::Sort;
use crate::builtins::entry::*;

pub(super) static FAMILY: Family = Family {
    title: "Vector calculus",
    introduction: "The point p is a list. The function f takes that list, or as many numbers as it has.",
    entries: ENTRIES,
};

/// The built-ins that differentiate a function at a point with several coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Differential {
    Partial,
    Gradient,
    Jacobian,
    Hessian,
    Divergence,
    Curl,
    Laplacian,
}

const fn operator(name: &'static str, sort: Sort, operator: Differential) -> Builtin {
    entry(name, "f, p", sort, Action::Differential(operator))
}

entries! {
    PARTIAL = entry("partial", "f, orders, p", Sort::Number, Action::Differential(Differential::Partial))
        .row("The partial derivative that has, in each variable, the order at that place of the list.",
             "partial((x, y) -> x^3 y^2, [2, 1], [1, 5])", "60")
        .plain(&[r"\partial^{#2}#1(#3)"]).gp_exact("partial_at");
    GRADIENT = operator("gradient", Sort::List, Differential::Gradient)
        .row("The first derivatives of a function whose value is a number, laid out as p is. That may be a matrix.",
             "gradient(v -> dot(v, v), [1, 2])", "[2, 4]")
        .plain(&[r"\nabla #1(#2)"]).gp_exact("gradient_at");
    JACOBIAN = operator("jacobian", Sort::List, Differential::Jacobian)
        .row("The matrix with a row for each component of f, and a column for each variable.",
             "jacobian((x, y) -> [x y, x], [2, 3])", "[[3, 2], [1, 0]]")
        .plain(&[r"\mathrm{D}#1(#2)"]).gp_exact("jacobian_at");
    HESSIAN = operator("hessian", Sort::List, Differential::Hessian)
        .row("The matrix of second derivatives.", "hessian((x, y) -> x^2 y, [1, 3])", "[[6, 2], [2, 0]]")
        .symbol(&[r"\mathrm{Hess}\,#1(#2)"], "Hessian matrix")
        .gp_exact("(f, p) -> jacobian_at(q -> gradient_at(f, q), p)");
    DIVERGENCE = operator("divergence", Sort::Number, Differential::Divergence)
        .row("The trace of the Jacobian matrix.", "divergence((x, y) -> [x y, y^2], [2, 3])", "9")
        .plain(&[r"(\nabla\cdot #1)(#2)"]).gp_exact("(F, p) -> trace(as_matrix(jacobian_at(F, p)))");
    CURL = operator("curl", Sort::List, Differential::Curl)
        .row("The curl of a field in three dimensions.", "curl((x, y, z) -> [-y, x, 0], [1, 2, 3])", "[0, 0, 2]")
        .plain(&[r"(\nabla\times #1)(#2)"])
        .gp_exact("(F, p) -> my(J = jacobian_at(F, p)); [J[3][2] - J[2][3], J[1][3] - J[3][1], J[2][1] - J[1][2]]");
    LAPLACIAN = operator("laplacian", Sort::Number, Differential::Laplacian)
        .row("The sum of the second derivatives in each variable, for each component of f.",
             "laplacian((x, y) -> x^2 y^2, [1, 2])", "10")
        .plain(&[r"\nabla^{2}#1(#2)"])
        .gp_exact("(f, p) -> vecsum([partial_at(f, [2*(i == j) | j <- [1..#p]], p) | i <- [1..#p]])");
}
