//! Products of matrices of polynomials over a prime field, whole or in a window of exponents.

use std::ops::Range;

use super::cyclic::{self, Entry, Factor, Kept, Shape};
use super::field::Field;
use super::ntt::MIN_SIZE;
use super::poly::{self, Poly};

/// Row by row.
pub(crate) type Matrix = Vec<Vec<Poly>>;

pub(crate) fn mul(field: Field, a: &[Vec<Poly>], b: &[Vec<Poly>]) -> Matrix {
    window(field, a, b, 0..usize::MAX)
}

/// The coefficients of a*b at the given exponents, moved down to start at 0. It pays to put the
/// longer entries in b.
pub(crate) fn window(
    field: Field,
    a: &[Vec<Poly>],
    b: &[Vec<Poly>],
    exponents: Range<usize>,
) -> Matrix {
    window_keeping(field, [a, b], [None, None], exponents)
}

/// A matrix that is a factor of several products over one field, and is transformed only once if
/// that serves them all.
pub(super) struct Reused {
    rows: Matrix,
    kept: Kept,
}

impl Reused {
    pub(super) fn new(rows: Matrix) -> Reused {
        let kept = Kept::default();
        Reused { rows, kept }
    }

    pub(super) fn rows(&self) -> &Matrix {
        &self.rows
    }

    /// `window`, with this on the left.
    pub(super) fn window(&self, field: Field, b: &[Vec<Poly>], exponents: Range<usize>) -> Matrix {
        window_keeping(field, [&self.rows, b], [Some(&self.kept), None], exponents)
    }

    /// `mul`, with this on the right.
    pub(super) fn combinations(&self, field: Field, a: &[Vec<Poly>]) -> Matrix {
        let kept = [None, Some(&self.kept)];
        window_keeping(field, [a, &self.rows], kept, 0..usize::MAX)
    }
}

fn window_keeping(
    field: Field,
    [a, b]: [&[Vec<Poly>]; 2],
    kept: [Option<&Kept>; 2],
    exponents: Range<usize>,
) -> Matrix {
    let shape = Shape {
        rows: a.len(),
        inner: b.len(),
        columns: b.first().map_or(0, Vec::len),
    };
    let [left, right] = [a, b].map(|factor| {
        factor
            .iter()
            .flatten()
            .map(|entry| poly::significant(entry))
            .collect()
    });
    let mut entries = Product {
        field,
        shape,
        left,
        right,
        kept,
    }
    .window(exponents)
    .into_iter()
    .map(poly::trimmed);
    a.iter()
        .map(|_| entries.by_ref().take(shape.columns).collect())
        .collect()
}

/// `window`, for two polynomials.
pub(crate) fn scalar_window(field: Field, a: &[u64], b: &[u64], exponents: Range<usize>) -> Poly {
    let (a, b) = (poly::significant(a), poly::significant(b));
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let product = Product {
        field,
        shape: Shape {
            rows: 1,
            inner: 1,
            columns: 1,
        },
        left: vec![short],
        right: vec![long],
        kept: [None, None],
    };
    poly::trimmed(product.window(exponents).swap_remove(0))
}

#[derive(Clone)]
struct Product<'a> {
    field: Field,
    shape: Shape,
    left: Vec<&'a [u64]>,
    right: Vec<&'a [u64]>,
    /// For each factor, as long as its entries are whole.
    kept: [Option<&'a Kept>; 2],
}

/// The ways to a window, with the size of their transforms.
#[derive(Clone, Copy)]
enum Method {
    Schoolbook,
    /// One cyclic product, where what wraps around misses the window.
    Cyclic(usize),
    /// One cyclic product that is a little too short, and a smaller product for what wraps around.
    Overhanging(usize),
    /// Partial linearisation: each column of the right factor is cut into several, with a middle
    /// product for each.
    Pieces(usize),
}

fn longest(entries: &[&[u64]]) -> usize {
    entries.iter().map(|entry| entry.len()).max().unwrap_or(0)
}

fn whole<'a>(entries: &[&'a [u64]], kept: Option<&'a Kept>) -> Factor<'a> {
    let entry = |&coefficients| Entry {
        offset: 0,
        coefficients,
    };
    let entries = entries.iter().map(entry).collect();
    Factor { entries, kept }
}

