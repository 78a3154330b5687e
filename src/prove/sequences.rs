//! Equations between sequences: finds a recurrence for each part, then one for the difference, and
//! uses induction.

use std::collections::BTreeSet;

use super::annihilator::Annihilator;
use super::dependency::Operator;
use super::prover::{Citations, Prover, Use, initial_value, merge, texts, vanishing};

use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::statement::Equation;
use crate::checker::language::statement::Scope;
use crate::checker::limits::with_allowance;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::forms::enclosure;
use crate::checker::meaning::occurrences;
use crate::checker::meaning::occurrences::Combination;
use crate::checker::meaning::value::Terms;
use crate::guess::Kind;
use crate::symbolic::{from_plain, past_roots};
use crate::write::polynomial::{Coefficient, combination};

/// The work allowed for reaching the index from which a recurrence gives every term.
const TAIL_WORK: u64 = 10_000_000;

/// An argument that an equation holds for all n if it holds below `end`. It is the same for any
/// start of the range.
pub struct Induction {
    annihilator: Annihilator,
    citations: Citations,
    /// From here on the recurrence can be run both ways, so one failure means endless failures.
    pub regular: i64,
    pub end: i64,
}

/// The sum of `operator[i]*name(n + i)` is zero, by the cited step.
pub struct Recurrence {
    pub operator: Operator,
    pub equation: Equation,
    pub citation: String,
}

pub fn term(name: &str, shift: i64) -> Expr {
    Expr::call(name, Expr::name("n").shifted(shift))
}

/// The sum of `operator[i]*name(n + i)`.
pub fn recurrence_side(name: &str, operator: &[impl Coefficient]) -> Expr {
    let terms = operator
        .iter()
        .zip(0..)
        .map(|(c, shift)| (c, term(name, shift)));
    combination(terms, "n")
}

pub fn recurrence_equation(
    name: &str,
    operator: &[impl Coefficient],
    from: i64,
) -> Result<Equation> {
    vanishing(&recurrence_side(name, operator), Some(from))
}

/// Whether the number of terms does not grow with the index, so that the checker can write them
/// out.
pub fn has_fixed_length(range: &Range) -> bool {
    let length = enclosure(&range.high.clone().minus(range.low.clone()));
    length.is_some_and(|length| {
        length
            .low
            .slopes
            .iter()
            .all(|(variable, slope)| variable == "n" && *slope < 0u32)
    })
}

/// Whether it is a sum that grows, or an entry of a table that moves.
fn is_kept_whole(expr: &Expr) -> bool {
    match expr {
        Expr::Sum(range) => !has_fixed_length(range),
        _ => expr.as_entry().is_some() && !expr.free_names().is_empty(),
    }
}

impl Prover {
    /// Facts that rewrite every term and sum in an expression, other than the terms of `except`.
    pub fn cite_terms(&mut self, expr: &Expr, except: Option<&str>) -> Result<Citations> {
        let mut citations = Citations::new();
        match (expr, expr.as_term()) {
            _ if expr.free_names().is_empty() => {}
            (_, Some((name, _))) if Some(name) != except => {
                return self.term_facts(name);
            }
            _ if is_kept_whole(expr) => {
                let [variable] = &Vec::from_iter(expr.free_names())[..] else {
                    fail!(
                        "{} depends on two variables, and is in no sum that could be telescoped",
                        brief(expr)
                    )
                };
                let name = self.name_formula(&expr.substitute(variable, &Expr::name("n"))?)?;
                return self.term_facts(&name);
            }
            _ => expr.children().into_iter().try_for_each(|child| {
                self.cite_terms(child, except)
                    .map(|more| merge(&mut citations, more))
            })?,
        }
        Ok(citations)
    }

    pub fn term_facts(&mut self, name: &str) -> Result<Citations> {
        self.remembered(name, Use::Terms, |prover| {
            let definition = prover.context.sequences.definition(name)?.clone();
            let Some(clause) = &definition.clause else {
                fail!("{name} is only a list of terms")
            };
            match &definition.shape {
                Shape::Formula(Expr::Sum(range)) if !has_fixed_length(range) => {
                    return prover.facts_of_sum(name, range);
                }
                Shape::Formula(entry) if entry.as_entry().is_some() && is_kept_whole(entry) => {
                    return Ok(vec![prover.nested_recurrence(name, entry)?]);
                }
                Shape::Recurrence { .. } if !is_linear_recurrence(name, &clause.difference()) => {
                    return prover.guessed_twin(name, clause);
                }
                Shape::Formula(_) | Shape::Recurrence { .. } => {}
                _ => {
                    return prover
                        .recurrence_of_series(name)
                        .map(|recurrence| vec![recurrence.citation]);
                }
            }
            let mut citations = vec![prover.defining_fact(name, &definition)?];
            // Coupled recurrences cite each other, so this one counts as known while the others are
            // sought.
            if matches!(definition.shape, Shape::Recurrence { .. }) {
                prover.remember(name, Use::Terms, citations.clone());
            }
            merge(
                &mut citations,
                prover.cite_terms(&clause.difference(), Some(name))?,
            );
            Ok(citations)
        })
    }

