//! Sparse linear algebra by Wiedemann's method, which only ever multiplies the matrix by a vector.
//!
//! The numbers `u*A^i*v` obey a recurrence that divides the minimal polynomial of v, and often is
//! it. Time is O(n*nonzeros) and memory O(n + nonzeros), modulo each prime. The random choices are
//! seeded.

use malachite::Rational;

use crate::algebra::Error;
use crate::algebra::dense::approximation::singular;
use crate::algebra::domain::{Dense, Domain, ensure, padded};
use crate::algebra::lifting::multimodular::Image;
use crate::algebra::modular::euclid;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::random::Random;
use crate::algebra::share::Threads;

/// The number of rows times that of rows and entries, and over Q times the likely number of primes.
const WORK: u64 = 1 << 33;
/// A proper divisor passes for the minimal polynomial of a matrix with probability below 2 to the
/// minus this.
const CONFIDENCE_BITS: u32 = 32;

/// A square matrix, by its nonzero entries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SparseMatrix {
    size: usize,
    /// In the order of the rows.
    places: Vec<(usize, usize)>,
    values: Vec<Rational>,
}

impl SparseMatrix {
    /// The matrix with `size` rows and these entries, as (row, column, value) from 0. Entries at
    /// one place add up.
    pub fn new(
        size: usize,
        mut entries: Vec<(usize, usize, Rational)>,
    ) -> Result<SparseMatrix, Error> {
        ensure!(size > 0, "the matrix is empty");
        ensure!(
            entries.iter().all(|&(i, j, _)| i.max(j) < size),
            "an entry lies outside the {size} by {size} matrix"
        );
        entries.retain(|(_, _, value)| *value != 0);
        entries.sort_by_key(|&(i, j, _)| (i, j));
        let (places, values) = entries
            .into_iter()
            .map(|(i, j, value)| ((i, j), value))
            .unzip();
        Ok(SparseMatrix {
            size,
            places,
            values,
        })
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, usize, &Rational)> {
        self.places
            .iter()
            .zip(&self.values)
            .map(|(&(i, j), value)| (i, j, value))
    }
}

impl Domain {
    /// The solution of `matrix*x = right`, tested by multiplying out. A singular matrix is
    /// `NoSuchObject`.
    ///
    /// ```
    /// use holocert::algebra::{Domain, SparseMatrix, dense};
    ///
    /// let entries = vec![(0, 0, 1.into()), (0, 1, 1.into()), (1, 0, 1.into())];
    /// let matrix = SparseMatrix::new(2, entries)?;
    /// assert_eq!(Domain::modulo(2)?.solve(&matrix, &dense([0, 1]))?, dense([1, 1]));
    /// assert_eq!(Domain::rationals().minimal_polynomial(&matrix, None)?, dense([-1, -1, 1]));
    /// # Ok::<(), holocert::algebra::Error>(())
    /// ```
    pub fn solve(self, matrix: &SparseMatrix, right: &[Rational]) -> Result<Vec<Rational>, Error> {
        let image = |black_box: BlackBox, vectors: &[Poly]| {
            let solution = black_box.solve(&vectors[0]);
            Image {
                luck: vec![solution.is_some().into()],
                parts: solution.into_iter().collect(),
            }
        };
        self.with_black_box(matrix, &[right], &image)?
            .map(|solution| padded(solution, matrix.size))
            .ok_or_else(singular)
    }

    /// The monic polynomial P of least degree with `P(matrix)*vector` = 0, or with `P(matrix)` = 0.
    ///
    /// Modulo a prime the first is certain, and the second is a proper divisor with probability
    /// below 2^-32.
    pub fn minimal_polynomial(
        self,
        matrix: &SparseMatrix,
        vector: Option<&[Rational]>,
    ) -> Result<Dense, Error> {
        let image = |black_box: BlackBox, vectors: &[Poly]| {
            let mut random = Random(black_box.field.modulus());
            monic_image(match vectors.first() {
                Some(vector) => black_box.of_vector(vector.clone(), black_box.size(), &mut random),
                None => black_box.of_matrix(vec![1], &mut random),
            })
        };
        Ok(self
            .with_black_box(matrix, vector.as_slice(), &image)?
            .unwrap_or_default())
    }

