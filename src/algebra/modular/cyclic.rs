//! Products of matrices of polynomials modulo x^size - 1, by transforms.
//!
//! A prime with enough roots of unity is transformed directly. For any other, the product is taken
//! over the integers, modulo as many transform primes as its coefficients need.

use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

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
/// The same for the work modulo one prime, in which the threads must exchange their values.
const PARALLEL_WORDS_OF_A_PRIME: usize = 1 << 14;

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

/// The values of a matrix's entries, modulo one prime.
struct Spectrum {
    prime: Field,
    size: usize,
    words: Scratch,
}

impl Spectrum {
    fn new(prime: Field, entries: usize, size: usize) -> Spectrum {
        Spectrum {
            prime,
            size,
            words: Scratch::new(entries * Spectrum::stride(size)),
        }
    }

    /// The padding keeps the entries' values at one point out of each other's cache sets.
    fn stride(size: usize) -> usize {
        size + MAX_WIDTH
    }

    fn entries(&self) -> Vec<&[u64]> {
        self.words.chunks(Spectrum::stride(self.size)).collect()
    }

    fn slots(&mut self) -> impl Iterator<Item = &mut [u64]> {
        let all = self.words.chunks_mut(Spectrum::stride(self.size));
        all.map(|slot| &mut slot[..self.size])
    }
}

/// Holds the values of one matrix from one product to the next.
#[derive(Default)]
pub(super) struct Kept(Mutex<Vec<Spectrum>>);

impl Kept {
    fn spectra(&self) -> MutexGuard<'_, Vec<Spectrum>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Values that were kept serve for any shorter transform too.
    fn take(&self, prime: Field, size: usize) -> Option<Spectrum> {
        let mut spectra = self.spectra();
        let position = spectra.iter().position(|known| known.prime == prime)?;
        Some(spectra.swap_remove(position)).filter(|known| known.size >= size)
    }
}

/// The entries of a matrix, row by row, with no degree reaching the size of the product.
pub(super) struct Factor<'a> {
    pub(super) entries: Vec<Entry<'a>>,
    pub(super) kept: Option<&'a Kept>,
}

/// The values of both factors.
fn spectra(
    field: Field,
    plan: &Plan,
    factors: &[Factor; 2],
    size: usize,
    threads: Threads,
) -> [Spectrum; 2] {
    let mut spectra = [None, None];
    let mut jobs = vec![];
    for (factor, spectrum) in factors.iter().zip(&mut spectra) {
        *spectrum = factor.kept.and_then(|kept| kept.take(plan.field, size));
        if spectrum.is_none() {
            let fresh = spectrum.insert(Spectrum::new(plan.field, factor.entries.len(), size));
            jobs.extend(factor.entries.iter().zip(fresh.slots()));
        }
    }
    threads.map(jobs, |(entry, data)| transform(field, plan, *entry, data));
    spectra.map(|spectrum| spectrum.expect("each was kept or has been made"))
}

/// The coefficients `keep` of each entry of the product, row by row.
///
/// Threads take a prime each before they share one, since values are slow to pass between cores.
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
    let words = ((rows + columns) * inner + rows * columns) * size;
    let threads = Threads::all_if(plans.len() * words >= PARALLEL_WORDS);
    let for_one_prime = Threads::all_if(words >= PARALLEL_WORDS_OF_A_PRIME);
    let last = plans.len() - 1;
    let mut outputs = threads.map(plans.iter().enumerate(), |(index, plan)| {
        let spectra = spectra(field, plan, &factors, size, for_one_prime);
        let mut output = Spectrum::new(plan.field, rows * columns, size);
        pointwise(plan, shape, &spectra, &mut output, for_one_prime);
        for (factor, spectrum) in factors.iter().zip(spectra) {
            if let Some(kept) = factor.kept {
                kept.spectra().push(spectrum);
            }
        }
        // The last images are transformed as they are combined, while they are in the cache.
        if index < last {
            for_one_prime.map(output.slots(), |data| plan.backward(data));
        }
        output
    });

    let mut images = entry_by_entry(rows * columns, &mut outputs);
    let garner = Garner::new(field, &plans, size);
    threads.map(images.chunks_mut(plans.len()), |images| {
        plans[last].backward(images[last]);
        garner.coefficients(images, keep.clone())
    })
}

/// The first entry modulo each prime, then the second, and so on.
fn entry_by_entry(entries: usize, spectra: &mut [Spectrum]) -> Vec<&mut [u64]> {
    let mut slots = Vec::from_iter(spectra.iter_mut().map(Spectrum::slots));
    let mut images = Vec::with_capacity(entries * slots.len());
    for _ in 0..entries {
        images.extend(slots.iter_mut().filter_map(Iterator::next));
    }
    images
}

/// Multiplies the values of the factors.
fn pointwise(
    plan: &Plan,
    Shape {
        rows,
        inner,
        columns,
    }: Shape,
    [left, right]: &[Spectrum; 2],
    output: &mut Spectrum,
    threads: Threads,
) {
    let (left, right) = (left.entries(), right.entries());
    let right = Vec::from_iter((0..right.len()).map(|at| right[at % inner * columns + at / inner]));
    let piece = output
        .size
        .div_ceil(threads.pieces())
        .next_multiple_of(POINTS);
    let kernel = |first| Pointwise {
        left: &left,
        right: &right,
        inner,
        product: Vec::with_capacity(rows * columns),
        first,
    };
    let mut kernels = Vec::from_iter((0..output.size).step_by(piece).map(kernel));
    for entry in output.slots() {
        for (kernel, values) in kernels.iter_mut().zip(entry.chunks_mut(piece)) {
            kernel.product.push(values);
        }
    }
    threads.map(kernels, |kernel| plan.run(kernel));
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
