//! A document, written as a self-contained HTML page or as Markdown. All text is escaped here.

use priormap_claims::{Judgement, Verdict};
use priormap_network::parallel;
use priormap_plot::Figure;

pub(crate) enum Block {
    Heading(String),
    Paragraph(String),
    /// A paragraph that stands out.
    Callout(String),
    /// One that stands out more.
    Warning(String),
    List(Vec<String>),
    Command(String),
    /// Files beside the page.
    Links(Vec<String>),
    /// A place to link to, by a name of our own.
    Anchor(String),
    /// Lines of links within the page, each with its text and its anchor.
    Contents(Vec<Vec<(String, String)>>),
    /// The first row is the header.
    Table(Vec<Vec<String>>),
    Figure {
        name: String,
        figure: Figure,
        caption: String,
    },
    Claim(Judgement),
    /// A table each of whose rows stands for a module or a node, by its number.
    Choices {
        of: &'static str,
        header: Vec<String>,
        rows: Vec<(usize, Vec<String>)>,
    },
    /// A heading under which the blocks are folded away.
    Fold(String, Vec<Block>),
    /// HTML of our own, with no text of a user's in it.
    Markup(String),
}

pub(crate) struct Page {
    pub(crate) title: String,
    pub(crate) blocks: Vec<Block>,
}

/// The files of the figure with this name.
pub(crate) fn figure_file_names(name: &str) -> [String; 3] {
    Figure::file_names(&format!("figures/{name}"))
}

pub(crate) fn html(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// A relative path, percent-encoded.
fn url(path: &str) -> String {
    let encoded = |byte: u8| match byte.is_ascii_alphanumeric() || b"/._-".contains(&byte) {
        true => char::from(byte).into(),
        false => format!("%{byte:02X}"),
    };
    path.bytes().map(encoded).collect()
}

fn markdown(text: &str) -> String {
    let escape = |c: char| {
        if "\\`*_[]<>&|#~$".contains(c) {
            format!("\\{c}")
        } else if c.is_control() {
            " ".into()
        } else {
            c.into()
        }
    };
    // Before a space, `<` cannot open a tag.
    String::from_iter(text.chars().map(escape)).replace("\\< ", "< ")
}

fn tagged(tag: &str, texts: &[String]) -> String {
    texts
        .iter()
        .map(|text| format!("<{tag}>{}</{tag}>", html(text)))
        .collect()
}

impl Page {
    pub(crate) fn html(&self) -> String {
        let title = html(&self.title);
        let style = include_str!("../page/page.css");
        let body: String = self
            .blocks
            .iter()
            .map(|block| block.html() + "\n")
            .collect();
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<link rel=\"icon\" href=\"data:,\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<h1>{title}</h1>\n{body}</body>\n</html>\n"
        )
    }

    pub(crate) fn markdown(&self) -> String {
        self.blocks
            .iter()
            .fold(format!("# {}\n", markdown(&self.title)), |text, block| {
                text + "\n" + &block.markdown() + "\n"
            })
    }

    /// Every figure in every format, under `figures/`.
    pub(crate) fn figure_files(&self) -> Vec<(String, Vec<u8>)> {
        let files = |(name, figure): &(&str, &Figure)| figure.files(&format!("figures/{name}"));
        parallel::map(true, &figures(&self.blocks), files)
            .into_iter()
            .flatten()
            .collect()
    }

    /// Where its figures could not follow their style.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let all = figures(&self.blocks)
            .into_iter()
            .flat_map(|(_, figure)| figure.warnings());
        Vec::from_iter(std::collections::BTreeSet::from_iter(all.cloned()))
    }
}

fn figures(blocks: &[Block]) -> Vec<(&str, &Figure)> {
    let mut all = Vec::new();
    for block in blocks {
        match block {
            Block::Figure { name, figure, .. } => all.push((name.as_str(), figure)),
            Block::Fold(_, blocks) => all.extend(figures(blocks)),
            _ => {}
        }
    }
    all
}

fn table(header: &[String], rows: impl Iterator<Item = String>) -> String {
    format!(
        "<div class=\"wide\"><table>\n<tr>{}</tr>\n{}</table></div>",
        tagged("th", header),
        rows.collect::<String>()
    )
}

