//! Numbers for the parameters of a claim: some to look at it quickly, and small ones to show where
//! it fails.

use std::collections::BTreeMap;

use malachite::Rational;

use super::prover::Prover;
use super::statement::Statement;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::{Result, fail};
use crate::checker::language::certificate::{Group, Step};
use crate::checker::language::statement::{Equation, Scope};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::value::value;
use crate::checker::rules::counterexample_at::{Assignment, Specialised};
use crate::checker::rules::definitions;

/// The values to try for a parameter, the easiest first, as numerator and denominator.
const SMALL: [(i32, i32); 10] = [
    (1, 1),
    (2, 1),
    (3, 1),
    (-1, 1),
    (4, 1),
    (5, 1),
    (1, 2),
    (-2, 1),
    (1, 3),
    (7, 1),
];
/// How many assignments of small values are tried, before those of unremarkable ones.
const SMALL_TRIES: usize = 300;
const PRIMES: [u32; 8] = [101, 103, 107, 109, 113, 127, 131, 137];

/// The value of each integer variable. For a claim about series, n is the exponent of x.
pub type Point = BTreeMap<String, i64>;

/// Numbers for the parameters, at which an equation very likely holds just where it does for all
/// values, and the sequences with those numbers. They are far quicker to evaluate.
#[derive(Clone)]
pub struct Sample {
    at: Assignment,
    sequences: Sequences,
}

impl Sample {
    pub fn define(&mut self, clauses: &[Equation], groups: &[Group]) -> Result<()> {
        let clauses = clauses.iter().map(|clause| clause.specialised(&self.at));
        definitions::define(
            &mut self.sequences,
            &clauses.collect::<Result<Vec<_>>>()?,
            groups,
        )
    }
}

impl Prover {
    /// Evaluates something about an equation, in the sample if there is one.
    pub fn sampled<T>(
        &self,
        equation: &Equation,
        evaluate: impl Fn(&Sequences, &Equation) -> Result<T>,
    ) -> Result<T> {
        if let Some(Sample { at, sequences }) = &self.sample {
            match evaluate(sequences, &equation.specialised(at)?) {
                // The fault may be that of the sample alone.
                Err(fault) if !fault.is_refusal() => {}
                answer => return answer,
            }
        }
        evaluate(&self.context.sequences, equation)
    }

    /// Whether the sides are equal at a point. It is an error if one is undefined.
    pub fn is_true_at_point(&self, equation: &Equation, point: &[(&str, i64)]) -> Result<bool> {
        self.sampled(equation, |sequences, equation| {
            let side = |side| value(sequences, side, point);
            scalar::are_equal(&side(&equation.left)?, &side(&equation.right)?)
        })
    }
}

pub fn bindings(point: &Point) -> Vec<(&str, i64)> {
    point
        .iter()
        .map(|(name, value)| (name.as_str(), *value))
        .collect()
}

/// The lists of `count` numbers that add up to `total`.
pub fn compositions(count: usize, total: usize) -> Box<dyn Iterator<Item = Vec<usize>>> {
    match count {
        0 => Box::new((total == 0).then(Vec::new).into_iter()),
        1 => Box::new([vec![total]].into_iter()),
        _ => Box::new((0..=total).flat_map(move |first| {
            compositions(count - 1, total - first).map(move |rest| [vec![first], rest].concat())
        })),
    }
}

impl Statement {
    fn assigned(&self, values: impl Iterator<Item = Rational>) -> Assignment {
        self.parameters().into_iter().zip(values).collect()
    }

    /// Values that no small linear relation holds between. Each round gives others.
    fn unremarkable(&self, round: u32) -> Assignment {
        let value = |position: u32| {
            let prime = PRIMES[position as usize % PRIMES.len()];
            Rational::from_unsigneds(
                prime * (1 + round + position / 8) + 37 + position % 8,
                prime,
            )
        };
        self.assigned((0..).map(value))
    }

    fn specialised(&self, at: &Assignment) -> Result<Specialised> {
        let [claim] = self.claim.equations() else {
            fail!("only one equation can have parameters")
        };
        Specialised::new(&self.given.clauses, &self.given.definitions, claim, at)
    }

    /// `None` if there is no parameter, or the given has no meaning at the values.
    pub fn sample(&self) -> Option<Sample> {
        let mut sample = Sample {
            at: self.unremarkable(0),
            sequences: Sequences::default(),
        };
        if sample.at.is_empty() {
            return None;
        }
        sample
            .define(&self.given.clauses, &self.given.definitions)
            .ok()?;
        Some(sample)
    }

    /// The step that refutes the claim at a point where its sides differ as functions of the
    /// parameters.
    pub fn refutation_at(&self, point: &Point) -> Result<Step> {
        let count = self.parameters().len();
        let ranks = (0..=count * SMALL.len()).flat_map(|total| compositions(count, total));
        let small = ranks.take(SMALL_TRIES).filter_map(|ranks| {
            let values = ranks
                .iter()
                .map(|&rank| SMALL.get(rank).map(|&(p, q)| Rational::from_signeds(p, q)));
            Some(self.assigned(values.collect::<Option<Vec<_>>>()?.into_iter()))
        });
        for at in small.chain((0..4).map(|round| self.unremarkable(round))) {
            match self.sides_at(point, &at) {
                Ok([left, right]) if !scalar::are_equal(&left, &right)? => {
                    return Ok(self.step(
                        point,
                        &at,
                        [scalar::text(&left)?, scalar::text(&right)?],
                    ));
                }
                Err(fault) if fault.is_refusal() => return Err(fault),
                _ => {}
            }
        }
        fail!("the sides differ, but no values of the parameters were found that show it")
    }

    fn sides_at(&self, point: &Point, at: &Assignment) -> Result<[Scalar; 2]> {
        let specialised = self.specialised(at)?;
        match self.claim.scope() {
            Scope::Series => specialised.coefficients_of(point["n"]),
            _ => specialised.sides_at(&bindings(point)),
        }
    }

    fn step(&self, point: &Point, at: &Assignment, [left, right]: [String; 2]) -> Step {
        let integers = point.iter().filter(|(name, _)| *name != "n");
        let integers = integers.map(|(name, value)| (name.clone(), value.to_string()));
        let parameters = at
            .iter()
            .map(|(name, value)| (name.clone(), value.to_string()));
        let has_index = self.claim.scope() == Scope::Region || self.claim.varies();
        Step::CounterexampleAt {
            n: point.get("n").copied().filter(|_| has_index).unwrap_or(0),
            at: integers.chain(parameters).collect(),
            left,
            right,
        }
    }
}
