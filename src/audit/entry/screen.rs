//! Tries a claim on the first terms, to choose among its readings and find where it starts. This
//! decides nothing.

use super::listing::Listing;
use super::region;
use super::table::Table;
use crate::audit::Budget;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::{Cause, Fault, Result, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Equation, Inequality};
use crate::checker::limits;
use crate::checker::meaning::expansion::expand;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::value::Terms;
use crate::formats::explicit::sequences_of;
use crate::formats::explicit::{Reading, Starts};
use malachite::base::num::conversion::traits::IsInteger;

/// Work for one trial: about a fortieth of a second.
const ALLOWANCE: u64 = 25_000_000;
/// With a definition, at least this many indices are tried.
const LEAST_TRIED: i64 = 40;
/// So many are tried of a claim with a table or a parameter.
const COSTLY_TRIED: i64 = 16;
/// A claim with no range that is false at one of this many last indices is not just late to start.
const LAST_FEW: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fit {
    /// True from `from` on, as far as was tried. Its terms exist from `start` on.
    Holds {
        from: i64,
        start: i64,
        after_failure: bool,
    },
    /// Defined from `from` on, and false at `at`.
    Fails { from: i64, at: i64 },
    /// It cannot be evaluated, for this reason.
    Undefined(String),
    /// There is too little to go on, for this reason.
    Untested(String),
    /// It is only about places outside the table, as `T(n, k) = 0 if k > n` is.
    Outside,
}

/// What the claims of one line are about.
pub struct Subject<'a> {
    pub listing: &'a Listing,
    pub tables: &'a [Table],
    pub budget: Budget,
}

impl Subject<'_> {
    /// How a claim fares, and a claim in several integers on the region that it is meant for.
    /// `stated` is the part of that which the line states.
    pub fn screen(&self, given: &[Equation], claim: &Claim, stated: &[Inequality]) -> (Claim, Fit) {
        let screened = limits::with_allowance(ALLOWANCE, || {
            let sequences = sequences_of(given)?;
            let fit = match claim {
                Claim::OnRegion(equation, region) => {
                    return region::screen(&sequences, (equation, region), stated, self);
                }
                Claim::Equation(equation) if region::is_outside(equation, self) => Fit::Outside,
                Claim::Equation(equation) if equation.is_series() => {
                    series(&sequences, equation, self.listing)?
                }
                _ => terms(&sequences, claim, self.listing)?,
            };
            Ok((claim.clone(), fit))
        });
        screened.unwrap_or_else(|fault| (claim.clone(), Fit::from(fault)))
    }

    /// Whether a claim that fails does so only where it reads the zeros beside a table.
    pub fn rests_on_zeros(&self, given: &[Equation], claim: &Claim) -> bool {
        let fails = || region::fails_inside(&sequences_of(given)?, claim, self.tables);
        let has_table = self.tables.iter().any(|table| table.is_in(claim));
        has_table && limits::with_allowance(ALLOWANCE, fails) != Ok(true)
    }

    pub fn fit(&self, given: &[Equation], claim: &Claim) -> Fit {
        self.screen(given, claim, &[]).1
    }
}

impl From<Fault> for Fit {
    fn from(fault: Fault) -> Fit {
        if fault.is_mistake() {
            Fit::Undefined(fault.message)
        } else {
            Fit::Untested(fault.message)
        }
    }
}

pub fn mentions(claim: &Claim, variable: &str) -> bool {
    claim.sides().iter().any(|side| side.mentions(variable))
}

pub fn stated_range(claim: &Claim) -> Option<i64> {
    if let Claim::Equation(Equation { from, .. }) | Claim::Integer(_, from) = claim {
        *from
    } else {
        None
    }
}

/// The claim for n >= `from`, if it is about n at all.
pub fn starting_at(claim: &Claim, from: i64) -> Claim {
    let (mut claim, is_general) = (claim.clone(), mentions(claim, "n"));
    if let Claim::Equation(Equation { from: range, .. }) | Claim::Integer(_, range) = &mut claim {
        *range = is_general.then_some(from);
    }
    claim
}

pub fn rewritten(claim: &Claim, rewrite: &mut dyn FnMut(&mut Expr)) -> Claim {
    let mut claim = claim.clone();
    match &mut claim {
        Claim::Equation(Equation { left, right, .. })
        | Claim::OnRegion(Equation { left, right, .. }, _) => {
            [left, right].into_iter().for_each(rewrite)
        }
        Claim::Integer(value, _) => rewrite(value),
        Claim::System(..) => {}
    }
    claim
}

fn series(sequences: &Sequences, equation: &Equation, listing: &Listing) -> Result<Fit> {
    let difference = expand(sequences, &equation.difference(), listing.end().max(0) + 2)?;
    Ok(if !difference.vanishes() {
        Fit::Fails {
            from: 0,
            at: difference.order,
        }
    } else if difference.precision > listing.offset + 2 {
        Fit::Holds {
            from: 0,
            start: 0,
            after_failure: false,
        }
    } else {
        Fit::Untested("too few terms are listed to test it".into())
    })
}

