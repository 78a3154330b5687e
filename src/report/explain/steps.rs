//! The paragraph for each kind of step.

use super::phrases::{annihilates, cited, equals, evaluated, formula, in_classes, words};
use super::regions;
use crate::checker::fault::Result;
use crate::checker::language::certificate::Step;
use crate::checker::language::certificate::{DeclaredShape, Group};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Scope;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::rules::closure::{Induction, Operator};
use crate::checker::rules::context::Context;
use crate::checker::rules::counterexample_at::region_of;
use crate::report::document::{Paragraph, Piece};
use crate::write::tidy::tidy;

/// The index from which the argument of a closure or induction step applies, as the checker finds
/// it.
fn regular_from(
    context: &Context,
    fact: &Equation,
    (recurrence, using, period): (&[String], &[String], u32),
) -> Result<i64> {
    let operator = Operator::read(recurrence, "n")?;
    let cited = &context.cite_all(using)?;
    Induction {
        operator,
        cited,
        period,
    }
    .regular_from(&context.sequences, fact)
}

/// Why the clauses of a definition fix one sequence.
pub fn definition(clauses: &[Equation], definitions: &[Group]) -> Paragraph {
    let mut pieces = words!["Define"];
    pieces.extend(clauses.iter().cloned().map(Piece::from));
    for declaration in definitions.iter().flatten() {
        match declaration.shape {
            DeclaredShape::Root { .. } => {
                pieces.push("By Hensel's lemma exactly one power series satisfies this.".into())
            }
            DeclaredShape::Recurrence { .. } | DeclaredShape::Ode { .. } => {
                pieces.push("This forces every term.".into())
            }
            _ => {}
        }
    }
    pieces
}

/// The words for a step that has shown `fact`.
pub fn derivation(step: &Step, fact: Claim, context: &Context) -> Result<Paragraph> {
    let fact = match (step, fact) {
        (Step::Telescoping { .. } | Step::Reversion { .. }, Claim::Equation(built)) => {
            Claim::Equation(Equation {
                left: tidy(&built.left),
                right: tidy(&built.right),
                from: built.from,
                on: vec![],
            })
        }
        (Step::Telescoping { .. }, Claim::OnRegion(built, region)) => {
            Claim::OnRegion(Equation::new(tidy(&built.left), tidy(&built.right)), region)
        }
        (_, Claim::Equation(stated)) if let Scope::From(from) = stated.scope() => {
            Claim::Equation(stated.starting_at(from))
        }
        (_, stated) => stated,
    };
    let one = std::slice::from_ref;
    // The letter for the difference of two sides must have no other meaning.
    let is_taken = |name: &str| {
        context.sequences.has(name) || context.parameters.contains(name) || fact.mentions(name)
    };
    let letter = ["d", "d0", "d00"]
        .into_iter()
        .find(|name| !is_taken(name))
        .unwrap_or("d");
    let parts = match step {
        Step::Closure { using, period, .. } => {
            let mut parts = vec![words!["We have", fact.clone(), "Indeed, by "], cited(using)];
            parts.push(words![
                in_classes(*period),
                ", the difference of the two sides multiplies out to zero"
            ]);
            if let Claim::Equation(equation @ Equation { from: Some(_), .. }) = &fact {
                let from = regular_from(context, equation, (&["1".into()], using, *period))?;
                parts.extend([
                    words![" from the index ", Expr::constant(from), " on."],
                    evaluated(equation, from),
                ]);
            } else {
                parts.push(words!["."]);
            }
            parts
        }
        Step::Induction {
            recurrence,
            using,
            period,
            ..
        } if let Claim::Equation(equation) = &fact => {
            let from = regular_from(context, equation, (recurrence, using, *period))?;
            vec![
                words![
                    "We have",
                    fact.clone(),
                    "Indeed, let ",
                    formula(&format!("{letter}(n)"))?,
                    " be the difference of the two sides. By "
                ],
                cited(using),
                words![
                    in_classes(*period),
                    ", from the index ",
                    Expr::constant(from),
                    " on"
                ],
                vec![annihilates(recurrence, |i| {
                    Expr::call(letter, Expr::name("n").shifted(i))
                })?],
                words!["and the last coefficient has no integer root there."],
                evaluated(equation, from + recurrence.len() as i64 - 1),
                words![" Induction does the rest."],
            ]
        }
        Step::Uniqueness { ode, using, .. } => vec![
            words![
                "We have",
                fact,
                "Indeed, let ",
                Expr::series_of(letter),
                " be the difference of the two sides. By "
            ],
            cited(using),
            vec![annihilates(ode, |i| {
                Expr::series_of(letter).derivative(i.unsigned_abs())
            })?],
            words![
                "A nonzero solution starts at an integer root of the indicial polynomial, and \
                 the difference vanishes up to the last of those."
            ],
        ],
        Step::SameRecurrence {
            sequence,
            other,
            of,
        } => vec![
            words!["By "],
            cited(one(of)),
            words![
                ", ",
                Expr::name(other),
                " obeys the recurrence that defines ",
                Expr::name(sequence),
                ". They start alike, so",
                fact
            ],
        ],
        Step::Coefficients { of, .. } => {
            vec![
                words!["Comparing coefficients in "],
                cited(one(of)),
                words![" gives", fact],
            ]
        }
        Step::Series { using, .. } => vec![
            words![
                "We have",
                fact,
                "Indeed, the first coefficients agree by evaluation, and the others by "
            ],
            cited(using),
            words!["."],
        ],
        Step::Resultant {
            of,
            u,
            v,
            resultant,
            ..
        } => vec![
            words!["Write ", formula("P(x, y)")?, " for the polynomial in "],
            cited(one(of)),
            words![
                ". With",
                equals("U", u)?,
                equals("V", v)?,
                "multiplying out gives",
                equals("U*P + V*diff(P, y, 1)", resultant)?
            ],
            words![
                "Differentiating the equation of the root and multiplying by ",
                formula("V")?,
                " gives, modulo ",
                formula("P")?,
                ",",
                fact
            ],
        ],
        Step::OrderBound { using, terms, .. } => vec![
            words!["We have", fact, "Indeed, by "],
            cited(using),
            words![format!(
                " the series is algebraic. The resultant of its minimal polynomial and the \
                 difference of these two sides has degree below {terms}. The sides agree in \
                 their first {terms} coefficients, so the resultant is zero, and so is the \
                 difference."
            )],
        ],
        Step::Reversion { of, series } => {
            vec![
                words![
                    "Substituting ",
                    Expr::series_of(series),
                    " for ",
                    Expr::name("x"),
                    " in "
                ],
                cited(one(of)),
                words![" gives", fact],
            ]
        }
        Step::Convolution { sum } => vec![words![
            "The sequence ",
            Expr::name(sum),
            " is a convolution, so",
            fact
        ]],
        Step::Residues { period, .. } => vec![words![
            "Sorting the terms by the residue of their index modulo ",
            Expr::constant(*period),
            " gives",
            fact
        ]],
        Step::Telescoping {
            combination,
            antidifference,
            ranges,
            solving,
            ..
        } => {
            let mut pieces = words![
                "Consider",
                Piece::Shown(tidy(&parse::expression(combination)?)),
                "In the range stated below, and for the summation variable"
            ];
            for (position, (low, high)) in ranges.iter().enumerate() {
                pieces.extend(words![
                    if position > 0 { " or from " } else { " from " },
                    formula(low)?,
                    " to ",
                    formula(high)?
                ]);
            }
            let antidifference = parse::expression(antidifference)?;
            pieces.push(", no argument changes sign and no denominator vanishes, and".into());
            if !solving.is_empty() {
                let facts = regions::citations(&[], solving.iter().flatten());
                pieces.extend([words![" by "], cited(&facts)].concat());
            }
            let rest = " the summands add up to";
            pieces.extend(if antidifference == Expr::constant(0) {
                words![rest, " zero. "]
            } else {
                words![
                    rest,
                    " the forward difference, in that variable, of",
                    Piece::Shown(antidifference)
                ]
            });
            vec![
                pieces,
                words![
                    "Summing over these ranges, and keeping each term outside them, gives",
                    fact
                ],
            ]
        }
        Step::Cases { .. } | Step::RegionInduction { .. } => {
            vec![regions::argument(step, fact, letter)?]
        }
        Step::Integrality { of, using } => vec![
            words!["The polynomial in "],
            cited(one(of)),
            words![" has integer coefficients"],
            if using.is_empty() {
                vec![]
            } else {
                [words![", by "], cited(using)].concat()
            },
            words![
                ". Its root starts with an integer, and its derivative there starts with 1 or \
                 its negative. Each coefficient of the root is then an integer polynomial in the \
                 earlier ones, so",
                fact
            ],
        ],
        Step::IntegerFormula { of, using, .. } => vec![
            words!["The right side of "],
            cited(one(of)),
            words![" is built from integers"],
            if using.is_empty() {
                vec![]
            } else {
                [words![", by "], cited(using)].concat()
            },
            words![". With the first values evaluated, this gives", fact],
        ],
        _ => vec![],
    };
    Ok(parts.concat())
}

