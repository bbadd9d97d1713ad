//! Lists, and the combinatorial families.

use crate::builtins::entry::*;
use crate::builtins::lists;

pub(super) static FAMILY: Family = Family { title: "Lists", introduction: "", entries: ENTRIES };

entries! {
    LEN = number("len", "list", lists::len)
        .row("The number of elements.", "len(divisors(60))", "12")
        .gp_exact("length");
    REVERSE = list("reverse", "list", lists::reverse)
        .row("The elements in the opposite order.", "reverse([1, 2, 3])", "[3, 2, 1]")
        .gp_exact("Vecrev");
    SORT = list("sort", "list", lists::sort)
        .row("Real numbers in ascending order, or lists of them in dictionary order.",
             "sort([2, 1/2, -1])", "[-1, 1/2, 2]")
        .gp_exact("vecsort");
    PARTIAL_SUMS = list("partial_sums", "list", lists::partial_sums)
        .row("The sum of the first element, of the first two, and so on.",
             "partial_sums([1, 3, 5, 7])", "[1, 4, 9, 16]")
        .gp_exact("(v) -> my(s = 0); [s += e | e <- v]");
    TUPLES = list("tuples", "list, n", lists::tuples)
        .row("Every list of n elements drawn from a list, with repetition. As a parameter's domain it takes other \
              domains too: tuples(Real, 3).",
             "tuples([0, 1], 2)", "[[0, 0], [0, 1], [1, 0], [1, 1]]")
        .gp_exact("(v, n) -> my(all = [[]]); for(i = 1, n, all = [concat(t, [e]) | t <- all; e <- v]); all")
        .gp_exact("choices");
    PERMUTATIONS = list("permutations", "n", lists::permutations)
        .row("Every ordering of 1..n, in dictionary order, for an integer n >= 0.",
             "permutations(3)", "[[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]]")
        .symbol(&[r"\mathfrak{S}_{#1}"], "set of permutations")
        .gp_exact("(n) -> [Vec(numtoperm(n, k - 1)) | k <- [1..n!]]");
    SUBSETS = list("subsets", "list", lists::subsets)
        .row("Every sublist, from the empty one to the whole.", "subsets([1, 2])", "[[], [1], [2], [1, 2]]")
        .gp_exact("(v) -> [[v[i] | i <- [1..#v], bittest(m, i - 1)] | m <- [0..2^#v - 1]]");
    PARTITIONS = list("partitions", "n", lists::partitions)
        .row("Every partition of an integer n >= 0, each with its parts descending.",
             "partitions(4)", "[[4], [3, 1], [2, 2], [2, 1, 1], [1, 1, 1, 1]]")
        .gp_exact("(n) -> vecsort([Vecrev(Vec(p)) | p <- partitions(n)], , 4)");
    DYCK_PATHS = list("dyck_paths", "n", lists::dyck_paths)
        .row("Every path of 2n steps up or down from height 0 to height 0 that never goes below it, as its 2n + 1 \
              heights. For an integer n >= 0.",
             "dyck_paths(2)", "[[0, 1, 0, 1, 0], [0, 1, 2, 1, 0]]")
        .gp_exact("(n) -> my(all = [[0]]); \
             for(i = 1, 2*n, all = [concat(p, h) | p <- all; h <- [p[i] - 1, p[i] + 1], h >= 0 && h <= 2*n - i]); all");
}
