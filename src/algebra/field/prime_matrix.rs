//! Matrices modulo a word-sized prime. Entries cannot grow here, so the caller pays once, by the shape.

use crate::word_modulus::WordModulus;

pub(super) struct PrimeMatrix {
    pub(super) prime: WordModulus,
    pub(super) rows: Vec<Vec<u64>>,
}

impl PrimeMatrix {
    /// Brings the first `columns` columns to echelon form with pivots of 1, and clears the entries above the pivots too
    /// if `is_reduced`. Gives the rank, and the determinant of those columns if they are square.
    pub(super) fn eliminate(&mut self, columns: usize, is_reduced: bool) -> (usize, u64) {
        let (prime, rows) = (self.prime, &mut self.rows);
        let (mut rank, mut determinant) = (0, 1);
        for column in 0..columns {
            let Some(found) = (rank..rows.len()).find(|&row| rows[row][column] != 0) else {
                determinant = 0;
                continue;
            };
            if found != rank {
                rows.swap(found, rank);
                determinant = prime.sub(0, determinant);
            }
            let mut pivot_row = std::mem::take(&mut rows[rank]);
            determinant = prime.mul(determinant, pivot_row[column]);
            let inverse = prime.inverse(pivot_row[column]);
            // Beside an identity matrix, most rows end in zeros.
            let end = pivot_row.iter().rposition(|&entry| entry != 0).map_or(0, |last| last + 1);
            pivot_row[column..end].iter_mut().for_each(|entry| *entry = prime.mul(*entry, inverse));
            for row in rows[if is_reduced { 0 } else { rank }..].iter_mut().filter(|row| !row.is_empty()) {
                let factor = row[column];
                prime.sub_multiple(&mut row[column..end], &pivot_row[column..end], factor);
            }
            rows[rank] = pivot_row;
            rank += 1;
        }
        (rank, determinant)
    }

    /// The determinant, and the entries of the inverse row by row. Gives `None` if the matrix is singular.
    pub(super) fn inverse(mut self) -> Option<(u64, Vec<u64>)> {
        let size = self.rows.len();
        for (i, row) in self.rows.iter_mut().enumerate() {
            row.extend((0..size).map(|j| u64::from(i == j)));
        }
        let (rank, determinant) = self.eliminate(size, true);
        (rank == size).then(|| (determinant, self.rows.iter().flat_map(|row| &row[size..]).copied().collect()))
    }

    /// Clears the entries below the subdiagonal, by similarity transformations.
    fn reduce_to_hessenberg_form(&mut self) {
        let (prime, rows) = (self.prime, &mut self.rows);
        for m in 1..rows.len().saturating_sub(1) {
            let Some(found) = (m..rows.len()).find(|&row| rows[row][m - 1] != 0) else { continue };
            rows.swap(found, m);
            rows.iter_mut().for_each(|row| row.swap(found, m));
            let (above, below) = rows.split_at_mut(m + 1);
            let (pivot_row, inverse) = (&above[m][m - 1..], prime.inverse(above[m][m - 1]));
            let factors: Vec<u64> = below.iter().map(|row| prime.mul(row[m - 1], inverse)).collect();
            for (row, &factor) in below.iter_mut().zip(&factors) {
                prime.sub_multiple(&mut row[m - 1..], pivot_row, factor);
            }
            for row in rows.iter_mut() {
                row[m] = prime.add(row[m], prime.dot(&factors, &row[m + 1..]));
            }
        }
    }

    /// The coefficients of det(x I - A) from the constant term upwards. In Hessenberg form, the polynomial of each
    /// leading minor comes from the earlier ones by expansion along the last column.
    pub(super) fn characteristic(mut self) -> Vec<u64> {
        self.reduce_to_hessenberg_form();
        let (prime, rows) = (self.prime, &self.rows);
        let mut minors = vec![vec![1]];
        for m in 0..rows.len() {
            let mut next = [&[0], &minors[m][..]].concat();
            let mut subdiagonal = 1;
            for i in (0..=m).rev() {
                prime.sub_multiple(&mut next, &minors[i], prime.mul(subdiagonal, rows[i][m]));
                subdiagonal = i.checked_sub(1).map_or(0, |left| prime.mul(subdiagonal, rows[i][left]));
            }
            minors.push(next);
        }
        minors.swap_remove(rows.len())
    }
}