/// The words for a step that ends a proof by itself.
pub fn ending(step: &Step, claim: &Claim) -> Result<Option<Paragraph>> {
    let is_series = claim.scope() == Scope::Series;
    Ok(Some(match step {
        Step::Identity => words!["Multiply out both sides of each equation. They agree."],
        Step::Counterexample { n, left, right } => {
            let place = if is_series {
                words![
                    "in the coefficient of ",
                    Expr::name("x").power(Expr::constant(*n))
                ]
            } else {
                words!["at the index ", Expr::constant(*n)]
            };
            let (first, second) = if right == "integer" {
                ("the value is ", words![", which is not an integer."])
            } else {
                (
                    "the left side is ",
                    words![" and the right side is ", formula(right)?, "."],
                )
            };
            [
                words!["Evaluate exactly. Nothing fails earlier, but "],
                place,
                words![" ", first, formula(left)?],
                second,
            ]
            .concat()
        }
        Step::CounterexampleAt { n, at, left, right } => {
            let mut at = at.clone();
            if !is_series && region_of(claim)?.variables.contains("n") {
                at.insert(0, ("n".into(), n.to_string()));
            }
            let place = if is_series {
                let power = Expr::name("x").power(Expr::constant(*n));
                words![". In the coefficient of ", power, ", the"]
            } else {
                words![". The"]
            };
            [
                words!["Evaluate exactly at "],
                regions::point(&at)?,
                place,
                words![" left side is ", formula(left)?],
                words![" and the right side is ", formula(right)?, "."],
            ]
            .concat()
        }
        Step::AssumeAlgebraic { terms, .. } => words![format!(
            "The resultant of the series' minimal polynomial and the difference of the two sides \
             has degree below {terms}. The sides agree in their first {terms} coefficients, so \
             the resultant is zero, and so is the difference."
        )],
        Step::Fits { .. } => {
            words![
                "Evaluate both sides exactly, as far as the listed terms determine them. They \
                 agree."
            ]
        }
        _ => return Ok(None),
    }))
}
