//! Sets of matrices and vectors whose members are made from free coordinates, so that none has to be filtered out.

use super::exact::{definiteness, equate, symmetry};
use super::{is_vector, list_of, matrix, of_entries, total, value_of};
use crate::builtins::{Id, ListBuilder, Truth, Value, lists};
use algebra::field::Matrix;
use algebra::{Answer, Equality, Failure, FailureKind, Number, Work};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    General,
    Symmetric,
    PositiveDefinite,
    Orthogonal,
    Invertible,
    Skew,
    Diagonal,
    UpperTriangular,
    LowerTriangular,
    Vector,
    UnitVector,
    /// Positive entries that add up to 1. It is a vector if it is given one size.
    Distribution,
    /// Each row is a distribution.
    Stochastic,
}

impl Structure {
    /// Of the members of the domain that a built-in names.
    pub fn of(id: Id) -> Option<Self> {
        Some(match id {
            Id::MATRICES => Self::General,
            Id::SYMMETRIC_MATRICES => Self::Symmetric,
            Id::POSITIVE_DEFINITE_MATRICES => Self::PositiveDefinite,
            Id::ORTHOGONAL_MATRICES => Self::Orthogonal,
            Id::INVERTIBLE_MATRICES => Self::Invertible,
            Id::SKEW_MATRICES => Self::Skew,
            Id::DIAGONAL_MATRICES => Self::Diagonal,
            Id::UPPER_TRIANGULAR_MATRICES => Self::UpperTriangular,
            Id::LOWER_TRIANGULAR_MATRICES => Self::LowerTriangular,
            Id::VECTORS => Self::Vector,
            Id::UNIT_VECTORS => Self::UnitVector,
            Id::DISTRIBUTIONS => Self::Distribution,
            Id::STOCHASTIC_MATRICES => Self::Stochastic,
            _ => return None,
        })
    }

    /// Whether the first argument is the domain of the entries, which are then the coordinates. Otherwise both are
    /// real.
    pub fn names_entries(self) -> bool {
        matches!(self, Self::General | Self::Symmetric)
    }

    /// Whether the members are vectors, in a domain that is given so many sizes.
    pub fn has_vectors(self, sizes: usize) -> bool {
        matches!(self, Self::Vector | Self::UnitVector | Self::Distribution) && sizes == 1
    }