/// The terms are rational, so an irrational side states a limit or an estimate, or is misread.
fn require_rational(side: &Scalar) -> Result<()> {
    let is_irrational = scalar::is_number(side) && side.as_constant().is_none();
    require!(!is_irrational, "a side is irrational");
    Ok(())
}

pub fn are_equal(left: &Scalar, right: &Scalar) -> Result<bool> {
    if scalar::are_equal(left, right)? {
        return Ok(true);
    }
    require_rational(left)
        .and(require_rational(right))
        .map(|()| false)
}

fn holds_at(sequences: &Sequences, claim: &Claim, n: i64) -> Result<bool> {
    let values = claim
        .sides()
        .into_iter()
        .map(|side| sequences.value(side, n));
    match &values.collect::<Result<Vec<_>>>()?[..] {
        [left, right] => are_equal(left, right),
        sides => {
            sides.iter().try_for_each(require_rational)?;
            Ok(sides
                .iter()
                .all(|side| side.as_constant().is_some_and(|side| side.is_integer())))
        }
    }
}

fn terms(sequences: &Sequences, claim: &Claim, listing: &Listing) -> Result<Fit> {
    // A definition by a series has zeros before the offset, but the entry has no terms there.
    let listed = sequences_of(&listing.values()[..1])?;
    let whole = Expr::List(claim.sides().into_iter().cloned().collect());
    if !whole.mentions("n") {
        let is_early = |node: &&Expr| {
            node.as_term().is_some_and(|(name, index)| {
                name == "a"
                    && listed
                        .value(index, 0)
                        .is_ok_and(|index| index.as_constant().is_some_and(|i| *i < listing.offset))
            })
        };
        return Ok(match whole.nodes().into_iter().find(is_early) {
            Some(term) => Fit::Untested(format!("{term} is before the entry's first term")),
            None if holds_at(sequences, claim, 0)? => Fit::Holds {
                from: 0,
                start: 0,
                after_failure: false,
            },
            None => Fit::Fails { from: 0, at: 0 },
        });
    }
    let range = stated_range(claim);
    let first = Starts::of(&listed).first_started(
        &whole,
        range.unwrap_or(listing.offset.min(0)),
        Reading::Used,
    )?;
    let start = range.unwrap_or(first);
    // The outcomes since the last index at which the claim is undefined, which is `from - 1`.
    let (mut from, mut outcomes, mut stop) = (first, vec![], None);
    let has_entries = whole.nodes().iter().any(|node| node.as_entry().is_some());
    let is_costly = has_entries || !whole.parameters().is_empty();
    let end = if is_costly {
        first + COSTLY_TRIED
    } else {
        listing.end().max(first + LEAST_TRIED)
    };
    for n in first..end {
        match holds_at(sequences, claim, n) {
            Ok(false) if range.is_some() => return Ok(Fit::Fails { from, at: n }),
            Ok(holds) => outcomes.push(holds),
            Err(fault) if fault.is_mistake() && n > first + LEAST_TRIED / 3 => {
                return Err(fault.within(format!("at n = {n}")));
            }
            Err(fault) if fault.is_mistake() => {
                (from, outcomes, stop) = (n + 1, vec![], Some(fault.within(format!("at n = {n}"))))
            }
            // It has a value there that cannot be computed, such as the floor of a root.
            Err(fault) if fault.cause == Cause::Unsettled => return Err(fault),
            Err(fault) => {
                stop = stop.or(Some(fault));
                break;
            }
        }
    }
    // A claim that is undefined for most of the way does not merely start late.
    if let Some(fault) =
        stop.filter(|_| outcomes.is_empty() || (outcomes.len() as i64) < from - first)
    {
        return Err(fault);
    }
    let tail = outcomes.iter().rev().take_while(|holds| **holds).count();
    Ok(match outcomes.iter().position(|holds| !holds) {
        None => Fit::Holds {
            from,
            start,
            after_failure: false,
        },
        Some(_) if tail >= LAST_FEW && (2 * tail >= outcomes.len() || !sequences.has_list()) => {
            Fit::Holds {
                from: from + (outcomes.len() - tail) as i64,
                start,
                after_failure: true,
            }
        }
        // Right at every index after its first failures, but on too few to tell.
        Some(_)
            if sequences.has_list()
                && (outcomes.len() < 3
                    || tail > 1 && !outcomes[..outcomes.len() - tail].contains(&true)) =>
        {
            Fit::Untested(
                "too few terms are listed to tell whether it holds from some index on".into(),
            )
        }
        Some(_) => {
            // A line with no range may start late, so a failure after it has held for a while says more.
            let holds_on = |run: &[bool]| !run.contains(&false);
            let start = outcomes.windows(LAST_FEW).position(holds_on);
            let start = start
                .filter(|start| outcomes[*start..].contains(&false))
                .unwrap_or(0);
            let at = start + outcomes[start..].iter().take_while(|holds| **holds).count();
            Fit::Fails {
                from: from + start as i64,
                at: from + at as i64,
            }
        }
    })
}
