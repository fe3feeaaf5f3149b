//! Stanford PLY, in text or binary: the `vertex` and `face` elements, whatever else there is.

use ply_rs_bw::parser::{Parser, Reader};
use ply_rs_bw::ply::{DefaultElement, ElementDef, Encoding, Header, Property};

use super::surface::Surface;
use crate::Result;
use crate::io::Source;
use crate::io::text::lines::{Line, Lines, quote};

const END: &str = "end_header";

pub fn opens(line: Line) -> bool {
    line.text.trim() == "ply"
}

/// Whether these first bytes are those of a PLY file whose elements are not text.
pub fn is_binary(head: &[u8]) -> bool {
    let mut lines = head.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    lines.next() == Some(b"ply")
        && lines.take_while(|&line| line != END.as_bytes()).any(|line| line.starts_with(b"format binary"))
}

pub fn read_binary(source: &Source, bytes: &[u8]) -> Result<Surface> {
    let end = memchr::memmem::find(bytes, format!("\n{END}").as_bytes()).map_or(bytes.len(), |place| place + 1);
    let end = memchr::memchr(b'\n', &bytes[end..]).map_or(bytes.len(), |place| end + place + 1);
    let (text, mut rest) = bytes.split_at(end);
    let header = header(source, &mut Lines::new(&String::from_utf8_lossy(text)))?;
    let parser = Parser::new();
    let surface = gather(source, &header, bytes.len(), |kind| {
        let element = match header.encoding {
            Encoding::BinaryBigEndian => parser.read_big_endian_element(&mut rest, kind),
            _ => parser.read_little_endian_element(&mut rest, kind),
        };
        element.map_err(|error| source.damaged("PLY", error))
    })?;
    if !rest.trim_ascii().is_empty() {
        return Err(source.damaged("PLY", format_args!("{} bytes follow what its header declares", rest.len())));
    }
    Ok(surface)
}

pub fn read_text(source: &Source, mut lines: Lines) -> Result<Surface> {
    let header = header(source, &mut lines)?;
    if header.encoding != Encoding::Ascii {
        return Err(source.damaged("PLY", "it says that it is binary, but has been saved as text"));
    }
    let (parser, room, mut lines) = (Parser::new(), lines.bytes_left(), lines.content());
    let surface = gather(source, &header, room, |kind| {
        let line = lines.next().ok_or_else(|| source.damaged("PLY", "it has fewer lines than its header declares"))?;
        parser.read_ascii_element(line.text.trim(), kind).map_err(|_| {
            let cause = format!("{} is not a {} as the header declares it", quote(line.text), quote(&kind.name));
            source.error_at(line.number, cause)
        })
    })?;
    lines.next().map_or(Ok(surface), |line| Err(source.error_at(line.number, "there is more than the header declares")))
}

/// Takes the header's lines. The parser is given them without the blanks and line ends that editors add.
fn header(source: &Source, lines: &mut Lines) -> Result<Header> {
    let (mut text, mut kept) = (String::new(), Vec::new());
    for line in lines.filter(|line| line.is_content() && !line.text.trim_start().starts_with("comment")) {
        if kept.len() == 1000 {
            return Err(source.damaged("PLY", "its header has no end"));
        }
        text.extend([line.text.trim(), "\n"]);
        kept.push(line);
        if line.text.trim() == END {
            break;
        }
    }
    Parser::<DefaultElement>::new().read_header(&mut Reader::new(text.as_bytes())).map_err(|error| {
        match error.line().and_then(|number| kept.get(number.checked_sub(1)?)) {
            Some(line) => source.error_at(line.number, format_args!("{} is no line of a PLY header", quote(line.text))),
            None => source.damaged("PLY", error),
        }
    })
}

/// Reads every element in turn with `next`, from a file that has `room` bytes for them.
fn gather(
    source: &Source,
    header: &Header,
    room: usize,
    mut next: impl FnMut(&ElementDef) -> Result<DefaultElement>,
) -> Result<Surface> {
    // A list of one-byte numbers grows most.
    source.require(32 * room as u128, || "reading this file".into())?;
    let mut surface = Surface::default();
    for kind in header.elements.values().filter(|kind| !kind.properties.is_empty()) {
        for _ in 0..kind.count {
            let element = next(kind)?;
            let property = |names: &[&str]| {
                let found = names.iter().find_map(|&name| element.get(name)).map(numbers);
                found.ok_or_else(|| source.error(format_args!("a {} has no property called {}", kind.name, names[0])))
            };
            match kind.name.as_str() {
                "vertex" => {
                    for name in ["x", "y", "z"] {
                        let [value] = property(&[name])?[..] else {
                            return Err(source.error(format_args!("a vertex's {name} is not one number")));
                        };
                        surface.coordinates.push(value);
                    }
                }
                "face" => surface.add_face(source, &property(&["vertex_indices", "vertex_index"])?)?,
                "tristrips" => return Err(source.error("the faces are triangle strips; save them as triangles")),
                _ => {}
            }
        }
    }
    Ok(surface)
}

fn numbers(property: &Property) -> Vec<f64> {
    fn all<T: Copy + Into<f64>>(values: &[T]) -> Vec<f64> {
        values.iter().map(|&value| value.into()).collect()
    }
    match property {
        Property::Char(value) => all(&[*value]),
        Property::UChar(value) => all(&[*value]),
        Property::Short(value) => all(&[*value]),
        Property::UShort(value) => all(&[*value]),
        Property::Int(value) => all(&[*value]),
        Property::UInt(value) => all(&[*value]),
        Property::Float(value) => all(&[*value]),
        Property::Double(value) => all(&[*value]),
        Property::ListChar(values) => all(values),
        Property::ListUChar(values) => all(values),
        Property::ListShort(values) => all(values),
        Property::ListUShort(values) => all(values),
        Property::ListInt(values) => all(values),
        Property::ListUInt(values) => all(values),
        Property::ListFloat(values) => all(values),
        Property::ListDouble(values) => all(values),
    }
}
