//! Cases: an equation holds on a region if instances of earlier facts cover it.

use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, Within, brief, fail, require};
use crate::checker::language::certificate::Case;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::checker::limits::{self, nested};
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::forms::{Substitution, integer_form, linear_form};
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::rules::context::{Context, OnRegion};

/// The theorem of cases.
pub fn cases(context: &Context, shown: &OnRegion, cases: &[Case]) -> Result<()> {
    require_cover(&shown.region, &pieces(context, shown, cases)?)
}

pub fn require_cover(region: &Polyhedron, pieces: &[Polyhedron]) -> Result<()> {
    let Some(part) = region.uncovered(pieces)? else {
        return Ok(());
    };
    let further = &part.constraints[region.constraints.len()..];
    let conditions: Vec<_> = further
        .iter()
        .map(|form| format!(", {} >= 0", form.written()))
        .collect();
    fail!(
        "expected cases that cover the range, found none for its points{}",
        brief(conditions.concat())
    )
}

/// The part of the region on which each case shows the equation.
pub fn pieces(context: &Context, shown: &OnRegion, cases: &[Case]) -> Result<Vec<Polyhedron>> {
    let piece =
        |(number, case)| instance(context, shown, case).within(format_args!("case {number}"));
    (1..).zip(cases).map(piece).collect()
}

/// The theorem of instances.
fn instance(context: &Context, shown: &OnRegion, case: &Case) -> Result<Polyhedron> {
    let piece = shown.region.within(&parse::inequalities(&case.on)?)?;
    let OnRegion {
        equation: fact,
        region: own_region,
    } = &*context.between_terms(&case.of)?;
    let values = values(&case.with, fact, &piece)?;

    for constraint in &own_region.constraints {
        let is_in_range = piece.implies(&values.apply(constraint))?;
        require!(
            is_in_range,
            "expected an instance within the range of {}",
            case.of
        );
    }
    let comparison = Comparison {
        piece: &piece,
        values: &values,
        bound: &[],
    };
    let is_instance = comparison.are_same(&shown.equation.left, &fact.left)?
        && comparison.are_same(&shown.equation.right, &fact.right)?;
    require!(
        is_instance,
        "expected an instance of {}, found {}",
        brief(fact),
        brief(&shown.equation)
    );

    let is_specialised = !values.parameters.is_empty();
    if is_specialised {
        for name in fact.sequences() {
            let is_fixed = !context.sequences.definition(&name)?.has_parameters;
            require!(
                is_fixed,
                "a parameter cannot be specialised beside {name}, which has one"
            );
        }
        Domain::on(&context.sequences, &piece).defined_from(&shown.equation.difference())?;
    }
    Ok(piece)
}

/// Each value is an integer form in the variables of the piece.
fn values(pairs: &[(String, String)], fact: &Equation, piece: &Polyhedron) -> Result<Substitution> {
    let count = pairs.len() as u64;
    limits::within("the number of values in a case", count, limits::LETTERS)?;
    let parameters = fact.parameters();
    let mut values = Substitution::default();
    for (letter, text) in pairs {
        let form = integer_form(text)?;
        let is_known = form
            .slopes
            .keys()
            .all(|name| piece.variables.contains(name));
        require!(
            is_known,
            "expected an integer form in the variables of the range, found {}",
            brief(text)
        );
        let kind = if parameters.contains(letter) {
            &mut values.parameters
        } else {
            &mut values.integers
        };
        kind.insert(letter.clone(), form);
    }
    Ok(values)
}

/// Compares an expression with one of a fact, whose letters have these values.
struct Comparison<'a> {
    piece: &'a Polyhedron,
    values: &'a Substitution,
    /// The variables of the sums around the two, outermost first.
    bound: &'a [(&'a str, &'a str)],
}

impl Comparison<'_> {
    /// Whether the two are written alike, but for linear forms that are equal on the piece.
    fn are_same(&self, own: &Expr, cited: &Expr) -> Result<bool> {
        if let (Some(own), Some(cited)) = (linear_form(own), linear_form(cited)) {
            return self.are_equal(&own, &cited);
        }
        let mut bound = self.bound.to_vec();
        match (own, cited) {
            (Expr::Sum(own), Expr::Sum(cited)) | (Expr::Product(own), Expr::Product(cited)) => {
                bound.push((&own.variable, &cited.variable));
            }
            (Expr::Name(_) | Expr::Parameter(_), _) => return Ok(false),
            _ if own.operation() != cited.operation() => return Ok(false),
            _ => {}
        }
        // The bounds of a sum never mention its variable, so they can be compared inside it.
        let inner = Comparison {
            bound: &bound,
            ..*self
        };
        for (own, cited) in own.children().into_iter().zip(cited.children()) {
            if !nested(|| inner.are_same(own, cited))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn are_equal(&self, own: &Linear, cited: &Linear) -> Result<bool> {
        let mut own_values = Substitution::default();
        let mut cited_values = self.values.clone();
        for (depth, (own, cited)) in self.bound.iter().enumerate() {
            own_values.bind(own, depth);
            cited_values.bind(cited, depth);
        }
        let difference = own_values.apply(own).minus(&cited_values.apply(cited));
        if difference == Linear::number(0) {
            return Ok(true);
        }
        let difference = difference.times(difference.denominator());
        Ok(self.piece.implies(&difference)? && self.piece.implies(&difference.times(-1))?)
    }
}
