//! The colours. A figure carries the light ones as plain attributes, which every SVG converter reads, and one style
//! rule per colour that swaps it on a dark screen.

pub const PAPER: &str = "#ffffff";
pub const FAINT: &str = "#f3f5f8";
pub const GRID: &str = "#d9dee5";
pub const MUTED: &str = "#59636e";
pub const INK: &str = "#1f2328";
/// For violations alone.
pub const ALARM: &str = "#cf1124";

const NEUTRALS: [[&str; 2]; 6] = [
    [PAPER, "#0d1117"],
    [FAINT, "#181e27"],
    [GRID, "#303844"],
    [MUTED, "#9ba6b2"],
    [INK, "#e9eef4"],
    [ALARM, "#ff6b72"],
];

/// For lines and markers.
const HUES: [[&str; 2]; 8] = [
    ["#0b6bb5", "#62b0f0"],
    ["#c26a00", "#f0a84a"],
    ["#00845f", "#45cfa0"],
    ["#a8478b", "#e58fcb"],
    ["#6650c4", "#ab9bf5"],
    ["#7d7500", "#d3ca52"],
    ["#00808f", "#55ccdb"],
    ["#8a5a3c", "#cfa284"],
];

/// For areas, on which [`INK`] stays legible.
const TINTS: [[&str; 2]; 8] = [
    ["#a9d1f2", "#1f5482"],
    ["#fbd39c", "#7d5216"],
    ["#a5e0c9", "#17634b"],
    ["#efc0e0", "#75386a"],
    ["#cdc4f5", "#4c4093"],
    ["#e8e39c", "#5f5b17"],
    ["#aee3ea", "#175f69"],
    ["#e2c9b8", "#684833"],
];

pub fn hue(k: usize) -> &'static str {
    HUES[k % HUES.len()][0]
}

pub fn tint(k: usize) -> &'static str {
    TINTS[k % TINTS.len()][0]
}

/// The dark rules for the colours that `body` uses. Printing keeps the light ones.
pub fn dark_style(body: &str) -> String {
    let mut rules = String::new();
    for [light, dark] in NEUTRALS.iter().chain(&HUES).chain(&TINTS) {
        for property in ["fill", "stroke"] {
            let attribute = format!("{property}=\"{light}\"");
            if body.contains(&attribute) {
                rules += &format!("[{attribute}]{{{property}:{dark}}}");
            }
        }
    }
    format!("<style>@media screen and (prefers-color-scheme:dark){{{rules}}}</style>")
}
