//! The geometry of the report's pictures. The templates draw them as SVG.

mod case_map;
mod cites;

pub(super) use case_map::MapFigure;
pub(super) use cites::CitesFigure;
