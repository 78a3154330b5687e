//! Reads the fields of a step, and hands them to its rule.

use crate::checker::fault::{Result, fail};
use crate::checker::language::certificate::Step;
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::checker::limits::nested;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::rewrite::cited;
use crate::checker::rules::algebraic::{self, Witness};
use crate::checker::rules::cases;
use crate::checker::rules::closure::{self, Induction, Operator};
use crate::checker::rules::context::{Context, Fact};
use crate::checker::rules::convolution::convolution;
use crate::checker::rules::region_induction::{RegionInduction, SumRule};
use crate::checker::rules::same_recurrence::same_recurrence;
use crate::checker::rules::summation::{Stretch, Sums};
use crate::checker::rules::{definitions, integrality, translation};

/// Checks a step that holds without any assumption, and records what it adds.
pub fn apply(context: &mut Context, step: &Step) -> Result<()> {
    let fact = match step {
        Step::Define {
            clauses,
            definitions,
        } => {
            definitions::define(&mut context.sequences, &parse::given(clauses)?, definitions)?;
            Fact::Definitions
        }
        _ => nested(|| fact_of(context, step))?,
    };
    context.facts.push(fact);
    Ok(())
}

fn fact_of(context: &Context, step: &Step) -> Result<Fact> {
    let sequences = &context.sequences;
    let stated = |shows: &str, rule: &dyn Fn(&Equation) -> Result<()>| {
        let shown = context.equation(shows)?;
        rule(&shown)?;
        Ok(Fact::from(shown))
    };
    match step {
        Step::Closure {
            shows,
            using,
            period,
        } => stated(shows, &|shown| {
            let cited = context.cite_all(using)?;
            if shown.is_series() && *period == 1 {
                return closure::uniqueness(sequences, shown, &Operator::one(), &cited);
            }
            Induction::closure(&cited, *period).show(sequences, shown)
        }),
        Step::Induction {
            shows,
            recurrence,
            using,
            period,
        } => stated(shows, &|shown| {
            let cited = &context.cite_all(using)?;
            let operator = Operator::read(recurrence, "n")?;
            Induction {
                operator,
                cited,
                period: *period,
            }
            .show(sequences, shown)
        }),
        Step::Uniqueness { shows, ode, using } => stated(shows, &|shown| {
            let ode = Operator::read(ode, "x")?;
            closure::uniqueness(sequences, shown, &ode, &context.cite_all(using)?)
        }),
        Step::Coefficients { shows, of } => stated(shows, &|shown| {
            translation::coefficients(sequences, shown, context.cite(of)?)
        }),
        Step::Series { shows, using } => stated(shows, &|shown| {
            translation::series(sequences, shown, &context.cite_all(using)?)
        }),
        Step::Resultant {
            shows,
            of,
            u,
            v,
            resultant,
        } => stated(shows, &|shown| {
            let is_parameter = |name: &str| !matches!(name, "x" | "y");
            let read = |text| parse::expression(text).map(|p| p.with_parameters(&is_parameter));
            let witness = Witness {
                u: read(u)?,
                v: read(v)?,
                resultant: read(resultant)?,
            };
            algebraic::resultant(sequences, shown, context.cite(of)?, witness)
        }),
        Step::OrderBound {
            shows,
            using,
            terms,
        } => stated(shows, &|shown| {
            algebraic::order_bound(context, shown, using, *terms)
        }),
        Step::SameRecurrence {
            sequence,
            other,
            of,
        } => same_recurrence(context, sequence, other, of).map(Fact::from),
        Step::Reversion { of, series } => algebraic::reversion(context, of, series).map(Fact::from),
        Step::Convolution { sum } => convolution(sequences, sum).map(Fact::from),
        Step::Telescoping {
            combination,
            antidifference,
            ranges,
            using,
            on,
        } => {
            let antidifference = parse::expression(antidifference)?;
            let stretches = &ranges.iter().map(stretch).collect::<Result<Vec<_>>>()?;
            let sums = Sums {
                sequences,
                antidifference,
                stretches,
                cited: &context.cite_all(using)?,
            };
            let combination = parse::expression(combination)?;
            match &parse::inequalities(on)?[..] {
                [] => sums.in_n(&combination).map(Fact::from),
                region => sums
                    .on_region(&combination, Polyhedron::read(region)?)
                    .map(Fact::from),
            }
        }
        Step::Cases { shows, cases } => {
            let shown = context.on_region(shows)?;
            cases::cases(context, &shown, cases)?;
            Ok(shown.into())
        }
        Step::RegionInduction {
            shows,
            variable,
            recurrence,
            on,
            using,
            solving,
            cases,
        } => {
            let shown = context.on_region(shows)?;
            let is_parameter = |name: &str| !shown.region.variables.contains(name);
            let coefficient =
                |text: &String| Ok(parse::expression(text)?.with_parameters(&is_parameter));
            let recurrence = recurrence
                .iter()
                .map(coefficient)
                .collect::<Result<Vec<_>>>()?;
            let induction = RegionInduction {
                sequences,
                variable,
                on: &shown.region.within(&parse::inequalities(on)?)?,
                recurrences: &cited::recurrences(sequences, &context.cite_all(using)?)?,
                sums: &solving
                    .iter()
                    .map(|cited| sum_rule(context, cited))
                    .collect::<Result<Vec<_>>>()?,
            };
            induction.show(&shown, &recurrence, cases::pieces(context, &shown, cases)?)?;
            Ok(shown.into())
        }
        Step::Integrality { of, using } => integrality::simple_root(context, of, using),
        Step::IntegerFormula { shows, of, using } => {
            integrality::integer_formula(context, context.statement(shows)?, of, using)
        }
        Step::Define { .. } => fail!("a definition shows no fact"),
        Step::AssumeAlgebraic { .. }
        | Step::Counterexample { .. }
        | Step::CounterexampleAt { .. }
        | Step::Fits { .. }
        | Step::Identity => {
            fail!("this step can only end a proof, and only of the verdict that it gives")
        }
    }
}

fn stretch((low, high): &(String, String)) -> Result<Stretch> {
    Ok(Stretch {
        low: parse::expression(low)?,
        high: parse::expression(high)?,
    })
}

fn sum_rule(context: &Context, (citation, shift): &(String, i64)) -> Result<SumRule> {
    match context.fact(citation)? {
        Fact::OnRegion(fact) => Ok(SumRule {
            fact,
            shift: *shift,
        }),
        _ => fail!("expected an equation on a region in {citation}"),
    }
}
