//! Decides where each clause of a table holds, if the writer has left that out.

use std::collections::BTreeSet;

use super::part::{INDICES, Part, plane};
use super::{COLUMN, regions};
use crate::checker::arithmetic::elimination::{self, Least};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::scalar;
use crate::checker::fault::{Fault, Result as Computed};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::polyhedron::{Polyhedron, opposite};
use crate::checker::meaning::value::{self, NoSequences};
use crate::formats::tables::{Use, hull, uses};
use crate::input::formula::grammar::{Bound, Clause, Declaration};
use crate::input::formula::{Error, tree};

/// The least value of an index, if it has one.
type Floor = Option<i64>;

/// The quadrant that is shared out, and the one that an `otherwise` fills.
#[derive(Clone, Copy)]
struct Frame {
    clauses: [Floor; 2],
    otherwise: [Floor; 2],
}

/// A region on which the clause at this position holds.
#[derive(Clone)]
struct Piece {
    part: usize,
    region: Polyhedron,
}

/// What is wrong, and the position of the clause to point at.
struct Flaw(usize, String);

impl From<Fault> for Flaw {
    fn from(fault: Fault) -> Flaw {
        Flaw(0, fault.message)
    }
}

struct Table<'t> {
    name: &'t str,
    /// What the writer calls it.
    shown: &'t str,
    parts: Vec<Part>,
}

/// The clauses of one table, with ranges that do not overlap and that cover their hull.
pub fn share_out<'a>(
    name: &str,
    shown: &str,
    clauses: &[Clause<'a>],
) -> Result<Vec<Clause<'a>>, Error> {
    let letters = clauses.iter().flat_map(|c| c.members[0].free_names());
    let letters = BTreeSet::from_iter(letters);
    let read = |clause| Part::read(clause, &letters).map_err(|wrong| wrong.in_clause(clause));
    let parts = clauses.iter().map(read).collect::<Result<_, _>>()?;
    let table = Table { name, shown, parts };
    let written = table.pieces().and_then(|pieces| {
        let clause = |piece: &Piece| table.written(piece, &clauses[piece.part]);
        pieces.iter().map(clause).collect()
    });
    written.map_err(|Flaw(at, message)| clauses[at].error("", message))
}

