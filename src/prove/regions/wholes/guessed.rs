//! Guesses recurrences for a table from its first rows, with coefficients that are polynomials in
//! both indices.

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::multivariate::{self, Poly};
use crate::checker::fault::{Result, fail};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::tables::Table;
use crate::checker::meaning::value::Terms;
use crate::prove::prover::{Prover, vanishing};
use crate::prove::regions::shape;
use crate::prove::sums::summand::letter;
use crate::symbolic::{self, first_dependency, numerators};
use crate::write::polynomial::combination;

const LARGEST_ORDER: i64 = 3;
const LARGEST_DEGREE: i64 = 4;
/// How many points a guess must fit. That is several times its unknowns.
const POINTS: usize = 250;

/// `equation` seems to hold on the region. Its last entry has the coefficient `leading`.
pub struct Guess {
    pub equation: Equation,
    pub region: Polyhedron,
    pub leading: Poly,
}

/// One recurrence that gives an entry by the row before it, and one within a row.
pub fn recurrences(prover: &Prover, table: &Table) -> Result<[Guess; 2]> {
    for order in 1..=LARGEST_ORDER {
        let row = (0..order).map(|column| [0, column]);
        let with = |last| relation(prover, table, &Vec::from_iter(row.clone().chain([last])));
        if let Some(within_row) = with([0, order])?
            && let Some(between_rows) = with([1, 0])?
        {
            return Ok([between_rows, within_row]);
        }
    }
    fail!(
        "the table {} seems to obey no recurrence within a row",
        table.name
    )
}

/// A relation among the entries at these offsets, in which the last has its part.
fn relation(prover: &Prover, table: &Table, offsets: &[[i64; 2]]) -> Result<Option<Guess>> {
    let [n, k] = &table.letters;
    let inside =
        |&[row, column]: &[i64; 2]| table.domain.moved(n, -row).moved(k, -column).constraints;
    let region = shape::pruned(&table.domain.with(offsets.iter().flat_map(inside)))?;
    let exponents =
        (0..=LARGEST_DEGREE).flat_map(|degree| (0..=degree).map(move |j| [degree - j, j]));
    let exponents = Vec::from_iter(exponents);
    let monomial =
        |[row, column]: &[Fraction; 2], &[i, j]: &[i64; 2]| row.pow(i)?.mul(&column.pow(j)?);

    let mut columns = vec![Poly::new(); exponents.len() * offsets.len()];
    for (block, point) in (0..).zip(shape::points(&region)?.take(POINTS)) {
        let (row, column) = (point[n], point[k]);
        let entry = |[down, right]: &[i64; 2]| {
            prover
                .context
                .sequences
                .entry(&table.name, [row + down, column + right])
        };
        let entries = offsets.iter().map(entry).collect::<Result<Vec<_>>>()?;
        let mut equation = vec![];
        for exponent in &exponents {
            let weight = monomial(&[row, column].map(Fraction::constant), exponent)?;
            for entry in &entries {
                equation.push(entry.times(&weight)?);
            }
        }
        symbolic::add_rows(&mut columns, numerators(&equation)?, block);
    }
    let Some(solution) = first_dependency(columns, 0, prover.deadline)? else {
        return Ok(None);
    };

    let mut coefficients = vec![Poly::new(); offsets.len()];
    for (exponent, weights) in exponents.iter().zip(solution.chunks(offsets.len())) {
        let monomial = monomial(&[letter(n, "")?, letter(k, "")?], exponent)?.numerator()?;
        for (coefficient, weight) in coefficients.iter_mut().zip(weights) {
            symbolic::add(coefficient, multivariate::product(weight, &monomial)?);
        }
    }
    let entry = |&[row, column]: &[i64; 2]| {
        let indices = [
            Linear::variable(n).plus(row),
            Linear::variable(k).plus(column),
        ];
        Expr::Call(
            table.name.clone(),
            indices.iter().map(Linear::written).collect(),
        )
    };
    let left = combination(coefficients.iter().zip(offsets.iter().map(entry)), "n");
    let Some(leading) = coefficients.pop().filter(|leading| !leading.is_empty()) else {
        return Ok(None);
    };
    let equation = vanishing(&left, None)?;
    Ok(Some(Guess {
        equation,
        region,
        leading,
    }))
}
