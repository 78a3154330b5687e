//! A vector of polynomials with no common factor, modulo a prime, from its values up to a scalar.
//!
//! This is Zippel's method. It starts with the value at a random base point and frees one variable
//! at a time. A monomial that is absent while a variable has its base value is taken to be absent
//! for every value, so one line in the new variable for each known term is enough. On each line the
//! vector is found up to a constant, which the known value at the base coordinate fixes.

use std::cmp::Reverse;

use super::line::Grid;
use super::meter::{Failure, PRODUCT, STEP, TERM_WORDS, Work};
use super::point::{Point, unit};
use super::polynomial::Multi;
use super::restriction::{Family, Lines, Reduced, Restriction};
use super::vandermonde::Nodes;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly;
use crate::algebra::modular::random::Random;
use crate::algebra::modular::series::pointwise;

/// Points that are worked on side by side.
const BLOCK: usize = 64;
/// A multiple of this many lines fills the vector registers.
const LANES: usize = 8;
const FEWEST_ABSCISSAS: usize = 8;

/// A polynomial modulo a prime: distinct monomials, with coefficients that are not zero.
pub(super) type Terms = Vec<(Vec<u32>, u64)>;

/// For each polynomial of a list, its values at the same points.
pub(super) type Values = Vec<Vec<u64>>;

/// How the vector is sampled.
pub(super) struct Source<'a> {
    pub(super) variables: usize,
    pub(super) inputs: &'a [&'a Multi],
    /// From the inputs at a number of points to the vector at each, up to a scalar. The last
    /// component is not the zero polynomial.
    pub(super) solve: &'a dyn Fn(Values, usize) -> Result<Values, Failure>,
}

/// The vector, up to a constant. It is confirmed at a point that played no part in finding it.
pub(super) fn interpolate(
    field: Field,
    source: &Source,
    random: &mut Random,
    work: Work,
) -> Result<Vec<Terms>, Failure> {
    let mut interpolation = Interpolation {
        field,
        source,
        reduced: Reduced::new(field, source.inputs, work)?,
        base: Point::random(field, source.variables, random, work)?,
        random,
        work,
    };
    let mut shapes = vec![];
    for variable in 0..source.variables {
        shapes.push(interpolation.shape(variable)?);
    }
    shapes.retain(|shape| shape.degree() > 0);
    // The last variable is sampled on the most lines, so it should need the fewest abscissas.
    shapes.sort_by_key(|shape| Reverse(shape.abscissas()));

    let mut vector = interpolation.at_base()?;
    let mut freed = vec![];
    for shape in &shapes {
        vector = interpolation.free(&vector, &freed, shape)?;
        freed.push(shape.variable);
    }
    interpolation.confirm(&vector)?;
    Ok(vector)
}

/// How the vector depends on one variable.
struct Shape {
    variable: usize,
    /// The number of coefficients of each component.
    lengths: Vec<usize>,
    /// A component of least degree that is not zero.
    anchor: usize,
}

impl Shape {
    fn new(variable: usize, lengths: Vec<usize>) -> Result<Shape, Failure> {
        let nonzero = (0..lengths.len()).filter(|&i| lengths[i] > 0);
        let anchor = nonzero.min_by_key(|&i| lengths[i]);
        Ok(Shape {
            variable,
            anchor: anchor.ok_or(Failure::Unlucky)?,
            lengths,
        })
    }

    fn degree(&self) -> usize {
        self.lengths.iter().max().map_or(0, |longest| longest - 1)
    }

    fn abscissas(&self) -> usize {
        self.degree() + self.lengths[self.anchor]
    }
}

struct Interpolation<'a> {
    field: Field,
    source: &'a Source<'a>,
    reduced: Reduced<'a>,
    base: Point,
    random: &'a mut Random,
    work: Work<'a>,
}

