//! Dense matrices: their ring, characteristic polynomials, and what Gaussian elimination gives.

use super::integer_matrix::{FEWEST_ROWS, IntegerMatrix};
use super::{Field, power};
use crate::memory::Room;
use crate::{Answer, Failure, FailureKind, Rational, Work};

const ENTRY_COST: u64 = 15;
/// The least memory that an entry takes.
const ENTRY_BITS: u64 = 64;
/// The plain way to the determinant of rationals is too slow beyond this size.
const MOST_ROWS_BY_BERKOWITZ: usize = 12;

#[derive(Clone, Debug)]
pub struct Matrix<F> {
    /// Each row has `width` entries.
    rows: Vec<Vec<F>>,
    width: usize,
}

fn dot<'a, F: Field + 'a>(a: &[F], b: impl IntoIterator<Item = &'a F>, work: &mut Work) -> Answer<F> {
    work.charge(ENTRY_COST * a.len() as u64)?;
    a.iter().zip(b).try_fold(F::of_word(0), |sum, (a, b)| sum.add(&a.mul(b, work)?, work))
}

fn of_fraction<F: Field>(value: Rational) -> Answer<F> {
    F::of_fraction(value).ok_or_else(|| Failure::undecided("a rational is not in the field of the entries"))
}

fn misfit() -> Failure {
    Failure::undefined("the shapes of the matrices do not fit")
}

impl<F: Field> Matrix<F> {
    pub fn of_rows(rows: Vec<Vec<F>>) -> Answer<Self> {
        let width = rows.first().map_or(0, Vec::len);
        if rows.iter().any(|row| row.len() != width) {
            return Err(Failure::undefined("the rows of the matrix differ in length"));
        }
        Ok(Self { rows, width })
    }

    /// `entry` is given the row and the column, from 0.
    pub fn of_entries(
        height: usize,
        width: usize,
        work: &mut Work,
        mut entry: impl FnMut(usize, usize, &mut Work) -> Answer<F>,
    ) -> Answer<Self> {
        work.charge((height as u64).saturating_mul(width as u64 + 1).saturating_mul(4 * ENTRY_COST))?;
        let mut room = Room::MATRIX;
        room.take((height as u64).saturating_mul(width as u64 + 3).saturating_mul(ENTRY_BITS))?;
        let mut counted = |i, j| entry(i, j, work).and_then(|entry| room.take(entry.bits()).map(|()| entry));
        let rows = (0..height).map(|i| (0..width).map(|j| counted(i, j)).collect());
        Ok(Self { rows: rows.collect::<Answer<_>>()?, width })
    }

    pub fn identity(size: usize, work: &mut Work) -> Answer<Self> {
        Self::of_entries(size, size, work, |i, j, _| Ok(F::of_word((i == j).into())))
    }

