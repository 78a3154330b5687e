//! Works out which clause defines which sequence, and in what order.

use std::collections::{BTreeMap, BTreeSet};

use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::print::joined;
use crate::checker::language::statement::Equation;
use crate::checker::limits::charge;
use crate::checker::meaning::occurrences;
use crate::checker::meaning::region::{Region, Shown};

/// The work of looking at one name in one clause.
const LOOK_COST: u64 = 200;

/// A sequence and its defining clause.
#[derive(Clone)]
pub struct Member<'a> {
    pub name: String,
    /// Counted from 1.
    pub number: usize,
    pub clause: &'a Equation,
}

struct Waiting<'a> {
    number: usize,
    clause: &'a Equation,
    /// The sequences in the clause that are not yet defined.
    undefined: BTreeSet<String>,
}

/// The defining clauses that have no place yet.
pub struct Pending<'a>(Vec<Waiting<'a>>);

/// Which recurrences are taken together, where no clause has just one new sequence.
#[derive(Clone, Copy)]
pub enum Coupling {
    /// The fewest that need no others.
    #[cfg_attr(
        not(feature = "prover"),
        expect(dead_code, reason = "only the prover writes new statements")
    )]
    Fewest,
    /// All whose sequence another clause names too, as in format version 1.
    Shared,
}

impl<'a> Pending<'a> {
    pub fn new(clauses: &BTreeMap<usize, &'a Equation>) -> Pending<'a> {
        let mut pending: Vec<Waiting> = vec![];
        // The first clause of a table waits for all of them.
        let mut tables = BTreeMap::new();
        for (&number, &clause) in clauses {
            let mut place = pending.len();
            if let Some((table, _)) = clause.left.as_entry() {
                place = *tables.entry(table).or_insert(place);
            }
            let undefined = clause.sequences();
            match pending.get_mut(place) {
                Some(first) => first.undefined.extend(undefined),
                None => pending.push(Waiting {
                    number,
                    clause,
                    undefined,
                }),
            }
        }
        Pending(pending)
    }

    /// Takes the first clause with one new sequence, or else a set of coupled recurrences.
    pub fn next_group(
        &mut self,
        coupling: Coupling,
        is_defined: impl Fn(&str) -> bool,
    ) -> Result<Option<Vec<Member<'a>>>> {
        for waiting in &mut self.0 {
            charge(LOOK_COST * (1 + waiting.undefined.len() as u64))?;
            waiting.undefined.retain(|name| !is_defined(name));
        }
        if self.0.is_empty() {
            return Ok(None);
        }
        let Some(position) = self
            .0
            .iter()
            .position(|waiting| waiting.undefined.len() <= 1)
        else {
            return self.take_coupled(coupling).map(Some);
        };
        let Waiting {
            number,
            clause,
            mut undefined,
        } = self.0.remove(position);
        let table = clause.left.as_entry().map(|(name, _)| name);
        let is_own = |name: &String| table.is_none_or(|table| table == name);
        let Some(name) = undefined.pop_first().filter(is_own) else {
            fail!(
                "{} defines no new sequence: a sequence has one defining clause",
                brief(clause)
            )
        };
        Ok(Some(vec![Member {
            name,
            number,
            clause,
        }]))
    }

    /// Each recurrence is for the first sequence on its left.
    fn take_coupled(&mut self, coupling: Coupling) -> Result<Vec<Member<'a>>> {
        let mut candidates = vec![];
        let mut needs = BTreeMap::<String, BTreeSet<&String>>::new();
        let mut uses = BTreeMap::<&String, usize>::new();
        for Waiting {
            number,
            clause,
            undefined,
        } in &self.0
        {
            undefined
                .iter()
                .for_each(|name| *uses.entry(name).or_default() += 1);
            let subject = clause.left.outermost_sequence();
            let subject = subject.filter(|_| clause.on.is_empty());
            if let Some(name) =
                subject.filter(|name| undefined.contains(name) && !clause.is_series())
            {
                needs.entry(name.clone()).or_default().extend(undefined);
                candidates.push(Member {
                    name,
                    number: *number,
                    clause,
                });
            }
        }
        let group = match coupling {
            Coupling::Fewest => fewest(&candidates, &needs)?,
            Coupling::Shared => candidates
                .into_iter()
                .filter(|member| uses[&member.name] > 1)
                .collect(),
        };
        let Waiting {
            clause, undefined, ..
        } = &self.0[0];
        require!(
            group.len() > 1,
            "{} names more than one undefined sequence: {}",
            brief(clause),
            brief(joined(&Vec::from_iter(undefined), ", "))
        );