impl Interpolation<'_> {
    /// The vector at one point, up to a scalar.
    fn sample_point(&self, point: &Point) -> Result<Vec<u64>, Failure> {
        let mut inputs = vec![];
        for input in self.source.inputs {
            inputs.push(vec![point.value(input, self.work)?]);
        }
        Ok((self.source.solve)(inputs, 1)?.concat())
    }

    /// For each line, the samples of each component at the abscissas.
    fn sample_lines(&self, lines: &Lines, grid: &Grid) -> Result<Vec<Values>, Failure> {
        let (width, count) = (lines.width, grid.abscissas().len());
        let mut components: Values = vec![];
        for abscissas in grid.abscissas().chunks(BLOCK.div_ceil(width)) {
            let points = abscissas.len() * width;
            let solved = (self.source.solve)(lines.values(abscissas, self.work)?, points)?;
            if components.is_empty() {
                self.work.hold(&[2, solved.len(), width, count])?;
                components.resize(solved.len(), vec![]);
            }
            for (component, values) in components.iter_mut().zip(solved) {
                component.extend(values);
            }
        }
        let on_line = |line: usize| {
            let pick = |values: &Vec<u64>| values[line..].iter().step_by(width).copied().collect();
            components.iter().map(pick).collect()
        };
        Ok((0..width).map(on_line).collect())
    }

    /// Lines along `free`, on which the `freed` variables vary and the others stay at the base.
    fn family(&mut self, free: usize, freed: &[usize]) -> Result<Family, Failure> {
        let mut start = self.base.coordinates.clone();
        let mut step = vec![1; start.len()];
        start[free] = 1;
        for &variable in freed {
            start[variable] = 1;
            step[variable] = unit(self.field, self.random);
        }
        Ok(Family {
            free,
            start: Point::new(self.field, start, self.work)?,
            step: Point::new(self.field, step, self.work)?,
        })
    }

    /// Reads the degrees from the line through the base, with more abscissas until they suffice.
    fn shape(&mut self, variable: usize) -> Result<Shape, Failure> {
        let work = self.work;
        let family = self.family(variable, &[])?;
        let line = Restriction::new(&self.reduced, &family, 1, work)?.next_lines(work)?;
        let mut count = FEWEST_ABSCISSAS;
        loop {
            let grid = Grid::random(self.field, count, self.random, work)?;
            let samples = self.sample_lines(&line, &grid)?.remove(0);
            let (last, degree) = (samples.len() - 1, count / 2 - 1);
            let scaling = grid.scaling(&samples, last, degree, self.random, work)?;
            if scaling.is_confirmed {
                let mut lengths = vec![];
                for values in &samples {
                    lengths.push(grid.component(values, &scaling, degree + 1, work)?.len());
                }
                return Shape::new(variable, lengths);
            }
            count *= 2;
        }
    }

    /// The vector with no variable free.
    fn at_base(&self) -> Result<Vec<Terms>, Failure> {
        let constant = |value| match value {
            0 => vec![],
            _ => vec![(vec![0; self.source.variables], value)],
        };
        let values = self.sample_point(&self.base)?;
        Ok(values.into_iter().map(constant).collect())
    }

    /// From the vector in the `freed` variables to the vector in one more.
    fn free(
        &mut self,
        known: &[Terms],
        freed: &[usize],
        shape: &Shape,
    ) -> Result<Vec<Terms>, Failure> {
        let family = self.family(shape.variable, freed)?;
        let coefficients = self.coefficients_on_lines(known, &family, shape)?;
        known
            .iter()
            .zip(&coefficients)
            .map(|(terms, coefficients)| self.extend(terms, coefficients, &family))
            .collect()
    }

    /// For each component and each power of the free variable, its coefficient on as many lines as
    /// the component has known terms.
    fn coefficients_on_lines(
        &mut self,
        known: &[Terms],
        family: &Family,
        shape: &Shape,
    ) -> Result<Vec<Values>, Failure> {
        let (field, work) = (self.field, self.work);
        let count = known.iter().map(Vec::len).max().unwrap_or(0);
        let anchor_values = self.on_lines(&known[shape.anchor], family, count)?;
        let base = self.base.coordinates[shape.variable];
        let grid = Grid::random(field, shape.abscissas(), self.random, work)?;
        let width = block_width(count);
        let mut restriction = Restriction::new(&self.reduced, family, width, work)?;

        let mut coefficients = vec![];
        for (terms, &length) in known.iter().zip(&shape.lengths) {
            work.hold(&[terms.len() + 3, length])?;
            coefficients.push(vec![vec![0; terms.len()]; length]);
        }
        for first in (0..count).step_by(width) {
            let block = self.sample_lines(&restriction.next_lines(work)?, &grid)?;
            for (line, samples) in (first..count).zip(block) {
                let mut scaling =
                    grid.scaling(&samples, shape.anchor, shape.degree(), self.random, work)?;
                let at_base = poly::evaluate(field, &scaling.anchor, base);
                if at_base == 0 {
                    return Err(Failure::Unlucky);
                }
                let constant = field.mul(anchor_values[line], field.inv(at_base));
                field.scale(&mut scaling.scalars, constant);
                for i in (0..known.len()).filter(|&i| line < known[i].len()) {
                    let component =
                        grid.component(&samples[i], &scaling, shape.lengths[i], work)?;
                    for (on_lines, coefficient) in coefficients[i].iter_mut().zip(component) {
                        on_lines[line] = coefficient;
                    }
                }
            }
        }
        Ok(coefficients)
    }

    /// The factor by which each term grows from one line to the next.
    fn ratios(&self, terms: &Terms, family: &Family) -> Result<Vec<u64>, Failure> {
        let variables = self.source.variables;
        self.work.spend(&[terms.len(), variables, PRODUCT])?;
        let ratio = |(monomial, _): &(Vec<u32>, u64)| family.step.term(monomial, 1);
        Ok(terms.iter().map(ratio).collect())
    }

    /// The value of a polynomial in the freed variables on each of the first `count` lines.
    fn on_lines(&self, terms: &Terms, family: &Family, count: usize) -> Result<Vec<u64>, Failure> {
        self.work.spend(&[count, terms.len() + STEP])?;
        let ratios = self.ratios(terms, family)?;
        let mut previous: Vec<u64> = terms.iter().map(|&(_, coefficient)| coefficient).collect();
        let mut values = vec![];
        for _ in 0..count {
            values.push(self.field.dot(&previous, &ratios));
            previous = pointwise(self.field, &previous, &ratios);
        }
        Ok(values)
    }

    /// The component that has these coefficients on the lines, and the monomials of `known` in the
    /// freed variables.
    fn extend(
        &self,
        known: &Terms,
        coefficients: &Values,
        family: &Family,
    ) -> Result<Terms, Failure> {
        let (field, work) = (self.field, self.work);
        let mut ratios = self.ratios(known, family)?;
        let nodes = Nodes::new(field, ratios.clone(), work)?;
        // The lines count from 1, so each weight is a coefficient times its ratio.
        field.invert_all(&mut ratios);
        let mut terms = vec![];
        for (exponent, on_lines) in (0..).zip(coefficients) {
            work.hold(&[known.len(), self.source.variables + TERM_WORDS])?;
            let found = pointwise(field, &nodes.weights(on_lines, work)?, &ratios);
            for ((monomial, _), coefficient) in known.iter().zip(found) {
                if coefficient != 0 {
                    let mut monomial = monomial.clone();
                    monomial[family.free] = exponent;
                    terms.push((monomial, coefficient));
                }
            }
        }
        Ok(terms)
    }

    fn confirm(&mut self, vector: &[Terms]) -> Result<(), Failure> {
        let (field, variables) = (self.field, self.source.variables);
        let point = Point::random(field, variables, self.random, self.work)?;
        let expected = self.sample_point(&point)?;
        let mut found = vec![];
        for terms in vector {
            self.work.spend(&[terms.len(), variables + 1, PRODUCT])?;
            let values = terms.iter().map(|(monomial, c)| point.term(monomial, *c));
            found.push(values.fold(0, |sum, value| field.add(sum, value)));
        }
        let last = vector.len() - 1;
        let is_nonzero = found[last] != 0 && expected[last] != 0;
        let is_proportional = (0..last)
            .all(|i| field.mul(found[i], expected[last]) == field.mul(expected[i], found[last]));
        if is_nonzero && is_proportional {
            Ok(())
        } else {
            Err(Failure::Unlucky)
        }
    }
}

/// How many lines to take at a time, so that the last block has few to spare.
fn block_width(lines: usize) -> usize {
    if lines <= 1 {
        return 1;
    }
    let blocks = lines.div_ceil(BLOCK);
    lines.div_ceil(blocks).next_multiple_of(LANES)
}