impl Block {
    pub(crate) fn html(&self) -> String {
        match self {
            Self::Heading(text) => format!("<h2>{}</h2>", html(text)),
            Self::Paragraph(text) => format!("<p>{}</p>", html(text)),
            Self::Callout(text) => format!("<p class=\"callout\">{}</p>", html(text)),
            Self::Warning(text) => format!("<p class=\"callout warning\">{}</p>", html(text)),
            Self::List(items) => format!("<ul>{}</ul>", tagged("li", items)),
            Self::Links(names) => {
                let links = Vec::from_iter(
                    names
                        .iter()
                        .map(|name| format!("<a href=\"{}\">{}</a>", url(name), html(name))),
                );
                format!("<p class=\"links\">{}</p>", links.join(" · "))
            }
            Self::Anchor(name) => format!("<a id=\"{}\"></a>", html(name)),
            Self::Contents(lines) => {
                let link = |(text, anchor): &(String, String)| {
                    format!("<a href=\"#{}\">{}</a>", html(anchor), html(text))
                };
                let lines = lines.iter().map(|line| {
                    format!(
                        "<li>{}</li>",
                        Vec::from_iter(line.iter().map(link)).join(" · ")
                    )
                });
                format!(
                    "<nav aria-label=\"Contents\"><ul>{}</ul></nav>",
                    String::from_iter(lines)
                )
            }
            Self::Command(text) => format!("<pre>{}</pre>", html(text)),
            Self::Table(rows) => table(
                &rows[0],
                rows[1..]
                    .iter()
                    .map(|row| format!("<tr>{}</tr>\n", tagged("td", row))),
            ),
            Self::Choices { of, header, rows } => table(
                header,
                rows.iter().map(|(number, row)| {
                    format!("<tr data-{of}=\"{number}\">{}</tr>\n", tagged("td", row))
                }),
            ),
            Self::Fold(title, blocks) => {
                let body: String = blocks.iter().map(|block| block.html() + "\n").collect();
                format!(
                    "<details class=\"fold\"><summary>{}</summary>\n{body}</details>",
                    html(title)
                )
            }
            Self::Markup(markup) => markup.clone(),
            Self::Figure {
                figure, caption, ..
            } => {
                format!(
                    "<figure><div class=\"wide\" role=\"img\" aria-label=\"{0}\">{1}</div><figcaption>{0}</figcaption></figure>",
                    html(caption),
                    figure.svg()
                )
            }
            Self::Claim(claim) => {
                let class = match claim.verdict {
                    Verdict::Reproduced => "yes",
                    Verdict::Partly => "partly",
                    Verdict::NotReproduced => "no",
                    Verdict::NoData => "none",
                };
                let id = html(&claim.id);
                let text = html(&claim.text);
                let evidence = tagged("li", &claim.evidence);
                let open = if claim.verdict == Verdict::Reproduced {
                    ""
                } else {
                    " open"
                };
                format!(
                    "<details class=\"{class}\"{open}><summary><b>{id}.</b> {text} <span>{}</span></summary><ul>{evidence}</ul></details>",
                    claim.word()
                )
            }
        }
    }

    fn markdown(&self) -> String {
        let list = |items: &[String]| {
            items
                .iter()
                .map(|item| format!("- {}", markdown(item)))
                .collect::<Vec<_>>()
                .join("\n")
        };
        match self {
            Self::Heading(text) => format!("## {}", markdown(text)),
            Self::Paragraph(text) => markdown(text),
            Self::Callout(text) | Self::Warning(text) => format!("**{}**", markdown(text)),
            Self::List(items) => list(items),
            // Markdown may have HTML in it.
            Self::Choices { .. }
            | Self::Links(_)
            | Self::Anchor(_)
            | Self::Fold(..)
            | Self::Markup(_) => self.html(),
            Self::Contents(lines) => {
                let link =
                    |(text, anchor): &(String, String)| format!("[{}](#{anchor})", markdown(text));
                let lines = lines
                    .iter()
                    .map(|line| format!("- {}", Vec::from_iter(line.iter().map(link)).join(" · ")));
                Vec::from_iter(lines).join("\n")
            }
            Self::Command(text) => format!("    {}", text.replace('\n', "\n    ")),
            Self::Table(rows) => {
                let mut lines: Vec<String> = rows
                    .iter()
                    .map(|row| {
                        row.iter()
                            .map(|cell| format!("| {} ", markdown(cell)))
                            .collect::<String>()
                            + "|"
                    })
                    .collect();
                lines.insert(1, "| --- ".repeat(rows[0].len()) + "|");
                lines.join("\n")
            }
            Self::Figure { name, caption, .. } => {
                format!(
                    "![{}](figures/{name}.png)\n\n{}",
                    markdown(name),
                    markdown(caption)
                )
            }
            Self::Claim(claim) => format!(
                "**Claim {}: {}.** {}\n\n{}",
                markdown(&claim.id),
                claim.word(),
                markdown(&claim.text),
                list(&claim.evidence)
            ),
        }
    }
}

/// A table's row from anything printable.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(crate) use row;
