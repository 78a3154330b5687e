//! An entry's own letter for its sequence, as in `Lucas numbers: L(n) = L(n-1) + L(n-2)`.

/// The letter that the name brings in as `L(n)`, if it has no use for `a`.
pub fn declared(name: &str) -> Option<char> {
    let (before, after) = name.split_once("(n)")?;
    let letter = before
        .chars()
        .next_back()
        .filter(char::is_ascii_alphabetic)?;
    let lead = &before[..before.len() - 1];
    let is_subject = lead.is_empty() || [": ", "numbers "].iter().any(|end| lead.ends_with(end));
    let is_whole = after.trim_start().starts_with(['=', ',', '.', ':', ';']);
    let has_a = terms(name, 'a').next().is_some();
    (is_subject && is_whole && !has_a).then_some(letter)
}

/// The line with `a` for the letter, if it has such terms and does not define the letter itself.
pub fn respelled(line: &str, letter: char) -> Option<String> {
    let places = Vec::from_iter(terms(line, letter));
    let is_defined_at = |at: &usize| {
        let word = line[..*at]
            .split_whitespace()
            .next_back()
            .unwrap_or_default();
        ["where", "let", "define"].contains(&word.to_lowercase().as_str())
    };
    if places.is_empty() || places.iter().any(is_defined_at) {
        return None;
    }
    let spelled = |(at, c)| {
        if places.binary_search(&at).is_ok() {
            'a'
        } else {
            c
        }
    };
    Some(line.char_indices().map(spelled).collect())
}

/// Where the letter stands before one index, unlike in `C(n, k)` and `C(x)`.
fn terms(line: &str, letter: char) -> impl Iterator<Item = usize> {
    let is_term = move |at: &usize| {
        let is_alone = !line[..*at].ends_with(char::is_alphabetic);
        is_alone && line[at + 1..].strip_prefix('(').is_some_and(is_index)
    };
    line.match_indices(letter).map(|(at, _)| at).filter(is_term)
}

/// Whether the text, up to the bracket that closes it, is one index.
fn is_index(text: &str) -> bool {
    let mut depth = 0;
    for c in text.chars().take(200) {
        match c {
            ')' if depth == 0 => return true,
            ',' if depth == 0 => return false,
            'x' | 'z' => return false,
            _ => depth += i32::from(c == '(') - i32::from(c == ')'),
        }
    }
    false
}
