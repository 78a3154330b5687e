//! Finds a rule for each atom of a term, down to atoms that stand for themselves.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{Place, attempt, is_calculable, linear, replacing};
use crate::checker::fault::{Result, require};
use crate::export::calculator::{Rule, Rules, Solution};
use crate::export::syntax::print::list;
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::{Fold, Int, Range, Term, Values};
use crate::export::theory::{Cited, Construction, Fact, Instance};

/// The atoms of one identity. Coq takes some milliseconds for each.
const MOST_ATOMS: usize = 2500;
/// The longest sum or product that is written out, and the widest shift that is rewritten.
pub const REACH: i64 = 200;

pub struct Rewriter<'a> {
    place: Place<'a>,
    rules: Rules,
    seen: BTreeSet<Term>,
    /// The atoms that no law changes on their own, in the order in which they were met.
    settled: Vec<Term>,
}

impl Rewriter<'_> {
    pub fn rules(place: Place, term: &Term) -> Result<Rules> {
        let mut rewriter = Rewriter {
            place,
            rules: Rules::new(),
            seen: BTreeSet::new(),
            settled: vec![],
        };
        rewriter.solve_instances()?;
        rewriter.collect(term)?;
        while rewriter.relate()? {}
        Ok(rewriter.rules)
    }

    fn solve_instances(&mut self) -> Result<()> {
        let mut solved = vec![];
        for (sum, instance) in self.place.solving {
            if self.earlier_equal(sum)?.is_none() && self.seen.insert(sum.clone()) {
                self.settled.push(sum.clone());
                solved.extend(
                    self.solution(sum, instance.clone())?
                        .map(|rule| (sum, rule)),
                );
            }
        }
        solved
            .into_iter()
            .try_for_each(|(sum, rule)| self.add(sum, rule))
    }

    fn collect(&mut self, term: &Term) -> Result<()> {
        let mut waiting = term.atoms();
        waiting.reverse();
        while let Some(atom) = waiting.pop() {
            if !self.seen.insert(atom.clone()) {
                continue;
            }
            require!(
                self.seen.len() <= MOST_ATOMS,
                "an identity has over {MOST_ATOMS} atoms"
            );
            match self.own_rule(&atom)? {
                Some(rule) => {
                    waiting.extend(used_by(&rule).into_iter().rev());
                    self.rules.insert(atom, rule);
                }
                None => self.settled.push(atom),
            }
        }
        Ok(())
    }

    fn add(&mut self, atom: &Term, rule: Rule) -> Result<()> {
        let used = used_by(&rule);
        self.rules.insert(atom.clone(), rule);
        used.iter().try_for_each(|term| self.collect(term))
    }

    /// Rewrites each atom that can be by others of its kind. Returns whether any could.
    fn relate(&mut self) -> Result<bool> {
        let (before, mut next) = (self.rules.len(), 0);
        while let Some(atom) = self.settled.get(next).cloned() {
            if !self.rules.contains_key(&atom)
                && let Some(rule) = self.shift_rule(&atom)?
            {
                self.add(&atom, rule)?;
            }
            next += 1;
        }
        Ok(self.rules.len() > before)
    }

    fn own_rule(&self, atom: &Term) -> Result<Option<Rule>> {
        let place = self.place;
        if matches!(atom, Term::Fold(..))
            && let Some(rule) = self.earlier_equal(atom)?
        {
            return Ok(Some(rule));
        }
        if !matches!(atom, Term::Int(_))
            && let Some(values) = place.region.closing(atom)
            && let Some(value) = attempt(place.theory.value(&atom.with(&values)))?
        {
            let compute = if is_calculable(atom) {
                tactic!("calculate")
            } else {
                tactic!("coefficient")
            };
            return Ok(Some(Rule::Replace(
                Term::rational(&value),
                replacing(&values).then(compute),
            )));
        }
        let law = match atom {
            Term::Fold(fold, range) => match self.written_out(*fold, range)? {
                None => self.named(atom)?,
                law => law,
            },
            _ => match place.respelled(atom)? {
                None => place.law(atom)?,
                law => law,
            },
        };
        match (law, atom) {
            (None, Term::At(sequence, index)) => self.by_construction(sequence, index),
            (None, Term::Fold(Fold::Product, range)) => place.product(range),
            (None, Term::Fold(..) | Term::Parameter(_) | Term::Reciprocal(..)) => Ok(None),
            (None, _) => self.earlier_equal(atom),
            (law, _) => Ok(law),
        }
    }

    /// An atom that was met before, and differs only in how it is written.
    fn earlier_equal(&self, atom: &Term) -> Result<Option<Rule>> {
        for earlier in &self.settled {
            if !matches!(atom, Term::Int(_))
                && let Some(proof) = self.place.congruent(atom, earlier)?
            {
                return Ok(Some(Rule::Replace(earlier.clone(), proof)));
            }
        }
        Ok(None)
    }

    fn written_out(&self, fold: Fold, range: &Range) -> Result<Option<Rule>> {
        let region = self.place.region;
        let count = match region.distance(&range.low, &range.high) {
            Some(last) if last < REACH => last + 1,
            _ if region.is_negative(&(range.high.clone() - range.low.clone()))? => 0,
            _ => return Ok(None),
        };
        let points: Vec<Int> = (0..count)
            .map(|i| region.canonical(&range.low.clone().shifted(i)))
            .collect();
        let proof = tactic!("written_out {}%Z", list(points.iter().map(Int::to_string)));
        let terms = points.into_iter().map(|point| range.at(point));
        let value = match fold {
            Fold::Sum => Term::folded_sum(terms),
            Fold::Product => Term::folded_product(terms),
        };
        Ok(Some(Rule::Replace(value, proof)))
    }

    /// A sum or product that is the formula of a sequence which the cited facts speak of.
    fn named(&self, whole: &Term) -> Result<Option<Rule>> {
        let Place {
            theory,
            region,
            cited,
            ..
        } = self.place;
        let subjects = cited.iter().map(|cited| cited.subject.clone());
        let in_facts = cited
            .iter()
            .flat_map(|cited| cited.fact.identity.difference().atoms());
        let others = in_facts
            .chain(self.seen.iter().cloned())
            .filter_map(|atom| match atom {
                Term::At(sequence, _) => Some(Term::clone(&sequence)),
                _ => None,
            });
        let definition = |sequence: Term| match &sequence {
            Term::Sequence(name, _) => Some((theory.fact(name).ok()?, sequence)),
            _ => None,
        };
        let mut candidates: Vec<_> = subjects.chain(others).filter_map(definition).collect();
        // Of two formulas that fit, the longer is a special case, to which the other may reduce.
        candidates.sort_by_cached_key(|(definition, _)| {
            Reverse(definition.identity.right.to_string().len())
        });
        for (definition, sequence) in candidates {
            let is_unfolded = cited
                .iter()
                .any(|cited| cited.fact.proof == definition.proof);
            let identity = &definition.identity;
            if is_unfolded
                || identity.left != sequence.at(Int::n())
                || !matches!(identity.right, Term::Fold(..))
            {
                continue;
            }
            for index in indices_for(&identity.right, whole) {
                if let Some(instance) = definition.at(region, &Values::one("n", index))?
                    && let Some(same) = self.place.congruent(whole, &instance.right)?
                {
                    let proof = tactic!("transitivity {}", instance.right.argument())
                        .by(same)
                        .then(tactic!("symmetry"));
                    return Ok(Some(Rule::Replace(
                        instance.left,
                        proof.then(instance.proof),
                    )));
                }
            }
        }
        Ok(None)
    }

    /// A term at a constant index, which has parameters and so cannot be computed.
    fn by_construction(&self, sequence: &Term, index: &Int) -> Result<Option<Rule>> {
        let Place { theory, region, .. } = self.place;
        let (Term::Sequence(name, _), Some(n)) = (sequence, region.constant(index)) else {
            return Ok(None);
        };
        if *sequence != theory.names.sequence(name) {
            return Ok(None);
        }
        let unfolded = |value: Term| Some(Rule::Replace(value, tactic!("reflexivity")));
        Ok(match theory.constructions.get(name) {
            Some(Construction::Formula(formula)) => unfolded(formula.with_n(index.clone())),
            Some(Construction::Recursion { first, .. }) if let Some(value) = first.get(&n) => {
                unfolded(value.clone())
            }
            Some(Construction::Recursion {
                step: Some(step), ..
            }) => {
                let instance = step.at(region, &Values::one("n", index.clone()))?;
                instance.map(|instance| Rule::Replace(instance.right, instance.proof))
            }
            _ => None,
        })
    }

    fn shift_rule(&self, atom: &Term) -> Result<Option<Rule>> {
        let region = self.place.region;
        // The steps from the atom to each other one of its kind.
        let steps = |kind: &dyn Fn(&Term) -> Option<Int>, own: &Int| -> Vec<i64> {
            let indices = self.settled.iter().filter_map(kind);
            indices
                .filter_map(|index| region.distance(own, &index))
                .filter(|step| step.abs() <= REACH)
                .collect()
        };
        match atom {
            Term::Reciprocal(a, z) => {
                let kind = |other: &Term| {
                    matches!(other, Term::Reciprocal(b, _) if a == b)
                        .then(|| other.integers()[0].clone())
                };
                let has_higher = steps(&kind, z).iter().any(|step| *step > 0);
                Ok(has_higher.then(|| self.place.reciprocal_step(a, z)))
            }
            Term::At(sequence, z) => {
                let kind = |other: &Term| {
                    matches!(other, Term::At(own, _) if own == sequence)
                        .then(|| other.integers()[0].clone())
                };
                let depth = -steps(&kind, z).into_iter().min().unwrap_or(0);
                self.by_cited(atom, sequence, z, depth)
            }
            Term::Fold(Fold::Product, range) => {
                for other in &self.settled {
                    if let Term::Fold(Fold::Product, shorter) = other
                        && let Some(rule) = self.place.product_step(range, shorter)?
                    {
                        return Ok(Some(rule));
                    }
                }
                Ok(None)
            }
            _ => Ok(None),
        }
    }

    /// Solves the shortest cited recurrence that reaches down no more than `depth` terms.
    fn by_cited(
        &self,
        atom: &Term,
        sequence: &Term,
        index: &Int,
        depth: i64,
    ) -> Result<Option<Rule>> {
        let about = self
            .place
            .cited
            .iter()
            .filter(|cited| cited.subject == *sequence);
        let mut recurrences: Vec<_> = about
            .filter_map(|cited| Some((shifts(cited)?, &cited.fact)))
            .collect();
        recurrences.sort_by_key(|((lowest, highest), _)| highest - lowest);
        for ((lowest, highest), fact) in recurrences {
            let n = self
                .place
                .region
                .canonical(&index.clone().shifted(-highest));
            if highest - lowest <= depth
                && let Some(instance) = fact.at(self.place.region, &Values::one("n", n))?
                && let Some(rule) = self.solution(atom, instance)?
            {
                return Ok(Some(rule));
            }
        }
        Ok(None)
    }

    fn solution(
        &self,
        atom: &Term,
        Instance { left, right, proof }: Instance,
    ) -> Result<Option<Rule>> {
        let difference = left.clone() - right.clone();
        let (mut spellings, mut all) = (vec![], vec![atom.clone()]);
        for other in difference.atoms() {
            if !all.contains(&other)
                && let Some(same) = self.place.congruent(&other, atom)?
            {
                all.push(other.clone());
                spellings.push((other, same));
            }
        }
        let Some(slope) = attempt(linear::slope(&difference, &all))?.flatten() else {
            return Ok(None);
        };
        let is_solvable = attempt(self.place.nonzero(&slope))?.is_some();
        Ok(is_solvable.then_some(Rule::Solve(Solution {
            slope,
            left,
            right,
            proof,
            spellings,
        })))
    }
}

