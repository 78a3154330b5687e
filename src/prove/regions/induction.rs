//! Induction on a region: finds a recurrence for the difference of the sides on a wide part, and
//! covers the rest.

use std::collections::BTreeSet;

use super::Outcome;
use super::goal::{Goal, Piece, further_conditions};
use super::shape;
use super::signs::Signs;
use super::wholes::{Cited, Key, Reduction, instantiated};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::certificate::{Instance, Step};
use crate::checker::language::expr::Expr;
use crate::checker::limits::nested;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::forms::Substitution;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::region::Region;
use crate::checker::rewrite::cited;
use crate::checker::rules::region_induction::{image, point};
use crate::prove::dependency::Operator;
use crate::prove::prover::{Citations, Prover, merge, texts};
use crate::prove::sequences::recurrence_equation;
use crate::symbolic::{first_dependency, reduced_numerators};

const LARGEST_ORDER: i64 = 12;
/// A table obeys no recurrence in one index alone. These are the orders in the variable of the
/// induction, and in each other index, that are tried for it.
const ORDERS_FOR_TABLES: [(i64, i64); 6] = [(0, 0), (1, 0), (1, 1), (2, 1), (2, 2), (3, 2)];

type Move = Vec<(String, i64)>;

/// The sum of each coefficient times an expression after its move is zero, at each point of `on`.
struct Recurrence {
    operator: Operator,
    moves: Vec<Move>,
    on: Signs,
    solving: Vec<Instance>,
}

