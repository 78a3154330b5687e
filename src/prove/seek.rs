//! The whole job of `prove --find`: an equation or a closed form, and what goes with it.

use super::find::{Proved, find_for};
use super::statement::bounded;
use super::{Decision, closed};
use crate::checker::Limits;
use crate::checker::fault::{Result, require};
use crate::checker::language::statement::Equation;
use crate::checker::meaning::value::Terms;
use crate::closed::Closed;
use crate::guess::Kind;
use crate::write::recurrence::WithValues;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    /// A formula for a(n)
    Closed,
    /// A(x) as a quotient of polynomials
    Rational,
    /// A polynomial in x and y that has A(x) as a root
    Algebraic,
    /// A linear differential equation with polynomial coefficients
    Ode,
    /// A linear recurrence with polynomial coefficients
    Recurrence,
}

/// A(x), or E(x).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Series {
    Ordinary,
    Exponential,
}

pub struct Answer {
    pub decision: Decision,
    /// The closed form that was proved.
    pub closed: Option<Closed>,
    /// The recurrence that was proved, if it was sought or there is no closed form.
    pub recurrence: Option<WithValues>,
}

impl From<Decision> for Answer {
    fn from(decision: Decision) -> Answer {
        Answer {
            decision,
            closed: None,
            recurrence: None,
        }
    }
}

impl Proved {
    /// A value that takes too much work is left out.
    pub(super) fn with_values(&self, limits: Limits) -> Option<WithValues> {
        let term = |index| self.prover.context.sequences.term(&self.name, index).ok();
        let recurrence = (self.equation.clone(), &self.operator[..]);
        bounded(limits)
            .run(|| WithValues::new(&self.name, recurrence, term))
            .ok()
    }
}

fn for_series(
    given: &[Equation],
    kind: Kind,
    series: Option<Series>,
    limits: Limits,
) -> Result<Answer> {
    let find = |series| find_for(given, kind, series, limits).map(|(decision, _)| decision);
    let defines_e = |clause: &Equation| clause.is_series() && clause.left.sequences().contains("e");
    let decision = match series {
        Some(series) => find(series)?,
        None if !given.iter().any(defines_e) => find(Series::Ordinary)?,
        // Both series always have an ODE, so the one that was given gets it.
        None if kind == Kind::Ode => find(Series::Exponential)?,
        None => match find(Series::Ordinary)? {
            ordinary if ordinary.theorem().is_some() => ordinary,
            open => {
                let exponential = find(Series::Exponential).ok();
                exponential
                    .filter(|decision| decision.theorem().is_some())
                    .unwrap_or(open)
            }
        },
    };
    Ok(decision.into())
}

/// With no `series`, an equation is for A(x), or for E(x) if that is the series given.
pub fn seek(
    given: &[Equation],
    target: Target,
    series: Option<Series>,
    limits: Limits,
) -> Result<Answer> {
    let kind = match target {
        Target::Rational => Kind::Rational,
        Target::Algebraic => Kind::Algebraic,
        Target::Ode => Kind::Ode,
        Target::Recurrence | Target::Closed => Kind::Recurrence,
    };
    if kind != Kind::Recurrence {
        return for_series(given, kind, series, limits);
    }
    require!(
        series.is_none(),
        "a recurrence or a closed form is for a(n) itself, so it takes no choice of series"
    );
    if target == Target::Closed
        && let Ok(answer) = closed::from_denominator(given, limits)
    {
        return Ok(answer);
    }
    Ok(match find_for(given, kind, Series::Ordinary, limits)? {
        (decision, None) => decision.into(),
        (decision, Some(proved)) if target == Target::Closed => {
            closed::from_recurrence(given, &decision, proved, limits)
        }
        (decision, Some(proved)) => Answer {
            recurrence: proved.with_values(limits),
            ..decision.into()
        },
    })
}
