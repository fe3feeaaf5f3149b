//! From bytes to text.

use std::borrow::Cow;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::lines::{Lines, quote};
use crate::Error;
use crate::base::wording::ENCODING;
use crate::io::Source;

/// The text of a file, in the encoding that the user gave or else the one that it shows.
pub fn decode<'a>(source: &Source, bytes: &'a [u8]) -> crate::Result<Cow<'a, str>> {
    let encoding = match source.text.encoding {
        Some(name) => Encoding::for_label(name.as_bytes())
            .ok_or_else(|| Error::Argument(format!("there is no encoding called {name:?}")))?,
        None => detect(bytes),
    };
    let text = decode_as(bytes, encoding)
        .map_err(|cause| source.error(format_args!("{cause}; if it is text, give its {ENCODING}")))?;
    // Any bytes pass for Windows-1252, so it is only a guess. --encoding is no remedy for a mask.
    if encoding == WINDOWS_1252
        && source.text.encoding.is_none()
        && !source.is_companion
        && let Some((line, word)) = first_word_beyond_ascii(&text)
    {
        source.note(format_args!(
            "line {line}: the text is not UTF-8, so it is read as Windows-1252, which gives {}; \
             {ENCODING} reads others, such as gbk or windows-1251",
            quote(word)
        ));
    }
    Ok(text)
}

/// With its line. Comments do not count.
fn first_word_beyond_ascii(text: &str) -> Option<(usize, &str)> {
    let line = Lines::new(text).content().find(|line| !line.text.is_ascii())?;
    Some((line.number, line.text.split([' ', '\t', ',', ';', '"']).find(|word| !word.is_ascii())?))
}

/// Decodes text by its byte-order mark, or as UTF-16 without one, UTF-8, or else Windows-1252.
#[cfg(feature = "study")]
pub(crate) fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    decode_as(bytes, detect(bytes))
}

/// The first bytes of a file as text, to tell its format by. Nothing is refused.
pub fn peek(head: &[u8]) -> Cow<'_, str> {
    detect(head).decode(head).0
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return encoding;
    }
    // In UTF-16, every second byte of digits and Latin letters is zero.
    let head = &bytes[..bytes.len().min(4096)];
    let mostly_zero = |side| 4 * head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count() > head.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() || is_damaged_utf8(bytes) => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// Windows-1252 is seldom valid UTF-8 by chance, so text that mostly is must not be decoded as that.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let balance = |chunk: Utf8Chunk| {
        chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count() as isize - isize::from(!chunk.invalid().is_empty())
    };
    bytes.utf8_chunks().take(1000).map(balance).sum::<isize>() > 0
}

fn decode_as<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Result<Cow<'a, str>, String> {
    let (text, encoding, malformed) = encoding.decode(bytes);
    if text.contains('\0') {
        Err("this is binary data, not text".into())
    } else if malformed {
        let line = text.split('\u{fffd}').next().unwrap_or_default().matches('\n').count() + 1;
        Err(format!("line {line}: the text is not valid {}", encoding.name()))
    } else {
        Ok(text)
    }
}
