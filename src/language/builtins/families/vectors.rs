//! Products of vectors, ways to build matrices, and the further sets of them.

use super::arbitrary::domain;
use crate::builtins::entry::*;
use crate::builtins::matrices::building;

pub(super) static FAMILY: Family = Family {
    title: "Vectors, blocks and sets of matrices",
    introduction: "The sets in this section are real, and can only be [domains](kinds.md#vectors-and-matrices).",
    entries: ENTRIES,
};

entries! {
    SCALAR = number("scalar", "A", building::scalar)
        .row("The only entry of a vector or a matrix. A number is left as it is.",
             "scalar(transpose([1, 2]) * [3, 4])", "11")
        .gp_exact("(A) -> while(type(A) == \"t_VEC\", \
             if(#A != 1, undefined(\"it has several entries\")); A = A[1]); A");
    CROSS = list("cross", "u, v", building::cross)
        .row("The cross product of two vectors of length 3.", "cross([1, 0, 0], [0, 1, 0])", "[0, 0, 1]")
        .gp_exact("(u, v) -> [u[2]*v[3] - u[3]*v[2], u[3]*v[1] - u[1]*v[3], u[1]*v[2] - u[2]*v[1]]");
    OUTER = list("outer", "u, v", building::outer)
        .row("u transpose(v).", "outer([1, 2], [3, 4])", "[[3, 4], [6, 8]]")
        .gp_exact("(u, v) -> as_rows(as_matrix(u) * as_matrix(v)~)");
    ADJOINT = list("adjoint", "A", building::conjugate_transpose)
        .row("The conjugate transpose.", "adjoint([[1, I]])", "[[1], [-I]]")
        .notation(Notation::Plain(&["#1^{*}"], Binding::Power)).gp_exact("(A) -> as_rows(conj(as_matrix(A)~))");
    HADAMARD = list("hadamard", "A, B", building::hadamard)
        .row("The product entry by entry.", "hadamard([1, 2], [3, 4])", "[3, 8]")
        .symmetry(Symmetry::Commutative)
        .gp_exact("(A, B) -> [if(is_column(A), A[i]*B[i], [A[i][j]*B[i][j] | j <- [1..#A[i]]]) | i <- [1..#A]]");
    KRONECKER_PRODUCT = list("kronecker_product", "A, B", building::kronecker_product)
        .row("The matrix with the block A[i, j] B at each place of A. That of two vectors is a vector.",
             "kronecker_product([[1, 2]], [[1, 10]])", "[[1, 10, 2, 20]]")
        .gp_exact("(A, B) -> my(M = as_matrix(A), K = matconcat(matrix(#M~, #M, i, j, M[i, j] * as_matrix(B)))); \
             if(is_column(A), as_shaped(K, B), as_rows(K))");
    BLOCK = list("block", "rows", building::block)
        .row("The matrix made of these blocks. A vector is one column, and a number is one entry. The number 0 takes \
              the size that its row and its column call for.",
             "block([[identity(2), [5, 6]], [0, 7]])", "[[1, 0, 5], [0, 1, 6], [0, 0, 7]]")
        .gp_exact("(R) -> as_rows(matconcat(matrix(#R, #R[1], i, j, \
             if(type(R[i][j]) == \"t_VEC\", as_matrix(R[i][j]), Mat(R[i][j])))))");
    COLUMN = list("column", "A, j", building::column)
        .row("Column j, as a vector. Row i is A[i].", "column([[1, 2], [3, 4]], 2)", "[2, 4]")
        .plain(&[r"#1_{\bullet,#2}"]).gp_exact("(A, j) -> Vec(as_matrix(A)[, j])");
    ZEROS = list("zeros", "n | m, n", |sizes, work| building::constant(0, sizes, work))
        .row("The vector, or the matrix, whose entries are all 0, or all 1.",
             "[zeros(2), ones(1, 2)]", "[[0, 0], [[1, 1]]]")
        .plain(&[r"\mathbf{0}_{#1}", r"\mathbf{0}_{#1,#2}"])
        .gp_exact("(n) -> vector(n)\n(m, n) -> as_rows(matrix(m, n))");
    ONES = list("ones", "n | m, n", |sizes, work| building::constant(1, sizes, work))
        .plain(&[r"\mathbf{1}_{#1}", r"\mathbf{1}_{#1,#2}"])
        .gp_exact("(n) -> vector(n, i, 1)\n(m, n) -> as_rows(matrix(m, n, i, j, 1))");
    VECTORS = domain("vectors", "n")
        .row("The vectors with n entries, and those of them whose norm is 1.",
             "[[3, 4] in vectors(2), [3, 4] in unit_vectors(2)]", "[true, false]")
        .notation(Notation::Plain(&[r"\mathbb{R}^{#1}"], Binding::Power));
    UNIT_VECTORS = domain("unit_vectors", "n").symbol(&[r"\mathrm{Unit}_{#1}"], "set of unit vectors");
    INVERTIBLE_MATRICES = domain("invertible_matrices", "n")
        .row("The square matrices of size n that are not singular.",
             "[[1, 2], [2, 4]] in invertible_matrices(2)", "false")
        .symbol(&[r"\mathrm{GL}_{#1}"], "set of real invertible matrices");
    SKEW_MATRICES = domain("skew_matrices", "n")
        .row("Those that are minus their transpose.", "[[0, 2], [-2, 0]] in skew_matrices(2)", "true")
        .symbol(&[r"\mathrm{Skew}_{#1}"], "set of real skew-symmetric matrices");
    DIAGONAL_MATRICES = domain("diagonal_matrices", "n")
        .row("Those that are 0 off the diagonal.", "identity(2) in diagonal_matrices(2)", "true")
        .symbol(&[r"\mathrm{Diag}_{#1}"], "set of real diagonal matrices");
    UPPER_TRIANGULAR_MATRICES = domain("upper_triangular_matrices", "n")
        .row("Those that are 0 below the diagonal, and those that are 0 above it.",
             "[A in upper_triangular_matrices(2), A in lower_triangular_matrices(2)] with A = [[1, 2], [0, 3]]",
             "[true, false]")
        .symbol(&[r"\mathrm{Upper}_{#1}"], "set of real upper triangular matrices");
    LOWER_TRIANGULAR_MATRICES = domain("lower_triangular_matrices", "n")
        .symbol(&[r"\mathrm{Lower}_{#1}"], "set of real lower triangular matrices");
    DISTRIBUTIONS = domain("distributions", "n | m, n")
        .row("The vectors, or the matrices, whose entries are positive and add up to 1.",
             "[1/3, 2/3] in distributions(2)", "true")
        .symbol(&[r"\Delta_{#1}", r"\Delta_{#1,#2}"], "set of positive probability distributions");
    STOCHASTIC_MATRICES = domain("stochastic_matrices", "m, n")
        .row("The matrices in which each row is such a vector.", "[[1/3, 2/3]] in stochastic_matrices(1, 2)", "true")
        .symbol(&[r"\mathrm{Stoch}_{#1,#2}"], "set of positive stochastic matrices");
}
