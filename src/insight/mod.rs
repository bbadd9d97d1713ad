use crate::search::finding::Finding;
use crate::search::{Evidence, Settings};
use crate::spec::{Claim, Unit};

pub(crate) fn enrich(_: &mut Finding, _: Evidence, _: &Claim, _: &Unit, _: &[Unit], _: &Settings) {}
