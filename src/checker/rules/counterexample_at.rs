//! A counterexample to a claim that has parameters, or integer variables other than n.

use std::collections::{BTreeMap, BTreeSet};

use malachite::Rational;

use crate::checker::arithmetic::number;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::{Result, Within, brief, fail, require};
use crate::checker::language::certificate::Group;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation, Scope};
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::truth::{Counterexample, Test};
use crate::checker::meaning::value::{constant, value};
use crate::checker::rules::context::Context;
use crate::checker::rules::definitions;

/// A number for each of some letters.
pub type Assignment = BTreeMap<String, Rational>;

/// The sequences of a `given`, and the sides of a claim, with numbers for the parameters.
pub struct Specialised {
    pub sequences: Sequences,
    pub equation: Equation,
}

impl Specialised {
    pub fn new(
        given: &[Equation],
        groups: &[Group],
        claim: &Equation,
        at: &Assignment,
    ) -> Result<Specialised> {
        let given = given
            .iter()
            .map(|clause| clause.specialised(at))
            .collect::<Result<Vec<_>>>()?;
        let mut sequences = Sequences::default();
        definitions::define(&mut sequences, &given, groups)?;
        Ok(Specialised {
            sequences,
            equation: claim.specialised(at)?,
        })
    }

    /// The coefficients of a power of x in the two sides.
    pub fn coefficients_of(&self, exponent: i64) -> Result<[Scalar; 2]> {
        let side = |side| {
            let series = self.sequences.series(side, exponent + 1)?;
            series.coefficient(exponent)
        };
        Ok([side(&self.equation.left)?, side(&self.equation.right)?])
    }

    /// The two sides at a point of the integer variables.
    pub fn sides_at(&self, point: &[(&str, i64)]) -> Result<[Scalar; 2]> {
        let side = |side| value(&self.sequences, side, point);
        Ok([side(&self.equation.left)?, side(&self.equation.right)?])
    }
}

/// Requires the sides to be as stated, and to differ, at the stated point. Returns the
/// counterexample with every letter of the statement in it.
pub fn counterexample_at(
    context: &Context,
    (given, groups): (&[Equation], &[Group]),
    stated: Counterexample,
) -> Result<Counterexample> {
    let (Claim::Equation(claim) | Claim::OnRegion(claim, _)) = &*context.claim else {
        fail!("expected a claim that is one equation")
    };
    let n = number::index(&stated.n.into())?;
    let mut at = Assignment::new();
    for (letter, text) in &stated.at {
        at.insert(letter.clone(), constant(&parse::expression(text)?)?);
    }
    let region = region_of(&context.claim)?;
    require!(
        !at.contains_key("n"),
        "the value of n belongs in the field n"
    );
    if region.variables.contains("n") {
        at.insert("n".into(), n.into());
    } else {
        require!(
            n == 0 || context.claim.scope() == Scope::Series,
            "expected n = 0 for a claim without n"
        );
    }
    let letters: BTreeSet<&String> = region.variables.union(&context.parameters).collect();
    // A counterexample with no letter is printed as the first, which is not checked here.
    require!(
        !letters.is_empty(),
        "expected a claim with an integer variable or a parameter"
    );
    require!(
        at.keys().eq(letters),
        "expected a value for each variable and parameter, and no other"
    );

    let specialised = Specialised::new(given, groups, claim, &at).within("at these values")?;
    let [left, right] = match context.claim.scope() {
        Scope::Series => specialised.coefficients_of(n)?,
        _ => specialised.sides_at(&point_in(&region, &at)?)?,
    };
    require!(
        !scalar::are_equal(&left, &right)?,
        "expected the claim to fail at this point, found that it does not"
    );
    for (stated, side) in [(&stated.left, &left), (&stated.right, &right)] {
        let side = scalar::text(side)?;
        require!(
            *stated == side,
            "expected a side to be {}, found {}",
            brief(stated),
            brief(side)
        );
    }

    // At special values a series can start later, or be another root, without any division by zero.
    let has_series = context.claim.scope() == Scope::Series
        || context
            .sequences
            .definitions()
            .any(|(_, definition)| definition.is_by_series());
    if has_series {
        let fails_in_general = match context.claim.scope() {
            Scope::Series => Test::of_equation(&context.sequences, claim)
                .failure_among(n..n + 1)?
                .is_some(),
            _ => {
                let point = point_in(&region, &at)?;
                let side = |side| value(&context.sequences, side, &point);
                !scalar::are_equal(&side(&claim.left)?, &side(&claim.right)?)?
            }
        };
        require!(
            fails_in_general,
            "expected the sides to differ as functions of the parameters"
        );
    }
    let decimal = |(letter, value): (String, Rational)| Ok((letter, number::decimal(&value)?));
    Ok(Counterexample {
        at: at.into_iter().map(decimal).collect::<Result<_>>()?,
        ..stated
    })
}

/// The integer variables of a claim, and their range.
pub fn region_of(claim: &Claim) -> Result<Polyhedron> {
    match (claim, claim.scope()) {
        (Claim::OnRegion(_, inequalities), _) => Polyhedron::read(inequalities),
        (_, Scope::From(first)) if claim.mentions("n") => Ok(Polyhedron::ray(first)),
        _ => Polyhedron::read(&[]),
    }
}

/// The values of the integer variables, which must be a point of the region.
fn point_in<'a>(region: &'a Polyhedron, at: &Assignment) -> Result<Vec<(&'a str, i64)>> {
    let integer = |name: &'a String| Ok((name.as_str(), number::index(&at[name])?));
    let point = region
        .variables
        .iter()
        .map(integer)
        .collect::<Result<Vec<_>>>()?;
    require!(
        region.contains(&point),
        "expected a point within the range of the claim"
    );
    Ok(point)
}
