//! Results as JUnit XML, which CI services show as tests. Cases are streamed, so memory does not
//! grow with them.

use std::io;
use std::path::Path;

use super::file;
use super::markup::{Section, escape};
use super::record::{Outcome, Record};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Passed,
    /// Left open.
    Skipped,
    Failed,
}

pub struct Suite {
    name: String,
    cases: Section,
    /// By `Status`.
    counts: [usize; 3],
}

impl Suite {
    pub fn new(name: &str) -> io::Result<Suite> {
        Ok(Suite {
            name: escape(name),
            cases: Section::new()?,
            counts: [0; 3],
        })
    }

    pub fn add(&mut self, record: &Record, status: Status, notes: &[String]) -> io::Result<()> {
        self.add_tagged(record, "", status, notes)
    }

    /// The tag ends the name of the case, and tells it from others with the same name and line.
    pub fn add_tagged(
        &mut self,
        record: &Record,
        tag: &str,
        status: Status,
        notes: &[String],
    ) -> io::Result<()> {
        self.counts[status as usize] += 1;
        let file = escape(record.file.as_deref().unwrap_or_default());
        let name = record.name.as_deref().map_or(file.clone(), escape);
        let (suffix, line) = record
            .line
            .map(|line| (format!(":{line}"), format!(" line=\"{line}\"")))
            .unwrap_or_default();
        let message = escape(&match (&record.counterexample, &record.reason) {
            (Some(at), _) if record.verdict == Outcome::Refuted => {
                let point = record.failure_place().filter(|_| !at.at.is_empty());
                let place = point.unwrap_or(at.n.to_string());
                format!("refuted at {place}: {} against {}", at.left, at.right)
            }
            (_, Some(reason)) => format!("{}: {reason}", record.verdict),
            _ => record.verdict.to_string(),
        });
        let statement = [("given", &record.given), ("claim", &record.claim)];
        let statement = statement
            .into_iter()
            .filter_map(|(key, text)| Some(format!("{key}: {}", text.as_ref()?)));
        let details = statement
            .chain(notes.iter().cloned())
            .map(|line| escape(&line))
            .collect::<Vec<_>>()
            .join("\n");
        let body = match status {
            Status::Passed => format!("<system-out>{message}\n{details}</system-out>"),
            Status::Skipped => {
                format!("<skipped message=\"{message}\"/><system-out>{details}</system-out>")
            }
            Status::Failed => format!(
                "<failure type=\"{}\" message=\"{message}\">{details}</failure>",
                record.verdict
            ),
        };
        self.cases.push(&format!(
            "    <testcase name=\"{name}{suffix}{tag}\" classname=\"{file}\" \
             file=\"{file}\"{line}>{body}</testcase>\n"
        ))
    }

    pub fn finish(self, path: &Path) -> io::Result<()> {
        let [passed, skipped, failed] = self.counts;
        let tests = passed + skipped + failed;
        let totals = format!(
            "name=\"{}\" tests=\"{tests}\" failures=\"{failed}\" errors=\"0\" \
             skipped=\"{skipped}\"",
            self.name
        );
        file::write_with(path, |out| {
            writeln!(
                out,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite \
                 {totals}>"
            )?;
            self.cases.copy_to(out)?;
            writeln!(out, "  </testsuite>\n</testsuites>")
        })
    }
}
