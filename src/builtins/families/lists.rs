//! Lists, and the combinatorial families.

use crate::builtins::entry::*;
use crate::builtins::lists;

pub(super) static FAMILY: Family = Family { title: "Lists", introduction: "", entries: ENTRIES };

entries! {
    LEN = number("len", "list", lists::len)
        .row("The number of elements.", "len(divisors(60))", "12")
        .gp("length");
    REVERSE = list("reverse", "list", lists::reverse)
        .row("The elements in the opposite order.", "reverse([1, 2, 3])", "[3, 2, 1]")
        .gp("Vecrev");
    SORT = list("sort", "list", lists::sort)
        .row("Real numbers in ascending order, or lists of them in dictionary order.",
             "sort([2, 1/2, -1])", "[-1, 1/2, 2]")
        .gp("vecsort");
    PARTIAL_SUMS = list("partial_sums", "list", lists::partial_sums)
        .row("The sum of the first element, of the first two, and so on.",
             "partial_sums([1, 3, 5, 7])", "[1, 4, 9, 16]");
    TUPLES = list("tuples", "list, n", lists::tuples)
        .row("Every list of n elements drawn from a list, with repetition. As a parameter's domain it takes other \
              domains too: tuples(Real, 3).",
             "tuples([0, 1], 2)", "[[0, 0], [0, 1], [1, 0], [1, 1]]");
    PERMUTATIONS = list("permutations", "n", lists::permutations)
        .row("Every ordering of 1..n, in dictionary order, for an integer n >= 0.",
             "permutations(3)", "[[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]]")
        .symbol(&[r"\mathfrak{S}_{#1}"], "set of permutations");
    SUBSETS = list("subsets", "list", lists::subsets)
        .row("Every sublist, from the empty one to the whole.", "subsets([1, 2])", "[[], [1], [2], [1, 2]]");
    PARTITIONS = list("partitions", "n", lists::partitions)
        .row("Every partition of an integer n >= 0, each with its parts descending.",
             "partitions(4)", "[[4], [3, 1], [2, 2], [2, 1, 1], [1, 1, 1, 1]]");
    DYCK_PATHS = list("dyck_paths", "n", lists::dyck_paths)
        .row("Every path of 2n steps up or down from height 0 to height 0 that never goes below it, as its 2n + 1 \
              heights. For an integer n >= 0.",
             "dyck_paths(2)", "[[0, 1, 0, 1, 0], [0, 1, 2, 1, 0]]");
}
