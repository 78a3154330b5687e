//! What the XML and HTML reports share.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};

use crate::input::text::printable;

/// Someone else's text as the content of an element or of a quoted attribute.
pub fn escape(text: &str) -> String {
    let entities = [
        ('&', "&amp;"),
        ('<', "&lt;"),
        ('>', "&gt;"),
        ('"', "&quot;"),
        ('\'', "&#39;"),
    ];
    entities
        .into_iter()
        .fold(printable(text), |text, (c, entity)| text.replace(c, entity))
}

/// A part of a report that waits on disk until the totals before it are known.
pub struct Section(BufWriter<File>);

impl Section {
    pub fn new() -> io::Result<Section> {
        Ok(Section(BufWriter::new(tempfile::tempfile()?)))
    }

    pub fn push(&mut self, text: &str) -> io::Result<()> {
        self.0.write_all(text.as_bytes())
    }

    pub fn copy_to(self, out: &mut dyn Write) -> io::Result<()> {
        let mut file = self.0.into_inner()?;
        file.rewind()?;
        io::copy(&mut file, out).map(drop)
    }
}
