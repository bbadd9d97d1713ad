//! The report's own words, for a reader who has not seen the manual.

pub(super) const TERMS: &[(&str, &str)] = &[
    ("Statement", "A theorem, a lemma or another passage of the source, with the steps of its proof."),
    ("Claim", "One formula of a statement, with the values that it ranges over. Each choice of values is a case."),
    ("Ours", "A claim that the transcription adds. The source does not make it."),
    ("Verified", "It held in every case tried. That is evidence, and no proof unless it is also marked as proved."),
    ("Counterexampled", "It is false in a case that is shown, its witness. A second evaluation confirmed that."),
    ("Exact", "Each case was computed with no rounding. Where a case rests on digits, the claim is marked numerical."),
    ("Planted typo", "A small change made on purpose. Cases that catch such changes would also catch a real misprint."),
];
