//! Which word a slip was meant to be.

/// The candidate that `word` is most likely a slip for, whatever the case of its letters.
pub(crate) fn nearest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    // Edit distance is quadratic, and a name may be as long as a file.
    let start = |name: &str| name.chars().take(24).flat_map(char::to_lowercase).collect::<String>();
    let word = start(word);
    candidates.into_iter().take(1000).min_by_key(|name| strsim::osa_distance(&word, &start(name)))
}

/// The one of `known` that `name` is a likely slip for.
pub(crate) fn near_name<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    nearest(name, known).filter(|near| {
        name.len() < 100
            && near.len() < 100
            && 2 * strsim::osa_distance(&name.to_lowercase(), &near.to_lowercase()) <= name.len()
    })
}

/// The one of `keywords` that `word` is a likely slip for.
pub(crate) fn near_keyword<'a>(
    word: &str,
    keywords: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    nearest(word, keywords).filter(|keyword| {
        word.len() < 20 && strsim::osa_distance(&word.to_lowercase(), keyword) <= keyword.len() / 3
    })
}
