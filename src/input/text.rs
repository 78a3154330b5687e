//! The one place that reads and decodes files and standard input.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::checker::Limits;

/// The most that is held in memory at once: a file that is read whole, or one line of a stream.
const TEXT_BYTES: u64 = 256 << 20;

/// What messages call a path. `-` is standard input.
pub fn label(path: &Path) -> String {
    if path == "-" {
        "standard input".into()
    } else {
        printable(&path.to_string_lossy())
    }
}

/// The text of a file or of standard input, without a byte-order mark and with `\n` ending its
/// lines.
pub fn read(path: &Path, limits: Limits) -> Result<String, String> {
    let limit = TEXT_BYTES * u64::from(limits.scale);
    let whole = || {
        let size = path.metadata().map_or(0, |metadata| metadata.len());
        if size > limit {
            return Err(too_long(limit));
        }
        let mut bytes = Vec::with_capacity(size as usize + 1);
        if open(path)?.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
            return Err(too_long(limit));
        }
        decode(bytes)
    };
    whole().map_err(|error| cannot_read(path, &error))
}

/// The lines of a file as `read` would give them, without holding the file in memory.
pub fn lines(
    path: &Path,
    limits: Limits,
) -> Result<impl Iterator<Item = Result<String, String>> + Send + use<>, String> {
    let limit = TEXT_BYTES * u64::from(limits.scale);
    let start = || -> io::Result<Box<dyn BufRead + Send>> {
        let mut source = BufReader::new(open(path)?);
        Ok(match wide_encoding(source.fill_buf()?) {
            Some(encoding) => Box::new(BufReader::new(Transcoder::new(source, encoding))),
            None => Box::new(source),
        })
    };
    let mut source = Some(start().map_err(|error| cannot_read(path, &error))?);
    let path = path.to_path_buf();
    Ok(std::iter::from_fn(move || {
        let line = next_line(source.as_mut()?, limit).transpose()?;
        if line.is_err() {
            source = None;
        }
        Some(line.map_err(|error| cannot_read(&path, &error)))
    }))
}

fn next_line(source: &mut dyn BufRead, limit: u64) -> io::Result<Option<String>> {
    let mut line = vec![];
    loop {
        let buffer = source.fill_buf()?;
        if buffer.is_empty() {
            return if line.is_empty() {
                Ok(None)
            } else {
                decode_narrow(line).map(Some)
            };
        }
        let length = buffer
            .iter()
            .position(|byte| matches!(byte, b'\n' | b'\r'))
            .unwrap_or(buffer.len());
        let ending = buffer.get(length).copied();
        line.extend_from_slice(&buffer[..length]);
        source.consume(length + usize::from(ending.is_some()));
        if line.len() as u64 > limit {
            return Err(too_long(limit));
        }
        if ending == Some(b'\r') && source.fill_buf()?.first() == Some(&b'\n') {
            source.consume(1);
        }
        if ending.is_some() {
            return decode_narrow(line).map(Some);
        }
    }
}

fn open(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    super::sources::note(path);
    Ok(if path == "-" {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    })
}

fn too_long(limit: u64) -> io::Error {
    io::Error::other(format!(
        "it is past the limit of {} MiB; --scale-limits raises it",
        limit >> 20
    ))
}

fn cannot_read(path: &Path, error: &io::Error) -> String {
    format!(
        "cannot read {}: {}",
        label(path),
        crate::verify::cause(error)
    )
}

/// UTF-16 is known by its byte-order mark, or else by the zero halves of its first two characters.
fn wide_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn decode(bytes: Vec<u8>) -> io::Result<String> {
    let text = decode_narrow(match wide_encoding(&bytes) {
        Some(encoding) => encoding
            .decode_with_bom_removal(&bytes)
            .0
            .into_owned()
            .into_bytes(),
        None => bytes,
    })?;
    Ok(if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    })
}

/// UTF-8 where that is valid, else Windows-1252.
fn decode_narrow(mut bytes: Vec<u8>) -> io::Result<String> {
    if bytes.contains(&0) {
        return Err(io::Error::other(
            "it is not a text file; unpack it, or save it as plain text or CSV",
        ));
    }
    if bytes.starts_with("\u{FEFF}".as_bytes()) {
        bytes.drain(..3);
    }
    // Programs from DOS end a file with Ctrl-Z.
    bytes.pop_if(|last| *last == 0x1A);
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| {
        WINDOWS_1252
            .decode_without_bom_handling(error.as_bytes())
            .0
            .into_owned()
    }))
}

/// Reads UTF-16 as UTF-8.
struct Transcoder<R> {
    source: R,
    decoder: encoding_rs::Decoder,
}

impl<R> Transcoder<R> {
    fn new(source: R, encoding: &'static Encoding) -> Self {
        Transcoder {
            source,
            decoder: encoding.new_decoder_with_bom_removal(),
        }
    }
}

impl<R: BufRead> Read for Transcoder<R> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        loop {
            let input = self.source.fill_buf()?;
            let (_, read, written, _) = self.decoder.decode_to_utf8(input, output, false);
            self.source.consume(read);
            if written > 0 || read == 0 {
                return Ok(written);
            }
        }
    }
}

/// The ASCII character that a typographic one stands for, if any.
pub fn plain_char(c: char) -> char {
    match c {
        '\u{2212}' | '\u{2010}'..='\u{2014}' => '-',
        '\u{2018}' | '\u{2019}' | '\u{2032}' => '\'',
        '\u{201C}' | '\u{201D}' => '"',
        '\u{2044}' | '\u{2215}' => '/',
        '\u{FF01}'..='\u{FF5E}' => char::from((u32::from(c) - 0xFEE0) as u8),
        '\u{200B}' | '\u{FEFF}' => ' ',
        _ if !c.is_ascii() && c.is_whitespace() => ' ',
        _ => c,
    }
}

/// The text with ASCII in place of typographic minus signs, quotes, spaces and dots.
pub fn plain(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    Cow::Owned(
        text.chars()
            .map(plain_char)
            .collect::<String>()
            .replace('\u{2026}', "..."),
    )
}

/// Like `printable`, for a text of several lines.
pub fn printable_lines(text: &str) -> String {
    let lines: Vec<String> = text.split('\n').map(printable).collect();
    lines.join("\n")
}

/// Someone else's text, made safe for a terminal: control and direction characters are spelled out.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\t' | '\n' => safe.push(' '),
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}' => {
                safe.extend(c.escape_unicode())
            }
            _ if c.is_control() => safe.extend(c.escape_unicode()),
            _ => safe.push(c),
        }
    }
    safe
}
