//! Rewrites a certificate in the newest format, with the same meaning.

use crate::checker::language::certificate::VERSION;
use crate::checker::language::file;
use crate::checker::{Limits, Theorem, check};
use crate::formats::{Checked, checked};
use crate::write::certificate;

pub struct Upgrade {
    pub theorem: Theorem,
    pub change: Change,
}

pub enum Change {
    /// The certificate is in the newest format already.
    Nothing,
    Rewritten {
        from_version: u32,
        text: String,
    },
}

/// Only a certificate that the checker accepts is rewritten. An error is the reason why not.
pub fn upgrade(text: &str, limits: Limits) -> Result<Upgrade, String> {
    let Checked {
        certificate,
        version_read,
        theorem,
    } = checked(text, limits).map_err(|rejection| rejection.to_string())?;
    if version_read == VERSION {
        return Ok(Upgrade {
            theorem,
            change: Change::Nothing,
        });
    }
    // The headings of the steps are written anew. Any other comment is the user's, and is kept.
    let headings = (1..)
        .zip(&certificate.proof)
        .map(|(number, step)| certificate::heading(number, step));
    let headings: Vec<String> = headings.collect();
    let mut new = String::new();
    for comment in file::comments(text).map(str::trim_end) {
        if !headings.iter().any(|heading| heading == comment) {
            new.extend([&comment.replace("\r\n", "\n"), "\n"]);
        }
    }
    new += &certificate::text(&certificate);

    let again = check(&new, limits).map_err(|rejection| format!("once rewritten: {rejection}"))?;
    if again.to_string() != theorem.to_string() {
        return Err("once rewritten, it would state something else".into());
    }
    Ok(Upgrade {
        theorem,
        change: Change::Rewritten {
            from_version: version_read,
            text: new,
        },
    })
}
