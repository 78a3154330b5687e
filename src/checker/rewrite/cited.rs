//! Solves cited equations for one term, so that they can be used as rewriting rules.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::checker::fault::{Result, Within, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Equation, Scope};
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::expansion::{expand, expanded_powers, widen};
use crate::checker::meaning::occurrences::{self, Split};
use crate::checker::meaning::region::Shown;
use crate::checker::meaning::sequences::Sequences;

/// An established equation, and the sequence that it is to be solved for.
pub struct Cited {
    pub subject: String,
    pub equation: Rc<Equation>,
}

/// `a(n + shift) = value` for n >= `from`.
pub struct Solved {
    pub shift: i64,
    pub value: Expr,
    pub from: i64,
}

/// A recurrence solved for its highest term and, where possible, for its lowest.
/// A formula has order 0.
pub struct Recurrence {
    pub order: i64,
    pub highest: Solved,
    pub lowest: Option<Solved>,
}

/// The rule for each subject.
pub type Recurrences = BTreeMap<String, Recurrence>;

pub fn recurrences(sequences: &Sequences, cited: &[Cited]) -> Result<Recurrences> {
    let rule = |cited: &Cited| Ok((cited.subject.clone(), recurrence(sequences, cited)?));
    cited.iter().map(rule).collect()
}

fn recurrence(sequences: &Sequences, Cited { subject, equation }: &Cited) -> Result<Recurrence> {
    let Scope::From(holds_from) = equation.scope() else {
        fail!("expected a fact about sequences, found {}", brief(equation))
    };
    let difference = equation.difference();
    let solved_for = |(&shift, term): (&i64, &Vec<Expr>)| {
        let Split { slope, rest } = occurrences::split(&difference, term)?;
        let Shown::From(nonzero_from) = Domain::new(sequences).nonzero(&slope)? else {
            fail!("the coefficient of {} is not shown to be nonzero", term[0])
        };
        let value = rest.negated().over(slope);
        Ok(Solved {
            shift,
            value,
            from: holds_from.max(nonzero_from),
        })
    };
    let shifts = occurrences::shifts(&difference, subject)?;
    let (Some(lowest), Some(highest)) = (shifts.first_key_value(), shifts.last_key_value()) else {
        fail!(
            "{} has no term like {subject}(n + 1) to solve for",
            brief(equation)
        )
    };
    Ok(Recurrence {
        order: highest.0 - lowest.0,
        highest: solved_for(highest)?,
        lowest: solved_for(lowest).ok(),
    })
}

#[derive(Default)]
pub struct SeriesRules {
    /// The derivative of this order, solved for. A formula has order 0.
    pub linear: BTreeMap<(String, i64), Expr>,
    /// A polynomial in the series that is zero, with a leading coefficient that is not.
    pub algebraic: BTreeMap<String, Expr>,
}

pub fn series_rules(sequences: &Sequences, cited: &[Cited]) -> Result<SeriesRules> {
    let mut rules = SeriesRules::default();
    for Cited { subject, equation } in cited {
        let difference = equation.difference();
        let Some((order, highest)) = occurrences::derivatives(&difference, subject)?.pop_last()
        else {
            fail!(
                "expected a fact about the series of {subject}, found {}",
                brief(equation)
            )
        };
        let place = format!("the leading coefficient of {}", brief(equation));
        match occurrences::split(&difference, &highest) {
            Ok(Split { slope, rest }) => {
                widen(0, |width| {
                    expand(sequences, &slope, width)?.require_nonzero()
                })
                .within(place)?;
                rules
                    .linear
                    .insert((subject.clone(), order), rest.negated().over(slope));
            }
            Err(not_linear) if order > 0 => return Err(not_linear),
            Err(_) => {
                require_leading_coefficient(sequences, &difference, subject).within(place)?;
                rules.algebraic.insert(subject.clone(), difference);
            }
        }
    }
    Ok(rules)
}

/// Requires a polynomial in the series of `name` whose last coefficient is not zero.
fn require_leading_coefficient(sequences: &Sequences, polynomial: &Expr, name: &str) -> Result<()> {
    widen(0, |width| {
        let coefficients = expanded_powers(sequences, polynomial, &Expr::series_of(name), width)?;
        require!(
            coefficients.len() > 1,
            "the equation does not determine {name}"
        );
        coefficients[coefficients.len() - 1].require_nonzero()
    })
}
