//! Many claims at once.
//!
//! `spool` reads every input onto disk, `workers` hands its items out and brings the findings back
//! in order, and `block` and `entry` decide one item each.

mod block;
mod class;
mod entry;
mod spool;
mod workers;

use std::io;
use std::time::{Duration, Instant};

use entry::Library;
use spool::Job;
pub use spool::{Shard, Spool};

use crate::checker::Limits;
use crate::input::corpus::{Content, Line};
use crate::prove::Look;
use crate::report::finding::Finding;
use crate::report::record::Outcome;

/// What each claim may spend.
#[derive(Clone, Copy)]
pub struct Budget {
    pub scale: u32,
    pub time: Duration,
}

impl Budget {
    pub const DEFAULT_TIME: Duration = Duration::from_secs(10);

    /// The limits for a claim that starts now.
    fn start(self) -> Limits {
        let mut limits = Limits::scaled(self.scale);
        limits.deadline = Some(Instant::now() + self.time);
        limits
    }

    /// The work that takes about one of so many parts of the time. Unlike time, it is the same in
    /// every run.
    fn share(self, parts: u32) -> u64 {
        u64::try_from((self.time / parts).as_nanos()).unwrap_or(u64::MAX)
    }

    /// Most lines of an entry that have no proof are true, so the look for a late counterexample is
    /// short.
    fn look(self) -> Look {
        Look::at_most(self.share(250))
    }
}

/// Decides the spool's items on every thread, and passes on the findings of each in the order of
/// the input. `stem` is a name for their files that no other item has.
pub fn run(
    spool: &Spool,
    cited: Option<&Spool>,
    budget: Budget,
    receive: &mut dyn FnMut(&str, Vec<Finding>) -> io::Result<()>,
) -> io::Result<()> {
    let library = Library::new([spool].into_iter().chain(cited).collect(), budget);
    let decide = |job: Job| {
        let findings =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| findings(&job, &library)));
        let line = Line {
            number: job.item.line,
            text: String::new(),
        };
        let mut findings = findings.unwrap_or_else(|_| {
            vec![Finding::open(
                Outcome::Undecided,
                &line,
                "an internal error stopped this item",
            )]
        });
        for finding in &mut findings {
            class::complete(finding);
            (finding.record.name, finding.record.file) =
                (job.item.name.clone(), Some(job.file.clone()));
        }
        (job.stem, findings)
    };
    workers::in_order(spool.jobs(), &decide, &mut |(stem, findings)| {
        receive(&stem, findings)
    })
}

fn findings(job: &Job, library: &Library) -> Vec<Finding> {
    match &job.item.content {
        Content::Block(block) => block::decide(block, library.budget),
        Content::Entry(entry) => entry::decide(&job.item, entry, library),
        Content::Unopened(_) => vec![],
        Content::Damaged(reason) => {
            vec![Finding::open(
                Outcome::Unreadable,
                &Line {
                    number: job.item.line,
                    text: String::new(),
                },
                reason,
            )]
        }
    }
}
