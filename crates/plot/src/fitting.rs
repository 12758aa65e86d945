//! Wrapping and shortening of text to a width.

use crate::canvas::Type;

impl Type {
    /// The text in lines no wider than `width`. A line ends at a space if it has one.
    pub(crate) fn wrap(self, text: &str, width: f64) -> Vec<String> {
        let mut lines = Vec::new();
        let mut line = String::new();
        for letter in text.chars() {
            line.push(letter);
            if self.width(&line) > width && line.len() > letter.len_utf8() {
                let end = line
                    .rfind(' ')
                    .map_or(line.len() - letter.len_utf8(), |space| space + 1);
                let rest = line.split_off(end);
                lines.push(std::mem::replace(&mut line, rest));
            }
        }
        lines.extend(Some(line).filter(|line| !line.is_empty()));
        lines
    }

    /// The text, cut short if it is wider than `width`.
    pub(crate) fn fit(self, text: &str, width: f64) -> String {
        let cuts = text
            .char_indices()
            .take(200)
            .map(|(end, _)| format!("{}…", &text[..end]));
        if self.width(text) <= width {
            text.into()
        } else {
            cuts.take_while(|cut| self.width(cut) <= width)
                .last()
                .unwrap_or_default()
        }
    }

    /// The names, cut short so that they still differ: one that would lose what sets it apart loses its middle instead.
    pub(crate) fn fit_apart(self, names: &[String], width: f64) -> Vec<String> {
        let fit = |name: &String| {
            let cut = self.fit(name, width);
            if cut == *name {
                return cut;
            }
            let parting = |other: &String| {
                let alike = name
                    .char_indices()
                    .zip(other.chars())
                    .take_while(|(own, other)| own.1 == *other);
                alike
                    .last()
                    .map_or(0, |((at, letter), _)| at + letter.len_utf8())
            };
            let partings = Vec::from_iter(names.iter().filter(|&other| other != name).map(parting));
            // To the start of the word, or by a few letters.
            let back = |at: usize| {
                let before = name[..at].char_indices().rev().take(5);
                before
                    .take_while(|letter| letter.1.is_alphanumeric())
                    .last()
                    .map_or(at, |letter| letter.0)
            };
            let (first, last) = (partings.iter().min(), partings.iter().max());
            let (Some(&first), Some(&last)) =
                (first, last.filter(|&&last| last + "…".len() >= cut.len()))
            else {
                return cut;
            };
            let [first, last] = [first, last].map(back);
            let head = self.fit(&name[first..last], width / 3.0);
            self.fit(
                &format!(
                    "{}{head}{}",
                    if first > 0 { "…" } else { "" },
                    &name[last..]
                ),
                width,
            )
        };
        names.iter().map(fit).collect()
    }
}
