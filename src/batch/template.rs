//! Fills `{seed}`, `{NAME}` and `{instance}` in a shell command.
//!
//! Braces mean much to a shell, to awk and to Python. So only declared names are filled, and never in `${NAME}`.
//! `{instance}` needs no declaration, and is left alone within longer quoted text, where it is another program's.
//!
//! How a value must be written depends on the quotes around its place, which a small scanner follows. A value with any
//! character that a shell could act on goes through a variable, so it is never read as code even if the scanner errs.

use super::variants::Variant;
use itertools::Itertools;

pub const INSTANCE: &str = "instance";
const INSTANCE_VARIABLE: &str = "certiopt_instance";

/// How the shell reads a place in a command.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Bare,
    Backticks,
    Single,
    Double,
    Arithmetic,
    /// A comment or a here-document.
    Text,
}

struct Slot<'a> {
    /// Where its opening brace is.
    start: usize,
    name: &'a str,
    context: Context,
}

pub struct Template<'a> {
    line: &'a str,
    slots: Vec<Slot<'a>>,
}

impl<'a> Template<'a> {
    pub fn new(line: &'a str, declared: &[&str]) -> Self {
        let contexts = contexts(line);
        let slot = |(start, _)| {
            let (before, context): (&str, _) = (&line[..start], contexts[start]?);
            let (name, after) = line[start + 1..].split_once('}')?;
            let is_whole = |quote| {
                let word_start = before.strip_suffix(quote).filter(|_| after.starts_with(quote));
                word_start.is_some_and(|rest| rest.is_empty() || rest.ends_with([' ', '\t', '\n', '=', '<']))
            };
            let is_filled = match context {
                _ if before.ends_with('$') => false,
                _ if name != INSTANCE => declared.contains(&name),
                Context::Bare | Context::Backticks => true,
                Context::Single => is_whole('\''),
                Context::Double => is_whole('"'),
                Context::Arithmetic | Context::Text => false,
            };
            is_filled.then_some(Slot { start, name, context })
        };
        Self { line, slots: line.match_indices('{').filter_map(slot).collect() }
    }

    pub fn takes(&self, name: &str) -> bool {
        self.slots.iter().any(|slot| slot.name == name)
    }

    /// The command with its values, as a row records it. `{instance}` stays.
    pub fn shown(&self, variant: &Variant) -> String {
        self.fill(variant, |_| format!("{{{INSTANCE}}}"))
    }

    /// The command for [`on_file`].
    pub fn script(&self, variant: &Variant) -> String {
        self.fill(variant, |context| reference(INSTANCE_VARIABLE, context))
    }

    fn fill(&self, variant: &Variant, instance: impl Fn(Context) -> String) -> String {
        let (mut assignments, mut body, mut copied) = (Vec::new(), String::new(), 0);
        for &Slot { start, name, context } in &self.slots {
            body += &self.line[copied..start];
            copied = start + name.len() + "{}".len();
            body += &match (variant.value(name), context) {
                (None, _) => instance(context),
                (Some(value), _) if !is_inert(&value) => {
                    let variable = format!("certiopt_{}", assignments.len() + 1);
                    assignments.push(assignment(&variable, &value));
                    reference(&variable, context)
                }
                (Some(value), Context::Bare | Context::Backticks) => quoted(&value),
                // The quotes end the name of a variable that stands before it.
                (Some(value), Context::Double) if ends_in_variable(&body) => format!("\"\"{value}"),
                (Some(value), _) => value,
            };
        }
        assignments.iter().join("") + &body + &self.line[copied..]
    }
}

/// A [`Template::script`] for the instance in this file.
pub fn on_file(script: &str, path: &str) -> String {
    assignment(INSTANCE_VARIABLE, path) + script
}

fn is_inert(value: &str) -> bool {
    value.chars().all(|c| c.is_alphanumeric() || "_-+./:,@%".contains(c))
}

fn ends_in_variable(text: &str) -> bool {
    text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').ends_with('$')
}

fn quoted(value: &str) -> String {
    format!("'{}'", value.replace('\'', r"'\''"))
}

fn assignment(variable: &str, value: &str) -> String {
    format!("{variable}={}; ", quoted(value))
}

