//! The terms of an OEIS entry in the internal format, or of its `%S` lines alone.

pub struct Entry {
    pub offset: Option<i64>,
    /// The text with every other line emptied.
    pub terms: String,
}

/// The letter after the `%`, the A-number if there is one, and the rest of the line.
fn field(line: &str) -> Option<(char, Option<&str>, &str)> {
    let (tag, rest) = line.trim_start().strip_prefix('%')?.split_once(' ')?;
    let tag = tag.parse().ok().filter(char::is_ascii_alphabetic)?;
    let (first, after) = rest.split_once(' ').unwrap_or((rest, ""));
    Some(match crate::input::formula::a_number(first) {
        Some(_) => (tag, Some(first), after),
        None => (tag, None, rest),
    })
}

/// `None` if the text is no entry. The error has the number of its line.
pub fn read(text: &str) -> Result<Option<Entry>, (usize, &'static str)> {
    let has = |wanted| {
        text.lines()
            .filter_map(field)
            .any(|(tag, ..)| tag == wanted)
    };
    if !text.contains("%S") || !has('S') {
        return Ok(None);
    }
    // An old entry has the sizes of its terms in %S, and the terms with their signs in %V.
    let tags = if has('V') { "VWX" } else { "STU" };
    let (mut offset, mut terms) = (None, String::new());
    let (mut own_number, mut has_started, mut is_open) = (None, false, false);
    for (line, place) in text.lines().zip(1..) {
        let Some((tag, number, rest)) = field(line) else {
            // An editor may have wrapped a line of terms.
            terms.push_str(if is_open { line } else { "" });
            terms.push('\n');
            continue;
        };
        let is_other = number.is_some_and(|number| *own_number.get_or_insert(number) != number);
        if is_other || tag == 'S' && std::mem::replace(&mut has_started, true) {
            return Err((place, "a second entry starts here; keep only one"));
        }
        if tag == 'O' {
            let first = rest.split(',').next().unwrap_or_default().trim();
            let first: i32 = first
                .parse()
                .or(Err((place, "the offset is not an index")))?;
            offset = Some(i64::from(first));
        }
        is_open = tags.contains(tag);
        terms.push_str(if is_open { rest } else { "" });
        terms.push('\n');
    }
    Ok(Some(Entry { offset, terms }))
}
