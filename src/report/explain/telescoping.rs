//! The paragraph for a telescoping step, in terms of its summand F and its antidifference G.

use std::collections::BTreeSet;

use super::boundary::{self, Simplified};
use super::phrases::{cited, conditions, equality, from_index, unmarked, unused_letter, words};
use super::product::{Product, readable};
use super::regions::citations;
use super::summands::{Function, Sum, Summands};
use crate::checker::fault::{Result, fail};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Comparison, Equation, Inequality, Scope};
use crate::checker::rewrite::cited::{Recurrences, recurrences};

use crate::checker::language::certificate::Step;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::region::Region;
use crate::checker::rules::context::Context;
use crate::report::document::{Paragraph, Piece};

/// More terms than this, outside the telescoped ranges, stand under a sum sign.
const MOST_LISTED: u8 = 5;

/// The values of the summation variable from `low` to `high`.
struct Stretch {
    low: Expr,
    high: Expr,
}

struct Telescoping<'a> {
    context: &'a Context,
    /// What the checker has shown, with every term written out.
    fact: &'a Claim,
    /// The facts that the step cites for its sequences.
    rules: Recurrences,
    region: Region,
    summands: Summands,
    /// `None` if it is zero.
    antidifference: Option<Function>,
    stretches: Vec<Stretch>,
}

pub fn argument(step: &Step, fact: &Claim, context: &Context) -> Result<Paragraph> {
    let Step::Telescoping {
        antidifference,
        ranges,
        using,
        solving,
        ..
    } = step
    else {
        fail!("expected a telescoping step")
    };
    let letter = |letter| unused_letter(letter, context, fact);
    let combination = &fact.equations()[0].left;
    let (region, summands) = match fact {
        Claim::OnRegion(_, inequalities) => {
            let region = Region::of(&Polyhedron::read(inequalities)?);
            let summands = Summands::of_sums(combination, &region.outer_variables(), &letter("F"))?;
            (region, summands)
        }
        _ => (
            Region::default(),
            Summands::of_terms(&context.sequences, combination, &letter("F"))?,
        ),
    };
    let formula = parse::expression(antidifference)?;
    let antidifference = (!formula.is_zero())
        .then(|| Function::new(letter("G"), formula, &region.outer_variables()));
    let stretch = |(low, high): &(String, String)| {
        Ok(Stretch {
            low: readable(&parse::expression(low)?),
            high: readable(&parse::expression(high)?),
        })
    };
    let telescoping = Telescoping {
        context,
        fact,
        rules: recurrences(&context.sequences, &context.cite_all(using)?)?,
        region,
        summands,
        antidifference,
        stretches: ranges.iter().map(stretch).collect::<Result<_>>()?,
    };
    let parts = [
        telescoping.names(),
        telescoping.identity(&citations(using, solving.iter().flatten())),
        telescoping.summed(),
        telescoping.simplification(),
    ];
    Ok(parts.concat())
}

