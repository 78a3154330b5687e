//! Integrality: of the coefficients of a simple root, and of a formula built from integers.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::checker::arithmetic::number;
use crate::checker::arithmetic::scalar;
use crate::checker::arithmetic::series::value_and_slope;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Scope};
use crate::checker::limits::nested;
use crate::checker::meaning::domain::{ByName, Domain, Earlier};
use crate::checker::meaning::expansion::{expand, expanded_powers, widen};
use crate::checker::meaning::region::Shown;
use crate::checker::meaning::truth::Test;
use crate::checker::rewrite::cited::Cited;
use crate::checker::rules::context::{Context, Fact};

/// The name a, if the expression is a(n).
fn plain_term(expr: &Expr) -> Option<&str> {
    let (name, index) = expr.as_term()?;
    index.is_name("n").then_some(name)
}

/// The sequence of each cited fact `b(n) is integer`, and the first index that one is cited for.
fn cite_integers(context: &Context, citations: &[String]) -> Result<ByName> {
    let mut integers = ByName::new();
    for citation in citations {
        match nested(|| context.fact(citation))? {
            Fact::Integer { ref value, from } if let Some(name) = plain_term(value) => {
                let first = integers.entry(name.to_string()).or_insert(from);
                *first = from.min(*first);
            }
            _ => fail!("expected {citation} to show that a sequence is integer"),
        }
    }
    Ok(integers)
}

/// Whether the expression is written as a polynomial with integer coefficients in these variables.
fn is_integer_polynomial(expr: &Expr, variables: &BTreeSet<Expr>) -> bool {
    match expr {
        Expr::Number(_) => true,
        Expr::Neg(_) | Expr::Add(_) | Expr::Mul(_) => expr
            .children()
            .iter()
            .all(|part| is_integer_polynomial(part, variables)),
        Expr::Pow(base, exponent) => {
            matches!(**exponent, Expr::Number(_)) && is_integer_polynomial(base, variables)
        }
        _ => variables.contains(expr),
    }
}

/// The theorem of the simple root. `of` cites P(Y) = 0, and `using` the other series in P.
pub fn simple_root(context: &Context, of: &str, using: &[String]) -> Result<Fact> {
    let sequences = &context.sequences;
    let Cited { subject, equation } = context.cite(of)?;
    let (p, y) = (equation.difference(), Expr::series_of(&subject));

    let mut variables = BTreeSet::from([Expr::name("x"), y.clone()]);
    for (other, integer_from) in cite_integers(context, using)? {
        let is_integer_series = 0 <= integer_from && integer_from <= sequences.start(&other)?;
        require!(
            is_integer_series,
            "expected {other} to be an integer power series"
        );
        variables.insert(Expr::series_of(&other));
    }
    let has_integer_coefficients = is_integer_polynomial(&p, &variables);
    require!(
        has_integer_coefficients,
        "expected integer coefficients, found {}",
        brief(&p)
    );

    let start = sequences.start(&subject)?;
    require!(start >= 0, "expected {y} to be a power series");
    let first = scalar::rational("an integer", sequences.series(&y, 1)?.coefficient(0)?)?;
    require!(
        number::is_integer(&first),
        "expected {y} to start with an integer, found {}",
        number::brief(&first)
    );

    let slope = widen(1, |width| {
        let coefficients = expanded_powers(sequences, &p, &y, width)?;
        let (_, p_y) = value_and_slope(&coefficients, &expand(sequences, &y, width)?)?;
        scalar::rational("an integer", p_y.coefficient(0)?)
    })?;
    let is_unit = slope == 1 || slope == -1;
    require!(
        is_unit,
        "expected P_y to start with 1 or -1, found {}",
        number::brief(&slope)
    );
    Ok(Fact::Integer {
        value: Rc::new(Expr::term_of(&subject)),
        from: start,
    })
}

/// The theorem of the integer formula. `of` cites `value = formula`.
pub fn integer_formula(
    context: &Context,
    shown: Claim,
    of: &str,
    using: &[String],
) -> Result<Fact> {
    let (Claim::Integer(value, _), Scope::From(from)) = (&shown, shown.scope()) else {
        fail!("expected \"... is integer\", found {}", brief(&shown))
    };
    let equation = match context.fact(of)? {
        Fact::Equation(equation) if !equation.is_series() => equation,
        _ => fail!("expected an equation between sequences in {of}"),
    };
    require!(
        equation.left == *value,
        "expected a formula for {}, found one for {}",
        brief(value),
        brief(&equation.left)
    );

    // If the value is a(n), the terms of a from the start of the range to below n are integers.
    let mut integers = cite_integers(context, using)?;
    let mut places = ByName::new();
    if let Some(name) = plain_term(value) {
        integers.insert(name.to_string(), from);
        places.insert(name.to_string(), 0);
    }
    let domain = Domain::new(&context.sequences)
        .in_induction(Earlier {
            places: &places,
            place: 0,
            shift: 0,
        })
        .with_integers(&integers);
    let Shown::From(integer_from) = domain.integer(&equation.right)? else {
        fail!(
            "no rule shows that {} is an integer",
            brief(&equation.right)
        )
    };

    let formula_from = Scope::start_of_terms(equation.from);
    Test::of_claim(&context.sequences, &shown)?.require_below(integer_from.max(formula_from))?;
    Ok(Fact::Integer {
        value: Rc::new(value.clone()),
        from,
    })
}