fn reference(variable: &str, context: Context) -> String {
    match context {
        Context::Bare | Context::Backticks => format!("\"${variable}\""),
        Context::Single => format!("'\"${variable}\"'"),
        Context::Double | Context::Arithmetic | Context::Text => format!("${{{variable}}}"),
    }
}

/// The context of each byte, or `None` for one that a backslash escapes.
fn contexts(line: &str) -> Vec<Option<Context>> {
    use Context::*;
    let (bytes, mut found, mut open) = (line.as_bytes(), Vec::new(), Vec::new());
    // The word that ends a here-document which begins on the next line.
    let mut delimiter: Option<&str> = None;
    while let Some(&byte) = bytes.get(found.len()) {
        let (at, context) = (found.len(), open.last().copied().unwrap_or(Bare));
        let before = &bytes[..at];
        found.push(Some(context));
        match (context, byte) {
            (Single, b'\'') | (Double, b'"') | (Backticks, b'`') | (Bare | Arithmetic, b')') => _ = open.pop(),
            (Single, _) => {}
            (_, b'\\') => found.push(None),
            (_, b'`') => open.push(Backticks),
            (Bare | Backticks, b'\'') => open.push(Single),
            (Bare | Backticks, b'"') => open.push(Double),
            (_, b'(') if context == Arithmetic || before.ends_with(b"$(") => open.push(Arithmetic),
            (_, b'(') if context == Bare || before.ends_with(b"$") => open.push(Bare),
            (Bare, b'#') if before.last().is_none_or(|last| b" \t\n;".contains(last)) => {
                found.resize(line[at..].find('\n').map_or(line.len(), |length| at + length), Some(Text));
            }
            (Bare, b'<') if before.ends_with(b"<") => {
                let word = line[at + 1..].trim_start_matches('-').split_whitespace().next();
                delimiter = word.map(|word| word.trim_matches(['\'', '"', '\\']));
            }
            (Bare, b'\n') if delimiter.is_some() => {
                let document = line[at + 1..].split_inclusive('\n').take_while(|own| Some(own.trim()) != delimiter);
                found.resize(at + 1 + document.map(str::len).sum::<usize>(), Some(Text));
                delimiter = None;
            }
            _ => {}
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(line: &str, value: &str) -> String {
        let variant = Variant { seed: Some(2), parameters: [("x".into(), value.into())].into() };
        let script = on_file(&Template::new(line, &["x", "seed"]).script(&variant), value);
        let output = std::process::Command::new("/bin/sh").args(["-c", &script]).output().unwrap();
        String::from_utf8(output.stdout).unwrap()
    }

    #[test]
    fn a_value_is_one_word_within_any_quotes() {
        for value in ["0.5", "", "a  b", "it's \"$(echo no)\" `echo no` \\ * ; é", "{seed}"] {
            for line in [
                "printf '[%s]' {x}",
                "printf '[%s]' '{x}'",
                "printf '[%s]' \"{x}\"",
                "printf %s \"$unset_name{x}\" > /dev/null; printf %s \"[$unset_name{x}]\"",
                "printf %s \"$(printf '[%s]' {x})\"",
                "# it's a comment\nprintf '[%s]' {x}",
                "tr -d '\\n' <<END\n[{x}]\nEND",
                "printf '[%s]' {instance}",
                "printf '[%s]' \"{instance}\"",
                "printf '[%s]' '{instance}'",
            ] {
                assert_eq!(printed(line, value), format!("[{value}]"), "{line}");
            }
        }
        assert_eq!(printed("echo $(( ({seed} + 1) * {seed} )) {seed}>&1", ""), "6 2\n");
    }

    #[test]
    fn other_braces_stay() {
        for line in [
            r#"echo '{"colors": [0, 1]}' | awk '{print}' {y} {}"#,
            r"echo ${x} ${seed} ${instance} \{x}",
            r#"python3 -c 'print(f"{instance}")'"#,
            r#"python3 -c "print(f'{instance}')""#,
            "python3 <<'END'\nprint(set() | {instance})\nEND",
        ] {
            assert!(Template::new(line, &["x", "seed"]).slots.is_empty(), "{line}");
        }
    }
}
