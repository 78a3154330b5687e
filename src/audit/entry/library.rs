//! What the entries of a run give to those that cite them. Each is read when it is first cited.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::defining::Definition;
use super::reader::Reader;
use super::table::{Layout, Table};
use crate::audit::{Budget, Spool};
use crate::checker::language::statement::Equation;
use crate::input::corpus::Content;

/// How many entries deep a line may reach through A-numbers.
pub const CITATION_DEPTH: usize = 3;
/// Only the entries that were cited last are kept, so that memory does not grow with a run.
const KEPT: usize = 128;

/// One entry that a result rests on.
#[derive(Clone, PartialEq, Eq)]
pub struct Reliance {
    pub number: u32,
    pub offset: i64,
    /// Only its listed terms were used.
    pub is_listed: bool,
    pub description: String,
    /// If it was read as a table.
    pub table: Option<Table>,
}

/// A cited sequence, as `a`.
pub struct Citation {
    pub clauses: Vec<Equation>,
    pub relies_on: Vec<Reliance>,
    /// Why its index may not be the one that the citing line means.
    pub doubt: Option<String>,
}

/// Which part of a cited entry is asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Or else its terms.
    Definition,
    Terms,
}

struct Cited {
    definition: Option<Definition>,
    offset: i64,
    /// The given that lists its terms, and how many those are.
    listed: (Vec<Equation>, usize),
    table: Option<Table>,
    doubt: Option<String>,
}

/// An A-number, and how many indices it is read with.
pub type Key = (u32, usize);

type Slot = Arc<OnceLock<Option<Cited>>>;

pub struct Library<'a> {
    /// The first that has an entry is used.
    spools: Vec<&'a Spool>,
    pub budget: Budget,
    /// The last to be cited comes last. They go by depth too: an entry waits only for those of
    /// less depth, so never for itself.
    kept: Mutex<Vec<((Key, usize), Slot)>>,
}

impl<'a> Library<'a> {
    pub fn new(spools: Vec<&'a Spool>, budget: Budget) -> Self {
        Library {
            spools,
            budget,
            kept: Mutex::default(),
        }
    }

    /// The entry's terms or its definition, which may cite `depth` entries deep.
    pub(super) fn cite(
        &self,
        key @ (number, _): Key,
        wanted: Wanted,
        depth: usize,
        citing: Option<u32>,
    ) -> Option<Citation> {
        let slot = self.slot(key, depth);
        let cited = slot.get()?.as_ref()?;
        let reliance = |is_listed, what: &str| Reliance {
            number,
            offset: cited.offset,
            is_listed,
            description: format!("A{number:06}, {what}"),
            table: cited.table.clone(),
        };
        // Two entries that define each other would prove the line that says so.
        let is_independent = |definition: &&Definition| {
            let mut others = definition.relies_on.iter();
            others.all(|other| Some(other.number) != citing)
        };
        let definition = cited
            .definition
            .as_ref()
            .filter(|_| wanted == Wanted::Definition);
        let (clauses, relies_on) = match definition.filter(is_independent) {
            Some(definition) => {
                let own = reliance(false, &format!("defined by {}", definition.description));
                let all = [own].into_iter().chain(definition.relies_on.clone());
                (definition.given.clone(), all.collect())
            }
            None => {
                let (clauses, count) = &cited.listed;
                (
                    clauses.clone(),
                    vec![reliance(true, &format!("its {count} listed terms"))],
                )
            }
        };
        Some(Citation {
            clauses,
            relies_on,
            doubt: cited.doubt.clone(),
        })
    }

    pub(super) fn offset(&self, number: u32, depth: usize) -> Option<i64> {
        Some(self.slot((number, 1), depth).get()?.as_ref()?.offset)
    }

    pub(super) fn layout(&self, number: u32, depth: usize) -> Option<Layout> {
        let slot = self.slot((number, 2), depth);
        Some(slot.get()?.as_ref()?.table.as_ref()?.layout)
    }

    /// The entry's place in the library, once it has been read.
    fn slot(&self, key: Key, depth: usize) -> Slot {
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept.iter().rposition(|(own, _)| *own == (key, depth));
        let slot = known.map_or_else(Slot::default, |position| kept.remove(position).1);
        if kept.len() >= KEPT {
            kept.remove(0);
        }
        kept.push(((key, depth), slot.clone()));
        drop(kept);
        slot.get_or_init(|| self.read(key, depth));
        slot
    }

    fn read(&self, (number, indices): Key, depth: usize) -> Option<Cited> {
        let mut spools = self.spools.iter();
        let item = spools.find_map(|spool| spool.entry(number, self.budget.start()))?;
        let Content::Entry(entry) = &item.content else {
            return None;
        };
        let mut reader = Reader::new(&item, entry, self, depth).ok()?;
        if indices == 2 {
            reader = reader.as_table(entry)?;
        }
        let definition = reader.definition();
        let table = reader.own_table(definition.as_ref());
        let of_entry = |doubt: String| format!("in A{number:06}, {doubt}");
        Some(Cited {
            doubt: reader.doubt_with(definition.as_ref()).map(of_entry),
            table: table.map(|table| Table {
                name: format!("a{number}"),
                ..table
            }),
            offset: reader.listing.offset,
            listed: (
                reader.listed_as(definition.as_ref()),
                reader.listing.terms.len(),
            ),
            definition,
        })
    }
}