impl Product<'_> {
    /// The entries row by row. They have one length, which stops short of the window's where the
    /// product does.
    fn window(mut self, Range { mut start, end }: Range<usize>) -> Vec<Poly> {
        let (left, right) = (longest(&self.left), longest(&self.right));
        let mut end = end.min((left + right).saturating_sub(1));
        if left == 0 || right == 0 || start >= end {
            return vec![vec![]; self.shape.rows * self.shape.columns];
        }
        // Drop the coefficients that cannot reach the window.
        let unused = [
            start.saturating_sub(right - 1),
            start.saturating_sub(left - 1),
        ];
        (start, end) = (start - unused[0] - unused[1], end - unused[0] - unused[1]);
        let factors = [&mut self.left, &mut self.right]
            .into_iter()
            .zip(&mut self.kept);
        for ((entries, kept), unused) in factors.zip(unused) {
            if unused > 0 || longest(entries) > end {
                *kept = None;
            }
            entries
                .iter_mut()
                .for_each(|entry| *entry = poly::low(poly::high(entry, unused), end));
        }
        match self.cheapest(start..end) {
            Method::Schoolbook => self.schoolbook(start..end),
            Method::Cyclic(size) => self.cyclic(size, start..end),
            Method::Overhanging(size) => self.overhanging(size, start..end),
            Method::Pieces(size) => self.pieces(size, start..end),
        }
    }

    /// Costs are in tenths of a processor cycle, fitted to profiles of the AVX2 kernels.
    fn cheapest(&self, window: Range<usize>) -> Method {
        let Shape {
            rows,
            inner,
            columns,
        } = self.shape;
        let (left, right) = (longest(&self.left), longest(&self.right));
        let (short, long) = (left.min(right), left.max(right));
        let schoolbook =
            (rows * inner * columns).saturating_mul(short * (400 + 7 * long.min(window.len())));
        let mut best = (schoolbook, Method::Schoolbook);
        let whole = (left + right - 1 - window.start).max(window.end).max(long);
        let mut size = left.next_power_of_two().max(MIN_SIZE);
        while size < 2 * whole.max(MIN_SIZE) {
            let cost = |pieces: usize| {
                let transforms = rows * inner + (inner + rows) * columns * pieces;
                let work = transforms * (1500 + size * (30 + 3 * size.ilog2() as usize));
                (8000 + work + 7 * rows * inner * columns * pieces * size)
                    * cyclic::prime_count(self.field, size, inner * size)
            };
            let candidate = if size >= whole {
                (cost(1), Method::Cyclic(size))
            } else if size >= long && window.start == 0 && whole <= size + size / 4 {
                (
                    cost(1) + cost(1) / size * 4 * (whole - size),
                    Method::Overhanging(size),
                )
            } else {
                (
                    cost(window.len().div_ceil(size + 1 - left)),
                    Method::Pieces(size),
                )
            };
            best = if candidate.0 < best.0 {
                candidate
            } else {
                best
            };
            size *= 2;
        }
        best.1
    }

    fn schoolbook(&self, window: Range<usize>) -> Vec<Poly> {
        let Shape {
            rows,
            inner,
            columns,
        } = self.shape;
        let entry = |index: usize| {
            let mut sum = vec![0; window.len()];
            for k in 0..inner {
                let (a, b) = (
                    self.left[index / columns * inner + k],
                    self.right[k * columns + index % columns],
                );
                let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
                for (exponent, &factor) in
                    short.iter().enumerate().filter(|&(_, &factor)| factor != 0)
                {
                    let source = poly::high(long, window.start.saturating_sub(exponent));
                    self.field.add_multiple(
                        &mut sum[exponent.saturating_sub(window.start)..],
                        factor,
                        source,
                    );
                }
            }
            sum
        };
        (0..rows * columns).map(entry).collect()
    }

    fn cyclic(&self, size: usize, window: Range<usize>) -> Vec<Poly> {
        let factors = [
            whole(&self.left, self.kept[0]),
            whole(&self.right, self.kept[1]),
        ];
        cyclic::product(self.field, self.shape, factors, size, window)
    }

    fn overhanging(&self, size: usize, window: Range<usize>) -> Vec<Poly> {
        let mut entries = self.cyclic(size, 0..size.min(window.end));
        for (entry, overhang) in entries
            .iter_mut()
            .zip(self.clone().window(size..usize::MAX))
        {
            self.field.add_multiple(entry, self.field.neg(1), &overhang);
            entry.reserve_exact(overhang.len());
            entry.extend(overhang);
            entry.resize(window.end, 0);
        }
        entries
    }

    fn pieces(&self, size: usize, window: Range<usize>) -> Vec<Poly> {
        let overlap = longest(&self.left) - 1;
        let count = window.len().div_ceil(size - overlap);
        let mut entries = vec![];
        for entry in &self.right {
            entries.extend(window.clone().step_by(size - overlap).map(|first| {
                let offset = overlap.saturating_sub(first);
                Entry {
                    offset,
                    coefficients: poly::low(
                        poly::high(entry, first.saturating_sub(overlap)),
                        size - offset,
                    ),
                }
            }));
        }
        let shape = Shape {
            columns: self.shape.columns * count,
            ..self.shape
        };
        let join = |pieces: &[Poly]| {
            let mut entry = pieces.concat();
            entry.truncate(window.len());
            entry
        };
        let right = Factor {
            entries,
            kept: None,
        };
        let factors = [whole(&self.left, self.kept[0]), right];
        cyclic::product(self.field, shape, factors, size, overlap..size)
            .chunks(count)
            .map(join)
            .collect()
    }
}