    /// One round of Wiedemann's method: the minimal polynomial of the numbers
    /// `projection*matrix^i*vector`.
    pub fn projected_minimal_polynomial(
        self,
        matrix: &SparseMatrix,
        vector: &[Rational],
        projection: &[Rational],
    ) -> Result<Dense, Error> {
        let image = |black_box: BlackBox, vectors: &[Poly]| {
            monic_image(black_box.projected(&vectors[0], &vectors[1], black_box.size()))
        };
        Ok(self
            .with_black_box(matrix, &[vector, projection], &image)?
            .unwrap_or_default())
    }

    fn with_black_box(
        self,
        matrix: &SparseMatrix,
        vectors: &[&[Rational]],
        image: &(dyn Fn(BlackBox, &[Poly]) -> Image + Sync),
    ) -> Result<Option<Dense>, Error> {
        let size = matrix.size;
        for vector in vectors {
            ensure!(
                vector.len() == size,
                "the matrix has {size} rows, and the vector has {} entries",
                vector.len()
            );
        }
        let primes = if self.field.is_some() {
            1
        } else {
            size / 8 + 1
        };
        let work =
            [size, size.saturating_add(matrix.places.len()), primes].map(|factor| factor as u64);
        self.budget
            .within("the work for this matrix", &work, WORK)?;
        let starts: Vec<usize> = (0..=size)
            .map(|row| matrix.places.partition_point(|place| place.0 < row))
            .collect();
        let columns: Vec<u32> = matrix.places.iter().map(|place| place.1 as u32).collect();
        let image = |field, inputs: Vec<Poly>| {
            Some(image(
                BlackBox {
                    field,
                    starts: &starts,
                    columns: &columns,
                    values: &inputs[0],
                },
                &inputs[1..],
            ))
        };
        Ok(self
            .run(&[&[&matrix.values[..]], vectors].concat(), &image)?
            .pop())
    }
}

fn monic_image(polynomial: Poly) -> Image {
    Image {
        luck: vec![polynomial.len() as i64],
        parts: vec![polynomial],
    }
}

/// A matrix modulo a prime, in compressed rows.
#[derive(Clone, Copy)]
struct BlackBox<'a> {
    field: Field,
    starts: &'a [usize],
    columns: &'a [u32],
    values: &'a [u64],
}

