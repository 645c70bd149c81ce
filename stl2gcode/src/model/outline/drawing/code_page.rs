//! The text of a DXF file, in the code page that it declares.

use encoding_rs::Encoding;

use super::super::decoded;

/// The pages that have other names than `windows-` and their number.
const NAMED: [(&str, &str); 5] =
    [("932", "shift_jis"), ("936", "gbk"), ("949", "euc-kr"), ("950", "big5"), ("866", "ibm866")];
/// From this version on, which is that of 2007, a file is in UTF-8 whatever page it names.
const UNICODE: &str = "AC1021";

/// With each escape such as `\U+0416` replaced by its letter.
pub(super) fn dxf_text(bytes: &[u8]) -> String {
    let plain = decoded(bytes);
    let value = |name: &str| plain.lines().map(str::trim).skip_while(|line| *line != name).nth(2);
    let page = value("$DWGCODEPAGE").filter(|_| {
        value("$ACADVER").is_none_or(|own| own < UNICODE) && str::from_utf8(bytes).is_err()
    });
    let encoding = page.and_then(|page| {
        let number = page.trim_start_matches(|c: char| !c.is_ascii_digit());
        let named = NAMED.iter().find(|(own, _)| *own == number);
        Encoding::for_label(
            named.map_or(format!("windows-{number}"), |(_, name)| name.to_string()).as_bytes(),
        )
    });
    unescaped(&encoding.map_or(plain.as_str().into(), |own| own.decode(bytes).0))
}

fn unescaped(text: &str) -> String {
    let mut pieces = text.split("\\U+");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |mut all, piece| {
        let code = piece.get(..4).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        match code.and_then(char::from_u32).filter(|letter| !letter.is_control()) {
            Some(letter) => all.extend([letter].into_iter().chain(piece[4..].chars())),
            None => all.extend(["\\U+", piece]),
        }
        all
    })
}
