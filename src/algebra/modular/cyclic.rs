//! Products of matrices of polynomials modulo x^size - 1, by transforms.
//!
//! A prime with enough roots of unity is transformed directly. For any other, the product is taken
//! over the integers, modulo as many transform primes as its coefficients need.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;

use super::field::Field;
use super::garner::{self, Garner};
use super::ntt::Plan;
use super::poly::Poly;
use super::primes;
use super::scratch::Scratch;
use super::simd::MAX_WIDTH;
use super::simd::sums::{POINTS, Pointwise};
use crate::algebra::share::Threads;

/// With fewer words to transform than this, another thread costs more than it saves.
const PARALLEL_WORDS: usize = 1 << 12;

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

fn has_roots(field: Field, size: usize) -> bool {
    (field.modulus() - 1).is_multiple_of(size as u64)
}

/// The number of primes that a product takes, where no coefficient is a sum of more than `terms`
/// products.
pub(super) fn prime_count(field: Field, size: usize, terms: usize) -> usize {
    if has_roots(field, size) {
        return 1;
    }
    u64::from(2 * field.modulus().ilog2() + terms.ilog2() + 3).div_ceil(primes::BITS) as usize
}

/// The values of a matrix's entries, modulo one prime after the other.
struct Spectrum {
    primes: Vec<Field>,
    entries: usize,
    size: usize,
    words: Scratch,
}

impl Spectrum {
    fn new(plans: &[Arc<Plan>], entries: usize, size: usize) -> Spectrum {
        Spectrum {
            primes: plans.iter().map(|plan| plan.field).collect(),
            entries,
            size,
            words: Scratch::new(plans.len() * entries * Spectrum::stride(size)),
        }
    }

    /// The padding keeps the entries' values at one point out of each other's cache sets.
    fn stride(size: usize) -> usize {
        size + MAX_WIDTH
    }

    fn modulo(&self, prime: usize) -> Vec<&[u64]> {
        let all = self.words.chunks(Spectrum::stride(self.size));
        all.skip(prime * self.entries).take(self.entries).collect()
    }

    fn slots(&mut self) -> impl Iterator<Item = &mut [u64]> {
        let all = self.words.chunks_mut(Spectrum::stride(self.size));
        all.map(|slot| &mut slot[..self.size])
    }
}

/// Holds the values of one matrix from one product to the next.
#[derive(Default)]
pub(super) struct Kept(RefCell<Option<Spectrum>>);

/// The entries of a matrix, row by row, with no degree reaching the size of the product.
pub(super) struct Factor<'a> {
    pub(super) entries: Vec<Entry<'a>>,
    pub(super) kept: Option<&'a Kept>,
}

/// The values of both factors. Those that were kept serve for any shorter transform too.
fn spectra(
    field: Field,
    plans: &[Arc<Plan>],
    factors: &[Factor; 2],
    size: usize,
    threads: Threads,
) -> [Spectrum; 2] {
    let primes = Vec::from_iter(plans.iter().map(|plan| plan.field));
    let suffices = |known: &Spectrum| known.size >= size && known.primes.starts_with(&primes);
    let mut spectra = [None, None];
    let mut jobs = vec![];
    for (factor, spectrum) in factors.iter().zip(&mut spectra) {
        *spectrum = factor.kept.and_then(|kept| kept.0.take()).filter(suffices);
        if spectrum.is_none() {
            let fresh = spectrum.insert(Spectrum::new(plans, factor.entries.len(), size));
            let images = plans
                .iter()
                .flat_map(|plan| factor.entries.iter().map(move |entry| (plan, entry)));
            jobs.extend(images.zip(fresh.slots()));
        }
    }
    threads.map(jobs, |((plan, entry), data)| {
        transform(field, plan, *entry, data)
    });
    spectra.map(|spectrum| spectrum.expect("each was kept or has been made"))
}

/// The coefficients `keep` of each entry of the product, row by row.
pub(super) fn product(
    field: Field,
    shape: Shape,
    factors: [Factor; 2],
    size: usize,
    keep: Range<usize>,
) -> Vec<Poly> {
    let Shape {
        rows,
        inner,
        columns,
    } = shape;
    let plans: Vec<Arc<Plan>> = if has_roots(field, size) {
        vec![Plan::get(field, size)]
    } else {
        let count = prime_count(field, size, inner * size);
        primes::stream()
            .take(count)
            .map(|prime| Plan::get(prime, size))
            .collect()
    };
    let entries = (rows + columns) * inner + rows * columns;
    let threads = Threads::all_if(plans.len() * entries * size >= PARALLEL_WORDS);
    let spectra = spectra(field, &plans, &factors, size, threads);
    let mut outputs = Spectrum::new(&plans, rows * columns, size);
    pointwise(&plans, shape, &spectra, &mut outputs, threads);
    for (factor, spectrum) in factors.iter().zip(spectra) {
        if let Some(kept) = factor.kept {
            kept.0.replace(Some(spectrum));
        }
    }

    let mut images: Vec<Vec<&mut [u64]>> = (0..rows * columns)
        .map(|_| Vec::with_capacity(plans.len()))
        .collect();
    for (index, data) in outputs.slots().enumerate() {
        images[index % (rows * columns)].push(data);
    }
    let garner = Garner::new(field, &plans, size);
    threads.map(images, |images| garner.coefficients(images, keep.clone()))
}

/// Multiplies the values of the factors, modulo each prime.
fn pointwise(
    plans: &[Arc<Plan>],
    Shape { inner, columns, .. }: Shape,
    [left, right]: &[Spectrum; 2],
    outputs: &mut Spectrum,
    threads: Threads,
) {
    let factors = Vec::from_iter((0..plans.len()).map(|prime| {
        let right = right.modulo(prime);
        let right =
            Vec::from_iter((0..right.len()).map(|at| right[at % inner * columns + at / inner]));
        (left.modulo(prime), right)
    }));
    let (size, entries) = (outputs.size, outputs.entries);
    let pieces = threads.pieces().div_ceil(plans.len());
    let piece = size.div_ceil(pieces).next_multiple_of(POINTS);
    let (mut slots, mut jobs) = (outputs.slots(), vec![]);
    for (plan, (left, right)) in plans.iter().zip(&factors) {
        let kernel = |first| Pointwise {
            left,
            right,
            inner,
            product: Vec::with_capacity(entries),
            first,
        };
        let mut kernels = Vec::from_iter((0..size).step_by(piece).map(kernel));
        for entry in slots.by_ref().take(entries) {
            for (kernel, values) in kernels.iter_mut().zip(entry.chunks_mut(piece)) {
                kernel.product.push(values);
            }
        }
        jobs.extend(kernels.into_iter().map(|kernel| (plan, kernel)));
    }
    threads.map(jobs, |(plan, kernel)| plan.run(kernel));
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
    garner::copy_for(plan, field, &mut data[offset..end], coefficients);
    plan.forward(data, end);
}