impl BlackBox<'_> {
    fn size(self) -> usize {
        self.starts.len() - 1
    }

    fn rows(&self) -> impl Iterator<Item = (&[u32], &[u64])> {
        self.starts.windows(2).map(|ends| {
            (
                &self.columns[ends[0]..ends[1]],
                &self.values[ends[0]..ends[1]],
            )
        })
    }

    fn apply(self, vector: &[u64]) -> Vec<u64> {
        // Fifteen products and a residue fit in 128 bits.
        let add_some = |sum: u64, (columns, values): (&[u32], &[u64])| {
            let products = columns
                .iter()
                .zip(values)
                .map(|(&j, &value)| u128::from(value) * u128::from(vector[j as usize]));
            self.field
                .reduce_wide(products.sum::<u128>() + u128::from(sum))
        };
        self.rows()
            .map(|(columns, values)| columns.chunks(15).zip(values.chunks(15)).fold(0, add_some))
            .collect()
    }

    /// `polynomial(A)*vector`.
    fn apply_polynomial(self, polynomial: &[u64], vector: &[u64]) -> Vec<u64> {
        polynomial
            .iter()
            .rev()
            .fold(vec![0; self.size()], |sum, &c| {
                let mut sum = self.apply(&sum);
                self.field.add_multiple(&mut sum, c, vector);
                sum
            })
    }

    /// The minimal polynomial of a projection of the iterates, for one of at most this degree.
    fn projected(self, vector: &[u64], projection: &[u64], degree: usize) -> Poly {
        let iterates =
            std::iter::successors(Some(vector.to_vec()), |iterate| Some(self.apply(iterate)));
        let mut terms: Poly = iterates
            .take(2 * degree)
            .map(|iterate| self.field.dot(projection, &iterate))
            .collect();
        terms.reverse();
        euclid::reconstruct(
            self.field,
            &terms,
            &[vec![0; 2 * degree], vec![1]].concat(),
            degree - 1,
        )
        .1
    }

    /// Each round finds a divisor of what is missing, so the product that first annihilates the
    /// vector is minimal.
    fn of_vector(self, mut vector: Vec<u64>, degree: usize, random: &mut Random) -> Poly {
        let mut product = vec![1];
        while product.len() <= degree && vector.iter().any(|&entry| entry != 0) {
            let factor = self.projected(
                &vector,
                &random.residues(self.field, self.size()),
                degree + 1 - product.len(),
            );
            product = poly::mul(self.field, &product, &factor);
            if product.len() <= degree {
                vector = self.apply_polynomial(&factor, &vector);
            }
        }
        product
    }

    /// Extends a divisor of the minimal polynomial of the matrix until it annihilates enough random
    /// vectors.
    fn of_matrix(self, mut product: Poly, random: &mut Random) -> Poly {
        while product.len() <= self.size() {
            let Some(survivor) = self.survivor(&product, random) else {
                break;
            };
            let missing = self.of_vector(survivor, self.size() + 1 - product.len(), random);
            product = poly::mul(self.field, &product, &missing);
        }
        product
    }

    /// A nonzero `polynomial(A)*v`, if one of enough random v gives one.
    fn survivor(self, polynomial: &[u64], random: &mut Random) -> Option<Vec<u64>> {
        if self.field.modulus() == 2 {
            return self.survivor_modulo_two(polynomial, random);
        }
        let trials =
            (CONFIDENCE_BITS + self.size().ilog2() + 1).div_ceil(self.field.modulus().ilog2());
        let mut images = (0..trials)
            .map(|_| self.apply_polynomial(polynomial, &random.residues(self.field, self.size())));
        images.find(|image| image.iter().any(|&entry| entry != 0))
    }

    /// Tries 64 vectors at once, one in each bit of a word.
    fn survivor_modulo_two(self, polynomial: &[u64], random: &mut Random) -> Option<Vec<u64>> {
        let vectors: Vec<u64> = (0..self.size()).map(|_| random.word()).collect();
        let images = polynomial
            .iter()
            .rev()
            .fold(vec![0; self.size()], |sums: Vec<u64>, &c| {
                let entry = |((columns, values), start): ((&[u32], &[u64]), &u64)| {
                    columns
                        .iter()
                        .zip(values)
                        .fold(start * c, |sum, (&j, value)| {
                            sum ^ (value * sums[j as usize])
                        })
                };
                self.rows().zip(&vectors).map(entry).collect()
            });
        let bit = images.iter().find(|&&word| word != 0)?.trailing_zeros();
        Some(images.iter().map(|word| (word >> bit) & 1).collect())
    }

    /// `None` if the matrix is singular.
    fn solve(self, right: &[u64]) -> Option<Vec<u64>> {
        let (field, mut random) = (self.field, Random(self.field.modulus()));
        let minimal = self.of_vector(right.to_vec(), self.size(), &mut random);
        let unit = field.neg(field.inv(Some(minimal[0]).filter(|&constant| constant != 0)?));
        let (solution, regular) = Threads::available().both(
            || self.apply_polynomial(&poly::scaled(field, &minimal[1..], unit), right),
            || self.of_matrix(minimal.clone(), &mut random)[0] != 0,
        );
        assert!(
            self.apply(&solution) == right,
            "the minimal polynomial of a vector annihilates it"
        );
        regular.then_some(solution)
    }
}
