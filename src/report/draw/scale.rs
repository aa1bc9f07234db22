//! Maps numbers to pixels, and chooses round numbers for the ticks.

use super::{Canvas, Font, GRID, Pen};

/// A linear or logarithmic axis. A number outside it is put at the nearer end.
#[derive(Clone, Copy)]
pub struct Scale {
    ends: [f64; 2],
    pixels: [f64; 2],
    is_log: bool,
    /// Whether ticks fall on whole numbers only.
    is_whole: bool,
}

impl Scale {
    pub fn linear([low, high]: [f64; 2], pixels: [f64; 2]) -> Self {
        let high = if high > low { high } else { low + low.abs().max(1.0) * 0.1 };
        Self { ends: [low, high], pixels, is_log: false, is_whole: false }
    }

    pub fn whole(self) -> Self {
        Self { is_whole: true, ..self }
    }

    /// An axis with a margin round the finite values. It is logarithmic if they are positive and far apart.
    pub fn fitting(values: impl IntoIterator<Item = f64>, pixels: [f64; 2]) -> Self {
        let (mut low, mut high, mut is_whole) = (f64::INFINITY, f64::NEG_INFINITY, true);
        for x in values.into_iter().filter(|x| x.abs() < 1e300) {
            (low, high, is_whole) = (low.min(x), high.max(x), is_whole && x.fract() == 0.0);
        }
        if low > high {
            return Self::linear([0.0, 1.0], pixels);
        }
        if low > 1e-300 && high / low >= 40.0 {
            let margin = ((high.ln() - low.ln()) * 0.03).exp().min(10.0);
            return Self { ends: [low / margin, high * margin], pixels, is_log: true, is_whole };
        }
        let margin = if high > low { (high - low) * 0.04 } else { high.abs().max(1.0) * 0.05 };
        Self { is_whole, ..Self::linear([low - margin, high + margin], pixels) }
    }

    pub fn is_log(&self) -> bool {
        self.is_log
    }

    pub fn at(&self, x: f64) -> f64 {
        let [low, high] = self.ends;
        let [x, low, high] = [x.max(low).min(high), low, high].map(|x| if self.is_log { x.ln() } else { x });
        self.pixels[0] + (x - low) / (high - low) * (self.pixels[1] - self.pixels[0])
    }

    /// Pixels and labels, about `gap` pixels apart or more.
    pub fn ticks(&self, gap: f64) -> Vec<(f64, String)> {
        let [low, high] = self.ends;
        let most = ((self.pixels[1] - self.pixels[0]).abs() / gap).max(2.0);
        let ticks: Vec<(f64, f64)> = if self.is_log {
            let decades = high.log10() - low.log10();
            let leads: &[f64] = if decades * 3.0 <= most { &[1.0, 2.0, 5.0] } else { &[1.0] };
            let powers = (low.log10().floor() as i32..=high.log10() as i32).step_by((decades / most).ceil() as usize);
            powers.flat_map(|k| leads.iter().map(move |lead| (lead * 10f64.powi(k), 10f64.powi(k)))).collect()
        } else {
            let rough = ((high - low) / most).max(if self.is_whole { 1.0 } else { high.abs() * 1e-12 });
            let unit = 10f64.powf(rough.log10().floor());
            let step = [1.0, 2.0, 5.0].into_iter().map(|k| k * unit).find(|&step| step >= rough).unwrap_or(unit * 10.0);
            (0..=most as usize).map(|k| (((low / step).ceil() + k as f64) * step, step)).collect()
        };
        let inside = |&(x, step): &(f64, f64)| x >= low - step * 1e-9 && x <= high + step * 1e-9;
        ticks.into_iter().filter(inside).map(|(x, step)| (self.at(x), tick_label(x, step))).collect()
    }

    /// Draws grid lines between two heights, and the labels and the name of the axis below them.
    pub fn draw_below(&self, canvas: &mut Canvas, [top, bottom]: [f64; 2], name: &str) {
        for (x, label) in self.ticks(56.0) {
            canvas.line([[x, top], [x, bottom + 4.0]], Pen::line(GRID, 0.7));
            canvas.text([x, bottom + 13.0], &label, Font::NOTE.centred());
        }
        let name = if self.is_log { format!("{name} (logarithmic)") } else { name.into() };
        let [left, right] = self.pixels;
        canvas.label([(left + right) / 2.0, bottom + 30.0], &name, right - left, Font::NOTE.centred());
        canvas.height = canvas.height.max(bottom + 42.0);
    }
}

fn tick_label(x: f64, step: f64) -> String {
    let places = |size: f64| (-(size.log10() + 1e-9).floor()).max(0.0) as usize;
    match x.abs() {
        size if size < step / 2.0 => "0".into(),
        size if (1e-4..1e7).contains(&size) => format!("{x:.*}", places(step)),
        size => format!("{x:.*e}", places(step / 10f64.powf((size.log10() + 1e-9).floor()))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale) -> Vec<String> {
        scale.ticks(100.0).into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels(Scale::linear([0.0, 2.0], [0.0, 800.0]).whole()), ["0", "1", "2"]);
        assert_eq!(labels(Scale::fitting([1.0, 1.03], [0.0, 400.0])), ["1.00", "1.01", "1.02", "1.03"]);
        assert_eq!(labels(Scale::fitting([1.0, 1000.0], [0.0, 400.0])), ["1", "10", "100", "1000"]);
    }

    #[test]
    fn any_numbers_land_on_the_axis() {
        let awkward = [0.0, 1.0, 1.0 + 1e-15, -3.0, 1e-320, 1e-200, 1e18, 1e299, f64::INFINITY, f64::NAN];
        for (a, b) in itertools::iproduct!(awkward, awkward) {
            let scale = Scale::fitting([a, b], [10.0, 500.0]);
            assert!(awkward.iter().all(|&x| (10.0..=500.0).contains(&scale.at(x))), "{a} {b}");
            assert!(scale.ticks(50.0).len() < 40, "{a} {b}");
        }
    }
}
