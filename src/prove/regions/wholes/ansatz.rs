//! Telescoping for summands that hold inner sums, entries of tables or terms of sequences.
//!
//! The antidifference is sought among combinations of the summands themselves at neighbouring k,
//! with polynomials in k for coefficients. So it has no pole. That finds one in the usual cases,
//! but no theorem says that it must.

use std::ops::RangeInclusive;

use super::Reduction;
use super::stretches::Stretch;
use super::telescoping::Telescoping;
use super::whole::Whole;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::multivariate::{self, Poly};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits::nested;
use crate::checker::meaning::forms::linear_form;
use crate::prove::prover::Prover;
use crate::prove::regions::goal::{putting, substituted};
use crate::prove::regions::signs::{Condition, Signs};
use crate::prove::sums::mixed::moved;
use crate::prove::sums::zeilberger::in_powers_of;
use crate::symbolic::{self, first_dependency, reduced_numerators};

/// The neighbours of k at which the antidifference has the summands.
const NEIGHBOURS: RangeInclusive<i64> = -1..=1;
/// The most terms of each coefficient, as a polynomial in k.
const LENGTH: usize = 5;
/// The most sums of one kind that may be independent.
const LARGEST_BASIS: usize = 10;
/// How often the range of k may have to be cut again, for what its inner sums need.
const MOST_CUTS: usize = 4;

/// The wholes of the summands, reduced on a region that has k for a variable.
struct Inner<'a> {
    reduction: Reduction<'a>,
    /// Those of each neighbour.
    wholes: Vec<Vec<Whole>>,
}

/// A summand, with k raised.
struct Neighbour {
    sum: usize,
    shift: i64,
    expr: Expr,
}

/// The stretches of k, each with the place of the inner reduction that holds on it.
struct Cut<'a> {
    signs: Signs,
    stretches: Vec<Stretch>,
    places: Vec<usize>,
    inner: Vec<Inner<'a>>,
}

fn neighbours(sums: &[Range]) -> Result<Vec<Neighbour>> {
    let mut neighbours = vec![];
    for (sum, range) in sums.iter().enumerate() {
        let k = Linear::variable(&range.variable);
        for shift in *NEIGHBOURS.start()..=NEIGHBOURS.end() + 1 {
            let expr = substituted(&range.body, &putting(&range.variable, k.plus(shift)))?;
            neighbours.push(Neighbour { sum, shift, expr });
        }
    }
    Ok(neighbours)
}

/// A condition holds one step past the end of a stretch too, which this one need not.
fn within_stretch(form: &Linear, k: &str) -> Condition {
    let falls = form.slope(k) < 0u32;
    Condition::Sign(form.shifted(k, -i64::from(falls)))
}

impl<'a> Reduction<'a> {
    pub(super) fn by_ansatz(
        &mut self,
        prover: &mut Prover,
        sums: &[Range],
    ) -> Result<Option<String>> {
        require!(
            sums.len() <= LARGEST_BASIS,
            "no telescoper of order below {LARGEST_BASIS} was found for the sum of {}",
            brief(&sums[0].body)
        );
        let neighbours = neighbours(sums)?;
        let cut = self.cut(prover, sums, &neighbours)?;
        let k = sums[0].variable.as_str();

        // The last sum has the most poles, so that its neighbours give the simplest answer.
        let mut parts = Vec::from_iter(0..neighbours.len());
        parts.retain(|&at| NEIGHBOURS.contains(&neighbours[at].shift));
        parts.sort_by_key(|&at| (sums.len() - neighbours[at].sum, neighbours[at].shift.abs()));
        let columns = cut.columns(prover, k, &neighbours, &parts)?;
        let unknowns = parts.len() * LENGTH;
        let last = columns.len() - 1;
        let Some(solution) = first_dependency(columns, last, prover.deadline)? else {
            return Ok(None);
        };

        let (mut terms, mut used) = (vec![], vec![]);
        for (&at, polynomial) in parts.iter().zip(solution.chunks(LENGTH)) {
            if polynomial.iter().any(|c| !c.is_empty()) {
                terms.push(in_powers_of(k, polynomial).times(neighbours[at].expr.clone()));
                used.extend([at, at + 1]);
            }
        }
        let operator = solution[unknowns..].to_vec();
        let is_summed =
            |at: &usize| neighbours[*at].shift == 0 && !operator[neighbours[*at].sum].is_empty();
        used.extend((0..neighbours.len()).filter(is_summed));
        let instances = |&place: &usize| {
            let Inner { reduction, wholes } = &cut.inner[place];
            reduction.instances(&Vec::from_iter(
                used.iter().flat_map(|&at| wholes[at].clone()),
            ))
        };
        let telescoping = Telescoping {
            solving: cut.places.iter().map(instances).collect(),
            ..Telescoping::new(&operator, sums, Expr::total(terms), &cut.stretches)
        };
        self.signs = cut.signs;
        self.signs
            .avoid_zeros(&prover.context.sequences, &solution[last])?;
        self.telescope(prover, telescoping).map(Some)
    }

