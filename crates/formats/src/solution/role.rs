//! What the title of a column, the key of a dict or the label of a line says about the values under it.

use checker::problem::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    // Who is meant.
    /// The vertices, clients or calls.
    Key,
    /// `id` or `name`, which often hold them but may be anything.
    Label,
    /// The row labels of pandas and R.
    Index,
    /// The keys of a bare dict or the members of bare lists, which must be used.
    Members,
    // What they get.
    Color,
    Bin,
    /// It is a bin where there are jobs, and otherwise means nothing.
    Machine,
    Start,
    Path,
    Period,
    Offset,
    Frequency,
    Slot,
    Set,
    Weight,
    Clique,
    Tree,
    Cycle,
    /// The solution, in whichever form the problem takes.
    Answer,
    // What is repeated from the instance, or worked out.
    From,
    To,
    Size,
    Detail,
    /// The problem's value.
    Value,
    /// The value for this problem.
    ValueOf(Problem),
    /// The number of colours, bins or members of the clique.
    Count,
    Unknown,
}

/// The words for each role, the usual one first. A plural in `s` is understood.
const WORDS: [(Role, &str); 30] = [
    (Role::Key, "vertex vertices vertexes node task client page call item job request member v"),
    (Role::Label, "id name key"),
    (Role::Index, "index idx row unnamed0"),
    (Role::Color, "color colour coloring colouring col"),
    (Role::Bin, "bin packing"),
    (Role::Machine, "machine processor"),
    (Role::Start, "start starttime startslot begin"),
    (Role::Path, "path route"),
    (Role::Period, "period"),
    (Role::Offset, "offset phase"),
    (Role::Frequency, "frequency frequencies"),
    (Role::Slot, "slot time timeslot"),
    (Role::Set, "set"),
    (Role::Weight, "weight"),
    (Role::Clique, "clique cqu"),
    (Role::Tree, "tree"),
    (Role::Cycle, "cycle"),
    (Role::Answer, "solution assignment result answer schedule classes partition"),
    (Role::From, "from source src origin"),
    (Role::To, "to target dst dest destination"),
    (Role::Size, "size itemsize bandwidth share"),
    (Role::Detail, "degree rank order position step duration release end finish load capacity sum total"),
    (Role::Value, "value objective obj objectivevalue cost cliqueweight"),
    (Role::ValueOf(Problem::Makespan), "makespan cmax"),
    (Role::ValueOf(Problem::Response), "response"),
    (Role::ValueOf(Problem::AdmitCalls), "admitcalls"),
    (Role::ValueOf(Problem::AdmitData), "admitdata"),
    (Role::ValueOf(Problem::PerfectMax), "max"),
    (Role::ValueOf(Problem::PerfectAve), "ave"),
    (Role::Count, "chromatic chromaticnumber cliquesize cliquenumber ncolors nbins numcolors numbins"),
];
/// Words that leave the meaning of a title as it is: `node_id`, `assigned colour`.
const FILLERS: &str = "id idx index no nr num number name label assigned class classes in is of the";
/// Words that turn colours or bins into their number: `n_bins`, `colours used`.
const COUNTERS: &str = "n num number total count used needed";

/// Words for how many times a row is meant.
const REPEATS: &str = "count qty quantity copies times repeat repetition multiplicity frequency";

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| word.strip_prefix(known).is_some_and(|rest| matches!(rest, "" | "s")))
}

fn of_word(word: &str) -> Role {
    WORDS.iter().find(|(_, words)| is_among(word, words)).map_or(Role::Unknown, |row| row.0)
}

/// The words of a title in lower case, without its unit: `startTime (ms)` has `start` and `time`.
fn words(title: &str) -> Vec<String> {
    let (mut spaced, mut was_lower) = (String::new(), false);
    for c in title.chars().take_while(|c| !matches!(c, '(' | '[')) {
        spaced.extend((was_lower && c.is_uppercase()).then_some(' '));
        spaced.extend(if c.is_alphanumeric() { c } else { ' ' }.to_lowercase());
        was_lower = c.is_lowercase();
    }
    spaced.split_whitespace().map(String::from).collect()
}

/// Whether a title says that its column tells how many times each row is meant.
pub fn is_repeat(title: &str) -> bool {
    matches!(&words(title)[..], [word] if is_among(word, REPEATS))
}

