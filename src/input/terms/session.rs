//! Takes away what a session of another system prints round its terms. Each line keeps its number.

/// What a line of input starts with, in Mathematica, IPython, PARI, Sage, Python, Maple and Maxima.
const PROMPTS: [&str; 8] = ["In[", "In [", "? ", "gp >", "sage:", ">>>", "> ", "(%i"];
/// Calls that only hold a list.
const HOLDERS: [&str; 6] = [
    "array(",
    "np.array(",
    "vector(",
    "Vector(",
    "Vec(",
    "Vecsmall(",
];

/// The text as plain terms. The error has the number of its line.
pub fn plain(text: String) -> Result<String, (usize, &'static str)> {
    // A large file has only such lines, and is not copied.
    let is_plain = |line: &str| {
        let starts_plain = line.starts_with(|c: char| c.is_ascii_digit() || "-#".contains(c));
        line.is_empty() || starts_plain && !line.trim_end().ends_with('\\')
    };
    if text.lines().all(is_plain) {
        return Ok(text);
    }
    let text = joined(&text);
    let (mut kept, mut has_output) = (String::with_capacity(text.len()), false);
    for (line, number) in text.lines().zip(1..) {
        let output = after_output_label(line.trim_start());
        if output.is_some() && std::mem::replace(&mut has_output, true) {
            return Err((number, "this is a second output; keep only one"));
        }
        if !is_input(line) {
            kept.push_str(output.unwrap_or(line));
        }
        kept.push('\n');
    }
    Ok(without_holder(kept))
}

/// Joins each line that ends in `\` to the next, and puts an empty line after them in its place.
fn joined(text: &str) -> String {
    let (mut whole, mut breaks) = (String::with_capacity(text.len()), 0);
    for line in text.lines() {
        // Maple indents the rest of a number, and Mathematica puts `>` before it.
        let line = match breaks {
            0 => line,
            _ => line.trim_start_matches([' ', '\t', '>']),
        };
        breaks += 1;
        let start = line.trim_end().strip_suffix('\\');
        match start.filter(|start| !start.ends_with('\\') && !start.contains('#')) {
            Some(start) => whole.push_str(start),
            None => {
                whole.push_str(line);
                whole.push_str(&"\n".repeat(std::mem::take(&mut breaks)));
            }
        }
    }
    whole
}

/// A line after a prompt. One with no letter may be terms, and is never dropped.
fn is_input(line: &str) -> bool {
    let mut commands = PROMPTS
        .iter()
        .filter_map(|prompt| line.strip_prefix(prompt));
    commands.any(|command| command.contains(char::is_alphabetic))
}

/// What follows `Out[3]=`, `Out[3]//InputForm=`, `Out[5]:`, `%1 =` or `(%o1)`.
fn after_output_label(line: &str) -> Option<&str> {
    let (rest, ends) = [("Out[", "=:"), ("(%o", ")"), ("%", "=")]
        .into_iter()
        .find_map(|(start, ends)| Some((line.strip_prefix(start)?, ends)))?;
    let (label, output) = rest.split_once(|c| ends.contains(c))?;
    label
        .starts_with(|c: char| c.is_ascii_digit())
        .then_some(output)
}

/// The list in `array([1, 2], dtype=object)`.
fn without_holder(text: String) -> String {
    let list = || {
        let call = text.trim();
        let inside = HOLDERS.iter().find_map(|name| call.strip_prefix(name))?;
        let inside = inside.strip_suffix(')')?;
        let (list, options) = inside.split_at(inside.rfind(']')? + 1);
        let options = options.trim_start_matches([',', ' ', '\n']);
        let blank_lines = &text[..text.len() - text.trim_start().len()];
        (list.starts_with('[') && (options.is_empty() || options.starts_with("dtype")))
            .then(|| format!("{blank_lines}{list}"))
    };
    list().unwrap_or(text)
}
