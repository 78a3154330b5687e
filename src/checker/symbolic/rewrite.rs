//! Solves cited equations for one term, so that they can be used as rewriting rules.

use std::collections::BTreeMap;

use crate::checker::collect;
use crate::checker::domain::Domain;
use crate::checker::evaluate::{Expansions, widen};
use crate::checker::expr::{Equation, Expr};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::sequences::Sequences;

/// An established equation, and the sequence that it is to be solved for.
pub type Cited = (String, Equation);

/// `a(n + shift) = value` for n >= `from`.
pub struct Solved {
    pub shift: i64,
    pub value: Expr,
    pub from: i64,
}

/// A recurrence solved for its highest term and, where possible, its lowest. A formula has order 0.
pub struct Recurrence {
    pub order: i64,
    pub highest: Solved,
    pub lowest: Option<Solved>,
}

pub fn recurrences(
    sequences: &mut Sequences,
    cited: &[Cited],
) -> Result<BTreeMap<String, Recurrence>> {
    let mut rules = BTreeMap::new();
    for (name, equation) in cited {
        let Some(from) = equation.from else {
            fail!("expected a fact about sequences, found {}", brief(equation))
        };
        let difference = equation.difference();
        let shifts = collect::shifts(&difference, name);
        let mut solve = |(&shift, targets): (&i64, &Vec<Expr>)| {
            let (slope, rest) = collect::split(&difference, targets)?;
            let mut domain = Domain::new(sequences, from);
            require!(
                domain.nonzero(&slope)?,
                "the coefficient of {} is not shown to be nonzero",
                targets[0]
            );
            Ok(Solved {
                shift,
                value: rest.negated().over(slope),
                from: domain.region.from,
            })
        };
        let (Some(first), Some(last)) = (shifts.first_key_value(), shifts.last_key_value()) else {
            fail!(
                "{} has no term like {name}(n + 1) to solve for",
                brief(equation)
            )
        };
        let rule = Recurrence {
            order: last.0 - first.0,
            highest: solve(last)?,
            lowest: solve(first).ok(),
        };
        rules.insert(name.clone(), rule);
    }
    Ok(rules)
}

#[derive(Default)]
pub struct SeriesRules {
    /// The derivative of this order, solved for. A formula has order 0.
    pub linear: BTreeMap<(String, i64), Expr>,
    /// A polynomial in the series that is zero, with a leading coefficient that is not.
    pub algebraic: BTreeMap<String, Expr>,
}

pub fn series_rules(sequences: &mut Sequences, cited: &[Cited]) -> Result<SeriesRules> {
    let mut rules = SeriesRules::default();
    for (name, equation) in cited {
        let difference = equation.difference();
        let Some((order, targets)) = collect::derivatives(&difference, name).pop_last() else {
            fail!(
                "expected a fact about the series of {name}, found {}",
                brief(equation)
            )
        };
        let nonzero = match collect::split(&difference, &targets) {
            Ok((slope, rest)) => {
                rules
                    .linear
                    .insert((name.clone(), order), rest.negated().over(slope.clone()));
                widen(0, |width| sequences.expand(&slope, width)?.leading())
            }
            Err(fault) if order > 0 => return Err(fault),
            Err(_) => {
                rules.algebraic.insert(name.clone(), difference.clone());
                widen(0, |width| {
                    let coefficients = collect::powers(
                        &mut Expansions(sequences, width),
                        &difference,
                        &targets[0],
                    )?;
                    require!(
                        coefficients.len() > 1,
                        "the equation does not determine {name}"
                    );
                    coefficients[coefficients.len() - 1].leading()
                })
            }
        };
        nonzero.map_err(|fault| {
            fault.within(format!("the leading coefficient of {}", brief(equation)))
        })?;
    }
    Ok(rules)
}
