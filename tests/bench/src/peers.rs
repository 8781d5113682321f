//! The other engines, each through its fastest interface and with capture storage reused.

use std::hint::black_box;

use serde_json::Value;

use crate::input::Input;
use crate::{Pass, generate};

pub const NAMES: [&str; 5] = ["regex", "pcre2-jit", "fancy", "resharp", "regress"];

struct Task<'w> {
    pattern: &'w str,
    unicode: bool,
    model: &'w str,
}

/// In the order of `NAMES`. None for an engine that cannot run the workload.
pub fn all<'i>(workload: &Value, input: &'i Input<'i>) -> [Option<Pass<'i>>; 5] {
    // No peer has properties of strings, so they get the same set spelt out.
    let pattern =
        workload["pattern"].as_str().unwrap_or_default().replace(r"\p{RGI_Emoji}", &generate::emoji_alternation());
    let task = Task {
        pattern: &pattern,
        unicode: workload["unicode"] != false,
        model: workload["model"].as_str().unwrap_or_default(),
    };
    if let Some(flags) = workload["flags"].as_str() {
        return [None, None, None, None, regress(&task, flags, input)];
    }
    let regex = regex(&task, input);
    let fancy = if regex.is_none() { fancy(&task, input) } else { None };
    [regex, pcre2(&task, input), fancy, resharp(&task, input), None]
}

fn over<'i, T: Copy>(parts: &'i [T], mut count: impl FnMut(T) -> usize + 'i) -> Option<Pass<'i>> {
    Some(Box::new(move || black_box(parts).iter().map(|&part| count(part)).sum()))
}

/// Counts groups with `search`, which gives a match's span and its number of set groups.
fn count_groups(text: &[u8], unicode: bool, mut search: impl FnMut(usize) -> Option<(usize, usize, usize)>) -> usize {
    let (mut at, mut last_end, mut count) = (0, None, 0);
    while let Some((start, end, groups)) = if at <= text.len() { search(at) } else { None } {
        count += if last_end == Some(end) { 0 } else { groups };
        last_end = Some(end);
        at = end + usize::from(start == end);
        while unicode && text.get(at).is_some_and(|byte| byte & 0xC0 == 0x80) {
            at += 1;
        }
    }
    count
}

fn regex<'i>(task: &Task, input: &'i Input<'i>) -> Option<Pass<'i>> {
    macro_rules! pass {
        ($builder:expr, $parts:expr) => {{
            let regex = $builder.size_limit(1 << 30).build().ok()?;
            let (mut locations, unicode) = (regex.capture_locations(), task.unicode);
            match task.model {
                "count" => over($parts, move |text| regex.find_iter(text).count()),
                "count-spans" => over($parts, move |text| regex.find_iter(text).map(|found| found.len()).sum()),
                "grep" => over($parts, move |text| regex.is_match(text).into()),
                _ => over($parts, move |text| {
                    count_groups(text.as_ref(), unicode, |at| {
                        let found = regex.captures_read_at(&mut locations, text, at)?;
                        Some((
                            found.start(),
                            found.end(),
                            (0..locations.len()).filter_map(|group| locations.get(group)).count(),
                        ))
                    })
                }),
            }
        }};
    }
    if task.unicode {
        pass!(regex::RegexBuilder::new(task.pattern), &input.text)
    } else {
        pass!(regex::bytes::RegexBuilder::new(task.pattern).unicode(false), &input.bytes)
    }
}

fn pcre2<'i>(task: &Task, input: &'i Input<'i>) -> Option<Pass<'i>> {
    let regex = pcre2::bytes::RegexBuilder::new()
        .jit(true)
        .max_jit_stack_size(Some(64 << 20))
        .utf(task.unicode)
        .ucp(task.unicode)
        .build(task.pattern)
        .ok()?;
    let (mut locations, unicode, model) = (regex.capture_locations(), task.unicode, task.model);
    let (wants_spans, wants_groups) = (model == "count-spans", model.ends_with("captures"));
    // `captures_read_at` spares the pool of match data that `find` goes through.
    if model == "grep" {
        return over(&input.bytes, move |text| matches!(regex.captures_read(&mut locations, text), Ok(Some(_))).into());
    }
    over(&input.bytes, move |text| {
        count_groups(text, unicode, |at| {
            let found = regex.captures_read_at(&mut locations, text, at).ok()??;
            let count = if wants_groups {
                (0..locations.len()).filter_map(|group| locations.get(group)).count()
            } else if wants_spans {
                found.end() - found.start()
            } else {
                1
            };
            Some((found.start(), found.end(), count))
        })
    })
}

fn fancy<'i>(task: &Task, input: &'i Input<'i>) -> Option<Pass<'i>> {
    let regex = fancy_regex::RegexBuilder::new(task.pattern).backtrack_limit(usize::MAX).build().ok()?;
    match task.model {
        "count" => over(&input.text, move |text| regex.find_iter(text).map_while(Result::ok).count()),
        "count-spans" => over(&input.text, move |text| {
            regex.find_iter(text).map_while(Result::ok).map(|found| found.range().len()).sum()
        }),
        "grep" => over(&input.text, move |text| regex.is_match(text).unwrap_or(false).into()),
        _ => over(&input.text, move |text| {
            regex.captures_iter(text).map_while(Result::ok).map(|groups| groups.iter().flatten().count()).sum()
        }),
    }
}

fn resharp<'i>(task: &Task, input: &'i Input<'i>) -> Option<Pass<'i>> {
    if task.model.ends_with("captures") || task.pattern.len() > 1000 {
        return None;
    }
    let mode = if task.unicode { resharp::UnicodeMode::Full } else { resharp::UnicodeMode::Ascii };
    let regex =
        resharp::Regex::with_options(task.pattern, resharp::RegexOptions::default().unicode(mode).multiline(false))
            .ok()?;
    match task.model {
        "count" => over(&input.bytes, move |text| regex.find_all(text).map_or(0, |all| all.len())),
        "count-spans" => over(&input.bytes, move |text| {
            regex.find_all(text).map_or(0, |all| all.iter().map(|found| found.end - found.start).sum())
        }),
        _ => over(&input.bytes, move |text| regex.is_match(text).unwrap_or(false).into()),
    }
}

fn regress<'i>(task: &Task, flags: &str, input: &'i Input<'i>) -> Option<Pass<'i>> {
    let regex = regress::Regex::with_flags(task.pattern, flags).ok()?;
    match task.model {
        "count" => over(&input.text, move |text| regex.find_iter(text).count()),
        "count-spans" => over(&input.text, move |text| regex.find_iter(text).map(|found| found.range().len()).sum()),
        "grep" => over(&input.text, move |text| regex.find(text).is_some().into()),
        _ => over(&input.text, move |text| regex.find_iter(text).map(|found| found.groups().flatten().count()).sum()),
    }
}
