//! OEIS entries in the internal format: `%F A000045 ...`.

use super::{Content, Entry, Format, Item, Line};
use crate::input::formula::a_number;
use crate::input::text::plain;

/// The letter, the A-number and the rest of a line. The site's own display of the format leaves the
/// number out.
pub fn field(line: &str) -> Option<(char, Option<&str>, &str)> {
    let mut chars = line.strip_prefix('%')?.chars();
    let letter = chars.next().filter(char::is_ascii_alphabetic)?;
    let rest = Some(chars.as_str())
        .filter(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace))?
        .trim_start();
    let (first, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    Some(if a_number(first).is_some() {
        (letter, Some(first), after.trim())
    } else {
        (letter, None, rest)
    })
}

struct Open {
    name: Option<String>,
    line: usize,
    entry: Entry,
    /// Older entries give absolute values in %S, %T and %U, and the signed terms in %V, %W and %X.
    signed: String,
    last_letter: char,
}

#[derive(Default)]
pub struct Reader(Option<Open>);

impl Format for Reader {
    fn line(&mut self, line: Line, emit: &mut dyn FnMut(Item)) {
        let text = line
            .text
            .trim_matches(|c: char| c.is_whitespace() || c == '\u{200B}');
        let Some((letter, name, rest)) = field(text) else {
            return self.wrapped(text);
        };
        let is_another = |open: &Open| {
            letter == 'I' || name.is_some() && open.name.is_some() && name != open.name.as_deref()
        };
        if self.0.as_ref().is_some_and(is_another) {
            self.end(emit);
        }
        let open = self.0.get_or_insert_with(|| Open {
            name: None,
            line: line.number,
            entry: Entry::default(),
            signed: String::new(),
            last_letter: letter,
        });
        open.name = open.name.take().or(name.map(String::from));
        open.last_letter = letter;
        let rest = Line {
            number: line.number,
            text: rest.to_string(),
        };
        match letter {
            'S' | 'T' | 'U' => add_terms(&mut open.entry.terms, &rest.text),
            'V' | 'W' | 'X' => add_terms(&mut open.signed, &rest.text),
            'N' => open.entry.title = rest,
            'F' => open.entry.formulas.push(rest),
            'H' => open.entry.add_link(rest),
            'O' => open.entry.offset = Some(rest.text),
            'K' => open.entry.keywords = rest.text,
            _ => {}
        }
    }

    fn end(&mut self, emit: &mut dyn FnMut(Item)) {
        let Some(Open {
            name,
            line,
            mut entry,
            signed,
            ..
        }) = self.0.take()
        else {
            return;
        };
        if !signed.is_empty() {
            entry.terms = signed;
        }
        emit(Item {
            name,
            line,
            content: Content::Entry(entry),
        });
    }
}

impl Reader {
    /// A line with no `%` straight after a field is the rest of it, wrapped by an editor or a mail
    /// program.
    fn wrapped(&mut self, text: &str) {
        let Some(open) = &mut self.0 else { return };
        if text.is_empty() || text.starts_with('#') {
            open.last_letter = ' ';
        }
        match (open.last_letter, open.entry.formulas.last_mut()) {
            ('F', Some(formula)) => formula.text += &format!(" {text}"),
            ('N', _) => open.entry.title.text += &format!(" {text}"),
            ('S' | 'T' | 'U', _) => add_terms(&mut open.entry.terms, text),
            _ => {}
        }
    }
}

fn add_terms(terms: &mut String, more: &str) {
    if !terms.is_empty() && !terms.ends_with(',') {
        terms.push(',');
    }
    *terms += plain(more).trim();
}
