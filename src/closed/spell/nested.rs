//! Sums that have no closed form: as harmonic numbers and products of sums where they can be, and
//! with the bounds that leave the least beside them.

use std::collections::BTreeSet;

use super::factorials::written;
use super::powers::Stand;
use super::{Piece, length, with_pieces};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::Result;
use crate::checker::language::expr::{Expr, Range};
use crate::closed::form::{Form, Sum};
use crate::closed::function::{degree, one, substituted};
use crate::closed::summation::bare;
use crate::closed::term::Term;
use crate::write::linear::{Order, linear};

/// The greatest q for which `harmonic(q*n)` is tried.
const LARGEST_MULTIPLE: i64 = 6;

/// A letter for a sum round this expression.
pub fn free_letter(body: &Expr) -> String {
    let (mut taken, usual) = (body.parameters(), ["k", "j", "i", "m"].map(String::from));
    taken.extend(body.bound_names());
    let mut letters = usual
        .into_iter()
        .chain((1..).map(|number| format!("k{number}")));
    letters
        .find(|letter| !taken.contains(letter))
        .unwrap_or_default()
}

/// 1/(slope*n - shift)^order.
fn reciprocal(slope: i64, shift: i64, order: i64) -> Result<Fraction> {
    Fraction::linear(&(-shift).into(), &slope.into(), &[])?.pow(-order)
}

impl Sum {
    /// The order, if the one summand is 1/(slope*k - shift)^order.
    fn reciprocal_order(&self, slope: i64, shift: i64) -> Result<Option<i64>> {
        let [summand] = &self.summands[..] else {
            return Ok(None);
        };
        let order = -degree(&summand.coefficient);
        let is_it = order > 0 && *summand == reciprocal(slope, shift, order)?.into();
        Ok((is_it && self.low == 1).then_some(order))
    }

    fn written(&self) -> Result<Expr> {
        let high = Linear::variable("n").times(self.slope).plus(self.shift);
        let high = linear(&high, Order::IndexFirst);
        if let Some(order) = self.reciprocal_order(1, 0)? {
            let order = (order > 1).then(|| Expr::constant(order));
            return Ok(Expr::Call(
                "harmonic".into(),
                [high].into_iter().chain(order).collect(),
            ));
        }
        let inner = Sum::of(&self.summands[1..]);
        let summand = Piece {
            term: self.summands[0].clone(),
            beside: inner.iter().map(Sum::written).collect::<Result<_>>()?,
        };
        let body = written(&summand, self.low, Stand::Alone)?;
        let variable = free_letter(&body);
        Ok(Expr::Sum(Box::new(Range {
            body: body.substitute("n", &Expr::name(&variable))?,
            variable,
            low: Expr::constant(self.low),
            high,
        })))
    }

    /// The summand at the upper bound plus `distance`, as a term in n.
    fn summand_past_end(&self, summand: &Term, distance: i64) -> Result<Term> {
        let shift = self.shift + distance;
        // Only a harmonic number has a slope other than 1.
        if summand.kernel.is_one() {
            return Ok(substituted(&summand.coefficient, self.slope, shift)?.into());
        }
        let step = if shift < 0 {
            Term::previous
        } else {
            Term::next
        };
        (0..shift.abs()).try_fold(summand.clone(), |term, _| step(&term))
    }

    /// Forms that equal it from `start` on, and have it with other bounds.
    fn rebounded(&self, start: i64) -> Result<Vec<Form>> {
        let [summand] = &self.summands[..] else {
            return Ok(vec![]);
        };
        let minus = |longer: Sum, extra: Term| {
            let mut form = Form::default();
            form.add(one().into(), vec![longer])?;
            form.add(extra.scaled(&one().negated())?, vec![])?;
            Result::Ok(form)
        };
        let mut forms = vec![];
        if self.low == 1
            && let Ok(first) = summand.value(0)
        {
            forms.push(minus(
                Sum {
                    low: 0,
                    ..self.clone()
                },
                first.into(),
            )?);
        }
        let longer = Sum {
            shift: self.shift + 1,
            ..self.clone()
        };
        forms.push(minus(longer, self.summand_past_end(summand, 1)?)?);
        if self.slope * start + self.shift >= self.low {
            let last = self
                .summand_past_end(summand, 0)?
                .scaled(&one().negated())?;
            forms.push(minus(
                Sum {
                    shift: self.shift - 1,
                    ..self.clone()
                },
                last,
            )?);
        }
        Ok(forms)
    }

