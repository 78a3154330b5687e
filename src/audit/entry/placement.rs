//! Lets the listed terms settle what a series is: ordinary or exponential, and where the sequence
//! starts in it.

use malachite::base::num::arithmetic::traits::Factorial;
use malachite::{Natural, Rational};

use super::listing::Listing;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::series::Series;
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::sequences::Sequences;
use crate::input::formula::{Label, tree};
use crate::write::linear::{Order, linear};

/// How far a series may be shifted against the offset.
const LARGEST_SHIFT: i64 = 12;

/// a(n) is the coefficient of x^m, or m! times it, where m = step*n + shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub exponential: bool,
    pub step: i64,
    pub shift: i64,
}

/// The series f of a line `A(x) = f`, beside the listed terms.
pub struct Expansion<'a> {
    formula: &'a Expr,
    series: Series,
    listing: &'a Listing,
}

fn x() -> Expr {
    Expr::name("x")
}

fn power_of_x(exponent: i64) -> Expr {
    if exponent == 1 {
        x()
    } else {
        x().power(Expr::constant(exponent))
    }
}

/// The f of `A(x) = f`, if it does not name the sequence.
pub fn explicit(equation: &Equation) -> Option<&Expr> {
    let is_free = |side: &Expr| !tree::uses(side, "A") && !tree::uses(side, "a");
    let sides = [
        (&equation.left, &equation.right),
        (&equation.right, &equation.left),
    ];
    sides
        .into_iter()
        .find(|(series, formula)| **series == Expr::call("A", x()) && is_free(formula))
        .map(|(_, formula)| formula)
}

fn kinds(label: Option<Label>) -> &'static [bool] {
    match label {
        Some(Label::Ordinary) => &[false],
        Some(Label::Exponential) => &[true],
        _ => &[false, true],
    }
}

