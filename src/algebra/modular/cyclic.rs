//! Products of matrices of polynomials modulo x^size - 1, by transforms.
//!
//! A prime with enough roots of unity is transformed directly. For any other, the product is taken
//! over the integers, modulo as many transform primes as its coefficients need.

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::field::Field;
use super::ntt::{self, Plan};
use super::poly::Poly;
use super::primes;
use super::simd::{self, Kernel, Lanes, MAX_WIDTH, SUM_TERMS};

/// With fewer words to transform than this, waking another thread costs more than it saves.
const PARALLEL_WORDS: usize = 1 << 15;
/// The values at this many points are multiplied together, so that two rows of them stay in the
/// cache.
const BLOCK: usize = 128;
const KEPT_WORDS: usize = 1 << 24;

thread_local! {
    /// Kept between products, because fresh pages cost as much as transforming them.
    static SCRATCH: Cell<Vec<u64>> = const { Cell::new(Vec::new()) };
}

/// The factors have `rows` by `inner` and `inner` by `columns` entries.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) rows: usize,
    pub(super) inner: usize,
    pub(super) columns: usize,
}

/// A polynomial times x^offset.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) offset: usize,
    pub(super) coefficients: &'a [u64],
}

/// The number of primes that a product takes, where no coefficient is a sum of more than `terms`
/// products.
pub(super) fn prime_count(field: Field, size: usize, terms: usize) -> usize {
    if (field.modulus() - 1).is_multiple_of(size as u64) {
        return 1;
    }
    u64::from(2 * field.modulus().ilog2() + terms.ilog2() + 3).div_ceil(primes::BITS) as usize
}

/// The coefficients `keep` of each entry of the product, row by row.
///
/// `entries` lists the left factor and then the right one, row by row, with no degree reaching
/// `size`.
pub(super) fn product(
    field: Field,
    shape: Shape,
    entries: &[Entry],
    size: usize,
    keep: Range<usize>,
) -> Vec<Poly> {
    let Shape {
        rows,
        inner,
        columns,
    } = shape;
    let plans: Vec<Arc<Plan>> = if (field.modulus() - 1).is_multiple_of(size as u64) {
        vec![Plan::get(field, size)]
    } else {
        let count = prime_count(field, size, inner * size);
        primes::stream()
            .take(count)
            .map(|prime| Plan::get(prime, size))
            .collect()
    };
    // The padding keeps the entries' values at one point out of each other's cache sets.
    let stride = size + MAX_WIDTH;
    let (input_words, output_words) = (entries.len() * stride, rows * columns * stride);
    let words = plans.len() * (input_words + output_words);
    let parallel = words >= PARALLEL_WORDS && rayon::current_num_threads() > 1;
    let mut scratch = SCRATCH.take();
    if scratch.len() < words + MAX_WIDTH {
        scratch.reserve_exact(words + MAX_WIDTH - scratch.len());
        scratch.resize(words + MAX_WIDTH, 0);
    }
    let aligned = scratch.as_ptr().align_offset(8 * MAX_WIDTH).min(MAX_WIDTH);
    let (inputs, outputs) = scratch[aligned..][..words].split_at_mut(plans.len() * input_words);

    for_each(
        parallel,
        inputs.chunks_mut(stride).collect(),
        &|index, data| {
            transform(
                field,
                &plans[index / entries.len()],
                entries[index % entries.len()],
                &mut data[..size],
            );
        },
    );
    let row_pairs = outputs
        .chunks_mut(output_words)
        .flat_map(|output| output.chunks_mut(2 * columns * stride));
    for_each(parallel, row_pairs.collect(), &|index, output| {
        let (prime, pair) = (index / rows.div_ceil(2), index % rows.div_ceil(2));
        let (left, right) =
            inputs[prime * input_words..][..input_words].split_at(rows * inner * stride);
        let shape = Shape {
            rows: output.len() / (columns * stride),
            ..shape
        };
        let left = &left[2 * pair * inner * stride..];
        simd::run(
            plans[prime].field,
            Pointwise {
                shape,
                left,
                right,
                output,
                size,
                stride,
            },
        );
    });

    let mut images: Vec<Vec<&mut [u64]>> = (0..rows * columns)
        .map(|_| Vec::with_capacity(plans.len()))
        .collect();
    for (index, data) in outputs.chunks_mut(stride).enumerate() {
        images[index % (rows * columns)].push(&mut data[..size]);
    }
    let garner = Garner::new(field, &plans, size);
    let finish = |images: Vec<&mut [u64]>| garner.coefficients(images, keep.clone());
    let result = if parallel {
        images.into_par_iter().map(finish).collect()
    } else {
        images.into_iter().map(finish).collect()
    };
    if scratch.len() <= KEPT_WORDS {
        SCRATCH.set(scratch);
    }
    result
}

fn for_each(parallel: bool, parts: Vec<&mut [u64]>, job: &(dyn Fn(usize, &mut [u64]) + Sync)) {
    if parallel {
        parts
            .into_par_iter()
            .enumerate()
            .for_each(|(index, part)| job(index, part));
    } else {
        parts
            .into_iter()
            .enumerate()
            .for_each(|(index, part)| job(index, part));
    }
}

fn transform(
    field: Field,
    plan: &Plan,
    Entry {
        offset,
        coefficients,
    }: Entry,
    data: &mut [u64],
) {
    if coefficients.is_empty() {
        return data.fill(0);
    }
    let end = offset + coefficients.len();
    data[..offset].fill(0);
    if field.modulus() / 4 < plan.field.modulus() {
        data[offset..end].copy_from_slice(coefficients);
    } else {
        simd::run(plan.field, Narrow(&mut data[offset..end], coefficients));
    }
    data[end..].fill(0);
    ntt::transform::<true>(plan.field, data, &plan.forward);
}