        let taken = BTreeSet::from_iter(group.iter().map(|member| member.number));
        self.0.retain(|waiting| !taken.contains(&waiting.number));
        in_order_at_one_index(group)
    }
}

/// The smallest set of two or more candidates that need no other candidate. Empty if there is none.
fn fewest<'a>(
    candidates: &[Member<'a>],
    needs: &BTreeMap<String, BTreeSet<&String>>,
) -> Result<Vec<Member<'a>>> {
    let mut smallest = vec![];
    for candidate in candidates {
        let needed = needed_by(&candidate.name, needs)?;
        charge(LOOK_COST * candidates.len() as u64)?;
        let group = Vec::from_iter(
            candidates
                .iter()
                .filter(|other| needed.contains(&other.name)),
        );
        if group.len() > 1 && (smallest.is_empty() || group.len() < smallest.len()) {
            smallest = group;
        }
    }
    Ok(smallest.into_iter().cloned().collect())
}

/// The sequence, and all that it needs directly or through others.
fn needed_by<'n>(
    name: &'n String,
    needs: &BTreeMap<String, BTreeSet<&'n String>>,
) -> Result<BTreeSet<&'n String>> {
    let mut needed = BTreeSet::from([name]);
    let mut unvisited = vec![name];
    while let Some(name) = unvisited.pop() {
        for &other in needs.get(name).into_iter().flatten() {
            charge(LOOK_COST)?;
            if needed.insert(other) {
                unvisited.push(other);
            }
        }
    }
    Ok(needed)
}

/// Puts each member after those whose term it may need at its own index. Otherwise, and where they
/// need each other so, they keep the order of their clauses.
fn in_order_at_one_index(group: Vec<Member>) -> Result<Vec<Member>> {
    let mut waiting = vec![];
    for member in group {
        let difference = member.clause.difference();
        let own_shifts = occurrences::shifts(&difference, &member.name)?;
        let shift = own_shifts.keys().next_back().copied().unwrap_or(0);
        let mut needed = BTreeSet::new();
        find_late_terms(&difference, &Region::default(), shift, &mut needed)?;
        needed.remove(&member.name);
        waiting.push((member, needed));
    }
    let mut ordered = vec![];
    while !waiting.is_empty() {
        charge(
            LOOK_COST
                * waiting
                    .iter()
                    .map(|(_, needed)| 1 + needed.len() as u64)
                    .sum::<u64>(),
        )?;
        let unplaced = BTreeSet::from_iter(waiting.iter().map(|(member, _)| &member.name));
        let is_ready = |(_, needed): &(_, BTreeSet<String>)| {
            needed.iter().all(|name| !unplaced.contains(name))
        };
        let position = waiting.iter().position(is_ready).unwrap_or(0);
        ordered.push(waiting.remove(position).0);
    }
    Ok(ordered)
}

/// Collects the sequences that have a term here whose index may reach n + shift.
fn find_late_terms(
    expr: &Expr,
    region: &Region,
    shift: i64,
    late: &mut BTreeSet<String>,
) -> Result<()> {
    if let Some((name, index)) = expr.as_term()
        && region.exceeds(&Expr::name("n").minus(index.clone()), -shift)? == Shown::No
    {
        late.insert(name.to_string());
    }
    let inner;
    let region = match expr {
        Expr::Sum(range) | Expr::Product(range) => {
            inner = region
                .clone()
                .binding(&range.variable, &range.low, &range.high);
            &inner
        }
        _ => region,
    };
    expr.children()
        .into_iter()
        .try_for_each(|child| find_late_terms(child, region, shift, late))
}
