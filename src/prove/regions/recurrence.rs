//! Finds a recurrence for an expression on a wide part of a region.

use std::collections::{BTreeMap, BTreeSet};

use super::shape;
use super::signs::Signs;
use super::wholes::{Cited, Reduction, TableRules, instantiated};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::certificate::Instance;
use crate::checker::language::expr::Expr;
use crate::checker::meaning::forms::Substitution;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::region::Region;
use crate::checker::rules::region_induction::point;
use crate::prove::dependency::Operator;
use crate::prove::prover::Prover;
use crate::symbolic::{first_dependency, reduced_numerators};

const LARGEST_ORDER: i64 = 12;
/// A table obeys no recurrence in one index alone. These are the orders in the variable of the
/// induction, and in each other index, that are tried for it.
const ORDERS_FOR_TABLES: [(i64, i64); 6] = [(0, 0), (1, 0), (1, 1), (2, 1), (2, 2), (3, 2)];

/// In a region with more variables there are too many moves to try, so only one variable moves.
const MOST_VARIABLES: usize = 4;

pub type Move = Vec<(String, i64)>;

/// The sum of each coefficient times an expression after its move is zero, at each point of `on`.
pub struct Recurrence {
    pub operator: Operator,
    pub moves: Vec<Move>,
    pub on: Signs,
    pub solving: Vec<Instance>,
}

impl Recurrence {
    pub fn without_zeros(self) -> Recurrence {
        let terms = self.operator.into_iter().zip(self.moves);
        let (operator, moves) = terms.filter(|(c, _)| !c.is_empty()).unzip();
        Recurrence {
            operator,
            moves,
            ..self
        }
    }
}

/// The moves within a box, in dictionary order.
pub fn moves_within(orders: &[(&str, i64)]) -> Vec<Move> {
    let mut moves = vec![Move::new()];
    for &(variable, order) in orders {
        let raised = |by: Move| {
            let further = move |step| (step > 0).then(|| (variable.to_string(), step));
            (0..=order).map(move |step| by.iter().cloned().chain(further(step)).collect())
        };
        moves = moves.into_iter().flat_map(raised).collect();
    }
    moves
}

fn boxes_along(variable: &str, largest: i64) -> Vec<Vec<Move>> {
    (0..=largest)
        .map(|order| moves_within(&[(variable, order)]))
        .collect()
}

/// The sets of moves to try for an expression with these entries. Each holds the one before it.
fn boxes(entries: &[&Expr], region: &Polyhedron, variable: &str) -> Vec<Vec<Move>> {
    let indices: BTreeSet<String> = entries
        .iter()
        .flat_map(|entry| entry.free_names())
        .collect();
    let others = Vec::from_iter(
        indices
            .intersection(&region.variables)
            .filter(|name| *name != variable),
    );
    if others.is_empty() || region.variables.len() > MOST_VARIABLES {
        return boxes_along(variable, LARGEST_ORDER);
    }
    let within = |(own, other)| {
        let others = others.iter().map(|name| (name.as_str(), other));
        moves_within(&Vec::from_iter([(variable, own)].into_iter().chain(others)))
    };
    ORDERS_FOR_TABLES.into_iter().map(within).collect()
}

impl Prover {
    /// By the clauses of tables if that will do, and else by recurrences that they turn out to obey.
    pub(super) fn recurrence_on(
        &mut self,
        expr: &Expr,
        region: &Polyhedron,
        variable: &str,
        cited: &Cited,
    ) -> Result<Recurrence> {
        let search = Search {
            expr,
            region,
            on: region,
            face: &Substitution::default(),
            cited,
            tables: TableRules::Clauses,
            wanted: Wanted::Any,
        };
        let spelled = cited
            .rules
            .values()
            .map(|rule| &rule.highest.value)
            .chain([expr]);
        let entries = spelled
            .flat_map(Expr::nodes)
            .filter(|node| node.as_entry().is_some());
        let entries = Vec::from_iter(entries);
        let boxes = boxes(&entries, region, variable);
        let before = self.clone();
        let fault = match search.least(self, &boxes) {
            Ok(recurrence) => return Ok(recurrence),
            Err(fault) => fault,
        };
        *self = before;
        let mut has_recurrences = false;
        for (name, _) in entries.iter().filter_map(|entry| entry.as_entry()) {
            has_recurrences |= self.find_table_recurrences(name)?;
        }
        if !has_recurrences {
            return Err(fault);
        }
        let search = Search {
            tables: TableRules::Recurrences,
            ..search
        };
        search.least(self, &boxes_along(variable, LARGEST_ORDER))
    }
}

