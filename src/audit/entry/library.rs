//! What the entries of a run give to those that cite them. Each is read when it is first cited.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::reader::{Definition, Reader};
use crate::audit::{Budget, Spool};
use crate::checker::language::statement::Equation;
use crate::input::corpus::Content;

/// How many entries deep a line may reach through A-numbers.
pub const CITATION_DEPTH: usize = 3;
/// Past this many entries, all that were kept are forgotten.
const KEPT: usize = 2000;

/// One entry that a result rests on.
#[derive(Clone, PartialEq, Eq)]
pub struct Reliance {
    pub number: u32,
    pub offset: i64,
    /// Only its listed terms were used.
    pub is_listed: bool,
    pub description: String,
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
    terms: Vec<Equation>,
    doubt: Option<String>,
}

type Slot = Arc<OnceLock<Option<Cited>>>;

pub struct Library<'a> {
    /// The first that has an entry is used.
    spools: Vec<&'a Spool>,
    pub budget: Budget,
    /// By A-number and depth. An entry waits only for those of less depth, so never for itself.
    kept: Mutex<HashMap<(u32, usize), Slot>>,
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
        number: u32,
        wanted: Wanted,
        depth: usize,
        citing: Option<u32>,
    ) -> Option<Citation> {
        let slot = self.slot(number, depth);
        let cited = slot.get_or_init(|| self.read(number, depth)).as_ref()?;
        let reliance = |is_listed, what: &str| Reliance {
            number,
            offset: cited.offset,
            is_listed,
            description: format!("A{number:06}, {what}"),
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
                let what = format!("its {} listed terms", cited.terms.len());
                (cited.terms.clone(), vec![reliance(true, &what)])
            }
        };
        Some(Citation {
            clauses,
            relies_on,
            doubt: cited.doubt.clone(),
        })
    }

    pub(super) fn offset(&self, number: u32, depth: usize) -> Option<i64> {
        let slot = self.slot(number, depth);
        Some(
            slot.get_or_init(|| self.read(number, depth))
                .as_ref()?
                .offset,
        )
    }

    fn slot(&self, number: u32, depth: usize) -> Slot {
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        if kept.len() >= KEPT {
            kept.clear();
        }
        kept.entry((number, depth)).or_default().clone()
    }

    fn read(&self, number: u32, depth: usize) -> Option<Cited> {
        let mut spools = self.spools.iter();
        let item = spools.find_map(|spool| spool.entry(number, self.budget.start()))?;
        let Content::Entry(entry) = &item.content else {
            return None;
        };
        let reader = Reader::new(&item, entry, self, depth).ok()?;
        let of_entry = |doubt: &String| format!("in A{number:06}, {doubt}");
        Some(Cited {
            definition: reader.definition(),
            offset: reader.listing.offset,
            terms: reader.listing.values(),
            doubt: reader.doubt.as_ref().map(of_entry),
        })
    }
}