    /// A sum that holds sums may still be a convolution of sequences.
    fn facts_of_sum(&mut self, name: &str, range: &Range) -> Result<Citations> {
        if !range.body.nodes().into_iter().any(is_kept_whole) {
            return self.sum_facts(name, range);
        }
        let before = self.clone();
        let fault = match self.nested_recurrence(name, &Expr::Sum(Box::new(range.clone()))) {
            Ok(citation) => return Ok(vec![citation]),
            Err(fault) => fault,
        };
        *self = before;
        let mut citations = self.attempt(|prover| prover.sum_facts(name, range))?;
        if citations.is_none() && runs_along_antidiagonal(range) {
            citations = self.attempt(|prover| prover.in_classes_of_n(name, range, 2))?;
        }
        citations.ok_or(fault)
    }

    /// For a nonlinear recurrence: guesses a linear one, and shows that its solution obeys the
    /// definition too.
    fn guessed_twin(&mut self, name: &str, clause: &Equation) -> Result<Citations> {
        let twin = self.first_guess(name, Kind::Recurrence, None, |prover, guess| {
            let (other, start) = (prover.fresh_name(), prover.context.sequences.start(name)?);
            let leading = from_plain(&guess.coefficients[guess.order()]);
            let from = guess.from.max(start).max(past_roots(&leading)?);
            let mut clauses = vec![recurrence_equation(&other, &guess.coefficients, from)?];
            for index in start..from + guess.order() as i64 {
                let value = prover.context.sequences.term(name, index)?;
                clauses.push(initial_value(&other, index, &value)?);
            }
            prover.define(&clauses)?;
            let side = |side: &Expr| side.renamed(name, &other);
            let of = prover.show_terms(&Equation {
                left: side(&clause.left),
                right: side(&clause.right),
                from: clause.from,
                on: vec![],
            })?;
            Ok(vec![
                prover.add(Step::SameRecurrence {
                    sequence: name.to_string(),
                    other: other.clone(),
                    of,
                })?,
                other,
            ])
        })?;
        let Some(citations) = twin else {
            fail!(
                "the recurrence {} is not linear, and no linear one was found",
                brief(clause)
            )
        };
        Ok(citations)
    }

    pub fn plan_induction(&mut self, equation: &Equation) -> Result<Induction> {
        let difference = equation.difference();
        let start = Scope::start_of_terms(equation.from);
        let defined = Domain::new(&self.context.sequences)
            .defined_from(&difference)?
            .max(start);
        let citations = match self.attempt(|prover| prover.through_series(&difference))? {
            Some(citations) => citations,
            None => self.cite_terms(&difference, None)?,
        };
        let annihilator = self.annihilator(&difference, &citations)?;
        let (operator, mut regular) = (&annihilator.operator, annihilator.from.max(defined));
        for outer in [&operator[0], &operator[operator.len() - 1]] {
            regular = regular.max(past_roots(outer)?);
        }
        Ok(Induction {
            end: regular + operator.len() as i64 - 1,
            regular,
            annihilator,
            citations,
        })
    }

    /// Adds the step for an equation that holds from its start up to the plan's end.
    pub fn conclude(&mut self, equation: &Equation, plan: Induction) -> String {
        let (
            shows,
            Annihilator {
                operator, period, ..
            },
            using,
        ) = (equation.to_string(), plan.annihilator, plan.citations);
        let step = match operator.len() {
            1 => Step::Closure {
                shows,
                using,
                period,
            },
            _ => Step::Induction {
                shows,
                recurrence: texts(&operator, "n"),
                using,
                period,
            },
        };
        self.record(step, equation.clone())
    }

    /// Proves an equation between sequences on its stated range.
    pub fn show_terms(&mut self, equation: &Equation) -> Result<String> {
        let plan = self.plan_induction(equation)?;
        require!(
            self.holds_below(equation, plan.end)?,
            "{} is false",
            brief(equation)
        );
        Ok(self.conclude(equation, plan))
    }

