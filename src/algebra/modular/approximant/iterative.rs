//! M-Basis: a minimal basis built one condition at a time, in quadratic time.
//!
//! The residuals alone decide the steps, and so the degrees. A row of the basis is then worked out
//! from the steps, only if it is wanted.

use super::conditions::Conditions;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::matrix::Matrix;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::stock::{Stock, padded};
use crate::algebra::share::Threads;

/// Rows that take fewer products than this are left to one thread.
const PARALLEL_PRODUCTS: usize = 1 << 18;

/// The steps from the identity matrix to a minimal basis.
///
/// A step has a weight for each row. It adds that multiple of its pivot row to each other row, and
/// then multiplies the pivot row by x plus its own weight.
pub(super) struct Steps {
    field: Field,
    pivots: Vec<usize>,
    weights: Vec<u64>,
    /// The shifted degrees of the basis.
    pub(super) degrees: Vec<i64>,
}

/// The residuals of each row: its own vector, plus the multiples of the latest pivots that it is
/// owed. Those are added in one sum, when it is next the pivot.
struct Residuals {
    own: Vec<Vec<u64>>,
    latest: Stock,
    /// For each of the latest pivots, the multiple that each row is owed.
    owed: Stock,
    /// Room for a value for each of the latest pivots.
    by_place: Vec<u64>,
    count: usize,
}

impl Residuals {
    fn new(field: Field, mut own: Vec<Vec<u64>>, count: usize) -> Residuals {
        for row in &mut own {
            row.resize(padded(count), 0);
        }
        // As a rule the rows take turns, so that none is owed more than this many pivots.
        let places = own.len().max(2) - 1;
        Residuals {
            own,
            latest: Stock::new(field, places),
            owed: Stock::new(field, places),
            by_place: vec![0; places],
            count,
        }
    }

    /// Writes the residual of each row at this position.
    fn read(&mut self, position: usize, by_row: &mut Vec<u64>) {
        by_row.clear();
        by_row.extend(self.own.iter().map(|own| own[position]));
        by_row.resize(padded(self.own.len()), 0);
        for (value, vector) in self.by_place.iter_mut().zip(self.latest.vectors()) {
            *value = vector.get(position).copied().unwrap_or(0);
        }
        self.owed.add_to(by_row, &self.by_place, 0..self.own.len());
    }

    /// Moves the residuals of the pivot row to this place among the latest. Its own vector is left
    /// for the caller to fill.
    fn take_pivot(&mut self, pivot: usize, place: usize, position: usize) {
        for (row, own) in self.own.iter_mut().enumerate() {
            let is_owed = self.owed.vectors()[place]
                .get(row)
                .is_some_and(|&owed| owed != 0);
            if row == pivot || is_owed {
                self.owed.take(row, &mut self.by_place);
                self.latest
                    .add_to(own, &self.by_place, position..self.count);
            }
        }
        let own = &mut self.own[pivot];
        self.latest.exchange(place, own, position..self.count);
        own.resize(padded(self.count), 0);
    }
}

impl Steps {
    /// For the combinations of `residuals` in which the first `count` vanish.
    pub(super) fn new(
        field: Field,
        residuals: Vec<Vec<u64>>,
        count: usize,
        conditions: Conditions,
        shift: &[i64],
    ) -> Steps {
        let (size, mut residuals) = (shift.len(), Residuals::new(field, residuals, count));
        let mut steps = Steps {
            field,
            pivots: Vec::with_capacity(count),
            weights: Vec::with_capacity(count * size),
            degrees: shift.to_vec(),
        };
        let mut by_row = vec![];
        for position in 0..count {
            residuals.read(position, &mut by_row);
            let failing = (0..size).filter(|&row| by_row[row] != 0);
            let Some(pivot) = failing.min_by_key(|&row| steps.degrees[row]) else {
                continue;
            };
            let place = steps.pivots.len() % residuals.by_place.len();
            residuals.take_pivot(pivot, place, position);
            let before = &residuals.latest.vectors()[place][position..count];
            let after = &mut residuals.own[pivot][position..count];
            let constant = conditions.pass(field, position, before, after);

            let unit = field.neg(field.inv(std::mem::take(&mut by_row[pivot])));
            for value in &mut by_row[..size] {
                *value = field.mul(*value, unit);
            }
            let first = steps.weights.len();
            steps.weights.extend(&by_row[..size]);
            steps.weights[first + pivot] = constant;
            steps.pivots.push(pivot);
            steps.degrees[pivot] += 1;
            residuals.owed.exchange(place, &mut by_row, 0..size);
        }
        steps
    }

    /// These rows of the basis.
    pub(super) fn rows(&self, wanted: &[usize]) -> Matrix {
        let products = wanted.len() * self.pivots.len().pow(2) / 2;
        if wanted.len() < 2 || Threads::all_if(products >= PARALLEL_PRODUCTS) == Threads::One {
            return self.undivided_rows(wanted);
        }
        let (low, high) = wanted.split_at(wanted.len() / 2);
        let (mut rows, more) = Threads::All.both(|| self.rows(low), || self.rows(high));
        rows.extend(more);
        rows
    }

    /// Multiplies rows of the identity by the steps, from the last to the first. In that order a
    /// step changes only one column.
    fn undivided_rows(&self, wanted: &[usize]) -> Matrix {
        let (size, height) = (self.degrees.len(), wanted.len());
        if height == 0 {
            return vec![];
        }
        // A column holds its entries exponent by exponent. It never gets shorter, so its new values
        // cover all the old ones.
        let (mut columns, mut lengths) = (Stock::new(self.field, size), vec![0; size]);
        for (row, &column) in wanted.iter().enumerate() {
            let mut unit = vec![0; padded(height)];
            unit[row] = 1;
            columns.exchange(column, &mut unit, 0..height);
            lengths[column] = height;
        }
        let mut next = vec![];
        for (&pivot, weights) in self.pivots.iter().zip(self.weights.chunks(size)).rev() {
            let used = lengths
                .iter()
                .zip(weights)
                .filter(|(_, weight)| **weight != 0);
            let longest = used.map(|(&length, _)| length).max().unwrap_or(0);
            next.clear();
            if lengths[pivot] > 0 {
                next.resize(height, 0);
                next.extend(&columns.vectors()[pivot][..lengths[pivot]]);
            }
            let length = next.len().max(longest);
            next.resize(padded(length), 0);
            columns.add_to(&mut next, weights, 0..length);
            columns.exchange(pivot, &mut next, 0..length);
            lengths[pivot] = length;
        }
        let entry = |row: usize, column: &Vec<u64>| -> Poly {
            let coefficients = poly::high(column, row).iter().step_by(height);
            poly::trimmed(coefficients.copied().collect())
        };
        let row = |row| Vec::from_iter(columns.vectors().iter().map(|column| entry(row, column)));
        (0..height).map(row).collect()
    }
}
