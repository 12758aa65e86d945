//! String escaping in the formats of Pajek and Infomap.

/// A name with `&#34;` for the characters that cannot stand between quotes on one line.
pub(crate) fn escape(name: &str) -> String {
    let mut escaped = String::with_capacity(name.len());
    for (at, c) in name.char_indices() {
        if c == '"' || c == '\\' || c.is_control() || name[at..].starts_with("&#") {
            escaped += &format!("&#{};", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// The name that [`escape`] was given.
pub(crate) fn unescape(name: &str) -> String {
    let mut pieces = name.split("&#");
    let mut text = pieces.next().unwrap_or("").to_string();
    for piece in pieces {
        match piece
            .split_once(';')
            .and_then(|(code, rest)| Some((char::from_u32(code.parse().ok()?)?, rest)))
        {
            Some((character, rest)) => text.extend([character].into_iter().chain(rest.chars())),
            None => text.extend(["&#", piece]),
        }
    }
    text
}
