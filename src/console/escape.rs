//! Keeps users' text from steering a terminal, reordering a line, or forging a line of its own.
//!
//! Such characters are spelled as JSON spells them, `\u001b`, so JSON that is escaped here still means the same.

use checker::error::Error;
use std::borrow::Cow;
use std::fmt::Display;

/// Controls other than the line feed and the tab, other breaks of the line, and what changes the direction of writing.
fn is_harmful(c: char) -> bool {
    let is_bidi = matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{2028}' | '\u{2029}') || is_bidi
}

/// The text with those characters spelled out. All that is printed passes through here.
pub fn harmless(text: &str) -> Cow<'_, str> {
    if !text.contains(is_harmful) {
        return text.into();
    }
    text.chars().map(|c| if is_harmful(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() }).collect()
}

/// A text that is meant as one line, with any line feed that a name brought into it spelled out.
pub fn one_line(text: impl Display) -> String {
    text.to_string().replace('\n', "\\n")
}

/// A text of several lines, such as a traceback, with the later ones marked so that none passes for a line of ours.
#[cfg(feature = "solve")]
pub fn indented(text: &str) -> String {
    text.replace('\n', "\n  | ")
}

/// An error on one line, above the excerpt of its file if it has one.
pub fn message(error: &Error) -> String {
    let whole = error.to_string();
    let end = whole.rfind(error.cause()).map_or(whole.len(), |start| start + error.cause().len());
    one_line(&whole[..end]) + &whole[end..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaped_json_means_the_same() {
        let name = "a\u{1b}[2J\r\u{7f}\u{9b}\u{85}\u{202e}\u{2028}é図";
        let json = serde_json::to_string(name).unwrap();
        assert_eq!(harmless(&json), r#""a\u001b[2J\r\u007f\u009b\u0085\u202e\u2028é図""#);
        assert_eq!(serde_json::from_str::<String>(&harmless(&json)).unwrap(), name);
    }

    #[test]
    fn an_error_keeps_its_excerpt_below_it() {
        let error = Error::input("a\nvalid").at("xy", 1).in_file("b\nc");
        assert_eq!(message(&error), "b\\nc: line 1, column 2: a\\nvalid\n  | xy\n  |  ^");
    }
}
