//! A sum of terms, with a common factor outside a bracket where that is shorter.

use std::cmp::Reverse;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;

use super::factorials::written;
use super::powers::{SHIFTS, Stand};
use super::product::{polynomial, positive_first};
use super::{Piece, length};
use crate::checker::arithmetic::basis::is_irrational_number;
use crate::checker::arithmetic::fraction::{Fraction, common};
use crate::checker::arithmetic::{constants, number, scalar};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::meaning::value::constant;
use crate::closed::function::{lowest, one, part};
use crate::closed::term::{Kernel, Term};
use crate::symbolic;

/// A bracket must save this many characters if a factor stands before it, and if it holds a
/// fraction or only terms that are subtracted.
const FOR_A_MULTIPLE: usize = 4;
const FOR_CLUTTER: usize = 6;

/// The terms of a sum.
fn terms_of(expr: Expr) -> Vec<Expr> {
    match expr {
        Expr::Add(terms) => terms,
        single => vec![single],
    }
}

/// A polynomial with integer coefficients, multiplied out.
fn expansion(Piece { term, beside }: &Piece) -> Result<Option<Expr>> {
    let (above, below) = symbolic::quotient(term.coefficient.clone())?;
    let below = Fraction::from_poly(below)?;
    let is_whole = term.kernel.is_one() && beside.is_empty() && below == one();
    Ok(is_whole.then(|| polynomial(&above)))
}

fn single(piece: &Piece, start: i64, stand: Stand) -> Result<Expr> {
    let factored = written(piece, start, stand)?;
    // Alone, a polynomial keeps its factors unless they are far longer.
    let allowance = if stand == Stand::Alone { 2 } else { 1 };
    let is_better = |sum: &Expr| {
        let is_bracket = matches!(&factored, Expr::Neg(inner) if matches!(**inner, Expr::Add(_)));
        is_bracket || allowance * length(sum) <= length(&factored)
    };
    Ok(expansion(piece)?.filter(is_better).unwrap_or(factored))
}

/// The same for the terms that belong in one bracket: those with one kernel, or with conjugate
/// ones.
fn family(piece: &Piece) -> Result<Kernel> {
    let mut kernel = piece.term.kernel.clone();
    if scalar::is_number(&kernel.base) && kernel.base.as_constant().is_none() {
        let monomials = kernel
            .base
            .numerator()?
            .into_keys()
            .filter(|monomial| !monomial.is_one());
        kernel.base =
            Fraction::from_poly(monomials.map(|monomial| (monomial, 1.into())).collect())?;
    }
    Ok(kernel)
}

/// The factors that might go outside a bracket.
fn common_factors(pieces: &[Piece]) -> Result<Vec<Term>> {
    let first = &pieces[0].term;
    let mut shared = first.coefficient.clone();
    for Piece { term, .. } in pieces {
        shared.scale = number::common_unit(&shared.scale, &term.coefficient.scale)?.abs();
        shared.factors = common(&shared.factors, &term.coefficient.factors);
    }
    let denominator = Fraction::constant(shared.scale.denominator_ref()).inverse()?;
    let below = part(&shared, |_, exponent| exponent < 0).mul(&denominator)?;
    let root = family(&pieces[0])?.base;
    let is_root = root.as_constant().is_none() && root.pow(2)?.as_constant().is_some();
    let with_root = is_root.then(|| shared.times(&root)).transpose()?;
    let mut factors = Vec::from_iter([shared, below, denominator].into_iter().chain(with_root));
    // The powers of two conjugates may leave a square root, as in Binet's formula.
    for shift in SHIFTS {
        let rest = first.coefficient.times(&first.kernel.base.pow(-shift)?)?;
        let root = part(&rest, |factor, _| is_irrational_number(factor));
        if root != one() && root.pow(2)?.as_constant().is_some() {
            factors.push(rest);
            break;
        }
    }
    let mut kernel = first.kernel.clone();
    if pieces
        .iter()
        .any(|piece| piece.term.kernel.classes != kernel.classes)
    {
        kernel = Kernel::one();
    } else if pieces
        .iter()
        .any(|piece| piece.term.kernel.base != kernel.base)
    {
        kernel.base = one();
    }
    let mut terms = vec![];
    for coefficient in factors {
        let kernel = kernel.clone();
        let term = Term {
            kernel,
            coefficient,
        };
        if term != one().into() && !terms.contains(&term) {
            terms.push(term);
        }
    }
    Ok(terms)
}

