//! Matrices and vectors.

use crate::builtins::Value;
use crate::builtins::entry::*;
use crate::builtins::matrices::domains::{Structure, listed};
use crate::builtins::matrices::{det, exact, spectra};
use algebra::{Answer, Work};

pub(super) static FAMILY: Family = Family {
    title: "Matrices",
    introduction: "A list of rows of one length is a matrix, and a list of numbers is a column vector. The language\n\
        reference has [their arithmetic and their domains](language.md#matrices).\n\n\
        Eigenvalues and singular values are exact where the matrix is triangular, and where they are roots of linear\n\
        or rational quadratic factors that the working precision shows. Otherwise they are enclosures. With `Formal`\n\
        entries they are undecided, as is an order that turns on two real parts which are not shown equal.",
    entries: ENTRIES,
};

fn no_list(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    listed(Structure::Orthogonal, arguments, work)
}

entries! {
    DET = number("det", "A", det)
        .row("The determinant of a square matrix.", "det([[1/(i + j - 1) for j in 1..3] for i in 1..3])", "1/2160")
        .plain(&[r"\det"]).spellings(&[r"\det(#1)"]).confusable(&[Id::TRACE]).gp_exact("(A) -> matdet(as_matrix(A))");
    TRACE = number("trace", "A", exact::trace)
        .row("The sum of the diagonal of a square matrix.", "trace([[1, 2], [3, 4]])", "5")
        .plain(&[r"\mathrm{tr}"]).spellings(&[r"\operatorname{tr}(#1)", r"\operatorname{Tr}(#1)"])
        .gp_exact("(A) -> trace(as_matrix(A))");
    RANK = number("rank", "A", exact::rank)
        .row("The rank. With `Formal` entries it is the rank at all but special values of them.",
             "rank([[1, 2], [2, 4]])", "1")
        .spellings(&[r"\operatorname{rank}(#1)"]).gp_exact("(A) -> matrank(as_matrix(A))");
    TRANSPOSE = list("transpose", "A", exact::transpose)
        .row("The transpose, with no conjugation. That of a vector is a matrix of one row.",
             "transpose([[1, 2], [3, 4]])", "[[1, 3], [2, 4]]")
        .notation(Notation::Plain(&[r"#1^{\mathsf{T}}"], Binding::Power))
        .spellings(&[r"#1^{\top}", r"#1^{\mathsf{T}}"])
        .confusable(&[Id::INVERSE]).gp_exact("(A) -> as_rows(as_matrix(A)~)");
    INVERSE = list("inverse", "A", exact::inverse)
        .row("The same as A^-1, for a square matrix that is not singular.",
             "inverse([[2, 1], [1, 1]])", "[[1, -1], [-1, 2]]")
        .notation(Notation::Plain(&["#1^{-1}"], Binding::Power)).gp_exact("(A) -> as_rows(as_matrix(A)^-1)");
    IDENTITY = list("identity", "n", exact::identity)
        .row("The identity matrix, for an integer n >= 0.", "identity(2)", "[[1, 0], [0, 1]]")
        .symbol(&[r"\mathrm{I}_{#1}"], "identity matrix").gp_exact("(n) -> as_rows(matid(n))");
    DIAGONAL = list("diagonal", "list", exact::diagonal)
        .row("The matrix with these numbers on its diagonal, and 0 elsewhere.", "diagonal([2, 3])", "[[2, 0], [0, 3]]")
        .plain(&[r"\mathrm{diag}"]).gp_exact("(v) -> as_rows(matdiagonal(v))");
    DOT = number("dot", "u, v", exact::dot)
        .row("The sum of the products of the entries of two vectors, with no conjugation.",
             "dot([1, 2], [3, 4])", "11")
        .plain(&[r"\langle #1,#2\rangle"])
        .symmetry(Symmetry::Commutative).gp_exact("(u, v) -> trace(as_matrix(u)~ * as_matrix(v))");
    CHARPOLY = number("charpoly", "A, x", exact::charpoly)
        .row("det(x identity(n) - A), for a square matrix and any x.", "charpoly([[1, 1], [1, 0]], 3)", "5")
        .symbol(&[r"\chi_{#1}"], "characteristic polynomial")
        .gp_exact("(A, x) -> matdet(x * matid(#A) - as_matrix(A))");
    IS_SYMMETRIC = test("is_symmetric", "A", exact::is_symmetric)
        .row("Whether a matrix is its own transpose.", "is_symmetric([[1, 2], [2, 3]])", "true")
        .notation(Notation::Property(" is symmetric")).gp_exact("is_symmetric");
    IS_POSITIVE_DEFINITE = test("is_positive_definite", "A", exact::is_positive_definite)
        .row("Whether a matrix is its own conjugate transpose, and has only positive eigenvalues.",
             "[is_positive_definite([[2, 1], [1, 1]]), is_positive_definite([[2, 1], [0, 1]])]", "[true, false]")
        .notation(Notation::Property(" is positive definite")).gp_exact("is_definite");
    EIGENVALUES = list("eigenvalues", "A", spectra::eigenvalues)
        .row("The eigenvalues of a square matrix, with multiplicity, ascending by real and then by imaginary part.",
             "eigenvalues([[0, -1, 0], [1, 0, 0], [5, 7, -2]])", "[-2, -I, I]")
        .symbol(&[r"\lambda"], "eigenvalues, ascending").gp("(A) -> spectrum(as_matrix(A))")
        .confusable(&[Id::SINGULAR_VALUES]);
    SINGULAR_VALUES = list("singular_values", "A", spectra::singular_values)
        .row("The singular values, descending: as many as there are rows or columns, whichever is fewer.",
             "singular_values([[3, 0], [4, 5]])", "[3 sqrt(5), sqrt(5)]")
        .symbol(&[r"\sigma"], "singular values, descending").gp("(A) -> singular_spectrum(as_matrix(A))");
    SPECTRAL_RADIUS = number("spectral_radius", "A", spectra::spectral_radius)
        .row("The greatest absolute value of an eigenvalue.", "spectral_radius([[0, -4], [1, 0]])", "2")
        .symbol(&[r"\rho"], "spectral radius").gp("(A) -> vecmax(abs(spectrum(as_matrix(A))))");
    NORM = number("norm", "A | A, p", spectra::norm)
        .row("The norm that the p-norm of vectors induces. p is 2 unless it is given: 1, 2 or `infinity`, and for a \
              vector any p > 0.",
             "[norm([3, 4]), norm([[1, 2], [3, 4]], 1), norm([[1, 2], [3, 4]], infinity)]", "[5, 6, 7]")
        .at_infinity(Action::Plain(spectra::norm_at_infinity))
        .plain(&[r"{\lVert #1\rVert}_{2}", r"{\lVert #1\rVert}_{#2}"])
        .confusable(&[Id::FROBENIUS_NORM, Id::SPECTRAL_RADIUS])
        .gp("(A, p = 2) -> my(M = as_matrix(A)); if(p == oo, M = M~; p = 1); if(p == 2, singular_spectrum(M)[1], \
             vecmax([vecsum([abs(x)^p | x <- c])^(1/p) | c <- Vec(M)]))");
    FROBENIUS_NORM = number("frobenius_norm", "A", spectra::frobenius_norm)
        .row("The square root of the sum of the squared absolute values of the entries.",
             "frobenius_norm([[1, 2], [2, 4]])", "5")
        .plain(&[r"{\lVert #1\rVert}_{\mathrm{F}}"]).gp("(A) -> sqrt(norml2(A))");
    MATRICES = list("matrices", "D, m, n", |arguments, work| listed(Structure::General, arguments, work))
        .row("The matrices with m rows, n columns and entries in D. As a parameter's domain, D may be any domain. \
              Elsewhere it is a list.",
             "matrices([0, 1], 1, 2)", "[[[0, 0]], [[0, 1]], [[1, 0]], [[1, 1]]]")
        .gp_exact("(D, m, n) -> choices(choices(D, n), m)");
    SYMMETRIC_MATRICES = list("symmetric_matrices", "D, n", |all, work| listed(Structure::Symmetric, all, work))
        .row("The symmetric ones among matrices(D, n, n).", "len(symmetric_matrices([0, 1], 3))", "64")
        .symbol(&[r"\mathrm{Sym}_{#2}"], "set of symmetric matrices")
        .gp_exact("(D, n) -> [as_rows(mirrored(matrix(n, n, i, j, if(j <= i, c[i*(i - 1)/2 + j])))) \
             | c <- choices(D, n*(n + 1)/2)]");
    POSITIVE_DEFINITE_MATRICES = list("positive_definite_matrices", "n", no_list)
        .row("The real symmetric positive definite matrices of size n. Only as a domain.",
             "[[2, 1], [1, 1]] in positive_definite_matrices(2)", "true")
        .symbol(&[r"\mathrm{PD}_{#1}"], "set of real positive definite matrices");
    ORTHOGONAL_MATRICES = list("orthogonal_matrices", "n", no_list)
        .row("The real orthogonal matrices of size n, of either determinant. Only as a domain.",
             "[[3/5, 4/5], [4/5, -3/5]] in orthogonal_matrices(2)", "true")
        .symbol(&[r"\mathrm{O}_{#1}"], "set of real orthogonal matrices");
}
