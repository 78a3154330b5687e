//! Products of matrices of polynomials over a prime field, whole or in a window of exponents.

use std::ops::Range;

use super::cyclic::{self, Entry, Shape};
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
    };
    poly::trimmed(product.window(exponents).swap_remove(0))
}

#[derive(Clone)]
struct Product<'a> {
    field: Field,
    shape: Shape,
    left: Vec<&'a [u64]>,
    right: Vec<&'a [u64]>,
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
        for (entries, unused) in [&mut self.left, &mut self.right].into_iter().zip(unused) {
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

    /// Costs are in tenths of a processor cycle, fitted to profiles of the AVX-512 kernels.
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
                let work = transforms * (600 + size * (15 + 3 * size.ilog2() as usize));
                (8000 + work + 3 * rows * inner * columns * pieces * size)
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
        let entries = self
            .left
            .iter()
            .chain(&self.right)
            .map(|&coefficients| Entry {
                offset: 0,
                coefficients,
            });
        cyclic::product(
            self.field,
            self.shape,
            &entries.collect::<Vec<_>>(),
            size,
            window,
        )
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
        let mut entries: Vec<Entry> = self
            .left
            .iter()
            .map(|&coefficients| Entry {
                offset: 0,
                coefficients,
            })
            .collect();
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
        cyclic::product(self.field, shape, &entries, size, overlap..size)
            .chunks(count)
            .map(join)
            .collect()
    }
}