impl Telescoping<'_> {
    fn equation(&self) -> &Equation {
        &self.fact.equations()[0]
    }

    fn index(&self) -> Expr {
        Expr::name(&self.summands.variable)
    }

    /// "Let F(n, k) = ..., G(n, k) = ..., so that a(n) is the sum of F(n, k) over k."
    fn names(&self) -> Paragraph {
        let mut pieces = words!["Let"];
        for summand in &self.summands.functions {
            let formula = Product::of(&unmarked(&summand.formula)).written();
            pieces.push(equality(summand.at(&[], &self.index()), formula));
        }
        if let Some(antidifference) = &self.antidifference {
            let formula = self.as_multiple(&antidifference.formula);
            pieces.push(equality(antidifference.at(&[], &self.index()), formula));
        }
        let mut named = BTreeSet::new();
        for sum in &self.summands.sums {
            if let Some((name, shift)) = &sum.term
                && named.insert(name)
            {
                pieces.extend((named.len() == 1).then(|| ", so that".into()));
                let term = Expr::call(name, Expr::name("n").shifted(*shift));
                let whole = self.summands.sum(sum, &sum.low, &sum.high);
                pieces.push(equality(term, readable(&whole)));
            }
        }
        pieces
    }

    /// The antidifference, as a multiple of a summand whose factors it has.
    fn as_multiple(&self, antidifference: &Expr) -> Expr {
        let product = Product::of(antidifference);
        for summand in &self.summands.functions {
            let factors = Product::of(&unmarked(&summand.formula));
            if let Some(mut cofactor) = product
                .without(&factors)
                .filter(|_| !factors.powers.is_empty())
            {
                cofactor.multiply(&summand.at(&[], &self.index()), 1);
                return cofactor.factored().written();
            }
        }
        product.factored().written()
    }

    /// The weighted summands are G(k + 1) - G(k) on each stretch.
    fn identity(&self, facts: &[String]) -> Paragraph {
        if self.stretches.is_empty() {
            return vec![];
        }
        let mut pieces = words!["For "];
        match self.fact {
            Claim::OnRegion(_, inequalities) => pieces.extend(conditions(inequalities)),
            _ => pieces.push(from_index(Scope::start_of_terms(self.equation().from))),
        }
        pieces.extend(words![", and for ", self.index()]);
        for (position, Stretch { low, high }) in self.stretches.iter().enumerate() {
            let lead = if position > 0 { " or from " } else { " from " };
            pieces.extend(words![lead, low.clone(), " to ", high.clone()]);
        }
        let (index, sums) = (self.index(), &self.summands.sums);
        let term = |sum: &Sum| self.summands.term(sum, &index);
        let is_one_term = sums.iter().all(|sum| term(sum) == term(&sums[0]));
        if is_one_term && sums.len() > 1 && self.antidifference.is_none() {
            pieces.push(", the terms of the sums below cancel. ".into());
            return pieces;
        }
        pieces.push(", each term below is defined, and ".into());
        if !facts.is_empty() {
            pieces.extend([words!["by "], cited(facts), words![" "]].concat());
        }
        let weighted = sums.iter().map(|sum| sum.weight.clone().times(term(sum)));
        let left = readable(&Expr::total(weighted.collect()));
        let right = self.difference(&index, &index.clone().shifted(1));
        pieces.extend(words!["multiplying out shows that", equality(left, right)]);
        pieces
    }

    /// G(past) - G(low).
    fn difference(&self, low: &Expr, past: &Expr) -> Expr {
        match &self.antidifference {
            Some(function) => function.at(&[], past).minus(function.at(&[], low)),
            None => Expr::constant(0),
        }
    }

    /// The fact, with F and G for their formulas.
    fn summed(&self) -> Paragraph {
        let past = |stretch: &Stretch| stretch.high.clone().shifted(1);
        let ends = |stretch: &Stretch| self.difference(&stretch.low, &past(stretch));
        let mut terms = Vec::from_iter(self.stretches.iter().map(ends));
        for sum in &self.summands.sums {
            let starts = [sum.low.clone()]
                .into_iter()
                .chain(self.stretches.iter().map(past));
            let before = |stretch: &Stretch| stretch.low.clone().shifted(-1);
            let ends = self.stretches.iter().map(before).chain([sum.high.clone()]);
            let gaps = starts
                .zip(ends)
                .map(|(low, high)| self.terms(sum, &low, &high));
            terms.push(sum.weight.clone().times(Expr::total(gaps.collect())));
        }
        let right = readable(&Expr::total(terms));
        let fact = match self.fact {
            Claim::OnRegion(_, inequalities) => {
                let whole = |sum: &Sum| {
                    let weight = sum.weight.clone();
                    weight.times(self.summands.sum(sum, &sum.low, &sum.high))
                };
                let left = Expr::total(self.summands.sums.iter().map(whole).collect());
                Claim::OnRegion(Equation::new(readable(&left), right), inequalities.clone())
            }
            _ => Claim::Equation(Equation {
                left: readable(&self.equation().left),
                right,
                from: self.equation().from,
                on: vec![],
            }),
        };
        if self.stretches.is_empty() {
            return words!["Term by term,", fact];
        }
        words![
            "Summing over these ",
            self.index(),
            ", and adding the remaining terms, gives",
            fact
        ]
    }

    /// The terms of one of the sums from `low` to `high`.
    fn terms(&self, sum: &Sum, low: &Expr, high: &Expr) -> Expr {
        match boundary::indices(low, high, MOST_LISTED) {
            Some(indices) => Expr::total(
                indices
                    .iter()
                    .map(|index| self.summands.term(sum, index))
                    .collect(),
            ),
            None => self.summands.sum(sum, low, high),
        }
    }

    /// What the right side comes to. The fact stands without this, so it may be left out.
    fn simplification(&self) -> Paragraph {
        let right = &self.equation().right;
        if readable(right).is_zero() {
            return vec![];
        }
        let start = Scope::start_of_terms(self.equation().from);
        let (sequences, region) = (&self.context.sequences, &self.region);
        let sentences = match (self.fact, boundary::period(right)) {
            (Claim::Equation(_), period @ 2..) => self.in_classes(period, start),
            _ => boundary::simplified(sequences, &self.rules, right, region, start).map(
                |Simplified { expr, from }| {
                    let lead = if from > start {
                        words!["For ", from_index(from), ", the"]
                    } else {
                        words!["The"]
                    };
                    [lead, words![" right side simplifies to ", expr, "."]].concat()
                },
            ),
        };
        sentences.unwrap_or_default()
    }

    /// The same in each class of n modulo a period, where the floors are linear.
    fn in_classes(&self, period: i64, start: i64) -> Result<Paragraph> {
        let letter = Expr::name(&unused_letter("m", self.context, self.fact));
        let mut pieces = Paragraph::new();
        for residue in 0..period {
            let member = |of: &Expr| Expr::constant(period).times(of.clone()).shifted(residue);
            let right = self
                .equation()
                .right
                .substitute("n", &member(&Expr::name("n")))?;
            let first = (start - residue + period - 1).div_euclid(period);
            let Simplified { expr, from } = boundary::simplified(
                &self.context.sequences,
                &self.rules,
                &right,
                &self.region,
                first,
            )?;
            let class = Inequality {
                left: Expr::name("n"),
                comparison: Comparison::Equal,
                right: member(&letter),
            };
            pieces.extend(words![" Where ", Piece::Condition(class)]);
            if from > first {
                pieces.extend(words![" and ", from_index(period * from + residue)]);
            }
            pieces.extend(words![
                ", the right side simplifies to ",
                expr.substitute("n", &letter)?,
                "."
            ]);
        }
        Ok(pieces)
    }
}
