//! "Did you mean".

use crate::collections::CollectVec;

/// The candidate closest to `name`, ignoring case and separators, if it is close enough.
pub fn nearest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let name: Vec<char> = loose(name).chars().take(64).collect_vec();
    let scored =
        candidates.into_iter().map(|candidate| (distance(&name, &loose(candidate).chars().collect_vec()), candidate));
    scored
        .min_by_key(|&(distance, _)| distance)
        .filter(|&(distance, _)| distance <= name.len().div_ceil(3))
        .map(|(_, candidate)| candidate)
}

/// A name as Unicode's loose matching sees it.
pub(crate) fn loose(name: &str) -> String {
    name.chars().filter(|char| !matches!(char, ' ' | '_' | '-')).map(|char| char.to_ascii_lowercase()).collect()
}

/// Edits between two names, where swapping neighbours is one edit.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect_vec()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best = (rows[i][j] + usize::from(a[i] != b[j])).min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