    pub fn rows(&self) -> &[Vec<F>] {
        &self.rows
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows, which must be that of columns.
    pub fn size(&self) -> Answer<usize> {
        if self.rows.len() == self.width { Ok(self.width) } else { Err(Failure::undefined("the matrix is not square")) }
    }

    pub fn transpose(&self, work: &mut Work) -> Answer<Self> {
        Self::of_entries(self.width, self.rows.len(), work, |i, j, _| Ok(self.rows[j][i].clone()))
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if self.width != other.rows.len() {
            return Err(misfit());
        }
        let products = (self.rows.len() as u64 * self.width as u64).saturating_mul(other.width as u64);
        work.require(products)?;
        if self.rows.len().min(self.width).min(other.width) >= FEWEST_ROWS
            && !work.plain
            && let Some(rows) = IntegerMatrix::of(&self.rows, work)?
            && let Some(columns) = IntegerMatrix::of(&other.transpose(work)?.rows, work)?
        {
            let entry = rows.products(&columns);
            return Self::of_entries(self.rows.len(), other.width, work, |i, j, work| of_fraction(entry(i, j, work)?));
        }
        work.require(products.saturating_mul(ENTRY_COST))?;
        Self::of_entries(self.rows.len(), other.width, work, |i, j, work| {
            dot(&self.rows[i], other.rows.iter().map(|row| &row[j]), work)
        })
    }

    pub fn pow(&self, exponent: u64, work: &mut Work) -> Answer<Self> {
        let identity = Self::identity(self.size()?, work)?;
        power(self, || identity, exponent, |a, b| a.mul(b, work))
    }

    /// The coefficients of det(x I - A), from the constant term upwards.
    pub fn characteristic(&self, work: &mut Work) -> Answer<Vec<F>> {
        self.size()?;
        if let Some(integers) = IntegerMatrix::for_primes(&self.rows, work)? {
            return integers.characteristic(work)?.into_iter().map(of_fraction).collect();
        }
        let mut coefficients = self.berkowitz(false, work)?;
        coefficients.reverse();
        Ok(coefficients)
    }

    pub fn determinant(&self, work: &mut Work) -> Answer<F> {
        if self.size()? > if work.plain { MOST_ROWS_BY_BERKOWITZ } else { 0 }
            && let Some(integers) = IntegerMatrix::of(&self.rows, work)?
        {
            return of_fraction(integers.determinant(work)?);
        }
        let constant = self.berkowitz(true, work)?.pop().unwrap_or_else(|| F::of_word(1));
        if self.width % 2 == 1 { constant.neg(work) } else { Ok(constant) }
    }

    /// The determinant by expansion along each row in turn, keeping the minor of each set of columns. No term is made
    /// that cancels later, so it is the best way for a small matrix of many indeterminates.
    pub fn determinant_by_minors(&self, work: &mut Work) -> Answer<F> {
        let size = self.size()?;
        let sets = 1usize.checked_shl(size as u32).unwrap_or(usize::MAX);
        Room::MATRIX.check((sets as u64).saturating_mul(3 * ENTRY_BITS))?;
        work.charge(sets as u64 * size as u64 * ENTRY_COST)?;
        let mut minors = vec![F::of_word(1)];
        for set in 1..sets {
            let row = &self.rows[set.count_ones() as usize - 1];
            let mut minor = F::of_word(0);
            for (place, column) in (0..size).rev().filter(|column| set >> column & 1 == 1).enumerate() {
                let entry = if place % 2 == 0 { row[column].clone() } else { row[column].neg(work)? };
                minor = minor.add(&entry.mul(&minors[set ^ 1 << column], work)?, work)?;
            }
            minors.push(minor);
        }
        Ok(minors.swap_remove(sets - 1))
    }

    /// Berkowitz's recurrence for the characteristic polynomials of the leading minors, highest power first. It needs
    /// no zero test, so it serves for indeterminates, series and enclosures alike.
    fn berkowitz(&self, only_constant: bool, work: &mut Work) -> Answer<Vec<F>> {
        let (rows, size) = (&self.rows, self.size()?);
        work.require((size as u64).pow(3) * 10)?;
        let mut characteristic = vec![F::of_word(1)];
        for (k, row) in rows.iter().enumerate() {
            let mut column: Vec<F> = rows[..k].iter().map(|above| above[k].clone()).collect();
            let mut toeplitz = vec![F::of_word(1), row[k].neg(work)?];
            for step in 0..k {
                if step > 0 {
                    column = rows[..k].iter().map(|above| dot(&column, above, work)).collect::<Answer<_>>()?;
                }
                toeplitz.push(dot(&column, row, work)?.neg(work)?);
            }
            let wanted = if only_constant && k + 1 == size { k + 1 } else { 0 }..k + 2;
            characteristic =
                wanted.map(|i| dot(&characteristic, toeplitz[..=i].iter().rev(), work)).collect::<Answer<_>>()?;
        }
        Ok(characteristic)
    }

    /// The first row from `top` on whose entry in the column is certainly not zero. An entry that cannot be told from
    /// zero matters only if there is none.
    fn pivot(&self, top: usize, column: usize, work: &mut Work) -> Answer<Option<usize>> {
        let mut otherwise = Ok(None);
        for row in top..self.rows.len() {
            match self.rows[row][column].vanishes(work) {
                Ok(false) => return Ok(Some(row)),
                Ok(true) => {}
                Err(failure) if failure.kind() == FailureKind::TooLarge => return Err(failure),
                Err(failure) => otherwise = Err(failure),
            }
        }
        otherwise
    }

    /// Brings the first `columns` columns to reduced echelon form, and gives those that have a pivot.
    fn eliminate(&mut self, columns: usize, work: &mut Work) -> Answer<Vec<usize>> {
        let mut pivots = Vec::new();
        for column in 0..columns {
            let top = pivots.len();
            let Some(found) = self.pivot(top, column, work)? else { continue };
            work.charge(2 * ENTRY_COST * self.rows.len() as u64 * (self.width - column) as u64)?;
            self.rows.swap(top, found);
            let mut pivot_row = std::mem::take(&mut self.rows[top]);
            let inverse = std::mem::replace(&mut pivot_row[column], F::of_word(1)).reciprocal(work)?;
            for entry in &mut pivot_row[column + 1..] {
                *entry = entry.mul(&inverse, work)?;
            }
            let mut room = Room::MATRIX;
            for row in self.rows.iter_mut().filter(|row| row.get(column).is_some_and(|own| !own.is_plainly_zero())) {
                let factor = std::mem::replace(&mut row[column], F::of_word(0));
                for (entry, above) in row.iter_mut().zip(&pivot_row).skip(column + 1) {
                    *entry = entry.sub(&factor.mul(above, work)?, work)?;
                    room.take(entry.bits())?;
                }
            }
            self.rows[top] = pivot_row;
            pivots.push(column);
        }
        Ok(pivots)
    }

    pub fn rank(&self, work: &mut Work) -> Answer<usize> {
        let full = self.width.min(self.rows.len());
        if let Some(integers) = IntegerMatrix::for_primes(&self.rows, work)?
            && integers.least_rank(work)? == full
        {
            return Ok(full);
        }
        Ok(self.clone().eliminate(self.width, work)?.len())
    }

    pub fn inverse(&self, work: &mut Work) -> Answer<Self> {
        let size = self.size()?;
        let singular = || Failure::undefined("the matrix is singular");
        if let Some(integers) = IntegerMatrix::for_primes(&self.rows, work)? {
            let entries = integers.inverse(work)?.ok_or_else(singular)?;
            return Self::of_entries(size, size, work, |i, j, _| of_fraction(entries[i * size + j].clone()));
        }
        let mut beside_identity = Self::of_entries(size, 2 * size, work, |i, j, _| {
            Ok(self.rows[i].get(j).cloned().unwrap_or_else(|| F::of_word((j == size + i).into())))
        })?;
        if beside_identity.eliminate(size, work)?.len() < size {
            return Err(singular());
        }
        Self::of_rows(beside_identity.rows.into_iter().map(|mut row| row.split_off(size)).collect())
    }

    /// A basis of the vectors v with `A v = 0`. Each has 1 in its last place that is not zero, and those places ascend.
    pub fn null_space(&self, work: &mut Work) -> Answer<Vec<Vec<F>>> {
        let mut reduced = self.clone();
        let pivots = reduced.eliminate(self.width, work)?;
        Room::MATRIX.check(((self.width - pivots.len()) as u64).saturating_mul(self.width as u64 * 3 * ENTRY_BITS))?;
        let basis = (0..self.width).filter(|column| !pivots.contains(column)).map(|free| {
            work.charge(ENTRY_COST * self.width as u64)?;
            let mut vector = vec![F::of_word(0); self.width];
            vector[free] = F::of_word(1);
            for (row, &pivot) in reduced.rows.iter().zip(&pivots).take_while(|(_, pivot)| **pivot < free) {
                vector[pivot] = row[free].neg(work)?;
            }
            Ok(vector)
        });
        basis.collect()
    }
}