    /// The sum of 1/(q*k - 1) is `harmonic(q*n)` without the other residue classes.
    fn by_longer_harmonic(&self) -> Result<Option<Form>> {
        for q in (2..=LARGEST_MULTIPLE).filter(|_| self.shift == 0) {
            let Some(order) = self.reciprocal_order(q, 1)? else {
                continue;
            };
            let (mut form, mut harmonic) =
                (Form::default(), Sum::of(&[reciprocal(1, 0, order)?.into()]));
            harmonic[0].slope = q;
            form.add(one().into(), harmonic)?;
            for other in (0..q).filter(|other| *other != 1) {
                let summand = reciprocal(q, other, order)?;
                let weight = Fraction::from(-&summand.scale);
                form.add(weight.into(), Sum::of(&[bare(&summand).into()]))?;
            }
            return Ok(Some(form));
        }
        Ok(None)
    }
}

pub fn pieces(form: &Form) -> Result<Vec<Piece>> {
    let piece = |(term, sums): (Term, &[Sum])| {
        let power = |equal: &[Sum]| Ok(equal[0].written()?.raised(equal.len() as u64));
        let beside = sums.chunk_by(|left, right| left == right).map(power);
        Ok(Piece {
            term,
            beside: beside.collect::<Result<_>>()?,
        })
    };
    form.parts().map(piece).collect()
}

fn sums_in(form: &Form) -> BTreeSet<Sum> {
    form.parts().flat_map(|(_, sums)| sums).cloned().collect()
}

/// The form with `value` wherever it has this sum.
fn replaced(form: &Form, sum: &Sum, value: &Form) -> Result<Form> {
    let mut total = Form::default();
    for (term, sums) in form.parts() {
        let (equal, others): (Vec<_>, Vec<_>) = sums.iter().cloned().partition(|own| own == sum);
        let mut product = Form::default();
        product.add(term, others)?;
        for _ in equal {
            let mut next = Form::default();
            for (term, sums) in value.parts() {
                next.add_multiple(&product, &term, sums)?;
            }
            product = next;
        }
        total.add_multiple(&product, &one().into(), &[])?;
    }
    Ok(total)
}

/// The nested sums, each with a sign, that add up to the sum of one summand times a nested sum.
fn shuffled(summand: &Term, nest: &[Term]) -> Result<Vec<(i32, Vec<Term>)>> {
    let mut nests = vec![];
    for place in 0..=nest.len() {
        let (outer, inner) = nest.split_at(place);
        nests.push((1, [outer, std::slice::from_ref(summand), inner].concat()));
        if let Some((next, deeper)) = inner.split_first() {
            // Equal indices were counted twice.
            nests.push((-1, [outer, &[summand.times(next)?], deeper].concat()));
        }
    }
    Ok(nests)
}

/// A nested sum, by the product of its outermost summand's sum and the rest of it.
fn by_product(sum: &Sum) -> Result<Option<Form>> {
    let [outermost, inner @ ..] = &sum.summands[..] else {
        return Ok(None);
    };
    let mut form = Form::default();
    let alone = Sum::of(std::slice::from_ref(outermost));
    form.add(one().into(), [alone, Sum::of(inner)].concat())?;
    let mut copies = 0;
    for (sign, nest) in shuffled(outermost, inner)? {
        if nest == sum.summands {
            copies += sign;
        } else {
            form.add(Fraction::constant(-sign).into(), Sum::of(&nest))?;
        }
    }
    if inner.is_empty() || copies == 0 {
        return Ok(None);
    }
    form.times(&Fraction::constant(copies).inverse()?.into())
        .map(Some)
}

/// The forms that one replacement gives.
fn rewritten(form: &Form, start: i64) -> Result<Vec<Form>> {
    let mut forms = vec![];
    for sum in sums_in(form) {
        let mut values = sum.rebounded(start)?;
        values.extend(sum.by_longer_harmonic()?);
        values.extend(by_product(&sum)?);
        for value in values {
            forms.push(replaced(form, &sum, &value)?);
        }
    }
    Ok(forms)
}

/// Rewrites for as long as that makes the formula shorter, or its sums less deep.
pub fn shortest(form: &Form, start: i64) -> Result<Expr> {
    let rank = |form: &Form, formula: &Expr| {
        let depths = sums_in(form).into_iter().map(|sum| sum.summands.len() - 1);
        (
            depths.map(|depth| depth * depth * depth).sum::<usize>(),
            length(formula),
        )
    };
    let (mut form, mut formula) = (form.clone(), with_pieces(form, vec![], start)?);
    loop {
        let before = rank(&form, &formula);
        for other in rewritten(&form, start)? {
            if other.past_poles()? > start {
                continue;
            }
            let text = with_pieces(&other, vec![], start)?;
            if rank(&other, &text) < rank(&form, &formula) {
                (form, formula) = (other, text);
            }
        }
        if rank(&form, &formula) == before {
            return Ok(formula);
        }
    }
}