    /// Cuts the range of k until the wholes of the neighbours are reduced throughout each stretch.
    fn cut(
        &self,
        prover: &mut Prover,
        sums: &[Range],
        neighbours: &[Neighbour],
    ) -> Result<Cut<'a>> {
        let k = sums[0].variable.as_str();
        let parts = neighbours
            .iter()
            .filter(|neighbour| NEIGHBOURS.contains(&neighbour.shift));
        let mut critical = self.conditions_of(parts.map(|neighbour| &neighbour.expr))?;
        // A summand is known to be defined only within its own bounds.
        for range in sums {
            let index = Linear::variable(k);
            let past_low =
                linear_form(&range.low).map(|low| index.minus(&low).plus(*NEIGHBOURS.start()));
            let below_high =
                linear_form(&range.high).map(|high| high.minus(&index).plus(-NEIGHBOURS.end()));
            critical.extend(past_low.into_iter().chain(below_high).map(Condition::Sign));
        }
        let mut signs = self.signs.clone();
        let mut inner: Vec<Inner> = vec![];
        for _ in 0..=MOST_CUTS {
            let stretches = signs.stretches(sums, &critical)?;
            let mut places = vec![];
            for stretch in &stretches {
                let cell = stretch.polyhedron(&signs.on, k)?;
                let mut holding = None;
                for (place, known) in inner.iter().enumerate() {
                    if cell.lies_in(&known.reduction.signs.on)? {
                        holding = Some(place);
                    }
                }
                if holding.is_none() {
                    let found =
                        nested(|| self.inner(prover, Signs { on: cell.clone() }, neighbours))?;
                    let narrowed = &found.reduction.signs.on;
                    holding = cell.lies_in(narrowed)?.then_some(inner.len());
                    let further = narrowed
                        .constraints
                        .iter()
                        .filter(|form| !cell.constraints.contains(form));
                    critical.extend(further.map(|form| within_stretch(form, k)));
                    inner.push(found);
                }
                places.extend(holding);
            }
            if places.len() == stretches.len() {
                return Ok(Cut {
                    signs,
                    stretches,
                    places,
                    inner,
                });
            }
        }
        fail!(
            "no ranges of {k} were found on which the signs in {} settle",
            brief(&sums[0].body)
        )
    }

    fn inner(
        &self,
        prover: &mut Prover,
        signs: Signs,
        neighbours: &[Neighbour],
    ) -> Result<Inner<'a>> {
        let mut reduction = Reduction::new(self.cited, self.tables, signs);
        let mut wholes = vec![];
        for neighbour in neighbours {
            let own = reduction.meet(&neighbour.expr)?;
            reduction.reduce_wholes(prover, &own)?;
            wholes.push(own);
        }
        reduction.reduce_entries(prover)?;
        Ok(Inner { reduction, wholes })
    }
}

impl Cut<'_> {
    /// G(k) - G(k + 1) for each G that the antidifference may combine, and then the summands.
    fn columns(
        &self,
        prover: &Prover,
        k: &str,
        neighbours: &[Neighbour],
        parts: &[usize],
    ) -> Result<Vec<Poly>> {
        let summands =
            Vec::from_iter((0..neighbours.len()).filter(|&at| neighbours[at].shift == 0));
        let mut columns = vec![Poly::new(); parts.len() * LENGTH + summands.len()];
        for (block, (stretch, &place)) in (0..).zip(self.stretches.iter().zip(&self.places)) {
            let Inner { reduction, wholes } = &self.inner[place];
            let region = stretch.region(&self.signs.on, k);
            let mut rewriter = reduction.rewriter(prover, &wholes.concat(), region)?;
            let mut at = |expr: &Expr, shift| moved(&mut rewriter, expr, k, shift);
            let here = at(&Expr::name(k), 0)?.numerator()?;
            let next = at(&Expr::name(k), 1)?.numerator()?;
            let values = neighbours.iter().map(|neighbour| at(&neighbour.expr, 0));
            let values = values.collect::<Result<Vec<_>>>()?;
            let values = reduced_numerators(&rewriter.basis.signs()?, &values)?;

            let mut rows = vec![];
            for &part in parts {
                let (mut own, mut following) =
                    (values[part].clone(), symbolic::negated(&values[part + 1]));
                for _ in 0..LENGTH {
                    let mut difference = own.clone();
                    symbolic::add(&mut difference, following.clone());
                    rows.push(difference);
                    own = multivariate::product(&own, &here)?;
                    following = multivariate::product(&following, &next)?;
                }
            }
            rows.extend(summands.iter().map(|&at| values[at].clone()));
            symbolic::add_rows(&mut columns, rows, block);
        }
        Ok(columns)
    }
}