    /// A recurrence for a sequence that is defined by its series is cheapest to prove as an
    /// equation for that series.
    fn through_series(&mut self, expr: &Expr) -> Result<Citations> {
        let (mut formulas, mut sources, mut pending) =
            (Citations::new(), BTreeSet::new(), expr.sequences());
        while let Some(name) = pending.pop_first() {
            match &self.context.sequences.definition(&name)?.shape {
                Shape::Formula(formula) => {
                    pending.extend(formula.sequences());
                    merge(&mut formulas, vec![name]);
                }
                Shape::Explicit(_) | Shape::Root(_) | Shape::Ode { .. } => sources.extend([name]),
                _ => fail!("{name} is not defined by a series"),
            }
        }
        let (1, Some(name)) = (sources.len(), sources.first()) else {
            fail!("expected one series")
        };
        require!(
            !expr.nodes().iter().any(|node| matches!(node, Expr::Sum(_))),
            "a sum is not a recurrence"
        );
        let Some(operator) = self.as_recurrence(expr, name, &formulas)? else {
            fail!("not a recurrence")
        };
        formulas.push(self.recurrence_by_series(name, &operator)?.citation);
        Ok(formulas)
    }

    /// The homogeneous recurrence that closure gives, or a smaller one if one can be guessed and
    /// proved.
    pub fn smallest_recurrence(&mut self, name: &str) -> Result<Recurrence> {
        self.recurrence_unless(name, |_| false)
    }

    /// `operator` holds from `from` on.
    fn smaller_recurrence(
        &mut self,
        name: &str,
        operator: &Operator,
        from: i64,
    ) -> Result<Option<Recurrence>> {
        let start = self.context.sequences.start(name)?;
        let tail = with_allowance(TAIL_WORK, || self.tail(name, operator, from.max(start))).ok();
        self.smaller_guess(
            name,
            Kind::Recurrence,
            (operator, tail.as_ref()),
            |prover, guess| {
                let equation = prover.extend_down(recurrence_equation(
                    name,
                    &guess.coefficients,
                    guess.from.max(start),
                )?);
                Ok(Recurrence {
                    citation: prover.show_terms(&equation)?,
                    operator: guess.coefficients.iter().map(from_plain).collect(),
                    equation,
                })
            },
        )
    }

    /// The smallest recurrence, or that of closure if it is good enough.
    pub fn recurrence_unless(
        &mut self,
        name: &str,
        is_enough: fn(&Operator) -> bool,
    ) -> Result<Recurrence> {
        let (citations, start) = (self.term_facts(name)?, self.context.sequences.start(name)?);
        let Annihilator {
            operator,
            period,
            from,
        } = self.annihilator(&term(name, 0), &citations)?;
        if !is_enough(&operator)
            && let Some(recurrence) = self.smaller_recurrence(name, &operator, from)?
        {
            return Ok(recurrence);
        }
        let equation = self.extend_down(recurrence_equation(name, &operator, from.max(start))?);
        let citation = self.restated(&equation, &citations).unwrap_or_else(|| {
            self.record(
                Step::Closure {
                    shows: equation.to_string(),
                    using: citations,
                    period,
                },
                equation.clone(),
            )
        });
        Ok(Recurrence {
            operator,
            equation,
            citation,
        })
    }

    /// The first citation, if it is a step that already shows this equation.
    pub fn restated(&mut self, equation: &Equation, citations: &Citations) -> Option<String> {
        let first = citations
            .first()
            .filter(|citation| citation.starts_with("step "))?;
        (*self.context.cite(first).ok()?.equation == *equation).then(|| first.clone())
    }
}

/// Whether a recurrence is linear in its own sequence, and names that sequence only at shifts of n.
fn is_linear_recurrence(name: &str, difference: &Expr) -> bool {
    let linear = occurrences::shifts(difference, name)
        .and_then(|shifts| occurrences::combination(difference, &shifts));
    linear.is_ok_and(|Combination { slopes, rest }| {
        let mut parts = slopes.iter().map(|(_, slope)| slope).chain([&rest]);
        parts.all(|part| !part.sequences().contains(name))
    })
}

/// Whether the sum has an entry like t(n - k, k), which leaves a triangle where 2*k passes n.
fn runs_along_antidiagonal(range: &Range) -> bool {
    let crosses = |[row, column]: [&Expr; 2]| {
        row.mentions("n") && row.mentions(&range.variable) && column.mentions(&range.variable)
    };
    let mut entries = range.body.nodes().into_iter().filter_map(Expr::as_entry);
    entries.any(|(_, indices)| crosses(indices))
}