/// Which of the moves a recurrence must have.
#[derive(Clone, Copy)]
pub enum Wanted {
    Any,
    Last,
}

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub expr: &'a Expr,
    /// Where the expression may be looked at.
    pub region: &'a Polyhedron,
    /// Where the recurrence is to hold: the region, or a face in the variables that remain.
    pub on: &'a Polyhedron,
    /// The values of the other variables on that face.
    pub face: &'a Substitution,
    pub cited: &'a Cited,
    pub tables: TableRules,
    pub wanted: Wanted,
}

impl Search<'_> {
    /// A move that the recurrence does not use would narrow its region for nothing.
    fn least(&self, prover: &mut Prover, boxes: &[Vec<Move>]) -> Result<Recurrence> {
        let before = prover.clone();
        let found = self.first(prover, boxes)?;
        let variables: BTreeSet<&String> = boxes
            .iter()
            .flatten()
            .flatten()
            .map(|step| &step.0)
            .collect();
        if variables.len() <= 1 || found.moves.len() == 1 {
            return Ok(found);
        }
        *prover = before;
        self.first(prover, &[found.without_zeros().moves])
    }

    /// The variables of the region, after a move.
    pub fn values(&self, by: &Move) -> Substitution {
        let value = |(name, form): (&str, Linear)| (name.to_string(), self.face.apply(&form));
        Substitution {
            integers: point(self.region, by).into_iter().map(value).collect(),
            ..Substitution::default()
        }
    }

    pub fn first(&self, prover: &mut Prover, boxes: &[Vec<Move>]) -> Result<Recurrence> {
        let Search { expr, region, .. } = *self;
        let on = shape::pruned(self.on)?;
        let mut reduction = Reduction::new(self.cited, self.tables, Signs { on });
        let mut wholes = BTreeMap::new();
        for moves in boxes {
            for by in moves {
                if wholes.contains_key(by) {
                    continue;
                }
                let values = self.values(by);
                for constraint in &region.constraints {
                    reduction.signs.require(&values.apply(constraint))?;
                }
                let moved = instantiated(expr, &values, &region.variables)?;
                wholes.insert(by, reduction.reduce(prover, &moved)?);
            }
            let of_moves =
                |moves: &[Move]| Vec::from_iter(moves.iter().flat_map(|by| wholes[by].clone()));
            let on = Region::of(&reduction.signs.on);
            let mut rewriter = reduction.rewriter(prover, &of_moves(moves), on)?;
            let values = moves.iter().map(|by| {
                let values = self.values(by).integers;
                let at = values
                    .iter()
                    .map(|(name, form)| (name.as_str(), form.clone()));
                rewriter.expand(expr, &Vec::from_iter(at))
            });
            let values = values.collect::<Result<Vec<_>>>()?;
            let columns = reduced_numerators(&rewriter.basis.signs()?, &values)?;
            let skip = match self.wanted {
                Wanted::Any => 0,
                Wanted::Last => moves.len() - 1,
            };
            if let Some(operator) = first_dependency(columns, skip, prover.deadline)? {
                let moves = moves[..operator.len()].to_vec();
                return Ok(Recurrence {
                    operator,
                    solving: reduction.instances(&of_moves(&moves)),
                    moves,
                    on: reduction.signs,
                });
            }
        }
        let definition = expr
            .as_term()
            .map(|(name, _)| prover.context.sequences.definition(name));
        let formula = definition
            .transpose()?
            .and_then(|definition| definition.clause.as_ref());
        fail!(
            "no recurrence was found for {}",
            brief(formula.map_or(expr, |clause| &clause.right))
        )
    }
}