    /// Whether the members are a linear space, whose coordinates are entries.
    pub fn is_linear(self) -> bool {
        use Structure::*;
        matches!(self, General | Symmetric | Skew | Diagonal | UpperTriangular | LowerTriangular | Vector)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct MatrixDomain {
    pub structure: Structure,
    pub height: u64,
    pub width: u64,
    pub has_vectors: bool,
}

impl MatrixDomain {
    /// `sizes` are the numbers of rows and of columns, or one number for both, or the length of a vector.
    pub fn new(structure: Structure, sizes: &[Value], work: &mut Work) -> Answer<Self> {
        let (height, has_vectors) = (sizes[0].natural(work)?, structure.has_vectors(sizes.len()));
        let width = if has_vectors { height.min(1) } else { sizes[sizes.len() - 1].natural(work)? };
        if (height == 0) != (width == 0) {
            return Err(Failure::undecided("a list cannot stand for a matrix with only rows or only columns"));
        }
        ListBuilder::check_length(height.saturating_mul(width).saturating_mul(64))?;
        Ok(Self { structure, height, width, has_vectors })
    }

    fn has_coordinate_at(self, i: u64, j: u64) -> bool {
        use Structure::*;
        match self.structure {
            Symmetric | PositiveDefinite | Orthogonal | LowerTriangular => j <= i,
            UpperTriangular => j >= i,
            Skew => j < i,
            Diagonal => j == i,
            General | Invertible | Vector | UnitVector | Distribution | Stochastic => true,
        }
    }

    /// The row and the column, from 0, that each coordinate belongs to.
    pub fn places(self) -> impl Iterator<Item = (u64, u64)> {
        let all = (0..self.height).flat_map(move |i| (0..self.width).map(move |j| (i, j)));
        all.filter(move |&(i, j)| self.has_coordinate_at(i, j))
    }

    /// The number of members, where the structure leaves so few that the choice of entries does not matter.
    pub fn few_members(self) -> Option<u64> {
        match (self.structure, self.places().take(2).count()) {
            (Structure::UnitVector | Structure::Distribution, count @ 0) => Some(count as u64),
            (Structure::UnitVector | Structure::Orthogonal, 1) => Some(2),
            (_, 0) | (Structure::Distribution, 1) => Some(1),
            (Structure::Stochastic, _) if self.width == 1 => Some(1),
            _ => None,
        }
    }

    /// Rational coordinates reach every rational member, some of them more than once.
    pub fn member(self, coordinates: &[Value], work: &mut Work) -> Answer<Value> {
        let filled = |work: &mut Work, entry: &dyn Fn(usize, usize, &mut Work) -> Answer<Number>| {
            of_entries(self.height, self.width, work, entry)
        };
        let mut unplaced = coordinates.iter();
        let grid = of_entries(self.height, self.width, work, |i, j, _| {
            let own = self.has_coordinate_at(i as u64, j as u64).then(|| unplaced.next()).flatten();
            own.map_or(Ok(Number::ZERO), |coordinate| coordinate.number().cloned())
        })?;
        let at = |i: usize, j: usize| grid.rows()[i][j].clone();
        let skew = |i: usize, j: usize, work: &mut Work| at(i, j).sub(&at(j, i), work);
        let member = match self.structure {
            Structure::Symmetric => filled(work, &|i, j, _| Ok(at(i.max(j), i.min(j))))?,
            Structure::Skew => filled(work, &skew)?,
            // L D transpose(L), with L unit lower triangular and D positive.
            Structure::PositiveDefinite => {
                let unit = filled(work, &|i, j, _| Ok(if i == j { Number::ONE } else { at(i, j) }))?;
                let scaled = filled(work, &|i, j, work| positive(&at(i, i), work)?.mul(&unit.rows()[j][i], work))?;
                unit.mul(&scaled, work)?
            }
            // Cayley's transform 2 (I + S)^-1 - I of a skew S, with some rows negated. Signs can always be chosen so
            // that -1 is no eigenvalue, which is all that the transform misses.
            Structure::Orthogonal => {
                let shifted = filled(work, &|i, j, work| if i == j { Ok(Number::ONE) } else { skew(i, j, work) })?;
                let inverse = shifted.inverse(work)?;
                filled(work, &|i, j, work| {
                    let entry = inverse.rows()[i][j].mul(&2.into(), work)?.sub(&i64::from(i == j).into(), work)?;
                    if at(i, i).sign(work)?.is_lt() { entry.neg(work) } else { Ok(entry) }
                })?
            }
            // A matrix has few eigenvalues, so adding the identity soon makes it invertible.
            Structure::Invertible => {
                let mut shifted = grid.clone();
                while shifted.rank(work)? < shifted.width() {
                    shifted = filled(work, &|i, j, work| shifted.rows()[i][j].add(&i64::from(i == j).into(), work))?;
                }
                shifted
            }
            // The inverse of the stereographic projection. The first coordinate only chooses the pole.
            Structure::UnitVector => {
                let squares = (1..self.height as usize).map(|i| at(i, 0).mul(&at(i, 0), work));
                let square = total(&squares.collect::<Answer<Vec<_>>>()?, work)?;
                filled(work, &|i, _, work| {
                    let above = match i {
                        0 if at(0, 0).sign(work)?.is_lt() => square.sub(&Number::ONE, work)?,
                        0 => Number::ONE.sub(&square, work)?,
                        _ => at(i, 0).mul(&2.into(), work)?,
                    };
                    above.div(&square.add(&Number::ONE, work)?, work)
                })?
            }
            Structure::Distribution | Structure::Stochastic => {
                let weights = filled(work, &|i, j, work| positive(&at(i, j), work))?;
                let totals = self.totals(&weights, work)?;
                filled(work, &|i, j, work| weights.rows()[i][j].div(&totals[i % totals.len()], work))?
            }
            _ => grid.clone(),
        };
        if self.has_vectors { list_of(member.rows().iter().flatten().cloned(), work) } else { value_of(&member, work) }
    }

    /// The sums of entries that are to be 1: that of each row of a stochastic matrix, or else that of all.
    fn totals(self, matrix: &Matrix<Number>, work: &mut Work) -> Answer<Vec<Number>> {
        match self.structure {
            Structure::Stochastic => matrix.rows().iter().map(|row| total(row, work)).collect(),
            _ => Ok(vec![total(matrix.rows().iter().flatten(), work)?]),
        }
    }

    /// Whether a value has the shape and the structure of a member. Whether its entries are real, or in the domain
    /// that is named for them, is the caller's to test.
    pub fn fits(self, value: &Value, work: &mut Work) -> Answer<Truth> {
        let matrix = match matrix(value, work) {
            Err(failure) if failure.kind() == FailureKind::Undefined => return Ok(Truth::False),
            matrix => matrix?,
        };
        let (rows, shape) = (matrix.rows(), (matrix.rows().len() as u64, matrix.width() as u64));
        if shape != (self.height, self.width) || self.height > 0 && is_vector(value) != self.has_vectors {
            return Ok(Truth::False);
        }
        let equals = |other: Matrix<Number>, work: &mut Work| equate(&matrix, &other, work).map(Truth::from);
        match self.structure {
            Structure::General | Structure::Vector => Ok(Truth::True),
            Structure::Symmetric => symmetry(&matrix, work),
            Structure::PositiveDefinite => definiteness(&matrix, work),
            Structure::Invertible => Ok((matrix.rank(work)? == matrix.width()).into()),
            Structure::Skew => equals(of_entries(shape.0, shape.1, work, |i, j, work| rows[j][i].neg(work))?, work),
            Structure::Diagonal | Structure::UpperTriangular | Structure::LowerTriangular => {
                let all = (0..shape.0).flat_map(|i| (0..shape.1).map(move |j| (i, j)));
                let outside = all.filter(|&(i, j)| !self.has_coordinate_at(i, j));
                Equality::of_all(outside.map(|(i, j)| rows[i as usize][j as usize].equate(&Number::ZERO, work)))
                    .map(Truth::from)
            }
            Structure::UnitVector if self.height == 0 => Ok(Truth::False),
            Structure::Orthogonal | Structure::UnitVector => {
                let gram = matrix.transpose(work)?.mul(&matrix, work)?;
                equate(&gram, &Matrix::identity(matrix.width(), work)?, work).map(Truth::from)
            }
            Structure::Distribution | Structure::Stochastic => {
                for entry in rows.iter().flatten() {
                    if !entry.is_real(work)? || entry.sign(work)?.is_le() {
                        return Ok(Truth::False);
                    }
                }
                let totals = self.totals(&matrix, work)?;
                Equality::of_all(totals.iter().map(|total| total.equate(&Number::ONE, work))).map(Truth::from)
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