impl<'a> Expansion<'a> {
    pub fn new(
        formula: &'a Expr,
        sequences: &Sequences,
        listing: &'a Listing,
    ) -> Result<Expansion<'a>> {
        let precision = listing.end().max(listing.terms.len() as i64) + LARGEST_SHIFT;
        let mut series = sequences.series(formula, precision)?;
        let is_aerated = (series.order + 1..precision)
            .step_by(2)
            .all(|exponent| series.coefficient(exponent).is_ok_and(|c| c.is_zero()));
        if is_aerated {
            series = sequences.series(formula, 2 * precision)?;
        }
        Ok(Expansion {
            formula,
            series,
            listing,
        })
    }

    fn coefficient(&self, exponent: i64) -> Option<Rational> {
        let coefficient = self.series.coefficient(exponent).ok()?;
        coefficient.as_constant().cloned()
    }

    /// How many of the listed terms it gives before the first that it does not.
    pub fn agreement(&self, placement: Placement) -> usize {
        let gives = |(index, term): &(i64, &Rational)| {
            let exponent = placement.step * index + placement.shift;
            let is_skipped = placement.step == 2
                && !self
                    .series
                    .coefficient(exponent + 1)
                    .is_ok_and(|between| between.is_zero());
            let weight = if placement.exponential {
                u64::try_from(exponent).map(Natural::factorial)
            } else {
                Ok(1u32.into())
            };
            !is_skipped
                && weight.is_ok_and(|weight| {
                    self.coefficient(exponent)
                        .is_some_and(|c| c * Rational::from(weight) == **term)
                })
        };
        self.listing.indexed().take_while(gives).count()
    }

    pub fn fits(&self, placement: Placement) -> bool {
        self.agreement(placement) == self.listing.terms.len()
    }

    /// What a label can mean, the plain meaning first. Many entries count their series from the
    /// first term, whatever the offset, and leave out the zeros of an even or odd one. `any_start`
    /// allows every shift.
    pub fn placements(&self, label: Option<Label>, any_start: bool) -> Vec<Placement> {
        let offset = self.listing.offset;
        let mut starts = vec![
            (1, 0),
            (1, -offset),
            (2, 0),
            (2, 1),
            (2, -1),
            (2, -2 * offset),
            (2, 1 - 2 * offset),
        ];
        if any_start {
            starts.extend(
                (1..=LARGEST_SHIFT)
                    .flat_map(|shift| [(1, shift), (1, -shift), (2, shift), (2, -shift)]),
            );
        }
        let with_kinds = |(step, shift)| {
            kinds(label).iter().map(move |&exponential| Placement {
                exponential,
                step,
                shift,
            })
        };
        starts.into_iter().flat_map(with_kinds).collect()
    }

    /// The terms of the series before the first listed one.
    fn head(&self, placement: Placement) -> Vec<Expr> {
        let term = |exponent| {
            let coefficient = self
                .coefficient(exponent)
                .filter(|coefficient| *coefficient != 0)?;
            Some(match exponent {
                0 if coefficient > 0 => Expr::constant(coefficient).negated(),
                0 => Expr::constant(-coefficient),
                _ => tree::multiple(&-coefficient, power_of_x(exponent)),
            })
        };
        (self.series.order..placement.step * self.listing.offset + placement.shift)
            .filter_map(term)
            .collect()
    }

    /// The strict equation, and the clause for the series `helper` if it needs one.
    pub fn equation(&self, placement: Placement, helper: &str) -> (Equation, Option<Equation>) {
        let Placement {
            exponential,
            step,
            shift,
        } = placement;
        if step == 1 && self.listing.offset >= 0 && (shift == 0 || !exponential) {
            let terms = if let Expr::Add(terms) = self.formula {
                terms.clone()
            } else {
                vec![self.formula.clone()]
            };
            let right = Expr::total([terms, self.head(placement)].concat());
            let right = match shift {
                0 => right,
                ..0 => power_of_x(-shift).times(right),
                _ => right.over(power_of_x(shift)),
            };
            return (
                Equation {
                    left: Expr::call(if exponential { "E" } else { "A" }, x()),
                    right,
                    from: None,
                    on: vec![],
                },
                None,
            );
        }
        // A named series has no negative powers.
        let lift = (-self.series.order)
            .max(-(step * self.listing.offset + shift))
            .max(0);
        let series = if lift > 0 {
            power_of_x(lift).times(self.formula.clone())
        } else {
            self.formula.clone()
        };
        let n = Expr::name("n");
        let scaled = if step == 1 {
            n.clone()
        } else {
            Expr::constant(step).times(n.clone())
        };
        let term = Expr::call(helper, scaled.clone().shifted(shift + lift));
        let right = if exponential {
            Expr::call("factorial", scaled.shifted(shift)).times(term)
        } else {
            term
        };
        let clause = Equation {
            left: Expr::call(&helper.to_uppercase(), x()),
            right: series,
            from: None,
            on: vec![],
        };
        (
            Equation {
                left: Expr::call("a", n),
                right,
                from: Some(self.listing.offset),
                on: vec![],
            },
            Some(clause),
        )
    }

    /// What a reader should know of a placement that is not the plain one.
    pub fn note(&self, placement: Placement, label: Option<Label>) -> Option<String> {
        let Placement {
            exponential,
            step,
            shift,
        } = placement;
        let exponent = linear(
            &Linear::variable("n").times(step).plus(shift),
            Order::PositiveFirst,
        );
        let is_plain = step == 1 && shift == 0;
        if is_plain && !self.head(placement).is_empty() {
            return Some(
                "the series has terms before the entry's offset, which are left out".into(),
            );
        }
        let weight = if exponential {
            format!("{} times ", Expr::call("factorial", exponent.clone()))
        } else {
            String::new()
        };
        (!is_plain || exponential && kinds(label).len() > 1).then(|| {
            format!(
                "by the listed terms, a(n) is {weight}the coefficient of {}",
                x().power(exponent)
            )
        })
    }
}

/// What `A` may stand for in an equation that it satisfies, the plain meaning first, each with a
/// note if it is not.
pub fn meanings(
    equation: &Equation,
    label: Option<Label>,
    listing: &Listing,
) -> Vec<(Equation, Option<String>)> {
    let mut templates: Vec<String> = vec![];
    let names = || {
        kinds(label)
            .iter()
            .map(|exponential| if *exponential { "E" } else { "A" })
    };
    templates.extend(names().map(|name| format!("{name}(p)")));
    if listing.offset > 0 {
        templates.extend(names().map(|name| format!("1 + {name}(p)")));
        templates.extend(
            names()
                .filter(|name| *name == "A")
                .map(|_| format!("A(p)/p^{}", listing.offset)),
        );
    }
    let meaning = |template: &String| {
        let mut equation = equation.clone();
        for side in [&mut equation.left, &mut equation.right] {
            tree::each_mut(side, &mut |node| match node {
                Expr::Call(name, at) if name == "A" => {
                    *node = tree::template(template, &[&at[0]]).unwrap_or_else(|_| node.clone())
                }
                _ => {}
            });
        }
        let is_plain = *template == templates[0];
        (
            equation,
            (!is_plain).then(|| {
                format!(
                    "by the listed terms, the line's series is {}",
                    template.replace('p', "x")
                )
            }),
        )
    };
    templates.iter().map(meaning).collect()
}