/// Copies words below 2^62 as residues below 2p, for one of the first transform primes, which are
/// near 2^50.
struct Narrow<'a>(&'a mut [u64], &'a [u64]);

impl Kernel for Narrow<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let gap = primes::LIMIT - lanes.field().modulus();
        for (target, &source) in self.0.iter_mut().zip(self.1) {
            *target =
                (source % primes::LIMIT).wrapping_add((source / primes::LIMIT).wrapping_mul(gap));
        }
    }
}

/// The product at each point, for one or two rows.
struct Pointwise<'a> {
    shape: Shape,
    left: &'a [u64],
    right: &'a [u64],
    output: &'a mut [u64],
    size: usize,
    stride: usize,
}

/// Where a matrix with this many columns has the value of one entry at one point. A check for
/// overflow here costs a third of the time, and the slice checks the result.
#[inline(always)]
fn place((row, column): (usize, usize), columns: usize, stride: usize, point: usize) -> usize {
    let entry = row.wrapping_mul(columns).wrapping_add(column);
    entry.wrapping_mul(stride).wrapping_add(point)
}

impl Pointwise<'_> {
    /// Each loaded value serves `ROWS` or `COLUMNS` products.
    #[inline(always)]
    fn tile<L: Lanes, const ROWS: usize, const COLUMNS: usize>(
        &mut self,
        lanes: L,
        column: usize,
        points: Range<usize>,
    ) {
        let (Shape { inner, columns, .. }, stride) = (self.shape, self.stride);
        for first in (0..inner).step_by(SUM_TERMS) {
            for point in points.clone().step_by(L::WIDTH) {
                let mut sums = [[lanes.empty_sum(); COLUMNS]; ROWS];
                for k in first..inner.min(first + SUM_TERMS) {
                    for (i, sums) in sums.iter_mut().enumerate() {
                        let at = place((i, k), inner, stride, point);
                        let left = lanes.load(&self.left[at..at.wrapping_add(L::WIDTH)]);
                        for (j, sum) in sums.iter_mut().enumerate() {
                            let at = place((k, column.wrapping_add(j)), columns, stride, point);
                            *sum = lanes.add_product(
                                *sum,
                                left,
                                lanes.load(&self.right[at..at.wrapping_add(L::WIDTH)]),
                            );
                        }
                    }
                }
                for (i, sums) in sums.iter().enumerate() {
                    for (j, &sum) in sums.iter().enumerate() {
                        let target =
                            &mut self.output[place((i, column + j), columns, stride, point)..];
                        let mut total = lanes.total(sum);
                        if first > 0 {
                            total = lanes.halved(lanes.add(total, lanes.load(target)));
                        }
                        lanes.store(target, total);
                    }
                }
            }
        }
    }
}

impl Kernel for Pointwise<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) {
        for start in (0..self.size).step_by(BLOCK) {
            for column in (0..self.shape.columns).step_by(2) {
                let points = start..self.size.min(start + BLOCK);
                match (self.shape.rows, self.shape.columns - column) {
                    (1, 1) => self.tile::<L, 1, 1>(lanes, column, points),
                    (1, _) => self.tile::<L, 1, 2>(lanes, column, points),
                    (_, 1) => self.tile::<L, 2, 1>(lanes, column, points),
                    (_, _) => self.tile::<L, 2, 2>(lanes, column, points),
                }
            }
        }
    }
}

/// Garner's Chinese remaindering: the integer is d[0] + p[0]*d[1] + p[0]*p[1]*d[2] + ...
struct Garner<'a> {
    field: Field,
    plans: &'a [Arc<Plan>],
    /// Digit i is a combination, with these weights, of the earlier digits and then image i.
    weights: Vec<Vec<u64>>,
    /// The place value of each digit, in the field.
    places: Vec<u64>,
}

impl Garner<'_> {
    fn new(field: Field, plans: &[Arc<Plan>], size: usize) -> Garner<'_> {
        let places = |field: Field| {
            let next = |place: &mut u64, plan: &Arc<Plan>| {
                Some(std::mem::replace(
                    place,
                    field.mul(*place, plan.field.modulus()),
                ))
            };
            plans.iter().scan(1, next).collect::<Vec<u64>>()
        };
        let weights = plans.iter().enumerate().map(|(i, plan)| {
            let (prime, places) = (plan.field, places(plan.field));
            let (unit, per_size) = (
                prime.inv(places[i]),
                prime.neg((prime.modulus() - 1) / size as u64),
            );
            let earlier = places[..i].iter().map(|&place| prime.neg(place));
            earlier
                .chain([per_size])
                .map(|weight| prime.mul(weight, unit))
                .collect()
        });
        Garner {
            field,
            plans,
            weights: weights.collect(),
            places: places(field),
        }
    }

    fn coefficients(&self, mut images: Vec<&mut [u64]>, keep: Range<usize>) -> Poly {
        for (i, (plan, weights)) in self.plans.iter().zip(&self.weights).enumerate() {
            let (digits, rest) = images.split_at_mut(i);
            ntt::transform::<false>(plan.field, rest[0], &plan.backward);
            let digit = &mut rest[0][keep.clone()];
            plan.field.scale(digit, weights[i]);
            for (earlier, &weight) in digits.iter().zip(weights) {
                plan.field
                    .add_multiple(digit, weight, &earlier[keep.clone()]);
            }
        }
        let mut result = images[0][keep.clone()].to_vec();
        if self.field.modulus() < self.plans[0].field.modulus() {
            self.field.scale(&mut result, 1);
        }
        for (digit, &place) in images.iter().zip(&self.places).skip(1) {
            self.field
                .add_multiple(&mut result, place, &digit[keep.clone()]);
        }
        result
    }
}