fn used_by(rule: &Rule) -> Vec<Term> {
    match rule {
        Rule::Replace(term, _) => term.atoms(),
        Rule::Reduce(_) => vec![],
        Rule::Solve(Solution {
            left,
            right,
            spellings,
            ..
        }) => {
            let mut atoms = [left.atoms(), right.atoms()].concat();
            atoms.retain(|atom| spellings.iter().all(|(spelling, _)| spelling != atom));
            atoms
        }
    }
}

/// The least and the greatest c such that the fact has its subject at n + c.
fn shifts(Cited { subject, fact }: &Cited<Fact>) -> Option<(i64, i64)> {
    let region = fact.identity.region();
    let shift = |atom: Term| match atom {
        Term::At(sequence, index) if *sequence == *subject => region.distance(&Int::n(), &index),
        _ => None,
    };
    let shifts: Vec<i64> = fact
        .identity
        .difference()
        .atoms()
        .into_iter()
        .filter_map(shift)
        .collect();
    Some((*shifts.iter().min()?, *shifts.iter().max()?))
}

/// What stands in a term where a formula of the same shape has n.
fn indices_for(formula: &Term, term: &Term) -> BTreeSet<Int> {
    fn in_integers(formula: &Int, z: &Int) -> Vec<Int> {
        match (formula, z) {
            (Int::Variable(name), _) if name == "n" => vec![z.clone()],
            (Int::Neg(a), Int::Neg(c))
            | (Int::Floor(a, _), Int::Floor(c, _))
            | (Int::Pow(a, _), Int::Pow(c, _)) => in_integers(a, c),
            (Int::Add(a, b), Int::Add(c, d))
            | (Int::Sub(a, b), Int::Sub(c, d))
            | (Int::Mul(a, b), Int::Mul(c, d)) => [in_integers(a, c), in_integers(b, d)].concat(),
            _ => vec![],
        }
    }
    let integers = formula.integers().into_iter().zip(term.integers());
    let mut found: BTreeSet<Int> = integers.flat_map(|(a, b)| in_integers(a, b)).collect();
    found.extend(
        formula
            .children()
            .into_iter()
            .zip(term.children())
            .flat_map(|(a, b)| indices_for(a, b)),
    );
    if let Term::Fold(_, range) = term {
        found.retain(|index| !index.variables().contains(&range.variable));
    }
    found
}

/// Replaces an atom by an equal term.
pub fn replace(term: Term, proof: Script) -> Result<Option<Rule>> {
    Ok(Some(Rule::Replace(term, proof)))
}
