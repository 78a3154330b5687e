//! How many terms the checker compares in a step, as its rules work that out.

use std::ops::Range;
use std::rc::Rc;

use super::phrases::{at_index, words};
use crate::checker::arithmetic::series::Indicial;
use crate::checker::fault::{Result, fail};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Equation, Scope};
use crate::checker::meaning::collect;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::domain::{ByName, Domain, Earlier};
use crate::checker::meaning::region::Shown;
use crate::checker::rewrite::cited::Cited;
use crate::checker::rules::closure::Induction;
use crate::checker::rules::context::{Context, Fact};
use crate::checker::rules::translation::Coefficient;
use crate::report::document::{Paragraph, Piece};

/// "3 terms, from n = 0 to n = 2", for indices that are not empty.
pub fn terms(indices: Range<i64>) -> Paragraph {
    counted(indices, "term", at_index)
}

/// "2 coefficients, x^0 and x^1".
pub fn coefficients(exponents: Range<i64>) -> Paragraph {
    let power = |exponent| Expr::name("x").power(Expr::constant(exponent)).into();
    counted(exponents, "coefficient", power)
}

fn counted(
    Range { start, end }: Range<i64>,
    noun: &str,
    place: impl Fn(i64) -> Piece,
) -> Paragraph {
    match end - start {
        1 => words![format!("1 {noun}, at "), place(start)],
        2 => words![
            format!("2 {noun}s, at "),
            place(start),
            " and ",
            place(start + 1)
        ],
        count => words![
            format!("{count} {noun}s, from "),
            place(start),
            " to ",
            place(end - 1)
        ],
    }
}

/// The sentence that the sides of an equation agree below `end`, unless that says nothing.
pub fn agreement(context: &Context, equation: &Equation, end: i64) -> Result<Paragraph> {
    let (start, count): (i64, fn(Range<i64>) -> Paragraph) = match equation.scope() {
        Scope::From(start) => (start, terms),
        _ => (lowest_exponent(context, equation)?, coefficients),
    };
    if end <= start {
        return Ok(vec![]);
    }
    let lead = words![" By evaluation, the sides agree in "];
    Ok([lead, count(start..end), words!["."]].concat())
}

/// It is 0, unless a side starts with a negative power of x.
fn lowest_exponent(context: &Context, equation: &Equation) -> Result<i64> {
    let order = |side| Result::Ok(context.sequences.series(side, 0)?.order);
    Ok(order(&equation.left)?.min(order(&equation.right)?).min(0))
}

/// One more than the last integer root of an ODE's indicial polynomial.
pub fn past_indicial_roots(ode: &[String]) -> Result<i64> {
    let polynomial = |text: &String| {
        let coefficient = parse::expression(text)?.with_parameters(&|name| name != "x");
        collect::univariate(&coefficient, "x")
    };
    let polynomials = ode.iter().map(polynomial).collect::<Result<Vec<_>>>()?;
    Indicial::of_polynomials(&polynomials)?
        .polynomial
        .past_roots()
}

/// The coefficient of x^n in the difference of two series is zero, as an equation between terms.
fn coefficient_vanishes(context: &Context, equation: &Equation) -> Result<Equation> {
    let Coefficient { formula, from } = Coefficient::of(&context.sequences, equation)?;
    Ok(Equation::new(formula, Expr::constant(0)).starting_at(from))
}

/// The index from which the coefficients of the cited series give an equation between terms.
pub fn read_off_from(context: &Context, shown: &Equation, of: &str) -> Result<i64> {
    let Cited { subject, equation } = context.cite(of)?;
    let equation = Rc::new(coefficient_vanishes(context, &equation)?);
    Induction::closure(&[Cited { subject, equation }], 1).regular_from(&context.sequences, shown)
}

/// The exponent from which the cited facts give the coefficients of an equation between series.
pub fn coefficients_follow_from(
    context: &Context,
    shown: &Equation,
    using: &[String],
) -> Result<i64> {
    let vanishes = coefficient_vanishes(context, shown)?;
    Induction::closure(&context.cite_all(using)?, 1).regular_from(&context.sequences, &vanishes)
}

/// The index from which a sequence and its twin are both given by the one recurrence.
pub fn alike_from(context: &Context, name: &str, of: &str) -> Result<i64> {
    let definition = context.sequences.definition(name)?;
    let Shape::Recurrence { shift, .. } = &definition.shape else {
        fail!("expected {name} to be defined by a recurrence")
    };
    let forced_from = context.sequences.require_complete(name)?;
    let twin_from = Scope::start_of_terms(context.cite_equation(of)?.from) + shift;
    Ok(forced_from.max(twin_from).max(definition.start + 1))
}

/// The index from which the cited formula is built from integers. `start` is that of the step's
/// own range.
pub fn integer_from(context: &Context, of: &str, using: &[String], start: i64) -> Result<i64> {
    let equation = context.cite_equation(of)?;
    let (mut integers, mut places) = (ByName::new(), ByName::new());
    for citation in using {
        if let Fact::Integer { value, from } = context.fact(citation)?
            && let Some((name, _)) = value.as_term()
        {
            let first = integers.entry(name.to_string()).or_insert(from);
            *first = from.min(*first);
        }
    }
    if let Some((name, _)) = equation.left.as_term().filter(|term| term.1.is_name("n")) {
        integers.insert(name.to_string(), start);
        places.insert(name.to_string(), 0);
    }
    let earlier = Earlier {
        places: &places,
        place: 0,
        shift: 0,
    };
    let domain = Domain::new(&context.sequences).in_induction(earlier);
    match domain.with_integers(&integers).integer(&equation.right)? {
        Shown::From(from) => Ok(from.max(Scope::start_of_terms(equation.from))),
        Shown::No => fail!("expected a formula that is built from integers"),
    }
}