/// The role of a title that speaks of the set that this problem asks for: its members, marks for them, or its size.
pub fn of_set(title: &str, problem: Problem) -> Option<Role> {
    let own = match problem {
        Problem::IndependentSet => "set independent independentset stableset mis",
        Problem::VertexCover => "set cover vertexcover vc",
        _ => return None,
    };
    let joined: String = words(title).into_iter().filter(|word| !is_among(word, "in is the best of")).collect();
    let counted = joined.strip_suffix("size").or_else(|| joined.strip_prefix("size"));
    let is_members = is_among(&joined, own) || is_among(&joined, "vertices selected chosen");
    is_members.then_some(Role::Clique).or(counted.filter(|noun| is_among(noun, own)).map(|_| Role::Count))
}

impl Role {
    pub fn of(title: &str) -> Self {
        /// No title that means anything is longer.
        const LONGEST: usize = 100;
        if title.len() > LONGEST {
            return Self::Unknown;
        }
        let words = words(title);
        let joined = words.concat();
        let all_but = |skipped| words.iter().filter(move |word| !is_among(word, skipped));
        let core: Vec<_> = all_but(FILLERS).collect();
        let counted: Vec<_> = all_but(COUNTERS).filter(|word| *word != "of").collect();
        let before_filler = || FILLERS.split(' ').filter_map(|filler| joined.strip_suffix(filler)).map(of_word);
        match (of_word(&joined), &counted[..], &core[..]) {
            _ if joined.is_empty() => Self::Index,
            (known, ..) if known != Self::Unknown => known,
            (_, [noun], _) if of_word(noun).is_countable() && (noun.ends_with('s') || joined.ends_with("count")) => {
                Self::Count
            }
            (.., [noun]) if of_word(noun) != Self::Unknown => of_word(noun),
            _ => before_filler()
                .find(|role| matches!(role, Self::Key | Self::Color | Self::Bin | Self::Machine))
                .unwrap_or(Self::Unknown),
        }
    }

    /// The same for a phrase before a list, such as `Best colouring found`, which has one telling word.
    pub fn of_phrase(phrase: &str) -> Self {
        let mut roles = words(phrase).into_iter().rev().map(|word| of_word(&word));
        let telling = roles
            .find(|role| *role != Self::Unknown)
            .filter(|role| role.is_form() || matches!(role, Self::Answer | Self::Machine));
        Some(Self::of(phrase)).filter(|role| *role != Self::Unknown).or(telling).unwrap_or(Self::Unknown)
    }

    /// The form whose usual title this one is a slip of the pen for.
    pub fn misspelt(title: &str) -> Option<Self> {
        let folded = words(title).concat();
        let is_near = |role: &Self| {
            strsim::osa_distance(folded.trim_end_matches('s'), role.name()) <= (role.name().len() - 1) / 4
        };
        WORDS.iter().map(|row| row.0).filter(|role| role.is_form()).find(is_near)
    }

    pub fn name(self) -> &'static str {
        WORDS.iter().find(|row| row.0 == self).and_then(|row| row.1.split(' ').next()).unwrap_or("key")
    }

    /// Whether its values are part of a solution.
    pub fn is_form(self) -> bool {
        use Role::*;
        self.is_each() || matches!(self, Slot | Set | Clique | Tree | Cycle)
    }

    /// Whether it is something that each vertex, client or call gets.
    pub fn is_each(self) -> bool {
        use Role::*;
        matches!(self, Color | Bin | Start | Path | Period | Offset | Frequency)
    }

    pub fn is_key(self) -> bool {
        matches!(self, Self::Key | Self::Label | Self::Index | Self::Members)
    }

    /// Whether a single number under this label tells how many there are.
    pub fn is_countable(self) -> bool {
        matches!(self, Self::Color | Self::Bin)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_are_understood_in_any_spelling() {
        for (role, titles) in [
            (Role::Key, &["node_id", "NodeID", "Vertex No.", "clientname", "item index", "callid"][..]),
            (Role::Index, &["", "Unnamed: 0", "#"]),
            (Role::Color, &["Colours", "assigned_color", "color class"]),
            (Role::Bin, &["bin_id", "Bin number"]),
            (Role::Start, &["startTime (ms)", "start_slot"]),
            (Role::Count, &["num_colors", "Number of bins", "colours used", "bin count"]),
            (Role::Unknown, &["lower bound on colors", "x", "elapsed time"]),
        ] {
            titles.iter().for_each(|title| assert_eq!(Role::of(title), role, "{title}"));
        }
    }
}