/// With no bracket round all of it.
fn flat(pieces: &[Piece], start: i64) -> Result<Expr> {
    let mut groups = Vec::<(Kernel, Vec<Piece>)>::new();
    for piece in pieces {
        let own = family(piece)?;
        match groups.iter_mut().find(|(other, _)| *other == own) {
            Some((_, group)) => group.push(piece.clone()),
            None => groups.push((own, vec![piece.clone()])),
        }
    }
    let mut terms = vec![];
    for (_, group) in &groups {
        if group.len() > 1 && groups.len() > 1 {
            terms.extend(terms_of(shortest(group, start)?));
            continue;
        }
        for piece in group {
            terms.extend(terms_of(single(piece, start, Stand::InSum)?));
        }
    }
    Ok(positive_first(terms))
}

fn is_fraction(term: &Expr) -> bool {
    match term {
        Expr::Neg(inner) => is_fraction(inner),
        Expr::Mul(factors) => matches!(factors.last(), Some(Expr::Inverse(_))),
        _ => false,
    }
}

/// The factor times a bracket, and how much there is to read.
fn bracketed(pieces: &[Piece], factor: Term, start: i64) -> Result<(usize, Expr)> {
    let (inverse, mut inside) = (factor.inverse()?, pieces.to_vec());
    for Piece { term, .. } in &mut inside {
        *term = term.times(&inverse)?;
        term.coefficient = lowest(term.coefficient.clone())?;
    }
    let inside = flat(&inside, start)?;

    let has_fraction = inside.children().into_iter().any(is_fraction);
    let is_all_subtracted = inside
        .children()
        .iter()
        .all(|term| matches!(term, Expr::Neg(_)));
    let is_multiple = *factor.coefficient.scale.numerator_ref() != 1u32
        || factor
            .coefficient
            .factors
            .iter()
            .any(|(p, e)| *e > 0 && !is_irrational_number(p));
    let bracket = Piece {
        term: factor,
        beside: vec![inside],
    };
    let formula = written(&bracket, start, Stand::InSum)?;
    let extra = FOR_A_MULTIPLE * usize::from(is_multiple)
        + FOR_CLUTTER * usize::from(has_fraction || is_all_subtracted);
    Ok((length(&formula) + extra, formula))
}

fn shortest(pieces: &[Piece], start: i64) -> Result<Expr> {
    let mut candidates = vec![];
    for factor in common_factors(pieces)? {
        let opposite = factor.scaled(&one().negated())?;
        candidates.push(bracketed(pieces, factor, start)?);
        candidates.push(bracketed(pieces, opposite, start)?);
    }
    let plain = flat(pieces, start)?;
    let is_negative = |formula: &Expr| matches!(formula, Expr::Neg(_));
    let best = candidates
        .into_iter()
        .min_by_key(|(length, formula)| length + usize::from(is_negative(formula)));
    let best = best.filter(|(own, _)| *own <= length(&plain));
    Ok(best.map_or(plain, |(_, formula)| formula))
}

pub fn total(mut pieces: Vec<Piece>, start: i64) -> Result<Expr> {
    // What grows fastest comes first, and a wave after what is steady.
    pieces.sort_by_cached_key(|Piece { term, beside }| {
        let Kernel { classes, base } = &term.kernel;
        let slope: i64 = classes
            .iter()
            .map(|(class, exponent)| class.degree * exponent)
            .sum();
        let size = base
            .as_constant()
            .map(|base| Reverse((base.abs(), base.clone())));
        let text = scalar::text(base).unwrap_or_default();
        let exponent = |factor: &Expr| match factor {
            Expr::Pow(_, exponent) => constant(exponent).unwrap_or_default(),
            Expr::Call(name, _) if constants::phase(name).is_some() => Rational::from(-1),
            _ => Rational::from(1),
        };
        let degree: Rational = beside.iter().map(exponent).sum();
        (
            Reverse(slope),
            size,
            text,
            Reverse(degree),
            beside.iter().map(length).sum::<usize>(),
        )
    });
    match &pieces[..] {
        [] => Ok(Expr::constant(0)),
        [piece] => single(piece, start, Stand::Alone),
        _ => shortest(&pieces, start),
    }
}
