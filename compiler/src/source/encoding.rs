//! Undoing what editors do to a file: byte-order marks, UTF-16 and other line ends.

/// The bytes that ACL2 would read from the clean file: no byte-order mark, and LF line ends.
///
/// Other bytes stay as they are, so UTF-8 and Latin-1 both mean what they do in ACL2.
pub(crate) fn normalise(bytes: Vec<u8>) -> Result<Vec<u8>, &'static str> {
    let bytes = match &bytes[..] {
        [0xEF, 0xBB, 0xBF, rest @ ..] => rest.to_vec(),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err("it is in UTF-32; save it as UTF-8");
        }
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes)?,
        [0, _, 0, _, ..] | [_, 0, _, 0, ..] => {
            return Err("it is binary, or UTF-16 without a byte-order mark; save it as UTF-8");
        }
        _ => bytes,
    };
    Ok(with_unix_line_ends(bytes))
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Vec<u8>, &'static str> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    match text {
        Ok(text) if odd_byte.is_empty() => Ok(text.into_bytes()),
        _ => Err("it starts as UTF-16, but is damaged"),
    }
}

/// Converts only a file whose lines all end alike. Elsewhere a carriage return may be meant.
fn with_unix_line_ends(mut bytes: Vec<u8>) -> Vec<u8> {
    if !bytes.contains(&b'\r') {
        return bytes;
    }
    let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
    if !bytes.contains(&b'\n') {
        for byte in &mut bytes {
            if *byte == b'\r' {
                *byte = b'\n';
            }
        }
    } else if lines.clone().all(|line| line.ends_with(b"\r\n") || !line.ends_with(b"\n")) {
        let mut converted = Vec::with_capacity(bytes.len());
        for line in &mut lines {
            let stripped = line.strip_suffix(b"\r\n");
            converted.extend(stripped.unwrap_or(line));
            if stripped.is_some() {
                converted.push(b'\n');
            }
        }
        return converted;
    }
    bytes
}