impl Table<'_> {
    fn written<'a>(&self, piece: &Piece, typed: &Clause<'a>) -> Result<Clause<'a>, Flaw> {
        let part = &self.parts[piece.part];
        let inequalities = match &part.range {
            Some(range) if part.written.lies_in(&piece.region)? => range.clone(),
            _ => regions::extent(hull(std::slice::from_ref(&piece.region))?).inequalities(),
        };
        let mut free = typed.declaration().free;
        free.retain(|letter| !typed.members[0].mentions(letter));
        let left = Expr::Call(self.name.into(), INDICES.map(Expr::name).into());
        let mut clause = typed.clone();
        clause.members = vec![left, part.right.clone()];
        clause.bound = Some(Bound::Several(Declaration { inequalities, free }));
        clause.case = None;
        Ok(clause)
    }

    /// The first layout in which the entries can be ordered, or else the first that has no flaw.
    fn pieces(&self) -> Result<Vec<Piece>, Flaw> {
        let mut best = None;
        for frame in self.frames()? {
            match self.pieces_in(frame) {
                Ok(pieces) if self.is_ordered(&pieces)? => return Ok(pieces),
                Ok(pieces) if !matches!(best, Some(Ok(_))) => best = Some(Ok(pieces)),
                other => _ = best.get_or_insert(other),
            }
        }
        best.unwrap_or(Ok(vec![]))
    }

    /// An index starts at 0, unless a clause speaks of lower values, or the edges are at 1.
    fn frames(&self) -> Computed<Vec<Frame>> {
        let alike = |floors| Frame {
            clauses: floors,
            otherwise: floors,
        };
        if self.is_explicit()? {
            return Ok(vec![alike([None, None])]);
        }
        // Rows without end cannot be ordered, so they stop where the recurrence does.
        let [row_reach, column_reach] = [0, 1].map(|index| Some(-self.reach(index)));
        let named = [self.named_floor(0)?.or(row_reach), self.named_floor(1)?];
        let is_filler = |part: &Part| part.is_otherwise && tree::constant(&part.right).is_some();
        let has_filler = self.parts.iter().any(is_filler);
        let mut frames = vec![];
        for column in [None, column_reach.min(named[1].or(column_reach))] {
            let clauses = [named[0], named[1].or(column)];
            if has_filler {
                frames.extend([named[0], named[0].min(row_reach)].map(|row| Frame {
                    clauses,
                    otherwise: [row, column],
                }));
            } else if column.is_none() || named[1].is_none() {
                frames.push(alike(clauses));
            }
        }
        if named == [Some(0), Some(0)] {
            let (row, column) = (self.may_start_at_one(0)?, self.may_start_at_one(1)?);
            let later = [([1, 1], row && column), ([1, 0], row), ([0, 1], column)];
            let allowed = later.into_iter().filter(|(_, is_allowed)| *is_allowed);
            frames.extend(allowed.map(|(floors, _)| alike(floors.map(Some))));
        }
        Ok(frames)
    }

    /// Whether no clause says that an index starts at 0.
    fn may_start_at_one(&self, index: usize) -> Computed<bool> {
        let own = Linear::variable(INDICES[index]);
        for part in &self.parts {
            if elimination::least(&own, &part.written.constraints)? == Least::At(0) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the clauses are strict as they stand, and have a first row.
    fn is_explicit(&self) -> Computed<bool> {
        let has_range = |part: &Part| part.range.as_ref().is_some_and(|range| !range.is_empty());
        if !self
            .parts
            .iter()
            .all(|part| has_range(part) && !part.is_otherwise)
        {
            return Ok(false);
        }
        let all = Vec::from_iter(self.parts.iter().map(|part| part.written.clone()));
        for (position, region) in all.iter().enumerate() {
            for earlier in &all[..position] {
                if !regions::shared(region, earlier).is_empty()? {
                    return Ok(false);
                }
            }
        }
        let whole = hull(&all)?;
        let first_row = elimination::least(&Linear::variable("n"), &whole.constraints)?;
        Ok(first_row != Least::Unknown && whole.uncovered(&all)?.is_none())
    }

    /// How far back the recurrence reads in one index.
    fn reach(&self, index: usize) -> i64 {
        let own = Linear::variable(INDICES[index]);
        let step = |used: Use| {
            let step = own.minus(&linear_form(used.indices[index])?);
            i32::try_from(&step.constant)
                .ok()
                .filter(|_| step.is_constant())
        };
        let rights = self.parts.iter().map(|part| &part.right);
        let used = rights.flat_map(|right| uses(self.name, right, &plane()));
        used.filter_map(step).fold(1, i32::max).into()
    }

    /// The least value of an index that a clause speaks of, as `t(n, -1)`, `k < 0` and `k >= -n`
    /// do. If none speaks of a negative one, it is 0.
    fn named_floor(&self, index: usize) -> Computed<Floor> {
        let (name, other) = (INDICES[index], INDICES[1 - index]);
        let own = Linear::variable(name);
        let mut floor = Some(0);
        for part in &self.parts {
            let region = part.written.with([Linear::variable(other)]);
            let is_low_bound = |form: &Linear| {
                form.slope(name) > 0 && form.slope(other) >= 0 && form.constant >= 0
            };
            let is_named = region.implies(&opposite(&own))?
                || part.written.constraints.iter().any(is_low_bound);
            floor = match elimination::least(&own, &region.constraints)? {
                Least::At(least) if is_named => floor.min(Some(least)),
                Least::Unknown if is_named => None,
                _ => floor,
            };
        }
        Ok(floor)
    }

    /// The points of the frame that a clause speaks of.
    fn claimed(&self, part: &Part, frame: Frame) -> Polyhedron {
        let floors = if part.is_otherwise {
            frame.otherwise
        } else {
            frame.clauses
        };
        let bound = |(index, floor): (&str, Floor)| Some(Linear::variable(index).plus(-floor?));
        let is_natural = |letter: &&Linear| {
            let is_signed = |(index, floor): (&str, Floor)| {
                letter.slopes.contains_key(index) && floor < Some(0)
            };
            !INDICES.into_iter().zip(floors).any(is_signed)
        };
        let letters = part.undeclared.iter().filter(is_natural).cloned();
        let bounds = INDICES.into_iter().zip(floors).filter_map(bound);
        part.written.with(bounds.chain(letters))
    }

    fn pieces_in(&self, frame: Frame) -> Result<Vec<Piece>, Flaw> {
        let claimed = Vec::from_iter(self.parts.iter().map(|part| self.claimed(part, frame)));
        let mut kept = Vec::from_iter(claimed.iter().map(|region| vec![region.clone()]));
        for later in 0..claimed.len() {
            if claimed[later].is_empty()? {
                return Err(Flaw(later, "this clause gives no entry".into()));
            }
            for earlier in 0..later {
                if let Some([loser, winner]) = self.precedence([earlier, later], &claimed)? {
                    kept[loser] = regions::without(&kept[loser], &claimed[winner])?;
                }
            }
        }
        let mut pieces = vec![];
        for (part, own) in kept.into_iter().enumerate() {
            let merged = regions::merged(own)?.into_iter();
            pieces.extend(merged.map(|region| Piece { part, region }));
        }
        let pieces = self.determined(pieces)?;
        let all = regions_of(&pieces);
        match hull(&all)?.uncovered(&all)? {
            None => Ok(pieces),
            Some(gap) => {
                let entry = self.some_entry(&gap)?;
                Err(Flaw(0, format!("no clause gives {entry}")))
            }
        }
    }

    /// Of two clauses that overlap, the one that gives way and then the other.
    fn precedence(
        &self,
        [earlier, later]: [usize; 2],
        claimed: &[Polyhedron],
    ) -> Result<Option<[usize; 2]>, Flaw> {
        let overlap = regions::shared(&claimed[earlier], &claimed[later]);
        if overlap.is_empty()? {
            return Ok(None);
        }
        let mut orders = [[later, earlier], [earlier, later]];
        orders.sort_by_key(|[_, winner]| self.parts[*winner].dimension);
        let parts = |order: [usize; 2]| order.map(|position| &self.parts[position]);
        if let Some(order) = orders.into_iter().find(|order| gives_way(parts(*order))) {
            return Ok(Some(order));
        }
        for order in orders {
            // A letter with no range is below 0 only where nothing else holds.
            for letter in &parts(order)[0].undeclared {
                if overlap.implies(&opposite(letter))? {
                    return Ok(Some(order));
                }
            }
            if self.reads_nothing(parts(order)[0], &overlap, claimed)? {
                return Ok(Some(order));
            }
        }
        if agree(parts(orders[0]), &overlap)? {
            return Ok(Some(orders[0]));
        }
        let message = format!(
            "this clause and an earlier one both give {}, and are not seen to agree; give them \
             ranges that do not overlap",
            self.some_entry(&overlap)?
        );
        Err(Flaw(later, message))
    }

    /// Whether the clause needs an entry that no clause gives, at every point of the region.
    fn reads_nothing(
        &self,
        part: &Part,
        region: &Polyhedron,
        all: &[Polyhedron],
    ) -> Computed<bool> {
        for used in uses(self.name, &part.right, region) {
            let is_always_used = used.region.variables == region.variables;
            let Some(sources) = regions::sources(&used, all).filter(|_| is_always_used) else {
                continue;
            };
            let mut has_source = false;
            for source in &sources {
                has_source |= !source.is_empty()?;
            }
            if !has_source {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Drops each piece that needs an entry which no clause gives, as the far side of a triangle
    /// does. It is a flaw if the writer asked for that piece, or if its clause has no other.
    fn determined(&self, mut pieces: Vec<Piece>) -> Result<Vec<Piece>, Flaw> {
        let mut position = 0;
        while let Some(piece) = pieces.get(position) {
            let Some(message) = self.missing_source(piece, &regions_of(&pieces))? else {
                position += 1;
                continue;
            };
            let at = piece.part;
            let is_asked_for = INDICES.iter().all(|index| self.parts[at].names(index));
            pieces.remove(position);
            if is_asked_for || pieces.iter().all(|other| other.part != at) {
                return Err(Flaw(at, message));
            }
            position = 0;
        }
        Ok(pieces)
    }

    fn missing_source(&self, piece: &Piece, all: &[Polyhedron]) -> Computed<Option<String>> {
        for used in uses(self.name, &self.parts[piece.part].right, &piece.region) {
            let Some(sources) = regions::sources(&used, all) else {
                continue;
            };
            let Some(gap) = used.region.uncovered(&sources)? else {
                continue;
            };
            let Some(point) = regions::some_point(&gap)? else {
                continue;
            };
            let here = INDICES.map(Expr::name);
            let needed = self.entry(used.indices, &point);
            let (Ok(here), Ok(needed)) = (self.entry(here.each_ref(), &point), needed) else {
                continue;
            };
            return Ok(Some(format!(
                "{here} needs {needed}, which no clause gives; say what the table is there, or \
                 give this clause a smaller range"
            )));
        }
        Ok(None)
    }

    fn is_ordered(&self, pieces: &[Piece]) -> Computed<bool> {
        let used = |piece: &Piece| uses(self.name, &self.parts[piece.part].right, &piece.region);
        let whole = regions::extent(hull(&regions_of(pieces))?);
        let form = whole.falling_form(&Vec::from_iter(pieces.iter().flat_map(used)))?;
        Ok(form.is_some())
    }

    fn entry(&self, indices: [&Expr; 2], point: &[(&str, i64)]) -> Computed<String> {
        let [row, column] = indices.map(|i| value::index(&NoSequences, i, point));
        Ok(format!("{}({}, {})", self.shown, row?, column?))
    }

    fn some_entry(&self, region: &Polyhedron) -> Computed<String> {
        let region = regions::shared(&plane(), region);
        match regions::some_point(&region)? {
            Some(point) => self.entry(INDICES.map(Expr::name).each_ref(), &point),
            None => Ok(format!("some entries of {}", self.shown)),
        }
    }
}

fn regions_of(pieces: &[Piece]) -> Vec<Polyhedron> {
    pieces.iter().map(|piece| piece.region.clone()).collect()
}

/// Whether the first clause is meant to hold only where the second does not: it says `otherwise`,
/// or it leaves out an index that the second, more special one names.
fn gives_way([general, special]: [&Part; 2]) -> bool {
    if general.is_otherwise || special.is_otherwise {
        return !special.is_otherwise;
    }
    let leaves_out = |index: &&str| special.names(index) && !general.names(index);
    let is_more_general = general.written.constraints.is_empty()
        || general.dimension > special.dimension
        || general.is_recursive && !special.is_recursive;
    INDICES.iter().any(leaves_out) && is_more_general
}

/// Whether two clauses are shown to give the same entries where they overlap.
fn agree([first, second]: [&Part; 2], overlap: &Polyhedron) -> Computed<bool> {
    if first.right == second.right {
        return Ok(true);
    }
    let difference = first.right.clone().minus(second.right.clone());
    let difference = difference.with_parameters(&|name| name != "n" && name != COLUMN);
    let Some(point) = regions::only_point(overlap)? else {
        let Some(form) = linear_form(&difference) else {
            return Ok(false);
        };
        return Ok(overlap.implies(&form)? && overlap.implies(&form.times(-1))?);
    };
    match value::value(&NoSequences, &difference, &point) {
        Ok(difference) => scalar::are_equal(&difference, &scalar::Scalar::zero()),
        Err(_) => Ok(false),
    }
}