/// The moves within a box, in dictionary order.
fn moves_within(orders: &[(&str, i64)]) -> Vec<Move> {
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

/// The sets of moves to try, each of which holds the one before it.
fn boxes(expr: &Expr, region: &Polyhedron, variable: &str) -> Vec<Vec<Move>> {
    let entries = expr
        .nodes()
        .into_iter()
        .filter(|node| node.as_entry().is_some());
    let indices: BTreeSet<String> = entries.flat_map(Expr::free_names).collect();
    let others = Vec::from_iter(
        indices
            .intersection(&region.variables)
            .filter(|name| *name != variable),
    );
    if others.is_empty() {
        let along = |order| moves_within(&[(variable, order)]);
        return (0..=LARGEST_ORDER).map(along).collect();
    }
    let within = |(own, other)| {
        let others = others.iter().map(|name| (name.as_str(), other));
        moves_within(&Vec::from_iter([(variable, own)].into_iter().chain(others)))
    };
    ORDERS_FOR_TABLES.into_iter().map(within).collect()
}

impl Prover {
    fn recurrence_on(
        &mut self,
        expr: &Expr,
        region: &Polyhedron,
        variable: &str,
        cited: &Cited,
    ) -> Result<Recurrence> {
        let on = shape::pruned(region)?;
        let mut reduction = Reduction::new(cited, Signs { on });
        let mut wholes = std::collections::BTreeMap::new();
        for mut moves in boxes(expr, region, variable) {
            for by in &moves {
                if wholes.contains_key(by) {
                    continue;
                }
                let values = point(region, by)
                    .into_iter()
                    .map(|(name, value)| (name.to_string(), value));
                let values = Substitution {
                    integers: values.collect(),
                    ..Substitution::default()
                };
                for constraint in &region.constraints {
                    reduction.signs.require(&values.apply(constraint))?;
                }
                let moved = instantiated(expr, &values, &region.variables)?;
                wholes.insert(by.clone(), reduction.reduce(self, &[moved])?);
            }
            let of_moves =
                |moves: &[Move]| Vec::from_iter(moves.iter().flat_map(|by| wholes[by].clone()));
            let on = Region::of(&reduction.signs.on);
            let mut rewriter = reduction.rewriter(self, &of_moves(&moves), on)?;
            let values = moves
                .iter()
                .map(|by| rewriter.expand(expr, &point(region, by)));
            let values = values.collect::<Result<Vec<_>>>()?;
            let columns = reduced_numerators(&rewriter.basis.signs()?, &values)?;
            if let Some(operator) = first_dependency(columns, 0, self.deadline)? {
                moves.truncate(operator.len());
                return Ok(Recurrence {
                    operator,
                    solving: reduction.instances(&of_moves(&moves)),
                    moves,
                    on: reduction.signs,
                });
            }
        }
        fail!("no recurrence in {variable} was found for {}", brief(expr))
    }

    /// The facts about the sequences in an expression, and in the tables that it has.
    fn cite_sequences(&mut self, expr: &Expr, using: &mut Citations) -> Result<()> {
        for node in expr.nodes() {
            if let Some((name, index)) = node.as_term()
                && !index.free_names().is_empty()
            {
                self.cite_sequence(name, using)?;
            }
            if let Some((name, _)) = node.as_entry() {
                for source in self.context.sequences.definition(name)?.sources() {
                    self.cite_source(&source, name, using)?;
                }
            }
        }
        Ok(())
    }

    fn cite_source(&mut self, source: &str, table: &str, using: &mut Citations) -> Result<()> {
        match self.context.sequences.table(source) {
            Ok(_) if source == table => Ok(()),
            Ok(other) => {
                let entry = other.clauses[0].equation.left.clone();
                nested(|| self.cite_sequences(&entry, using))
            }
            Err(_) => self.cite_sequence(source, using),
        }
    }

    /// A formula that has a table is put in, since its sequence may well obey no recurrence.
    fn cite_sequence(&mut self, name: &str, using: &mut Citations) -> Result<()> {
        match &self.context.sequences.definition(name)?.clone().shape {
            Shape::Formula(formula)
                if formula.nodes().iter().any(|node| node.as_entry().is_some()) =>
            {
                merge(using, vec![name.to_string()]);
                nested(|| self.cite_sequences(formula, using))
            }
            _ => self.term_facts(name).map(|facts| merge(using, facts)),
        }
    }

    /// The checker takes a sum that defines a sequence for a term of it. Citing that formula takes
    /// it back, so that it is one atom however it is written.
    fn cited_for(&mut self, expr: &Expr, mut using: Citations) -> Result<Cited> {
        self.cite_sequences(expr, &mut using)?;
        let is_whole = |node: &&Expr| matches!(node, Expr::Sum(_)) || node.as_entry().is_some();
        let wholes = expr.nodes().into_iter().filter(is_whole);
        let frames = wholes
            .map(|whole| Ok(Key::of(whole)?.frame))
            .collect::<Result<BTreeSet<_>>>()?;
        let subjects =
            cited::recurrences(&self.context.sequences, &self.context.cite_all(&using)?)?;
        for (name, definition) in self.context.sequences.definitions() {
            if let Shape::Formula(formula) = &definition.shape
                && is_whole(&formula)
                && !subjects.contains_key(name)
                && frames.contains(&Key::of(formula)?.frame)
            {
                using.push(name.to_string());
            }
        }
        let rules = cited::recurrences(&self.context.sequences, &self.context.cite_all(&using)?)?;
        Ok(Cited { using, rules })
    }

    pub(super) fn by_induction(&mut self, goal: &Goal, variable: &str) -> Outcome<Vec<Piece>> {
        let difference = goal.equation.difference();
        let cited = self.cited_for(&difference, Citations::new())?;
        let Recurrence {
            mut operator,
            mut moves,
            mut on,
            solving,
        } = self.recurrence_on(&difference, &goal.region, variable, &cited)?;
        let last = operator.len() - 1;
        on.avoid_zeros(&self.context.sequences, &operator[last])?;
        let on = shape::pruned(&on.on)?;
        let reached = image(&on, &moves[last]);
        if moves == moves_within(&[(variable, last as i64)]) {
            moves.clear();
        } else {
            let used = operator
                .into_iter()
                .zip(moves)
                .filter(|(c, _)| !c.is_empty());
            (operator, moves) = used.unzip();
        }
        let pieces = self.cover_parts(goal, &goal.region.without(&reached)?)?;
        let cases = pieces.iter().map(|piece| piece.case(&goal.region));
        let citation = self.add(Step::RegionInduction {
            shows: goal.to_string(),
            variable: variable.to_string(),
            recurrence: texts(&operator, "n"),
            moves,
            on: further_conditions(&on, &goal.region)?,
            using: cited.using,
            solving,
            cases: cases.collect::<Result<_>>()?,
        })?;
        Ok(vec![goal.piece(citation)])
    }

    /// A recurrence for a sequence whose formula has sums within sums, or entries of tables.
    pub fn nested_recurrence(&mut self, name: &str, formula: &Expr) -> Result<String> {
        let cited = self.cited_for(formula, vec![name.to_string()])?;
        let first = self.context.sequences.definition(name)?.from();
        let ray = Polyhedron::ray(first);
        let found = self.recurrence_on(&Expr::term_of(name), &ray, "n", &cited)?;
        let from = shape::least(&found.on.on, &Linear::variable("n"))?.unwrap_or(first);
        self.add(Step::RegionInduction {
            shows: recurrence_equation(name, &found.operator, from)?.to_string(),
            variable: "n".into(),
            recurrence: vec!["1".into()],
            moves: vec![],
            on: String::new(),
            using: cited.using,
            solving: found.solving,
            cases: vec![],
        })
    }
}
