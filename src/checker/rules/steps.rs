//! Reads the fields of a step, and hands them to its rule.

use crate::checker::fault::{Result, Within, brief, fail, require};
use crate::checker::language::certificate::{Edge, Instance, Step};
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::checker::limits::{self, nested};
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::rewrite::cited;
use crate::checker::rules::algebraic::{self, Witness};
use crate::checker::rules::cases;
use crate::checker::rules::closure::{self, Induction, Operator};
use crate::checker::rules::context::{Context, Fact};
use crate::checker::rules::convolution::convolution;
use crate::checker::rules::region_induction::{Neighbour, Recurrence, RegionInduction};
use crate::checker::rules::residues::residues;
use crate::checker::rules::same_recurrence::same_recurrence;
use crate::checker::rules::summation::{Stretch, Sums};
use crate::checker::rules::{definitions, integrality, solving, translation};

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
        Step::Residues { sum, period } => {
            limits::within("the length of a sum", (*period).into(), limits::TERMS)?;
            let built = residues(sequences, sum, *period)?;
            // A tree that is built is not paid for, but a copy is, and facts are kept.
            Ok(built.clone().into())
        }
        Step::Telescoping {
            combination,
            antidifference,
            ranges,
            using,
            on,
            solving,
        } => {
            let antidifference = parse::expression(antidifference)?;
            let stretches = &stretches(context, ranges, solving)?;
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
            moves,
            on,
            using,
            solving,
            edges,
            cases,
        } => {
            let shown = context.on_region(shows)?;
            let region = &shown.region;
            let moves = match &moves[..] {
                [] => &along(region, variable, recurrence.len())?,
                _ => moves,
            };
            let mut recurrences = vec![Recurrence {
                on: region.within(&parse::inequalities(on)?)?,
                values: solving::values(&[], region)?,
                neighbours: neighbours(region, recurrence, moves)?,
                rules: solving::rules(context, solving)?,
            }];
            for (number, edge) in (1..).zip(edges) {
                let recurrence = on_edge(context, region, edge);
                recurrences.push(recurrence.within(format_args!("edge {number}"))?);
            }
            let induction = RegionInduction {
                sequences,
                shown: &shown,
                cited: &cited::recurrences(sequences, &context.cite_all(using)?)?,
            };
            induction.show(&recurrences, cases::pieces(context, &shown, cases)?)?;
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

fn stretches(
    context: &Context,
    ranges: &[(String, String)],
    solving: &[Vec<Instance>],
) -> Result<Vec<Stretch>> {
    require!(
        solving.is_empty() || solving.len() == ranges.len(),
        "expected one list of instances for each range"
    );
    let stretch = |(position, (low, high)): (usize, &(String, String))| {
        let instances = solving.get(position).map_or(&[][..], Vec::as_slice);
        Ok(Stretch {
            low: parse::expression(low)?,
            high: parse::expression(high)?,
            rules: solving::rules(context, instances)?,
        })
    };
    ranges.iter().enumerate().map(stretch).collect()
}

fn on_edge(context: &Context, region: &Polyhedron, edge: &Edge) -> Result<Recurrence> {
    Ok(Recurrence {
        on: region.within(&parse::inequalities(&edge.on)?)?,
        values: solving::values(&edge.with, region)?,
        neighbours: neighbours(region, &edge.recurrence, &edge.moves)?,
        rules: solving::rules(context, &edge.solving)?,
    })
}

/// With no moves written, the coefficient at position i belongs to `variable + i`.
fn along(region: &Polyhedron, variable: &str, count: usize) -> Result<Vec<Vec<(String, i64)>>> {
    require_variable(region, variable)?;
    limits::within("the length of a sum", count as u64, limits::TERMS)?;
    let by = |step| vec![(variable.to_string(), step)];
    Ok((0..).take(count).map(by).collect())
}

fn neighbours(
    region: &Polyhedron,
    coefficients: &[String],
    moves: &[Vec<(String, i64)>],
) -> Result<Vec<Neighbour>> {
    require!(
        moves.len() == coefficients.len(),
        "expected one move for each coefficient"
    );
    let is_parameter = |name: &str| !region.variables.contains(name);
    let neighbour = |(text, by): (&String, &Vec<(String, i64)>)| {
        limits::within("the length of a move", by.len() as u64, limits::LETTERS)?;
        for (variable, step) in by {
            require_variable(region, variable)?;
            limits::within("an index", step.unsigned_abs(), limits::INDEX)?;
        }
        Ok(Neighbour {
            coefficient: parse::expression(text)?.with_parameters(&is_parameter),
            by: by.clone(),
        })
    };
    coefficients.iter().zip(moves).map(neighbour).collect()
}

fn require_variable(region: &Polyhedron, name: &str) -> Result<()> {
    require!(
        region.variables.contains(name),
        "{} is no variable of the range",
        brief(name)
    );
    Ok(())
}
