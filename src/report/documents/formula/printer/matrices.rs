//! Lists that are set as matrices and column vectors.

use super::{Math, Phrase, Printer};
use language::builtins::{Reduction, Sort};
use language::spec::Precedence;
use language::spec::ir::{Binder, Expr, Kind};

/// TeX's matrices have no more columns.
const MOST_COLUMNS: usize = 10;

fn as_list_binder(expr: &Expr) -> Option<&Binder> {
    let Kind::Binder(binder) = &expr.kind else { return None };
    Some(&**binder).filter(|binder| binder.reduction == Reduction::List)
}

fn stacked(rows: impl IntoIterator<Item = Math>) -> Math {
    Math::separated(rows, &[Math::token(r" \\ {}")])
}

fn in_brackets(grid: Math) -> Math {
    Math::form(r"\begin{pmatrix}@\end{pmatrix}", [grid])
}

impl Printer<'_> {
    /// The rows of a matrix that is written out.
    pub fn grid(self, matrix: &Expr) -> Option<Math> {
        let Kind::List(rows) = &matrix.kind else { return None };
        let rows = rows.iter().map(|row| if let Kind::List(entries) = &row.kind { Some(entries) } else { None });
        let rows: Vec<&Vec<Expr>> = rows.collect::<Option<_>>()?;
        let width = Some(rows.first()?.len()).filter(|width| (1..=MOST_COLUMNS).contains(width))?;
        let is_grid = rows.iter().all(|row| row.len() == width);
        is_grid.then(|| stacked(rows.iter().map(|row| Math::separated(self.each(row), &[Math::token(" & ")]))))
    }

    /// A matrix that is given by its general entry.
    pub fn by_entry(self, matrix: &Expr) -> Option<Math> {
        let outer = as_list_binder(matrix)?;
        let inner = as_list_binder(&outer.body)?;
        let indices = Math::clauses([outer, inner].map(|binder| self.in_script().loops(&binder.loops)));
        Some(self.bare(&inner.body).bracketed().subscripted(indices))
    }

    pub fn matrix(self, list: &Expr) -> Option<Math> {
        self.grid(list).map(in_brackets)
    }

    /// In arithmetic, a list of numbers is a column.
    pub fn operand(self, operand: &Expr) -> Phrase {
        match &operand.kind {
            Kind::List(entries) if entries.first().is_some_and(|first| first.sort != Sort::List) => {
                Phrase::atom(in_brackets(stacked(self.each(entries))))
            }
            _ => {
                self.by_entry(operand).map_or_else(|| self.phrase(operand), |math| Phrase::new(math, Precedence::Power))
            }
        }
    }
}
