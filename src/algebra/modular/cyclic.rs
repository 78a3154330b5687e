//! Products of matrices of polynomials modulo x^size - 1, by transforms.
//!
//! A prime with enough roots of unity is transformed directly. For any other, the product is taken
//! over the integers, modulo as many transform primes as its coefficients need.

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use super::field::Field;
use super::ntt::{self, Plan};
use super::poly::Poly;
use super::primes;
use super::simd::sums::{POINTS, Pointwise};
use super::simd::{self, Kernel, Lanes, MAX_WIDTH};
use crate::algebra::share::Threads;

/// With fewer words to transform than this, another thread costs more than it saves.
const PARALLEL_WORDS: usize = 1 << 12;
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
    let threads = Threads::all_if(words >= PARALLEL_WORDS);
    let mut scratch = SCRATCH.take();
    if scratch.len() < words + MAX_WIDTH {
        scratch.reserve_exact(words + MAX_WIDTH - scratch.len());
        scratch.resize(words + MAX_WIDTH, 0);
    }
    let aligned = scratch.as_ptr().align_offset(8 * MAX_WIDTH).min(MAX_WIDTH);
    let (inputs, outputs) = scratch[aligned..][..words].split_at_mut(plans.len() * input_words);

    threads.map(inputs.chunks_mut(stride).enumerate(), |(index, data)| {
        let (plan, entry) = (&plans[index / entries.len()], index % entries.len());
        transform(field, plan, entries[entry], &mut data[..size]);
    });
    let values = inputs
        .chunks(input_words)
        .zip(outputs.chunks_mut(output_words));
    for (plan, values) in plans.iter().zip(values) {
        pointwise(plan.field, shape, values, (size, stride), threads);
    }

    let mut images: Vec<Vec<&mut [u64]>> = (0..rows * columns)
        .map(|_| Vec::with_capacity(plans.len()))
        .collect();
    for (index, data) in outputs.chunks_mut(stride).enumerate() {
        images[index % (rows * columns)].push(&mut data[..size]);
    }
    let garner = Garner::new(field, &plans, size);
    let result = threads.map(images, |images| garner.coefficients(images, keep.clone()));
    if scratch.len() <= KEPT_WORDS {
        SCRATCH.set(scratch);
    }
    result
}

/// Multiplies the values of the factors, modulo one prime. Each entry takes `stride` words.
fn pointwise(
    prime: Field,
    Shape {
        rows,
        inner,
        columns,
    }: Shape,
    (inputs, outputs): (&[u64], &mut [u64]),
    (size, stride): (usize, usize),
    threads: Threads,
) {
    let entries = Vec::from_iter(inputs.chunks(stride));
    let (left, right) = entries.split_at(rows * inner);
    let by_columns = (0..columns).flat_map(|j| (0..inner).map(move |k| right[k * columns + j]));
    let right = &Vec::from_iter(by_columns);
    let piece = size.div_ceil(threads.pieces()).next_multiple_of(POINTS);
    let kernel = |first| Pointwise {
        left,
        right,
        inner,
        product: Vec::with_capacity(rows * columns),
        first,
    };
    let mut kernels = Vec::from_iter((0..size).step_by(piece).map(kernel));
    for entry in outputs.chunks_mut(stride) {
        for (kernel, values) in kernels.iter_mut().zip(entry[..size].chunks_mut(piece)) {
            kernel.product.push(values);
        }
    }
    threads.map(kernels, |kernel| simd::run(prime, kernel));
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
