//! Sets of matrices whose members are made from free coordinates, so that none has to be filtered out.

use super::exact::{definiteness, equate, symmetry};
use super::{is_vector, matrix, of_entries, value_of};
use crate::builtins::{Id, ListBuilder, Truth, Value, lists};
use algebra::field::Matrix;
use algebra::{Answer, Failure, FailureKind, Number, Work};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    General,
    Symmetric,
    PositiveDefinite,
    Orthogonal,
}

impl Structure {
    /// Of the members of the domain that a built-in names.
    pub fn of(id: Id) -> Option<Self> {
        match id {
            Id::MATRICES => Some(Self::General),
            Id::SYMMETRIC_MATRICES => Some(Self::Symmetric),
            Id::POSITIVE_DEFINITE_MATRICES => Some(Self::PositiveDefinite),
            Id::ORTHOGONAL_MATRICES => Some(Self::Orthogonal),
            _ => None,
        }
    }

    /// Whether the first argument is the domain of the entries, which are then the coordinates. Otherwise both are
    /// real.
    pub fn names_entries(self) -> bool {
        matches!(self, Self::General | Self::Symmetric)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct MatrixDomain {
    pub structure: Structure,
    pub height: u64,
    pub width: u64,
}

impl MatrixDomain {
    /// `sizes` are the numbers of rows and of columns, or one number for both.
    pub fn new(structure: Structure, sizes: &[Value], work: &mut Work) -> Answer<Self> {
        let (height, width) = (sizes[0].natural(work)?, sizes[sizes.len() - 1].natural(work)?);
        if (height == 0) != (width == 0) {
            return Err(Failure::undecided("a list cannot stand for a matrix with only rows or only columns"));
        }
        ListBuilder::check_length(height.saturating_mul(width).saturating_mul(64))?;
        Ok(Self { structure, height, width })
    }

    /// The row and the column, from 0, that each coordinate belongs to: all of them, or those of the lower triangle.
    pub fn places(self) -> impl Iterator<Item = (u64, u64)> {
        let length = move |i| if self.structure == Structure::General { self.width } else { i + 1 };
        (0..self.height).flat_map(move |i| (0..length(i)).map(move |j| (i, j)))
    }

    /// Rational coordinates reach every rational member.
    pub fn member(self, coordinates: &[Value], work: &mut Work) -> Answer<Value> {
        let lower = |i: usize, j: usize| coordinates[i.max(j) * (i.max(j) + 1) / 2 + i.min(j)].number().cloned();
        let filled = |work: &mut Work, entry: &dyn Fn(usize, usize, &mut Work) -> Answer<Number>| {
            of_entries(self.height, self.width, work, entry)
        };
        let member = match self.structure {
            Structure::General => filled(work, &|i, j, _| coordinates[i * self.width as usize + j].number().cloned())?,
            Structure::Symmetric => filled(work, &|i, j, _| lower(i, j))?,
            // L D transpose(L), with L unit lower triangular and D positive.
            Structure::PositiveDefinite => {
                let unit = filled(work, &|i, j, _| if j < i { lower(i, j) } else { Ok(i64::from(i == j).into()) })?;
                let scaled = filled(work, &|i, j, work| positive(&lower(i, i)?, work)?.mul(&unit.rows()[j][i], work))?;
                unit.mul(&scaled, work)?
            }
            // Cayley's transform 2 (I + S)^-1 - I of a skew S, with some rows negated. Signs can always be chosen so
            // that -1 is no eigenvalue, which is all that the transform misses.
            Structure::Orthogonal => {
                let shifted = filled(work, &|i, j, work| match j.cmp(&i) {
                    std::cmp::Ordering::Less => lower(i, j),
                    std::cmp::Ordering::Equal => Ok(Number::ONE),
                    std::cmp::Ordering::Greater => lower(i, j)?.neg(work),
                })?;
                let inverse = shifted.inverse(work)?;
                filled(work, &|i, j, work| {
                    let entry = inverse.rows()[i][j].mul(&2.into(), work)?.sub(&i64::from(i == j).into(), work)?;
                    if lower(i, i)?.sign(work)?.is_lt() { entry.neg(work) } else { Ok(entry) }
                })?
            }
        };
        value_of(&member, work)
    }

    /// Whether a value has the shape and the structure of a member. Its entries are the caller's to test.
    pub fn fits(self, value: &Value, work: &mut Work) -> Answer<Truth> {
        let matrix = match matrix(value, work) {
            Err(failure) if failure.kind() == FailureKind::Undefined => return Ok(Truth::False),
            matrix => matrix?,
        };
        if is_vector(value) || (matrix.rows().len() as u64, matrix.width() as u64) != (self.height, self.width) {
            return Ok(Truth::False);
        }
        match self.structure {
            Structure::General => Ok(Truth::True),
            Structure::Symmetric => symmetry(&matrix, work),
            Structure::PositiveDefinite => definiteness(&matrix, work),
            Structure::Orthogonal => {
                let gram = matrix.transpose(work)?.mul(&matrix, work)?;
                equate(&gram, &Matrix::identity(matrix.width(), work)?, work).map(Truth::from)
            }
        }
    }
}

/// Maps the rationals one to one onto the positive ones, and 0 to 1.
fn positive(x: &Number, work: &mut Work) -> Answer<Number> {
    if x.sign(work)?.is_lt() { Number::ONE.sub(x, work)?.reciprocal(work) } else { x.add(&Number::ONE, work) }
}

/// Every member, where the entries come from a list.
pub fn listed(structure: Structure, arguments: &[Value], work: &mut Work) -> Answer<Value> {
    if !structure.names_entries() {
        return Err(Failure::misuse("a domain stands where a value is needed"));
    }
    let domain = MatrixDomain::new(structure, &arguments[1..], work)?;
    let choices = lists::tuples(&[arguments[0].clone(), (domain.places().count() as i64).into()], work)?;
    let mut members = ListBuilder::default();
    for coordinates in choices.elements()?.iter() {
        members.push(domain.member(coordinates.elements()?, work)?, work)?;
    }
    Ok(members.finish())
}
